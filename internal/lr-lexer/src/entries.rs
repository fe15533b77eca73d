//! The entries of all modes, with their regexes and their meanings.

use super::greed;
use super::pattern::{Pattern, quote};
use super::regex::{Regex, Sets};
use lr_grammar::ast::lexer::{Entry, Lexer, Matcher, Product};
use lr_grammar::ast::{Ast, Ref, quoted};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::graph::reachable;
use lr_grammar::index::{EntryId, Mode, Terminal};
use lr_grammar::intern::Interner;
use lr_tables::{Bracket, LexEntry};

pub struct Entries<'a> {
    pub ast: &'a Ast,
    pub lexer: &'a Lexer,
    /// Those that were written, and then with `%indent` a skip of a line break for each mode that
    /// has no token for one.
    pub meanings: Vec<LexEntry>,
    pub regexes: Vec<Regex>,
    pub sets: Sets,
    pub skip_names: Interner<String>,
    /// For each terminal.
    pub contextual: Vec<bool>,
}

impl<'a> Entries<'a> {
    /// If it reports an error, some regexes may be missing.
    pub fn new(ast: &'a Ast, lexer: &'a Lexer, out: &mut Vec<Diagnostic>) -> Self {
        let mut entries = Self {
            ast,
            lexer,
            meanings: Vec::new(),
            regexes: Vec::new(),
            sets: Sets::default(),
            skip_names: Interner::default(),
            contextual: vec![false; ast.tokens.len()],
        };
        for symbol in &lexer.contextual {
            if let Some(terminal) = entries.terminal(symbol, "%contextual", out) {
                entries.contextual[terminal] = true;
            }
        }
        let brackets = entries.brackets(out);
        for entry in &lexer.entries {
            match entries.regex(entry, out) {
                Ok(regex) => entries.regexes.push(regex),
                Err(error) => out.push(error),
            }
            entries.add(entry, &brackets);
        }
        if lexer.indent.is_some() {
            entries.add_line_breaks();
        }
        entries.check_modes(out);
        entries
    }

