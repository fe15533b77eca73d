//! Random lexers with anchors, trailing context and guards, against a naive definition. That tries
//! every entry with every length, and asks `regex-automata` about the token and its context separately.

use fastrand::Rng;
use lr_cli::interpreter::load;
use lr_generator::Diagnostic;
use lr_runtime::__private::{Callback, Tables, Terminal, Text, Tokenizer};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};
use std::cmp::Reverse;

const CHARACTERS: [char; 8] = ['a', 'a', 'a', 'b', ' ', '\n', 'é', 'c'];

fn text(rng: &mut Rng, longest: usize) -> String {
    // Long runs of a few characters make a lexer read far ahead.
    let kinds = rng.usize(3..=CHARACTERS.len());
    let characters = (0..rng.usize(1..=longest)).map(|_| CHARACTERS[rng.usize(..kinds)]);
    characters.collect()
}

/// No pattern matches a `\r`, so a text must have the same tokens as its CRLF form.
fn pattern(rng: &mut Rng, depth: usize) -> String {
    let atoms = [
        "a",
        "a",
        "b",
        " ",
        "é",
        "[ab]",
        r"[^a\r]",
        r"[^\r\n]",
        r"\n",
        r"[\s--\r]",
        "(?i:A)",
    ];
    let kind = if depth == 0 { 0 } else { rng.usize(..5) };
    let suffix = rng.choice(["*", "+", "?", "{2}", "{1,3}"]).unwrap();
    let mut inner = || pattern(rng, depth - 1);
    match kind {
        0 => rng.choice(atoms).unwrap().into(),
        1 => inner() + &inner(),
        2 => format!("({}|{})", inner(), inner()),
        _ => format!("({}){suffix}", inner()),
    }
}

fn context(rng: &mut Rng) -> String {
    let end = rng.choice(["$", "(?m:$)", r"\z"]).unwrap();
    match rng.usize(..8) {
        0 => format!("{}|{end}", pattern(rng, 1)),
        1 => format!("{}{end}", pattern(rng, 2)),
        2 => format!("{}(?:{end}|{})", pattern(rng, 1), pattern(rng, 1)),
        3 => format!("[ab]*?{}{end}", pattern(rng, 0)),
        4 => format!(r"[^c\r]*{}", pattern(rng, 1)),
        _ => pattern(rng, 2) + &pattern(rng, 0),
    }
}

fn matches_start_of(regex: &PikeVM, text: &str) -> bool {
    regex.is_match(
        &mut regex.create_cache(),
        Input::new(text).anchored(Anchored::Yes),
    )
}

/// A guard whose answer looks random, and is the same for a text and its CRLF form.
fn guard(matched: &[u8], rest: &[u8]) -> bool {
    let is_kept = |it: &&u8| **it != b'\r';
    let bytes = matched
        .iter()
        .filter(is_kept)
        .chain(rest.iter().find(is_kept));
    bytes.map(|&it| usize::from(it)).sum::<usize>() % 3 != 0
}

fn call_guard(_: Callback, matched: Text, rest: Text) -> Option<usize> {
    guard(matched.as_bytes(), rest.as_bytes()).then_some(0)
}

struct Entry {
    written: String,
    anchor: &'static str,
    whole_token: PikeVM,
    /// The trailing context, and whether it must match.
    context: Option<(PikeVM, bool)>,
    priority: usize,
    is_contextual: bool,
    has_guard: bool,
}

impl Entry {
    fn random(rng: &mut Rng) -> Self {
        let token = pattern(rng, 2) + &pattern(rng, 0);
        let anchor = rng
            .choice(["", "", "", "(?m:^)", "(?m:^)", "^", r"\A"])
            .unwrap();
        let (random, end) = (context(rng), rng.choice(["$", "(?m:$)"]).unwrap());
        let (suffix, context) = match rng.usize(..7) {
            0 | 1 => (format!("(?={random})"), Some((&*random, true))),
            2 | 3 => (format!("(?!{random})"), Some((&*random, false))),
            4 => (end.into(), Some((end, true))),
            _ => (String::new(), None),
        };
        Self {
            written: format!("{anchor}{token}{suffix}"),
            anchor,
            whole_token: PikeVM::new(&format!(r"{token}\z")).unwrap(),
            context: context.map(|(it, must_match)| (PikeVM::new(it).unwrap(), must_match)),
            priority: rng.usize(..3),
            is_contextual: rng.usize(..5) == 0,
            has_guard: rng.usize(..4) == 0,
        }
    }

    fn matches(&self, before: &str, token: &str, rest: &str) -> bool {
        let is_anchored = match self.anchor {
            "" => true,
            _ if matches!(before, "" | "\u{feff}") => true,
            anchor => anchor == "(?m:^)" && before.ends_with('\n'),
        };
        is_anchored
            && matches_start_of(&self.whole_token, token)
            && (self.context.as_ref())
                .is_none_or(|(context, must_match)| matches_start_of(context, rest) == *must_match)
    }
}

/// Each token has a place of its own in the rule, so contextual ones never meet.
fn compile(entries: &[Entry]) -> Result<&'static Tables, Vec<Diagnostic>> {
    let [mut block, mut declarations, mut rule] = [const { String::new() }; 3];
    for (number, entry) in entries.iter().enumerate() {
        block += &format!(
            "T{number} = {:?} %priority {}",
            entry.written, entry.priority
        );
        block += if entry.has_guard {
            " %guard guard,"
        } else {
            ","
        };
        rule += &format!(" T{number}");
        if entry.is_contextual {
            declarations += &format!("%contextual T{number};");
        }
    }
    let text = format!("grammar! {{ struct G; %lexer {{ {block} }} {declarations} s : {rule} ; }}");
    let mut unit = lr_testing::read(&text);
    let compiled = lr_generator::compile(&unit.ast, &mut unit.diagnostics);
    unit.diagnostics.retain(Diagnostic::is_error);
    if !unit.diagnostics.is_empty() {
        return Err(unit.diagnostics);
    }
    Ok(load(compiled.encode(Default::default()).unwrap().unwrap()))
}

