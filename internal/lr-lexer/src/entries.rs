//! Collects the entries of all the modes of a `%lexer`, and checks each of them.
//!
//! For each entry it makes a regular expression, and a record of what the lexer does when that
//! matches. With `%indent` it also adds entries that skip line breaks.

use super::context::ContextRegexes;
use super::greedy;
use super::look_around::{LookAround, WrittenContext};
use super::pattern::{Pattern, quote};
use super::regex::{Regex, Sets};
use lr_grammar::ast::lexer::{Entry, EntryKind, Lexer, Matcher};
use lr_grammar::ast::{Ast, Ref, quoted};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::graph::reachable;
use lr_grammar::index::{EntryId, Mode, Terminal};
use lr_grammar::intern::Interner;
use lr_tables::{Anchor, Bracket, ContextId, LexEntry, LexStart, TrailingContext};

/// The entries of a lexer. An [`EntryId`] is an index into both `records` and `regexes`.
pub struct Entries<'a> {
    pub ast: &'a Ast,
    pub lexer: &'a Lexer,
    /// What the lexer does for each entry. The entries that the user wrote come first. With
    /// `%indent` they are followed by a skip of line breaks for the main mode, and for each other
    /// mode in which no token can begin with a line break. The entries that match trailing contexts
    /// come last, and belong to no mode.
    pub records: Vec<LexEntry>,
    pub regexes: Vec<Regex>,
    /// The sets of characters that the regexes refer to.
    pub sets: Sets,
    /// The names that error messages use for skips.
    pub skip_names: Interner<String>,
    /// For each terminal, whether it is declared `%contextual`.
    pub contextual: Vec<bool>,
    /// For each entry that the user wrote, the anchor that its pattern begins with.
    anchors: Vec<Anchor>,
    /// The distinct trailing contexts, as they were written.
    written_contexts: Vec<WrittenContext>,
    pub contexts: Vec<TrailingContext>,
    /// For each trailing context, the indices of the entries that match it.
    context_entries: Vec<Vec<usize>>,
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
            sets: Sets::new(lexer.reads_bytes),
            skip_names: Interner::default(),
            contextual: vec![false; ast.tokens.len()],
            anchors: Vec::new(),
            written_contexts: Vec::new(),
            contexts: Vec::new(),
            context_entries: Vec::new(),
        };
        for symbol in &lexer.contextual {
            if let Some(terminal) = entries.terminal(symbol, "%contextual", out) {
                entries.contextual[terminal] = true;
            }
        }
        let brackets = entries.brackets(out);
        for entry in &lexer.entries {
            let mut look_around = LookAround::default();
            match entries.regex(entry, &mut look_around, out) {
                Ok(regex) => entries.regexes.push(regex),
                Err(error) => out.push(error),
            }
            entries.add(entry, look_around, &brackets);
        }
        if lexer.indent.is_some() {
            entries.add_line_breaks();
        }
        entries.add_contexts();
        entries.check_modes(out);
        entries
    }

    /// Returns an entry as the user wrote it, or `None` for one that was added.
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

    /// Returns the regex for the text of an entry, and sets `look_around` to the rest of its pattern.
    fn regex(
        &mut self,
        entry: &Entry,
        look_around: &mut LookAround,
        out: &mut Vec<Diagnostic>,
    ) -> Result<Regex, Diagnostic> {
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
                    reads_bytes: self.lexer.reads_bytes,
                };
                let ast;
                (ast, *look_around) = pattern.parse_with_look_around()?;
                let can_hold = self.simplify_context(&mut look_around.context);
                let regex = pattern.translate(&ast, &mut self.sets)?;
                if look_around.context.is_none() {
                    out.extend(greedy::check(&pattern, &ast));
                } else if regex.as_ref().is_some_and(Regex::has_lazy) {
                    return Err(lazy_before_context(entry));
                }
                regex.filter(|_| can_hold)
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

    /// Removes a trailing context that does not depend on the text, and returns whether it can hold.
    fn simplify_context(&mut self, context: &mut Option<WrittenContext>) -> bool {
        let constant = context.as_ref().and_then(|it| {
            Some(ContextRegexes::new(it, &mut self.sets).constant_result()? != it.is_negative)
        });
        context.take_if(|_| constant.is_some());
        constant.unwrap_or(true)
    }

    fn context_id(&mut self, context: WrittenContext) -> ContextId {
        let known = self.written_contexts.iter().position(|it| *it == context);
        ContextId::new(known.unwrap_or_else(|| {
            self.written_contexts.push(context);
            self.written_contexts.len() - 1
        }))
    }

    /// Adds the entries that match the trailing contexts.
    fn add_contexts(&mut self) {
        let first_start = self.lexer.modes.len() + 2 * self.anchor_stride();
        for written in &self.written_contexts {
            let ContextRegexes { anywhere, at_end } = ContextRegexes::new(written, &mut self.sets);
            let first = self.records.len();
            self.contexts.push(TrailingContext {
                start: LexStart::new(first_start + self.contexts.len()),
                only_at_end: (at_end.is_some())
                    .then_some(EntryId::new(first + usize::from(anywhere.is_some()))),
                matches_end: at_end.as_ref().is_some_and(Regex::matches_empty),
                is_negative: written.is_negative,
            });
            for regex in anywhere.into_iter().chain(at_end) {
                self.regexes.push(regex);
                self.records.push(LexEntry::default());
            }
            self.context_entries
                .push((first..self.records.len()).collect());
        }
    }

    fn add(&mut self, entry: &Entry, look_around: LookAround, brackets: &[Bracket]) {
        self.anchors.push(look_around.anchor);
        let context = look_around.context.map(|it| self.context_id(it));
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
            guard: entry.guard,
            pops: entry.pops,
            pushes: entry.pushes,
            bracket: entry
                .terminal()
                .map_or(Bracket::None, |it| brackets[it.index()]),
            is_contextual: entry.terminal().is_some_and(|it| self.contextual[it]),
            context,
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
        for (number, entry) in self.records[..self.first_of_contexts()].iter().enumerate() {
            lists[entry.mode].push(number);
        }
        lists
    }

    /// Returns the first entry whose trailing context is matched by `entry`, or else `entry` itself.
    pub fn owner(&self, entry: EntryId) -> EntryId {
        let context = (self.context_entries.iter()).position(|it| it.contains(&entry.index()));
        let has_it =
            |it: &LexEntry| context.is_some() && it.context.map(ContextId::index) == context;
        self.records
            .iter()
            .position(has_it)
            .map_or(entry, EntryId::new)
    }

    /// Returns the index from which the entries match trailing contexts, and not tokens.
    pub fn first_of_contexts(&self) -> usize {
        (self.context_entries.first()).map_or(self.records.len(), |it| it[0])
    }

    /// Returns whether more than its own text decides if an entry matches.
    pub fn depends_on_surroundings(&self, entry: EntryId) -> bool {
        self.records[entry].has_condition() || self.anchor(entry) != Anchor::None
    }

    pub fn anchor(&self, entry: EntryId) -> Anchor {
        self.anchors.get(entry.index()).copied().unwrap_or_default()
    }

    /// Returns the value of [`lr_tables::LexSizes::anchor_stride`].
    pub fn anchor_stride(&self) -> usize {
        match self.anchors.iter().any(|&it| it != Anchor::None) {
            true => self.lexer.modes.len(),
            false => 0,
        }
    }

    /// Returns, for each [`LexStart`], the indices of the entries that are tried from it.
    pub fn by_start(&self) -> Vec<Vec<usize>> {
        let anchors = match self.anchor_stride() {
            0 => &[Anchor::None][..],
            _ => &Anchor::ALL,
        };
        let mut lists = Vec::new();
        for &anchor in anchors {
            for mut list in self.by_mode() {
                list.retain(|&it| self.anchor(EntryId::new(it)) <= anchor);
                lists.push(list);
            }
        }
        lists.extend_from_slice(&self.context_entries);
        lists
    }
}

/// Where such a repetition stops would depend on the context, which the DFA of the tokens does not
/// see.
fn lazy_before_context(entry: &Entry) -> Diagnostic {
    let message = "bad pattern: a lazy repetition cannot be combined with trailing context or `$`";
    let help = "repeat a class without the character that ends the token, such as `[^;]*`; \
        or match the token's beginning and find its end with `%scan`";
    Diagnostic::error(entry.loc, message).help(help)
}
