//! `lr import`: a yacc grammar as a token enum and a `grammar!`.

use crate::source::{Source, Unit};
use lr_core::ast::{Action, Alternative, Ast, ElementKind, Expr, Ref, Token, quoted};
use lr_core::index::Loc;
use lr_core::table::count_conflicts;
use lr_core::{Compiled, Diagnostic};
use std::collections::{HashMap, HashSet};

const RESERVED: &str = "_ Self abstract as async await become box break const continue crate do dyn else enum error extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

const PUNCTUATION: [(char, &str); 35] = [
    ('\t', "Tab"),
    ('\n', "Newline"),
    (' ', "Space"),
    ('!', "Bang"),
    ('"', "Quote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Ampersand"),
    ('\'', "Apostrophe"),
    ('(', "OpenParen"),
    (')', "CloseParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semicolon"),
    ('<', "Less"),
    ('=', "Equals"),
    ('>', "Greater"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "OpenBracket"),
    ('\\', "Backslash"),
    (']', "CloseBracket"),
    ('^', "Caret"),
    ('_', "Underscore"),
    ('`', "Backtick"),
    ('{', "OpenBrace"),
    ('|', "Pipe"),
    ('}', "CloseBrace"),
    ('~', "Tilde"),
];

/// Gives out names that are legal in Rust and differ from each other.
#[derive(Default)]
struct Namer(HashSet<String>);

impl Namer {
    fn name(&mut self, wish: &str) -> String {
        let mut name = wish.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            name.insert(0, 'T');
        }
        if RESERVED.split(' ').any(|word| word == name) {
            name.push('_');
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let free = std::iter::once(name.clone())
            .chain(numbered)
            .find(|name| !self.0.contains(name))
            .unwrap_or_default();
        self.0.insert(free.clone());
        free
    }
}

/// `<=` as `LessEquals`, and `end of line` as `EndOfLine`.
fn camel_case(text: &str) -> String {
    let wordy = text.contains(|c: char| c.is_ascii_alphanumeric());
    let mut name = String::new();
    let mut inside = false;
    for c in text.chars() {
        match PUNCTUATION.iter().find(|known| known.0 == c) {
            _ if c.is_ascii_alphanumeric() => {
                name.push(if inside { c } else { c.to_ascii_uppercase() })
            }
            _ if wordy && " _-.".contains(c) => {}
            Some((_, word)) => name += word,
            None => name += &format!("U{:04x}", u32::from(c)),
        }
        inside = c.is_ascii_alphanumeric();
    }
    name
}

/// The character that a token such as `'\n'` stands for.
fn character(token: &Token) -> Option<String> {
    let name = token
        .name
        .as_ref()
        .map(|name| &name.text)
        .filter(|name| name.starts_with('\''))?;
    let escaped = ('\0'..='\u{ff}').find(|c| format!("{c:?}") == *name);
    Some(escaped.map_or_else(|| name.trim_matches('\'').into(), String::from))
}

/// Text that can stand in a comment. Rust refuses the marks that change the direction of text.
fn harmless(text: &str) -> String {
    let unsafe_in_comment = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(unsafe_in_comment, "\u{fffd}")
}

struct Importer<'a> {
    source: &'a Source,
    unit: &'a Unit,
    /// How each symbol is to be written, by how it was.
    symbols: HashMap<String, String>,
    /// The alternatives that some sentence uses.
    useful: HashSet<Loc>,
    /// What could not be carried over.
    notes: Vec<Diagnostic>,
}

pub fn write(source: &Source, unit: &Unit, diagnostics: &mut Vec<Diagnostic>) -> String {
    let compiled = lr_core::compile(&unit.ast, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return String::new();
    }
    let useful = compiled
        .grammar
        .productions
        .iter()
        .map(|production| production.loc)
        .collect();
    let mut importer = Importer {
        source,
        unit,
        symbols: HashMap::new(),
        useful,
        notes: Vec::new(),
    };
    let text = importer.file(&compiled);
    let notes: String = importer
        .notes
        .iter()
        .map(|note| format!("// Note: {}.\n", harmless(&note.message)))
        .collect();
    diagnostics.append(&mut importer.notes);
    format!(
        "// Imported from {}.\n{notes}\n{text}",
        harmless(&source.path)
    )
}