/// Returns the number of good tokens. The parser is played by chance, anew for each token.
fn check_tokens(entries: &[Entry], tables: &'static Tables, text: &str, rng: &mut Rng) -> usize {
    let written: Vec<_> = entries.iter().map(|it| &it.written).collect();
    let mut lexer = Tokenizer::new(tables, Text::Str(text), call_guard);
    let (mut state, mut good_tokens) = (lexer.start(), 0);
    while state.offset < text.len() {
        let (start, shiftable) = (state.offset, rng.u32(..));
        let mut can_shift = |terminal: Terminal| shiftable >> terminal.0 & 1 == 1;
        let mut matches = Vec::new();
        for (terminal, entry) in Terminal::up_to(entries.len()).zip(entries) {
            let mut ends = (start + 1..=text.len()).filter(|&it| text.is_char_boundary(it));
            let end = ends.rfind(|&end| {
                let (token, rest) = (&text[start..end], &text[end..]);
                (!entry.has_guard || guard(token.as_bytes(), rest.as_bytes()))
                    && entry.matches(&text[..start], token, rest)
            });
            let fits = !entry.is_contextual || can_shift(terminal);
            matches.extend(end.map(|end| {
                (
                    (
                        fits,
                        end,
                        entry.is_contextual,
                        entry.priority,
                        entry.has_guard,
                    ),
                    terminal,
                )
            }));
        }
        matches.sort_by_key(|&(rank, _)| Reverse(rank));
        let read = lexer.advance(state, &mut can_shift);
        let place = format!("{written:?} in {text:?} at {start}");
        assert!(read.span.start == start && read.span.end > start, "{place}");
        if let Some(&(best @ (_, end, is_contextual, ..), _)) = matches.first() {
            matches.retain(|&(rank, _)| rank == best);
            assert!(
                matches.len() == 1 || is_contextual,
                "a tie was missed: {place}"
            );
            assert!(read.bad_token.is_none() && read.span.end == end, "{place}");
            assert!(
                matches.iter().any(|&(_, it)| it == read.terminal),
                "{place}"
            );
            good_tokens += 1;
        } else {
            assert_eq!(read.terminal, tables.sizes.unknown(), "{place}");
        }
        state = read.next;
    }
    good_tokens
}

/// The terminal and the text of each token up to the first bad one, without any `\r`.
fn tokens(tables: &'static Tables, text: &str) -> Vec<(Terminal, String)> {
    let mut lexer = Tokenizer::new(tables, Text::Str(text), call_guard);
    let (mut state, mut tokens) = (lexer.start(), Vec::new());
    loop {
        let read = lexer.advance(state, &mut |_| true);
        if [tables.sizes.unknown(), tables.sizes.end()].contains(&read.terminal) {
            return tokens;
        }
        tokens.push((read.terminal, text[read.span.range()].replace('\r', "")));
        state = read.next;
    }
}

/// Checks that both entries of a tie match its example. Returns `false` if that cannot be read back.
fn check_tie(entries: &[Entry], message: &str) -> bool {
    let unescaped = message.replace(r"\n", "\n").replace(r"\t", "\t");
    if unescaped.contains('\\') {
        return false;
    }
    let parts: Vec<_> = unescaped.split(['`', '"']).collect();
    let before = match parts[6] {
        it if it.contains("start of the text") => "",
        it if it.contains("start of a line") => "a\n",
        _ => "a",
    };
    for name in [parts[1], parts[3]] {
        let entry = &entries[name[1..].parse::<usize>().unwrap()];
        let rest = parts.get(7).unwrap_or(&"");
        assert!(
            entry.matches(before, parts[5], rest),
            "{}: {message}",
            entry.written
        );
    }
    true
}

sampled!(tokens_and_ties_follow_the_definition, 1000);
fn tokens_and_ties_follow_the_definition(sample_count: usize) {
    let rng = &mut Rng::with_seed(1);
    let [mut good_tokens, mut ties] = [0; 2];
    for _ in 0..sample_count {
        let entries: Vec<_> = (0..rng.usize(2..6)).map(|_| Entry::random(rng)).collect();
        match compile(&entries) {
            Ok(tables) => {
                for (mark, longest) in [("", 4), ("\u{feff}", 8), ("", 20), ("", 70)] {
                    let text = mark.to_owned() + &text(rng, longest);
                    good_tokens += check_tokens(&entries, tables, &text, rng);
                    assert_eq!(
                        tokens(tables, &text.replace('\n', "\r\n")),
                        tokens(tables, &text),
                        "{:?} in {text:?}",
                        Vec::from_iter(entries.iter().map(|it| &it.written))
                    );
                }
            }
            Err(errors) => {
                for Diagnostic { message, .. } in &errors {
                    if !message.contains("never win") && !message.contains("no text at all") {
                        ties += usize::from(check_tie(&entries, message));
                    }
                }
            }
        }
    }
    assert!(
        good_tokens > 3 * sample_count && ties > sample_count / 20,
        "{good_tokens} tokens, {ties} ties"
    );
}
