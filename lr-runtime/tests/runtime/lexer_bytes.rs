//! Random sets of patterns under `%bytes`, against `regex-automata` trying each at each place.

use fastrand::Rng;
use lr_cli::interpreter::{load, no_scan};
use lr_generator::Diagnostic;
use lr_runtime::__private::{Tables, Terminal, Text, Tokenizer};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

/// Characters and single bytes are mixed, so that one pattern can match a part of what another does.
const ATOMS: &str = r"a a b é 😀 [^a] . [b-é] [é-😀] \p{Greek} (?i:É) (?-u:.) (?-u:[^a]) (?-u:\xc3)
    (?-u:\xa9) (?-u:\xff) (?-u:[\x80-\xbf]) (?-u:[b\xc0-\xff]) (?i-u:A)";
const PIECES: &[u8] =
    b"a a a b \xc3\xa9 \xf0\x9f\x98\x80 \xc3 \xa9 \xff \xce\xbb \xf0\x9f \xed\xa0\x80";

fn pattern(rng: &mut Rng, depth: usize, laziness: &str) -> String {
    let kind = if depth == 0 { 0 } else { rng.usize(..6) };
    let suffix = rng.choice(["*", "+", "?", "{1,3}", "{2,}"]).unwrap();
    let mut inner = || pattern(rng, depth - 1, laziness);
    match kind {
        0 => (rng
            .choice(Vec::from_iter(ATOMS.split_whitespace()))
            .unwrap())
        .into(),
        1..3 => inner() + &inner(),
        3 => format!("({}|{})", inner(), inner()),
        _ => format!("({}){suffix}{laziness}", inner()),
    }
}

struct Entry {
    written: String,
    oracle: PikeVM,
}

impl Entry {
    fn new(written: String) -> Self {
        let kind = match ["*?", "+?", "??", "}?"]
            .iter()
            .any(|it| written.contains(it))
        {
            true => MatchKind::LeftmostFirst,
            false => MatchKind::All,
        };
        let oracle = PikeVM::builder()
            .configure(PikeVM::config().match_kind(kind))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(&written)
            .unwrap();
        Self { written, oracle }
    }

    fn random(rng: &mut Rng) -> Self {
        let laziness = rng.choice(["", "", "", "?"]).unwrap();
        Self::new(pattern(rng, 2, laziness) + &pattern(rng, 0, "") + &pattern(rng, 1, ""))
    }

    fn end(&self, text: &[u8], start: usize) -> Option<usize> {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let cache = &mut self.oracle.create_cache();
        Some(self.oracle.find(cache, input)?.end())
    }
}

fn compile(declaration: &str, patterns: &[&str]) -> Result<&'static Tables, Vec<Diagnostic>> {
    let entries = (patterns.iter().enumerate()).map(|(at, it)| format!("T{at} = {it:?},"));
    let block = String::from_iter(entries);
    let rule = String::from_iter((0..patterns.len()).map(|at| format!(" T{at}")));
    let text = format!("grammar! {{ struct G; {declaration} %lexer {{ {block} }} s : {rule} ; }}");
    let mut unit = lr_testing::read(&text);
    let compiled = lr_generator::compile(&unit.ast, &mut unit.diagnostics);
    unit.diagnostics.retain(Diagnostic::is_error);
    match unit.diagnostics.is_empty() {
        true => Ok(load(compiled.encode(Default::default()).unwrap().unwrap())),
        false => Err(unit.diagnostics),
    }
}

