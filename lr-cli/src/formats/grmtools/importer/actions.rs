//! Translates the actions of a grmtools grammar.
//!
//! They are written against grmtools' `$lexer`, `$span` and lexemes. Instead of rewriting that
//! code, the importer emits a small support module that imitates the parts of this interface that
//! are used.

use super::translator::GrmtoolsTranslator;
use crate::formats::grmtools::reader::GrmtoolsFile;
use crate::formats::import::code;
use crate::formats::import::context::Context;
use crate::formats::import::context::Parameter;
use crate::formats::import::names::Namer;
use crate::formats::import::rust_tokens::mentions;
use lr_generator::ast::Alternative;
use regex::{Captures, Regex};

const OWN_SPAN: &str = include_str!("span.txt");
const OWN_LEXEME: &str = include_str!("lexeme.txt");
const LEXER: &str = include_str!("lexer.txt");

/// What the grammar's actions need, found by scanning all of them first.
pub struct Actions {
    /// False for the kinds of grammar whose actions grmtools ignores.
    pub are_run: bool,
    pub reads_text: bool,
    reads_lexemes: bool,
    reads_spans: bool,
    /// Whether the file's code needs grmtools' own `Span` type, and its own lexeme type, rather
    /// than the imitations.
    names_span: bool,
    names_lexeme: bool,
    /// The integer type of a lexeme's token ID.
    storage: &'static str,
    module: String,
    lexer: String,
    /// Matches `$$`, `$lexer`, `$span` and `$n`.
    mention: Regex,
}

impl GrmtoolsTranslator<'_> {
    fn code(&self, alternative: &Alternative) -> Option<&str> {
        let action = alternative.action.as_ref()?;
        Some(&self.text[self.file.unit.ranges[action.loc].clone()])
    }

    /// Looks up the symbol that `$number` refers to. Returns whether it is a token, and whether it
    /// has no value if it is a rule.
    fn kind(&self, alternative: &Alternative, number: &str) -> Option<(bool, bool)> {
        let at = number.parse::<usize>().ok()?.checked_sub(1)?;
        let symbol = alternative.elements.get(at)?.to_string();
        let ty = self
            .file
            .rule_types
            .get(&symbol)
            .or(self.file.action_type.as_ref());
        Some((symbol.starts_with('"'), ty.is_none_or(|ty| ty == "()")))
    }
}

impl Actions {
    pub fn new(translator: &GrmtoolsTranslator, namer: &mut Namer) -> Self {
        let GrmtoolsTranslator { text, file, .. } = translator;
        let mention = Regex::new(r"\$(\$|lexer|span|\d+)").expect("the pattern is valid");
        let are_run = !["NoAction", "GenericParseTree"]
            .iter()
            .any(|it| file.settings.contains(it));
        let (mut reads_text, mut reads_lexemes, mut reads_spans) = (false, false, false);
        let mut lets_span_out = false;
        for (_, alternative) in translator.ast.alternatives().filter(|_| are_run) {
            let code = translator.code(alternative).unwrap_or_default();
            for found in mention.captures_iter(code) {
                let before = &code[..found.get_match().start()];
                reads_text |= &found[1] == "lexer";
                reads_spans |= &found[1] == "span";
                lets_span_out |= &found[1] == "span" && !before.ends_with("$lexer.span_str(");
                reads_lexemes |= matches!(translator.kind(alternative, &found[1]), Some((true, _)));
            }
        }
        let names_lexeme = ["DefaultLexeme", "lrlex", "Lexeme"]
            .iter()
            .any(|it| mentions(text, it));
        let storage = ["u8", "u16", "u64", "usize"].into_iter().find(|it| {
            text.contains(&format!("DefaultLexeme<{it}>"))
                || text.contains(&format!("StorageT = {it};"))
        });
        Self {
            are_run,
            reads_text,
            reads_lexemes,
            reads_spans,
            names_span: names_lexeme || lets_span_out || mentions(text, "Span"),
            names_lexeme,
            storage: storage.unwrap_or("u32"),
            module: namer.name("support"),
            lexer: namer.name("text"),
            mention,
        }
    }

    pub fn parameters(&self, file: &GrmtoolsFile) -> Vec<Parameter> {
        let text = self.reads_text.then(|| Parameter {
            name: self.lexer.clone(),
            ty: format!("{}::Lexer<'input>", self.module),
        });
        let own = file.parameter.clone().filter(|_| self.are_run);
        text.into_iter().chain(own).collect()
    }

    /// Returns the expression that a caller passes for the parameter `name`.
    pub fn argument(&self, name: &str) -> String {
        match name == self.lexer {
            true => "text.into()".into(),
            false => name.into(),
        }
    }

    pub fn translate(
        &self,
        translator: &GrmtoolsTranslator,
        alternative: &Alternative,
        context: &Context,
    ) -> Option<String> {
        let written = code::statements(translator.code(alternative).filter(|_| self.are_run)?);
        let module = &self.module;
        let code = self.mention.replace_all(&written, |found: &Captures| {
            match (&found[1], translator.kind(alternative, &found[1])) {
                ("$", _) => "$".into(),
                ("lexer", _) => self.lexer.clone(),
                ("span", _) => format!("{module}::span(@$)"),
                (number, Some((true, _))) => format!("{module}::lexeme(@{number})"),
                (_, Some((_, true))) => "()".into(),
                _ => found[0].into(),
            }
        });
        let is_copied = |it: &Parameter| it.name == self.lexer || it.ty.starts_with('&');
        let code =
            context.bind_parameters(
                code.into(),
                |it| if is_copied(it) { "" } else { ".clone()" },
            );
        let is_default = code == "$1" && alternative.elements.len() == 1;
        (!is_default).then_some(code)
    }

    /// Returns the support module, or `None` if no action needs it.
    pub fn support(&self) -> Option<String> {
        let real_lexeme = format!(
            "use lrpar::Lexeme as _;\n\n\
             pub type Lexeme = lrlex::DefaultLexeme<{}>;\n\n\
             /// It is an error if the token was inserted. Its `tok_id` is always 0.\n\
             pub fn lexeme(span: lr_runtime::Span) -> Result<Lexeme, Lexeme> {{\n    \
                 match span.end - span.start {{\n        \
                     0 => Err(Lexeme::new_faulty(0, span.start, 0)),\n        \
                     length => Ok(Lexeme::new(0, span.start, length)),\n    \
                 }}\n\
             }}\n",
            self.storage
        );
        let span = "pub fn span(span: lr_runtime::Span) -> Span {\n    Span::new(span.start, span.end)\n}\n";
        let lexeme = if self.names_lexeme {
            &real_lexeme
        } else {
            OWN_LEXEME
        };
        let parts = [
            Some(if self.names_span {
                "pub use cfgrammar::Span;\n"
            } else {
                OWN_SPAN
            }),
            self.reads_lexemes.then_some(lexeme),
            Some(span),
            self.reads_text.then_some(LEXER),
        ];
        let inside = Vec::from_iter(parts.into_iter().flatten()).join("\n");
        let mut text = format!(
            "/// What the actions know of grmtools.\n#[allow(dead_code, missing_debug_implementations, missing_docs)]\npub mod {} {{\n{}}}\n",
            self.module,
            code::indent(&inside, 4)
        );
        if self.names_lexeme && self.reads_lexemes {
            text += "\n#[allow(unused_imports)]\nuse lrpar::Lexeme as _;\n";
        }
        (self.reads_text || self.reads_lexemes || self.reads_spans).then_some(text)
    }
}
