//! Random sets of patterns, against `regex-automata` trying each pattern at each place.

use fastrand::Rng;
use lr_cli::interpreter::{load, no_scan};
use lr_generator::Diagnostic;
use lr_runtime::__private::{Tables, Terminal, Text, Tokenizer};
use lr_tables::{LexState, LexStep};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};
use std::collections::HashMap;

const CHARACTERS: [char; 9] = ['a', 'a', 'a', 'b', 'b', 'c', 'é', '→', '😀'];

fn text(rng: &mut Rng, longest: usize) -> String {
    // Long runs of a few characters make a lexer back up a long way.
    let kinds = rng.usize(3..=CHARACTERS.len());
    (0..rng.usize(1..=longest))
        .map(|_| CHARACTERS[rng.usize(..kinds)])
        .collect()
}

fn pattern(rng: &mut Rng, depth: usize, is_lazy: bool) -> String {
    let atoms = [
        "a",
        "a",
        "b",
        "c",
        "é",
        "😀",
        "[ab]",
        "[^a]",
        ".",
        "[b-é]",
        "[é-😀]",
        "(?i:A)",
        "",
    ];
    let kind = if depth == 0 { 0 } else { rng.usize(..6) };
    let suffix = rng.choice(["*", "+", "?", "{2}", "{1,3}", "{2,}"]).unwrap();
    let lazy = if is_lazy && rng.bool() { "?" } else { "" };
    let mut inner = || pattern(rng, depth - 1, is_lazy);
    match kind {
        0 => rng.choice(atoms).unwrap().into(),
        1..3 => inner() + &inner(),
        3 => format!("({}|{})", inner(), inner()),
        _ => format!("({}){suffix}{lazy}", inner()),
    }
}

struct Entry {
    written: String,
    is_literal: bool,
    is_contextual: bool,
    oracle: PikeVM,
}

impl Entry {
    fn random(rng: &mut Rng) -> Self {
        let is_literal = rng.usize(..4) == 0;
        let is_lazy = rng.usize(..4) == 0;
        let written = match is_literal {
            true => text(rng, 3),
            false => pattern(rng, 3, is_lazy) + &text(rng, 1) + &pattern(rng, 1, false),
        };
        let is_lazy = ["*?", "+?", "??", "3}?", ",}?"]
            .iter()
            .any(|it| written.contains(it));
        let kind = if is_lazy {
            MatchKind::LeftmostFirst
        } else {
            MatchKind::All
        };
        let config = PikeVM::config().match_kind(kind);
        Self {
            oracle: PikeVM::builder().configure(config).build(&written).unwrap(),
            is_contextual: rng.usize(..4) == 0,
            is_literal,
            written,
        }
    }

    fn end(&self, text: &str, start: usize) -> Option<usize> {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        Some(
            self.oracle
                .find(&mut self.oracle.create_cache(), input)?
                .end(),
        )
    }
}

