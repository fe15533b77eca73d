//! `%token Type { entry, .. }`.

use super::cursor::{Cursor, is_punct};
use super::types::words;
use super::{Matcher, Parsed, Read};
use crate::ast::{Name, Ref, Token, quoted};
use crate::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

impl Parsed {
    pub(super) fn token_declaration(&mut self, cursor: &mut Cursor, keyword: Span) -> Read<()> {
        let ty = self.rust_type(cursor)?;
        let entries = cursor
            .group(Delimiter::Brace)
            .ok_or_else(|| self.expected(cursor, "its tokens in braces"))?;
        if self.rust.token_type.is_some() {
            self.report(
                keyword,
                "`%token` is declared twice: list all the tokens in one",
            );
        }
        self.rust.enum_path = enum_path(&ty);
        self.rust.token_type = Some(ty);
        let cursor = &mut Cursor::inside(&entries);
        while !cursor.is_done() {
            let start = cursor.position();
            if !cursor.eat_doc() && self.entry(cursor).is_err() {
                cursor.skip_past(",");
                words(cursor.since(start).iter().cloned(), &mut self.ast.unread);
            }
        }
        Ok(())
    }

    /// `Name(Type) "alias" = pattern if guard => value,`
    fn entry(&mut self, cursor: &mut Cursor) -> Read<()> {
        let first = cursor.span();
        let mut token = Token {
            name: cursor.ident().map(|name| self.name(&name)),
            ..Token::default()
        };
        token.ty = self.field_type(cursor)?;
        token.alias = cursor.string().map(|(text, span)| Name {
            text,
            loc: self.loc(span, span),
        });
        if token.name.is_none() && token.alias.is_none() {
            return Err(self.expected(cursor, "a token's name or alias"));
        }
        if token.ty.is_none() {
            token.ty = self.field_type(cursor)?;
        }
        token.loc = self.loc(first, cursor.previous());
        let mut matcher = Matcher::default();
        if !cursor.sees("=>") && cursor.eat("=") {
            matcher.pattern = Some(self.until(cursor, "a pattern", |at| {
                at.sees_word("if") || at.sees("=>")
            })?);
            if cursor.eat_word("if") {
                matcher.guard = Some(self.until(cursor, "a guard", |at| at.sees("=>"))?);
            }
            if cursor.eat("=>") {
                matcher.value = Some(self.until(cursor, "a value", |_| false)?);
            }
        }
        match (&matcher.pattern, &token.ty, &matcher.value) {
            (None, ..) if token.name.is_none() => {
                self.report(
                    first,
                    "a token with no name needs a pattern, as in `\"+\" = Token::Plus`",
                );
            }
            (None, ..) if self.rust.enum_path.is_none() => {
                self.report(
                    first,
                    "this token needs a pattern, since the token type is not a plain path to an enum",
                );
            }
            (_, None, Some(_)) => self.report(
                first,
                "a token with a value needs its type, as in `Digit(u32) = ..`",
            ),
            (Some(pattern), Some(_), None) => match &bindings(pattern)[..] {
                [] => {}
                [only] => matcher.value = Some(TokenTree::from(only.clone()).into()),
                _ => self.report(
                    first,
                    "this pattern binds several names: give the value with `=> value`",
                ),
            },
            _ => {}
        }
        self.ast.tokens.push(token);
        self.rust.matchers.push(matcher);
        if !cursor.is_done() && !cursor.eat(",") {
            if matches!(
                cursor.peek(0),
                Some(TokenTree::Punct(_) | TokenTree::Group(_))
            ) {
                return Err(self.expected(cursor, "`,` or `= pattern`"));
            }
            self.report(cursor.previous(), "missing `,` after this token");
        }
        Ok(())
    }

    fn field_type(&mut self, cursor: &mut Cursor) -> Read<Option<crate::ast::Type>> {
        let Some(group) = cursor.group(Delimiter::Parenthesis) else {
            return Ok(None);
        };
        let inner = &mut Cursor::inside(&group);
        let ty = self.value_type(inner)?;
        if !inner.is_done() {
            let message = "a token has one value: for several fields write `Name((A, B)) = T::Name(a, b) => (a, b)`";
            return Err(self.fail(inner.span(), message));
        }
        Ok(ty)
    }

    /// The Rust code up to the entry's comma, or to where `stop` says.
    fn until(
        &mut self,
        cursor: &mut Cursor,
        what: &str,
        stop: fn(&Cursor) -> bool,
    ) -> Read<TokenStream> {
        let start = cursor.position();
        // Outside brackets, only a closure's parameters and generic arguments have commas.
        if is_punct(cursor.since(0).last(), '>')
            && (cursor.eat("|") || (cursor.eat_word("move") && cursor.eat("|")))
        {
            cursor.skip_past("|");
        }
        let mut angles = usize::from(cursor.eat("<"));
        while !cursor.is_done() && (angles > 0 || !(cursor.sees(",") || stop(cursor))) {
            if cursor.eat("::<") || (angles > 0 && cursor.eat("<")) {
                angles += 1;
            } else if angles > 0 && cursor.eat(">") {
                angles -= 1;
            } else if !cursor.eat("->") {
                cursor.bump();
            }
        }
        if cursor.position() == start {
            return Err(self.expected(cursor, what));
        }
        Ok(cursor.since(start).iter().cloned().collect())
    }

