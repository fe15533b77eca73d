//! Collects the entries of all the modes of a `%lexer`, and checks each of them.
//!
//! For each entry it makes a regular expression, and a record of what the lexer does when that
//! matches. With `%indent` it also adds entries that skip line breaks.

use super::greedy;
use super::pattern::{Pattern, quote};
use super::regex::{Regex, Sets};
use lr_grammar::ast::lexer::{Entry, EntryKind, Lexer, Matcher};
use lr_grammar::ast::{Ast, Ref, quoted};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::graph::reachable;
use lr_grammar::index::{EntryId, Mode, Terminal};
use lr_grammar::intern::Interner;
use lr_tables::{Bracket, LexEntry};

/// The entries of a lexer. An [`EntryId`] is an index into both `records` and `regexes`.
pub struct Entries<'a> {
    pub ast: &'a Ast,
    pub lexer: &'a Lexer,
    /// What the lexer does for each entry. The entries that the user wrote come first. With
    /// `%indent` they are followed by a skip of line breaks for the main mode, and for each other
    /// mode in which no token can begin with a line break.
    pub records: Vec<LexEntry>,
    pub regexes: Vec<Regex>,
    /// The sets of characters that the regexes refer to.
    pub sets: Sets,
    /// The names that error messages use for skips.
    pub skip_names: Interner<String>,
    /// For each terminal, whether it is declared `%contextual`.
    pub contextual: Vec<bool>,
}

impl<'a> Entries<'a> {
    /// Translates the entries of `lexer`. An entry with an error gets no regex, so the caller must
    /// not go on if `regexes` is shorter than `records`.
    pub fn new(ast: &'a Ast, lexer: &'a Lexer, out: &mut Vec<Diagnostic>) -> Self {
        let mut entries = Self {
            ast,
            lexer,
            records: Vec::new(),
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

    /// Returns an entry as the user wrote it, or `None` for one that was added to skip line breaks.
    pub fn written(&self, entry: EntryId) -> Option<&'a Entry> {
        self.lexer.entries.get(entry.index())
    }

    /// Returns the name that diagnostics use for an entry, in backticks.
    pub fn name(&self, entry: &Entry) -> String {
        let name = match &entry.kind {
            EntryKind::Token(terminal, _) => {
                self.ast.tokens[*terminal].name.as_ref().map(|it| &it.text)
            }
            EntryKind::Skip(name, _) => name.as_ref(),
        };
        match (name, &entry.matcher) {
            (Some(name), _) => format!("`{name}`"),
            (None, Matcher::Literal(text)) => format!("`{}`", quoted(text)),
            (None, Matcher::Pattern(text)) => format!("`{}`", quote(text)),
        }
    }

    /// Returns the terminal that `symbol` names, and reports an error if no entry produces it.
    fn terminal(
        &self,
        symbol: &Ref,
        declaration: &str,
        out: &mut Vec<Diagnostic>,
    ) -> Option<Terminal> {
        let mut terminals = self.lexer.entries.iter().filter_map(Entry::terminal);
        let found = terminals.find(|&it| self.ast.tokens[it].is_called(&symbol.text));
        // Lowering has already reported a name that is not declared at all.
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

    /// Returns, for each terminal, whether it opens or closes a pair of brackets within which
    /// `%indent` ignores line breaks.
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
                out.extend(greedy::check(&pattern, &ast));
                pattern.translate(&ast, &mut self.sets)?
            }
        };
        let error =
            |problem| Diagnostic::error(entry.loc, format!("{} {problem}", self.name(entry)));
        match regex {
            None => Err(error("matches no text at all")),
            Some(regex) if regex.matches_empty() => {
                let help = match entry.kind {
                    EntryKind::Skip(..) => "make it take a character, as with `+` in place of `*`",
                    EntryKind::Token(..) if matches!(entry.matcher, Matcher::Literal(_)) => {
                        "for an empty alternative, write `%empty`"
                    }
                    EntryKind::Token(..) => {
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
        let variant = match &entry.kind {
            EntryKind::Token(_, variant) => *variant,
            EntryKind::Skip(name, words) => {
                let name = words
                    .clone()
                    .or(name.as_ref().map(|name| format!("`{name}`")));
                self.skip_names.intern(name.unwrap_or_default())
            }
        };
        self.records.push(LexEntry {
            mode: entry.mode,
            terminal: entry.terminal(),
            variant,
            scan: entry.scan,
            pops: entry.pops,
            pushes: entry.pushes,
            bracket: entry
                .terminal()
                .map_or(Bracket::None, |it| brackets[it.index()]),
            is_contextual: entry.terminal().is_some_and(|it| self.contextual[it]),
        });
    }

    fn add_line_breaks(&mut self) {
        let mut has_multiline_token = vec![false; self.lexer.modes.len()];
        for (entry, regex) in self.records.iter().zip(&self.regexes) {
            has_multiline_token[entry.mode] |=
                entry.terminal.is_some() && regex.can_begin_with('\n', &self.sets);
        }
        for mode in Mode::up_to(has_multiline_token.len())
            .filter(|&it| it.0 == 0 || !has_multiline_token[it])
        {
            let breaks = ["\n", "\r\n", "\r"].map(|it| Regex::literal(it, false, &mut self.sets));
            self.regexes.push(Regex::Alternation(breaks.into()));
            self.records.push(LexEntry {
                mode,
                variant: self.skip_names.intern(String::new()),
                ..LexEntry::default()
            });
        }
    }

    /// Reports the modes that no sequence of `%push` leads to.
    fn check_modes(&self, out: &mut Vec<Diagnostic>) {
        let mut edges = vec![Vec::new(); self.lexer.modes.len()];
        for entry in &self.records {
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

    /// Returns, for each mode, the indices of its entries.
    pub fn by_mode(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.lexer.modes.len()];
        for (number, entry) in self.records.iter().enumerate() {
            lists[entry.mode].push(number);
        }
        lists
    }
}