/// Each token has a place of its own in the rule, so contextual ones never meet.
fn compile(entries: &[Entry]) -> Result<&'static Tables, Vec<Diagnostic>> {
    let [mut block, mut declarations, mut rule] = [const { String::new() }; 3];
    for (number, entry) in entries.iter().enumerate() {
        let equals = if entry.is_literal { "" } else { "=" };
        block += &format!("T{number} {equals} {:?},", entry.written);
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

/// The parser is played by chance, anew for each token.
fn check_tokens(entries: &[Entry], tables: &'static Tables, text: &str, rng: &mut Rng) {
    let written: Vec<_> = entries.iter().map(|it| &it.written).collect();
    let mut lexer = Tokenizer::new(tables, Text::Str(text), no_scan);
    let mut place = lexer.start();
    while place.offset < text.len() {
        let shiftable = rng.u32(..);
        let mut can_shift = |terminal: Terminal| shiftable >> terminal.0 & 1 == 1;
        let mut matches = Vec::new();
        for (terminal, entry) in Terminal::up_to(entries.len()).zip(entries) {
            let is_candidate = !entry.is_contextual || can_shift(terminal);
            let rank = |end| (is_candidate, end, entry.is_contextual, entry.is_literal);
            matches.extend(
                entry
                    .end(text, place.offset)
                    .map(|end| (rank(end), terminal)),
            );
        }
        let read = lexer.advance(place, &mut can_shift);
        let context = format!("{written:?} in {text:?} at {}", place.offset);
        assert!(
            read.span.start == place.offset && read.span.end > place.offset,
            "{context}"
        );
        assert!(text.is_char_boundary(read.span.end), "{context}");
        match matches.iter().map(|&(rank, _)| rank).max() {
            Some(best @ (_, end, is_contextual, _)) => {
                matches.retain(|&(rank, _)| rank == best);
                assert!(
                    matches.len() == 1 || is_contextual,
                    "a tie was missed: {context}"
                );
                assert!(
                    read.bad_token.is_none() && read.span.end == end,
                    "{context}"
                );
                assert!(
                    matches.iter().any(|&(_, it)| it == read.terminal),
                    "{context}"
                );
            }
            None => assert_eq!(read.terminal, tables.sizes.unknown(), "{context}"),
        }
        place = read.next;
    }
}

/// By Moore's algorithm, no two states are alike.
fn check_minimal(tables: &Tables) {
    let lexer = &tables.lexer;
    let states = || LexState::up_to(lexer.sizes.states);
    let is_boundary = |state: LexState| state.index() < lexer.sizes.boundary_states;
    let mut blocks = vec![0; lexer.sizes.states];
    let mut count = 0;
    loop {
        let mut numbers = HashMap::new();
        let block = |state: LexState| {
            let bytes = (0..=255).filter(|byte| (0x80..0xc0).contains(byte) != is_boundary(state));
            let step = |byte| match lexer.next(state, byte) {
                LexStep::Go(next) => LexStep::Go(LexState::new(blocks[next])),
                stop => stop,
            };
            let accepts = is_boundary(state).then(|| lexer.accepts.get(state.index()));
            let next = numbers.len();
            *numbers
                .entry((accepts, Vec::from_iter(bytes.map(step))))
                .or_insert(next)
        };
        blocks = states().map(block).collect();
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return assert_eq!(count, lexer.sizes.states);
        }
    }
}

fn check_tie(entries: &[Entry], message: &str) {
    let parts: Vec<_> = message.split(['`', '"']).collect();
    for name in [parts[1], parts[3]] {
        let entry = &entries[name[1..].parse::<usize>().unwrap()];
        // An example may have a character that is written as an escape.
        if !parts[5].contains('\\') {
            assert_eq!(
                entry.end(parts[5], 0),
                Some(parts[5].len()),
                "{}: {message}",
                entry.written
            );
        }
    }
}

sampled!(tokens_and_ties_are_those_of_regex_automata, 500);
fn tokens_and_ties_are_those_of_regex_automata(sample_count: usize) {
    let rng = &mut Rng::with_seed(1);
    let [mut built, mut tied] = [0; 2];
    for _ in 0..sample_count {
        let entries: Vec<_> = (0..rng.usize(1..5)).map(|_| Entry::random(rng)).collect();
        match compile(&entries) {
            Ok(tables) => {
                built += 1;
                if tables.lexer.sizes.states < 60 {
                    check_minimal(tables);
                }
                for longest in [5, 20, 80] {
                    check_tokens(&entries, tables, &text(rng, longest), rng);
                }
            }
            Err(errors) => {
                for error in errors.iter().filter(|it| {
                    !["never win", "declared twice"]
                        .iter()
                        .any(|words| it.message.contains(words))
                }) {
                    check_tie(&entries, &error.message);
                    tied += 1;
                }
            }
        }
    }
    assert!(
        built > sample_count * 2 / 5 && tied > sample_count * 3 / 50,
        "{built} built, {tied} tied"
    );
}

#[test]
fn a_unicode_class_has_exactly_its_characters() {
    let written = r"\p{XID_Continue}";
    let entries = [Entry {
        oracle: PikeVM::new(written).unwrap(),
        written: written.into(),
        is_literal: false,
        is_contextual: false,
    }];
    let tables = compile(&entries).unwrap();
    check_minimal(tables);
    let rng = &mut Rng::with_seed(2);
    let edges = "\x7f\u{80}\u{7ff}\u{800}\u{d7ff}\u{e000}\u{ffff}\u{10000}\u{10ffff}".chars();
    let spread = ('\u{1}'..'\u{32000}').step_by(61);
    for character in edges.chain(spread) {
        check_tokens(&entries, tables, &format!("a{character}a"), rng);
    }
}
