//! Builds the tokens and the lexer of a grammar with `%lexer`, once all of it has been parsed.
//!
//! Entries with the same name or literal are merged into one token. Then each string in a rule or a
//! precedence declaration that no entry declares becomes a literal token of the mode `Main`.

use super::lexer_declarations::{Block, LexerDeclarations, WrittenEntry};
use super::parsed::Parsed;
use lr_grammar::ast::lexer::{Entry, EntryKind, Indent, Lexer, Matcher, looks_like_pattern};
use lr_grammar::ast::{Name, Ref, Token, quoted};
use lr_grammar::diagnostic::{Diagnostic, nearest};
use lr_grammar::index::{Loc, Mode, Terminal};
use lr_grammar::sort;
use std::collections::{HashMap, HashSet};

/// Maps each name and each quoted alias to its token.
type TokensByName = HashMap<String, Terminal>;

/// Returns the spellings by which rules can refer to a token.
fn keys(token: &Token) -> impl Iterator<Item = String> {
    let name = token.name.iter().map(|name| name.text.clone());
    name.chain(token.alias.iter().map(|alias| quoted(&alias.text)))
}

impl Parsed {
    fn error(&mut self, loc: Loc, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(loc, message));
    }

    pub(super) fn finish_lexer(&mut self) {
        let written = std::mem::take(&mut self.lexer);
        if !self.has_lexer(&written) {
            return;
        }
        let mut lexer = Lexer {
            modes: self.modes(&written.blocks),
            contextual: written.contextual,
            reads_bytes: written.reads_bytes,
            ignores_case: written.ignores_case,
            ..Lexer::default()
        };
        let mut known = TokensByName::new();
        self.entries(&written.blocks, &mut lexer, &mut known);
        lexer.indent = written.indent.map(|(names, brackets)| {
            let terminals = names.map(|name| {
                self.add_token(Token {
                    loc: name.loc,
                    name: Some(name),
                    ..Token::default()
                })
            });
            Indent {
                terminals,
                brackets,
            }
        });
        self.literals(&mut lexer, known);
        self.ast.lexer = Some(lexer);
    }

    /// Returns whether the grammar has a usable `%lexer`, and reports declarations that contradict
    /// that.
    fn has_lexer(&mut self, written: &LexerDeclarations) -> bool {
        let Some(block) = written.blocks.first() else {
            for (name, span) in &written.options {
                self.report(*span, format!("`%{name}` needs a `%lexer`"));
            }
            return false;
        };
        if self.rust.token_type.is_some() {
            let message = "`%lexer` takes the place of `%token`, so a grammar has only one of them";
            self.error(block.mode.loc, message);
            self.ast.incomplete = true;
            // The tokens of the ignored blocks should not also be reported as unknown symbols.
            let entries = written.blocks.iter().flat_map(|block| &block.entries);
            self.ast
                .skipped_words
                .extend(entries.flat_map(|it| keys(&it.token)));
            return false;
        }
        if let Some(span) = written.position {
            self.report(
                span,
                "`%position` cannot be combined with `%lexer`, whose spans count bytes",
            );
            self.rust.position = None;
        }
        true
    }

    fn modes(&mut self, blocks: &[Block]) -> Vec<Name> {
        let mut modes: Vec<Name> = Vec::new();
        for Block { mode, .. } in blocks {
            if modes.iter().any(|other| other.text == mode.text) {
                let message = format!(
                    "the mode `{}` has a block already: list its entries in one",
                    mode.text
                );
                self.error(mode.loc, message);
            } else {
                modes.push(mode.clone());
            }
        }
        let main = match modes.iter().position(|mode| mode.text == "Main") {
            Some(at) => modes.remove(at),
            None => Name {
                text: "Main".into(),
                loc: self.ast.name.loc,
            },
        };
        modes.insert(0, main);
        modes
    }

    fn mode(&mut self, name: &Name, modes: &[Name]) -> Option<Mode> {
        let found = modes.iter().position(|mode| mode.text == name.text);
        if found.is_none() {
            let help = match nearest(&name.text, modes.iter().map(|mode| mode.text.as_str())) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("give it a block: `%lexer {} {{ .. }}`", name.text),
            };
            let error = Diagnostic::error(name.loc, format!("unknown mode `{}`", name.text));
            self.diagnostics.push(error.help(help));
            self.ast.incomplete = true;
        }
        found.map(Mode::new)
    }

    fn add_token(&mut self, token: Token) -> Terminal {
        self.ast.tokens.push(token);
        self.rust.values.push(Vec::new());
        Terminal::new(self.ast.tokens.len() - 1)
    }

    /// Adds the entries of all blocks to `lexer`. An entry that only names a token takes its
    /// pattern from the first entry that defines that token.
    fn entries(&mut self, blocks: &[Block], lexer: &mut Lexer, known: &mut TokensByName) {
        let all = || {
            blocks
                .iter()
                .flat_map(|block| block.entries.iter().map(move |it| (block, it)))
        };
        let mut firsts = HashMap::new();
        let mut defined = Vec::new();
        for (_, entry) in all() {
            defined.push(entry.matcher.clone().map(|(matcher, loc)| {
                let kind = self.entry_kind(entry, known);
                let definition = (kind, matcher, entry.scan, entry.guard);
                if let Some(name) = &entry.token.name {
                    let key = (entry.skips, &name.text);
                    firsts.entry(key).or_insert_with(|| definition.clone());
                }
                (definition, loc)
            }));
        }
        for ((block, entry), defined) in all().zip(defined) {
            let name = entry.token.name.as_ref();
            let borrowed = || Some((firsts.get(&(false, &name?.text))?.clone(), entry.token.loc));
            let is_borrowed = defined.is_none();
            let Some(((mut kind, matcher, scan, guard), loc)) = defined.or_else(borrowed) else {
                let name = name.map_or("", |name| &name.text);
                let error = Diagnostic::error(entry.token.loc, format!("`{name}` has no pattern"));
                let help = format!("write `{name} = r\"..\"`, or for a literal `{name} \"..\"`");
                self.diagnostics.push(error.help(help));
                self.entry_kind(entry, known);
                self.ast.incomplete = true;
                continue;
            };
            if is_borrowed && (entry.value.is_some() || entry.token.ty.is_some()) {
                let own = self.entry_kind(entry, known);
                kind = if entry.value.is_some() { own } else { kind };
            }
            let pushes = (entry.pushes.as_ref()).and_then(|name| self.mode(name, &lexer.modes));
            lexer.entries.push(Entry {
                mode: self.mode(&block.mode, &lexer.modes).unwrap_or_default(),
                kind,
                matcher,
                scan: entry.scan.or(scan),
                guard: entry.guard.or(guard),
                priority: entry.priority.unwrap_or(0),
                pops: entry.pops,
                pushes,
                loc,
            });
        }
    }

    /// Returns what an entry produces, and declares its token if that is new.
    fn entry_kind(&mut self, entry: &WrittenEntry, known: &mut TokensByName) -> EntryKind {
        let token = &entry.token;
        if entry.skips {
            let name = token.name.as_ref().map(|name| name.text.clone());
            let alias = token.alias.as_ref().map(|alias| alias.text.clone());
            return EntryKind::Skip(name, token.display_name.clone().or(alias));
        }
        // The name is looked up first, and a literal finds only a token without a name. Two named
        // tokens with the same literal thus stay separate, and are reported later.
        let by_name = keys(token).next().and_then(|key| known.get(&key));
        let unnamed = |&&it: &&Terminal| self.ast.tokens[it].name.is_none();
        let earlier =
            by_name.or_else(|| keys(token).find_map(|key| known.get(&key).filter(unnamed)));
        let terminal = match earlier {
            Some(&terminal) => self.merge(terminal, token),
            None => self.add_token(token.clone()),
        };
        for key in keys(&self.ast.tokens[terminal]) {
            known.entry(key).or_insert(terminal);
        }
        if entry.value.is_some() && self.ast.tokens[terminal].ty.is_none() {
            self.error(
                token.loc,
                "a token with a value needs its type, as in `Digit(u32) = ..`",
            );
        }
        let values = &mut self.rust.values[terminal];
        let shared = values
            .iter()
            .position(|it| it.is_none() && entry.value.is_none());
        EntryKind::Token(
            terminal,
            shared.unwrap_or_else(|| {
                values.push(entry.value.clone());
                values.len() - 1
            }),
        )
    }

    /// Merges the name, the alias and the display name of a further entry into an existing token.
    fn merge(&mut self, terminal: Terminal, other: &Token) -> Terminal {
        let token = &mut self.ast.tokens[terminal];
        token.name = token.name.take().or(other.name.clone());
        token.alias = token.alias.take().or(other.alias.clone());
        token.display_name = token.display_name.take().or(other.display_name.clone());
        let ty = token.ty.as_ref().map(|ty| &ty.tokens);
        if other
            .ty
            .as_ref()
            .is_some_and(|other| Some(&other.tokens) != ty)
        {
            self.error(other.loc, "this token has another type in its first entry");
        }
        terminal
    }

    /// Adds a token and an entry for each string in the grammar that is not `known` yet.
    fn literals(&mut self, lexer: &mut Lexer, known: TokensByName) {
        let mut uses: Vec<&Ref> = self.ast.levels.iter().flat_map(|it| &it.members).collect();
        for rule in &self.ast.rules {
            rule.each_symbol(|symbol, _| uses.push(symbol));
        }
        sort::by_key(&mut uses, |symbol| symbol.loc);
        let mut seen = HashSet::new();
        uses.retain(|it| {
            it.text.starts_with('"') && !known.contains_key(&it.text) && seen.insert(&it.text)
        });
        let literal = |it: &Ref| {
            Some((
                syn::parse_str::<syn::LitStr>(&it.text).ok()?.value(),
                it.loc,
            ))
        };
        for (text, loc) in Vec::from_iter(uses.into_iter().filter_map(literal)) {
            self.check_literal(&text, loc);
            let alias = Name {
                text: text.clone(),
                loc,
            };
            let terminal = self.add_token(Token {
                alias: Some(alias),
                loc,
                ..Token::default()
            });
            lexer.entries.push(Entry {
                mode: Mode(0),
                kind: EntryKind::Token(terminal, 0),
                matcher: Matcher::Literal(text),
                scan: None,
                guard: None,
                priority: 0,
                pops: false,
                pushes: None,
                loc,
            });
        }
    }

    /// Reports a string that was probably not meant as a literal, because it looks like a regular
    /// expression or is the display name of another token.
    fn check_literal(&mut self, text: &str, loc: Loc) {
        if looks_like_pattern(text) {
            let error = Diagnostic::error(loc, "a string in a rule is a literal, and not a regex");
            let help = format!(
                "add `Name = r{}` to `%lexer`, and write `Name` here",
                quoted(text).replace("\\\\", "\\")
            );
            self.diagnostics.push(error.help(help));
        }
        let mut tokens = self.ast.tokens.iter();
        let namesake = tokens.find(|token| token.display_name.as_deref() == Some(text));
        if let Some(Name { text: name, .. }) = namesake.and_then(|token| token.name.as_ref()) {
            let message = format!(
                "`{}` is that text itself, and not the token `{name}`",
                quoted(text)
            );
            let help = format!("write `{name}` for the token, or give it other words");
            self.diagnostics
                .push(Diagnostic::warning(loc, message).help(help));
        }
    }
}