    /// Missing for a line break.
    pub fn written(&self, entry: EntryId) -> Option<&'a Entry> {
        self.lexer.entries.get(entry.index())
    }

    /// What a diagnostic calls it.
    pub fn name(&self, entry: &Entry) -> String {
        let name = match &entry.product {
            Product::Token(terminal, _) => {
                self.ast.tokens[*terminal].name.as_ref().map(|it| &it.text)
            }
            Product::Skip(name, _) => name.as_ref(),
        };
        match (name, &entry.matcher) {
            (Some(name), _) => format!("`{name}`"),
            (None, Matcher::Literal(text)) => format!("`{}`", quoted(text)),
            (None, Matcher::Pattern(text)) => format!("`{}`", quote(text)),
        }
    }

    fn terminal(
        &self,
        symbol: &Ref,
        declaration: &str,
        out: &mut Vec<Diagnostic>,
    ) -> Option<Terminal> {
        let mut terminals = self.lexer.entries.iter().filter_map(Entry::terminal);
        let found = terminals.find(|&it| self.ast.tokens[it].is_called(&symbol.text));
        // An unknown name has been reported.
        let is_known = symbol.text == "error"
            || self.ast.tokens.iter().any(|it| it.is_called(&symbol.text))
            || self.ast.rules.iter().any(|it| it.name.text == symbol.text);
        if found.is_none() && is_known {
            let name = &symbol.text;
            let message =
                format!("`{declaration}` takes tokens that match text, and `{name}` is not one");
            out.push(Diagnostic::error(symbol.loc, message));
        }
        found
    }

    fn brackets(&self, out: &mut Vec<Diagnostic>) -> Vec<Bracket> {
        let mut brackets = vec![Bracket::None; self.ast.tokens.len()];
        let symbols = self.lexer.indent.iter().flat_map(|it| &it.brackets);
        for (symbol, kind) in symbols.zip([Bracket::Open, Bracket::Close].into_iter().cycle()) {
            if let Some(terminal) = self.terminal(symbol, "except", out)
                && ![Bracket::None, kind]
                    .contains(&std::mem::replace(&mut brackets[terminal], kind))
            {
                let message = format!("`{}` cannot both open and close a pair", symbol.text);
                out.push(Diagnostic::error(symbol.loc, message));
            }
        }
        brackets
    }

    fn regex(&mut self, entry: &Entry, out: &mut Vec<Diagnostic>) -> Result<Regex, Diagnostic> {
        let regex = match &entry.matcher {
            Matcher::Literal(text) => Some(Regex::literal(
                text,
                self.lexer.ignores_case,
                &mut self.sets,
            )),
            Matcher::Pattern(text) => {
                let pattern = Pattern {
                    text,
                    loc: entry.loc,
                };
                let ast = pattern.parse()?;
                out.extend(greed::check(&pattern, &ast));
                pattern.translate(&ast, &mut self.sets)?
            }
        };
        let error =
            |problem| Diagnostic::error(entry.loc, format!("{} {problem}", self.name(entry)));
        match regex {
            None => Err(error("matches no text at all")),
            Some(regex) if regex.matches_empty() => {
                let help = match entry.product {
                    Product::Skip(..) => "make it take a character, as with `+` in place of `*`",
                    Product::Token(..) if matches!(entry.matcher, Matcher::Literal(_)) => {
                        "for an empty alternative, write `%empty`"
                    }
                    Product::Token(..) => {
                        "make it take a character, as with `+` in place of `*`, \
                         and put `?` after it in the rules that can do without it"
                    }
                };
                Err(error("matches the empty text, so it could be found for ever").help(help))
            }
            Some(regex) => Ok(regex),
        }
    }

    fn add(&mut self, entry: &Entry, brackets: &[Bracket]) {
        let variant = match &entry.product {
            Product::Token(_, variant) => *variant,
            Product::Skip(name, words) => {
                let name = words
                    .clone()
                    .or(name.as_ref().map(|name| format!("`{name}`")));
                self.skip_names.intern(name.unwrap_or_default())
            }
        };
        self.meanings.push(LexEntry {
            mode: entry.mode,
            terminal: entry.terminal(),
            variant,
            scan: entry.scan,
            pops: entry.pops,
            pushes: entry.pushes,
            bracket: entry
                .terminal()
                .map_or(Bracket::None, |it| brackets[it.index()]),
        });
    }

    fn add_line_breaks(&mut self) {
        let mut is_text = vec![false; self.lexer.modes.len()];
        for (entry, regex) in self.meanings.iter().zip(&self.regexes) {
            is_text[entry.mode] |=
                entry.terminal.is_some() && regex.can_begin_with('\n', &self.sets);
        }
        for mode in Mode::up_to(is_text.len()).filter(|&it| it.0 == 0 || !is_text[it]) {
            let breaks = ["\n", "\r\n", "\r"].map(|it| Regex::literal(it, false, &mut self.sets));
            self.regexes.push(Regex::Choice(breaks.into()));
            self.meanings.push(LexEntry {
                mode,
                variant: self.skip_names.intern(String::new()),
                ..LexEntry::default()
            });
        }
    }

    fn check_modes(&self, out: &mut Vec<Diagnostic>) {
        let mut edges = vec![Vec::new(); self.lexer.modes.len()];
        for entry in &self.meanings {
            edges[entry.mode].extend(entry.pushes.map(|it| it.0));
        }
        let entered = reachable(&edges, [0]);
        for (number, mode) in self.lexer.modes.iter().enumerate() {
            if !entered.contains(number) && !self.ast.incomplete {
                let error = Diagnostic::error(
                    mode.loc,
                    format!("the mode `{}` is never entered", mode.text),
                );
                let help = format!("write `%push {}` after the entry that begins it", mode.text);
                out.push(error.help(help));
            }
        }
    }

    /// For each mode, the numbers of its entries.
    pub fn by_mode(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.lexer.modes.len()];
        for (number, entry) in self.meanings.iter().enumerate() {
            lists[entry.mode].push(number);
        }
        lists
    }
}