    /// A keyword is tried through its fallback's pattern, so it is a mistake if that plainly cannot match.
    pub(super) fn check_fallback_patterns(&mut self) {
        let entry = |symbol: &Ref| {
            self.ast.tokens.iter().position(|token| {
                token
                    .name
                    .as_ref()
                    .is_some_and(|name| name.text == symbol.text)
                    || token
                        .alias
                        .as_ref()
                        .is_some_and(|alias| quoted(&alias.text) == symbol.text)
            })
        };
        let shape = |index: usize| match &self.rust.matchers[index].pattern {
            Some(pattern) => heads(pattern),
            None => Some(vec![Head::Variant(
                self.ast.tokens[index].name.as_ref()?.text.clone(),
            )]),
        };
        for (keyword, target) in &self.ast.fallbacks {
            let (Some(from), Some(to)) = (entry(keyword), entry(target)) else {
                continue;
            };
            let (word, name) = (&keyword.text, &target.text);
            let apart = shape(from).zip(shape(to)).is_some_and(|(ours, theirs)| {
                !ours.iter().any(|a| theirs.iter().any(|b| a.may_meet(b)))
            });
            let help = if apart {
                format!(
                    "declare `{word}` first, and add it to that pattern, as in `{name}(..) = Token::Word(text) | Token::Keyword(text) => text`"
                )
            } else if from > to {
                format!("the first entry that matches wins, so declare `{word}` before `{name}`")
            } else {
                continue;
            };
            self.diagnostics.push(
                Diagnostic::error(
                    keyword.loc,
                    format!("`{word}` can never match the pattern of `{name}`"),
                )
                .help(help),
            );
        }
    }
}

/// The path in `&'a path::Token<T>`, which is all that a pattern needs.
fn enum_path(ty: &TokenStream) -> Option<Vec<TokenTree>> {
    let cursor = &mut Cursor::new(ty.clone(), Span::call_site());
    if cursor.eat("&") {
        if cursor.eat("'") {
            cursor.bump();
        }
        cursor.eat_word("mut");
    }
    let start = cursor.position();
    cursor.eat("::");
    cursor.ident()?;
    while !cursor.sees("::<") && cursor.eat("::") {
        cursor.ident()?;
    }
    Some(cursor.since(start).to_vec())
}

/// The distinct names that a pattern binds, taking those in lower case for variables.
fn bindings(pattern: &TokenStream) -> Vec<Ident> {
    let trees = pattern.clone().into_iter().collect::<Vec<_>>();
    let mut found: Vec<Ident> = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let inner = match tree {
            TokenTree::Group(group) => bindings(&group.stream()),
            TokenTree::Ident(ident) => {
                let text = ident.to_string();
                let (before, after) = (trees[..at].iter().rev().nth(1), trees.get(at + 1));
                let in_path = (at > 0 && is_punct(before, ':') && is_punct(trees.get(at - 1), ':'))
                    || is_punct(after, ':')
                    || is_punct(after, '!')
                    || matches!(after, Some(TokenTree::Group(_)));
                let keyword = ["ref", "mut", "true", "false"].contains(&text.as_str());
                if in_path || keyword || !text.starts_with(char::is_lowercase) {
                    continue;
                }
                vec![ident.clone()]
            }
            _ => continue,
        };
        for ident in inner {
            if !found.contains(&ident) {
                found.push(ident);
            }
        }
    }
    found
}

/// The outermost part of one choice of a pattern.
enum Head {
    Variant(String),
    /// The first and last character or byte.
    Characters(char, char),
}

impl Head {
    fn may_meet(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variant(a), Self::Variant(b)) => a == b,
            (Self::Characters(a, b), Self::Characters(c, d)) => a <= d && c <= b,
            _ => true,
        }
    }
}

/// The heads of a pattern's choices, if they are all plain enough to tell.
fn heads(pattern: &TokenStream) -> Option<Vec<Head>> {
    let trees = pattern.clone().into_iter().collect::<Vec<_>>();
    let mut found = Vec::new();
    for choice in trees.split(|tree| is_punct(Some(tree), '|')) {
        let choice = if is_punct(choice.get(1), '@') {
            &choice[2..]
        } else {
            choice
        };
        if let [TokenTree::Group(group)] = choice {
            found.extend(
                heads(&group.stream()).filter(|_| group.delimiter() != Delimiter::Bracket)?,
            );
            continue;
        }
        let mut text = Vec::new();
        words(
            choice
                .iter()
                .take_while(|tree| !matches!(tree, TokenTree::Group(_)))
                .cloned(),
            &mut text,
        );
        let character =
            |word: &str| match word.trim_start_matches('b').chars().collect::<Vec<_>>()[..] {
                ['\'', only, '\''] => Some(only),
                _ => None,
            };
        // A name in capitals is a constant, which could be any variant.
        let variant =
            |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        found.push(
            match &text.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                [.., ":", ":", name] if variant(name) => Head::Variant((*name).into()),
                [only] => Head::Characters(character(only)?, character(only)?),
                [low, ".", ".", "=", high] => Head::Characters(character(low)?, character(high)?),
                _ => return None,
            },
        );
    }
    Some(found)
}
