//! Repair of real Lua files with one to three random token edits each, beside lrpar's CPCT+.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lr_benches::inputs::{self, Raw};
use lr_benches::{lua, row, timed};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder, RecoveryKind};

const FILES: usize = 1_500;

#[derive(Default)]
struct Tally {
    /// For each file, its number of errors if it was repaired.
    errors: Vec<Option<usize>>,
    seconds: Vec<f64>,
}

impl Tally {
    fn add(&mut self, ((repaired, errors), seconds): ((bool, usize), f64)) {
        self.errors.push(repaired.then_some(errors));
        self.seconds.push(seconds);
    }

    fn print(&self, name: &str, other: &Self) {
        let repaired = 100.0 * self.errors.iter().flatten().count() as f64 / FILES as f64;
        let errors: usize = self
            .errors
            .iter()
            .zip(&other.errors)
            .filter_map(|(ours, theirs)| theirs.and(*ours))
            .sum();
        let mean = self.seconds.iter().sum::<f64>() / FILES as f64;
        let worst = self.seconds.iter().copied().fold(0.0, f64::max);
        row(
            &[
                name.into(),
                format!("{repaired:.2}%"),
                errors.to_string(),
                format!("{:.2}", mean * 1e3),
                format!("{:.0}", worst * 1e3),
            ],
            false,
        );
    }
}

fn damage(file: &[Raw], rng: &mut fastrand::Rng) -> Vec<Raw> {
    let mut tokens = file.to_vec();
    for _ in 0..rng.usize(1..=3).min(file.len()) {
        let (at, stray) = (
            rng.usize(..tokens.len()),
            (rng.u32(..lua::NAMES.len() as u32), 0),
        );
        match rng.u32(..3) {
            0 => _ = tokens.remove(at),
            1 => tokens.insert(at, stray),
            _ => tokens[at] = stray,
        }
    }
    tokens
}

fn main() {
    let text = include_str!(concat!(env!("OUT_DIR"), "/lua.y"));
    let grammar =
        YaccGrammar::<u32>::new(YaccKind::Original(YaccOriginalActionKind::NoAction), text)
            .expect("a valid grammar");
    let (_, table) = lrtable::from_yacc(&grammar, lrtable::Minimiser::Pager).expect("a table");
    let kinds: Vec<_> = lua::NAMES
        .iter()
        .map(|name| grammar.token_idx(name).expect("a token").0)
        .collect();

    let (files, mut rng) = (inputs::lua_files(), fastrand::Rng::with_seed(4));
    let (mut ours, mut theirs) = (Tally::default(), Tally::default());
    while ours.errors.len() < FILES {
        let raw = damage(&files[rng.usize(..files.len())], &mut rng);
        let tokens: Vec<_> = raw
            .iter()
            .map(|&(kind, value)| lua::Token::new(kind, value))
            .collect();
        if lua::sum::Lr::parse(&tokens).is_ok() {
            continue;
        }
        ours.add(timed(|| {
            let parsed = lua::sum::Lr::parser().repair(&tokens);
            (parsed.value.is_some(), parsed.errors.len())
        }));
        let lexemes = raw
            .iter()
            .enumerate()
            .map(|(at, &(kind, _))| Ok(DefaultLexeme::new(kinds[kind as usize], at, 1)));
        let blank = " ".repeat(raw.len());
        let lexer = LRNonStreamingLexer::<DefaultLexerTypes>::new(
            &blank,
            lexemes.collect(),
            cfgrammar::NewlineCache::new(),
        );
        let parser = RTParserBuilder::new(&grammar, &table).recoverer(RecoveryKind::CPCTPlus);
        theirs.add(timed(|| {
            let (value, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
            (value.is_some(), errors.len())
        }));
    }
    row(
        &[
            &format!("{FILES} damaged files"),
            "repaired",
            "errors, in the files that both repaired",
            "mean ms",
            "worst ms",
        ],
        true,
    );
    ours.print("lr", &theirs);
    theirs.print("lrpar", &ours);
}