/// Returns the number of tokens that have matched.
fn check_tokens(entries: &[Entry], tables: &'static Tables, text: &[u8]) -> usize {
    let written = Vec::from_iter(entries.iter().map(|it| &it.written));
    let mut lexer = Tokenizer::new(tables, Text::Bytes(text), no_scan);
    let (mut state, mut count) = (lexer.start(), 0);
    while state.offset < text.len() {
        let context = format!("{written:?} in {} at {}", text.escape_ascii(), state.offset);
        let ends = Vec::from_iter(entries.iter().map(|it| it.end(text, state.offset)));
        let read = lexer.advance(state, &mut |_| true);
        assert!(
            read.span.start == state.offset && read.span.end > state.offset,
            "{context}"
        );
        if let Some(&longest) = ends.iter().flatten().max() {
            let winners =
                Terminal::up_to(ends.len()).filter(|it| ends[it.index()] == Some(longest));
            assert!(
                winners.eq([read.terminal]) && read.span.end == longest,
                "{context}"
            );
            count += 1;
        } else {
            assert_eq!(read.terminal, tables.sizes.unknown(), "{context}");
        }
        state = read.next;
    }
    count
}

/// Reads the example of a tie, which has characters and `\xNN`, unless it has other escapes.
fn example(quoted: &str) -> Option<Vec<u8>> {
    let mut parts = quoted.split('\\');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (digits, rest) = part.strip_prefix('x')?.split_at(2);
        bytes.push(u8::from_str_radix(digits, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    Some(bytes)
}

sampled!(tokens_and_ties_are_those_of_regex_automata, 2_000);
fn tokens_and_ties_are_those_of_regex_automata(sample_count: usize) {
    let rng = &mut Rng::with_seed(1);
    let pieces = Vec::from_iter(PIECES.split(|&it| it == b' '));
    let [mut matched, mut tied] = [0; 2];
    for _ in 0..sample_count {
        let entries = Vec::from_iter((0..rng.usize(1..4)).map(|_| Entry::random(rng)));
        match compile(
            "%bytes;",
            &Vec::from_iter(entries.iter().map(|it| &*it.written)),
        ) {
            Ok(tables) => {
                for length in [5, 20, 60] {
                    let kinds = rng.usize(4..=pieces.len());
                    let text = (0..length).map(|_| pieces[rng.usize(..kinds)]);
                    matched += check_tokens(&entries, tables, &Vec::from_iter(text).concat());
                }
            }
            Err(errors) => {
                for error in errors.iter().filter(|it| !it.message.contains("never win")) {
                    let parts = Vec::from_iter(error.message.split(['`', '"']));
                    let Some(text) = example(parts[5]) else {
                        continue;
                    };
                    for name in [parts[1], parts[3]] {
                        let entry = &entries[name[1..].parse::<usize>().unwrap()];
                        assert_eq!(entry.end(&text, 0), Some(text.len()), "{}", error.message);
                    }
                    tied += 1;
                }
            }
        }
    }
    assert!(
        matched > sample_count && tied > sample_count / 50,
        "{matched} matched, {tied} tied"
    );
}

#[test]
fn large_unicode_classes_have_exactly_their_characters() {
    let entries =
        [r"\p{XID_Start}\p{XID_Continue}*", r"\d+", r"\s+"].map(|it| Entry::new(it.into()));
    let tables = compile("%bytes;", &entries.each_ref().map(|it| &*it.written)).unwrap();
    let text = String::from_iter(
        ('\u{1}'..'\u{32000}')
            .step_by(61)
            .flat_map(|it| [it, '-', 'a', it]),
    );
    assert!(check_tokens(&entries, tables, text.as_bytes()) > 3_000);
}

#[test]
fn errors_show_bytes_and_name_the_declaration() {
    let message = |declaration, patterns| {
        compile(declaration, patterns).err().unwrap()[0]
            .message
            .clone()
    };
    assert_eq!(
        message("%bytes;", &[r"é(?-u:\xe9)", r"(?-u)[\x80-\xff]+"]),
        r#"`T0` and `T1` both match "é\xe9""#
    );
    assert_eq!(
        message("", &[r"(?-u)[^ ]+"]),
        "bad pattern: this can match bytes that are not UTF-8, which needs `%bytes`"
    );
    assert!(compile("", &[r"(?-u)\w+"]).is_ok());
}