impl Importer<'_> {
    fn note(&mut self, loc: Loc, message: String) {
        self.notes.push(Diagnostic::warning(loc, message));
    }

    fn file(&mut self, compiled: &Compiled) -> String {
        let ast = &self.unit.ast;
        if !self.unit.ignored.is_empty() {
            self.note(
                ast.name.loc,
                format!("not carried over: {}", self.unit.ignored.join(", ")),
            );
        }
        if ast
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .any(|alternative| alternative.action.is_some())
        {
            self.note(
                ast.name.loc,
                "the actions are kept only as comments, and no token or rule has a type yet".into(),
            );
        }
        let entries = self.name_symbols(ast);
        let variants: String = entries
            .iter()
            .map(|entry| format!("    {},\n", entry.0))
            .collect();
        let entries: String = entries
            .iter()
            .map(|(name, alias)| format!("        {name}{alias},\n"))
            .collect();
        let name = Namer(["Token".into()].into()).name(&camel_case(&ast.name.text));

        let mut declarations = Vec::new();
        declarations.extend(
            ast.algorithm
                .map(|(algorithm, _)| format!("%algorithm {};", algorithm.keyword())),
        );
        for level in &ast.levels {
            let members = self.written(&level.members);
            declarations.extend(
                (!members.is_empty())
                    .then(|| format!("%{} {members};", level.associativity.keyword())),
            );
        }
        declarations.extend(
            (!ast.starts.is_empty()).then(|| format!("%start {};", self.written(&ast.starts))),
        );
        let rules = self.rules(ast);
        let assemble = |declarations: &[String]| {
            let declarations: String = declarations
                .iter()
                .map(|line| format!("    {line}\n"))
                .collect();
            format!(
                "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n\
                 pub enum Token {{\n{variants}}}\n\nlr_runtime::grammar! {{\n    pub struct {name};\n\n    \
                 %token Token {{\n{entries}    }}\n{declarations}{rules}}}\n"
            )
        };

        // Joining the parts of a rule or dropping the end marker can change the counts, so count the result's.
        let imported = crate::rust::read(&assemble(&declarations));
        let imported = imported
            .first()
            .map(|unit| lr_core::compile(&unit.ast, &mut Vec::new()));
        let built = imported.as_ref().unwrap_or(compiled).built.as_ref();
        let (shift_reduce, reduce_reduce) =
            built.map_or((0, 0), |built| count_conflicts(&built.conflicts));
        for (keyword, found, declared) in [
            ("expect", shift_reduce, ast.expect),
            ("expect-rr", reduce_reduce, ast.expect_rr),
        ] {
            declarations.extend((found > 0).then(|| format!("%{keyword} {found};")));
            if found > 0 && declared.is_none_or(|declared| declared.0 != found) {
                self.note(
                    ast.name.loc,
                    format!(
                        "`%{keyword} {found};` is added, to accept the conflicts that yacc settles by default"
                    ),
                );
            }
        }
        assemble(&declarations)
    }

    /// Names every symbol. Returns each token's variant, and its alias as `%token` writes it.
    fn name_symbols(&mut self, ast: &Ast) -> Vec<(String, String)> {
        let mut namer = Namer::default();
        let mut used = HashSet::new();
        ast.rules
            .iter()
            .for_each(|rule| rule.each_symbol(|symbol, _| _ = used.insert(&symbol.text)));
        let ranked: HashSet<_> = ast
            .levels
            .iter()
            .flat_map(|level| &level.members)
            .map(|member| &member.text)
            .collect();
        self.symbols.insert("error".into(), "error".into());
        // Names come first, so that those made up for characters give way to them.
        let names = ast
            .tokens
            .iter()
            .filter(|token| character(token).is_none())
            .flat_map(|token| &token.name);
        for name in names.chain(ast.rules.iter().map(|rule| &rule.name)) {
            self.symbols
                .entry(name.text.clone())
                .or_insert_with(|| namer.name(&name.text));
        }
        let mut aliases: HashSet<_> = ast
            .tokens
            .iter()
            .flat_map(|token| &token.alias)
            .map(|alias| alias.text.clone())
            .collect();
        let mut entries = Vec::new();
        for token in &ast.tokens {
            let (name, given) = (
                token.name.as_ref().map(|name| &name.text),
                token.alias.as_ref().map(|alias| alias.text.clone()),
            );
            if given.is_none()
                && name.is_some_and(|name| {
                    self.symbols.contains_key(name) && ranked.contains(name) && !used.contains(name)
                })
            {
                continue;
            }
            let variant = name.and_then(|name| self.symbols.get(name).cloned());
            let variant = variant.unwrap_or_else(|| {
                namer.name(&camel_case(
                    &character(token).or(given.clone()).unwrap_or_default(),
                ))
            });
            let alias = given
                .clone()
                .or_else(|| character(token).filter(|text| aliases.insert(text.clone())))
                .map(|alias| quoted(&alias));
            // A name that was made legal reads worse than the alias.
            if let Some(name) = name {
                self.symbols
                    .entry(name.clone())
                    .or_insert(alias.clone().unwrap_or(variant.clone()));
            }
            self.symbols
                .extend(given.map(|given| (quoted(&given), quoted(&given))));
            entries.push((
                variant,
                alias.map_or(String::new(), |alias| format!(" {alias}")),
            ));
        }
        entries
    }

    /// The symbols, less the end marker.
    fn written(&self, symbols: &[Ref]) -> String {
        symbols
            .iter()
            .filter_map(|symbol| self.symbols.get(&symbol.text).cloned())
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn rules(&mut self, ast: &Ast) -> String {
        let (mut order, mut bodies) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for rule in &ast.rules {
            let name = &rule.name.text;
            for alternative in &rule.alternatives {
                if !self.useful.contains(&alternative.loc) {
                    self.note(
                        alternative.loc,
                        format!(
                            "an alternative of `{name}` is left out, because no sentence uses it"
                        ),
                    );
                    continue;
                }
                if !bodies.contains_key(name) {
                    order.push(name);
                } else if order.last() != Some(&name)
                    && std::ptr::eq(alternative, &rule.alternatives[0])
                {
                    self.note(rule.name.loc, format!("the parts of `{name}` are joined, which can change who wins a reduce/reduce conflict"));
                }
                let text = self.alternative(alternative);
                bodies.entry(name).or_default().push(text);
            }
        }
        let rule = |name: &String| {
            format!(
                "\n    {}\n        : {}\n        ;\n",
                self.symbols[name],
                bodies[name].join("\n        | ")
            )
        };
        order.into_iter().map(rule).collect()
    }

    fn alternative(&mut self, alternative: &Alternative) -> String {
        let mut words = Vec::new();
        for element in &alternative.elements {
            match &element.kind {
                ElementKind::MidRule(_, action) => words.push(self.action(action)),
                ElementKind::Expr(Expr::Symbol(symbol, _))
                    if self.symbols.contains_key(&symbol.text) =>
                {
                    words.push(self.symbols[&symbol.text].clone());
                }
                ElementKind::Expr(end) => self.note(
                    end.loc(),
                    "the end of input is left out of a rule: it always follows the start symbol"
                        .into(),
                ),
            }
        }
        if words.is_empty() {
            words.push("%empty".into());
        }
        words.extend(
            alternative
                .prec
                .iter()
                .filter_map(|prec| Some(format!("%prec {}", self.symbols.get(&prec.text)?))),
        );
        words.extend(alternative.action.iter().map(|action| self.action(action)));
        words.join(" ")
    }

    /// An empty action, with the C inside it as a comment.
    fn action(&self, action: &Action) -> String {
        let range = &self.unit.ranges[action.loc];
        let code = &self.source.text[range.start + 1..range.end - 1];
        let lines: Vec<_> = code
            .lines()
            .filter(|line| !line.trim().is_empty())
            .collect();
        match lines[..] {
            [] => "{}".into(),
            [only] if !only.contains("/*") && !only.contains("*/") => {
                format!("{{ /* {} */ }}", harmless(only.trim()))
            }
            _ => {
                let margin = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
                let common = lines[1..].iter().map(margin).min().unwrap_or(usize::MAX);
                let comment = |line: &&str| {
                    format!(
                        "            // {}\n",
                        harmless(line[margin(line).min(common)..].trim_end())
                    )
                };
                format!(
                    "{{\n{}        }}",
                    lines.iter().map(comment).collect::<String>()
                )
            }
        }
    }
}
