//! The root of the AST, which holds all the declarations and rules of a grammar, and the methods
//! that traverse it.

use super::action::Action;
use super::algorithm::Algorithm;
use super::declarations::{Level, Token};
use super::lexer::Lexer;
use super::name::{Name, Ref};
use super::rule::{Alternative, Rule};
use crate::index::Loc;
use crate::sort;

/// A whole grammar: its declarations and its rules.
#[derive(Clone, Debug, Default)]
pub struct Ast {
    pub name: Name,
    pub dialect: Dialect,
    /// Whether the reader skipped some input after a syntax error. A declaration that seems to be
    /// missing may have been in that input, so it should not be reported.
    pub incomplete: bool,
    /// The words in the skipped input. Any of them may have been meant to declare a symbol, so they
    /// are not reported as unknown.
    pub skipped_words: Vec<String>,
    pub tokens: Vec<Token>,
    pub lexer: Option<Lexer>,
    /// The location of the whole `%token` declaration, or of the last `%lexer` block, in a
    /// `grammar!`. When a fix adds declarations, they go after it.
    pub token_declaration: Option<Loc>,
    /// The names that a yacc file gives to the end of input.
    pub end_names: Vec<Ref>,
    /// The precedence declarations, from the lowest precedence to the highest.
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    pub starts: Vec<Ref>,
    pub expect: Option<(usize, Loc)>,
    pub expect_rr: Option<(usize, Loc)>,
    pub algorithm: Option<(Algorithm, Loc)>,
    /// The `%fallback` declarations, as pairs of a keyword and the token that it falls back on.
    pub fallbacks: Vec<(Ref, Ref)>,
    /// The `%recover` declarations: a rule, and the action that makes its placeholder value.
    pub recovers: Vec<(Ref, Action)>,
    /// The `%insert` declarations: a token, and the action that makes its placeholder value.
    pub inserts: Vec<(Ref, Action)>,
    /// The tokens that `%avoid_insert` names.
    pub avoided_insertions: Vec<Ref>,
    /// The `%merge` declarations: a rule, the names of the two values, and the action that merges
    /// them.
    pub merges: Vec<(Ref, [Name; 2], Action)>,
    pub trace: bool,
    pub resyncs: bool,
    /// Whether a yacc file has `%no-default-prec`, so that an alternative gets a precedence only
    /// from `%prec`, and not from its last token.
    pub no_default_prec: bool,
    /// The name that `%tree` gives to the enum of node kinds.
    pub tree: Option<Name>,
}

/// The syntax that a grammar was written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Rust,
    /// A yacc file. As in Bison, a rule that derives no sentence is dropped with a warning, whereas
    /// `grammar!` makes it an error.
    Yacc,
}

impl Ast {
    /// For each token, its text if that is always the same. Without a lexer there is no way to know,
    /// so the alias of a token that has no value is taken to be its text, unless it has spaces.
    pub fn fixed_texts(&self) -> Vec<Option<String>> {
        let Some(lexer) = &self.lexer else {
            let text = |token: &Token| {
                let alias = &token.alias.as_ref()?.text;
                (token.ty.is_none() && !alias.contains(' ')).then(|| alias.clone())
            };
            return self.tokens.iter().map(text).collect();
        };
        let mut texts = vec![None; self.tokens.len()];
        for entry in &lexer.entries {
            let Some(terminal) = entry.terminal() else {
                continue;
            };
            let text = entry.matcher.only_text().filter(|_| entry.scan.is_none());
            let known = texts[terminal].get_or_insert(text.clone());
            known.take_if(|known| Some(&*known) != text.as_ref());
        }
        texts.into_iter().map(Option::flatten).collect()
    }

    pub fn alternatives(&self) -> impl Iterator<Item = (&Rule, &Alternative)> {
        (self.rules.iter()).flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)))
    }

    pub fn alternatives_mut(&mut self) -> impl Iterator<Item = &mut Alternative> {
        self.rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives)
    }

    /// Returns the symbols that declarations, `%shift` and `%message` refer to, in source order.
    /// Precedence declarations and `%start` are left out.
    pub fn declared_symbols(&self) -> Vec<&Ref> {
        let fallbacks = self.fallbacks.iter();
        let mut symbols: Vec<_> = fallbacks
            .flat_map(|(keyword, target)| [keyword, target])
            .collect();
        symbols.extend((self.recovers.iter().chain(&self.inserts)).map(|(symbol, _)| symbol));
        symbols.extend(self.merges.iter().map(|(rule, ..)| rule));
        symbols.extend(&self.avoided_insertions);
        for (rule, alternative) in self.alternatives() {
            let tokens = alternative.messages.iter().flat_map(|it| &it.tokens);
            let is_parameter = |token: &Ref| rule.parameters.iter().any(|it| it.text == token.text);
            symbols.extend(tokens.filter(|token| !is_parameter(token)));
        }
        if let Some(lexer) = &self.lexer {
            symbols.extend(&lexer.contextual);
            symbols.extend(lexer.indent.iter().flat_map(|it| &it.brackets));
        }
        let shifts = self.alternatives().flat_map(|(_, it)| &it.shift);
        symbols.extend(shifts.flat_map(|shift| &shift.tokens));
        sort::by_key(&mut symbols, |symbol| symbol.loc);
        symbols.dedup_by_key(|symbol| symbol.loc);
        symbols
    }

    /// Calls `visit` with every reference to a symbol, in rules and in declarations.
    pub fn each_mention<'a>(&'a self, mut visit: impl FnMut(&'a Ref)) {
        for rule in &self.rules {
            rule.each_symbol(|symbol, _| visit(symbol));
        }
        let levels = self.levels.iter().flat_map(|level| &level.members);
        let precs = self.alternatives().flat_map(|(_, it)| &it.prec);
        (levels
            .chain(precs)
            .chain(&self.starts)
            .chain(self.declared_symbols()))
        .for_each(visit);
    }

    pub fn alternative_at(&self, loc: Loc) -> Option<(&Rule, &Alternative)> {
        self.alternatives().find(|(_, it)| it.loc == loc)
    }
}
