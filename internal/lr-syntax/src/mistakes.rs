//! Recognises the syntax of other parser generators and other common mistakes, and says what to
//! write instead.
//!
//! The parser calls these checks at the points where such syntax would appear. They never match a
//! valid grammar. Each kind of mistake is reported once, however often it recurs.

use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use proc_macro2::{Delimiter, TokenTree};

const RUST_ITEMS: [&str; 11] = [
    "use", "fn", "enum", "struct", "impl", "type", "const", "static", "mod", "trait", "extern",
];

/// Returns advice for a directive that is misplaced, or that belongs to yacc, Menhir or Lemon.
pub fn directive_advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "prec" | "dprec" | "shift" | "empty" | "errok" | "if" | "node" | "message" | "end" => {
            "it belongs inside an alternative"
        }
        "skip" | "push" | "pop" | "scan" | "guard" | "ignore" => {
            "`%skip`, `%push`, `%pop`, `%scan` and `%guard` belong inside `%lexer { .. }`"
        }
        "type" | "union" | "nterm" | "token_type" | "default_type" | "actiontype" => {
            "a rule gives its own type, as in `expr -> i64 : ..`"
        }
        "parse" | "param" | "extra_argument" | "parameter" => "write `%context name: Type;`",
        "code" | "include" => "put Rust code outside the macro, where actions see it",
        "destructor" => "remove it, since values are dropped as in any Rust",
        "locations" => "remove it, since `@1` and `@$` always work",
        "start_symbol" => "write `%start rule;`",
        "glr" => "write `%algorithm glr;`",
        "debug" => "write `%trace;`",
        "define" => "remove it, or for `lr.type` write `%algorithm ielr;`",
        _ => return None,
    })
}

impl Cursor {
    fn text_at(&self, ahead: usize) -> String {
        match self.peek(ahead) {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => "{".into(),
            tree => tree.map(TokenTree::to_string).unwrap_or_default(),
        }
    }

    fn is_name_at(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    /// Recognises the signs that BNF and its relatives have in place of a rule's colon, such as
    /// `::=`.
    pub(super) fn other_colon_at(&self, ahead: usize) -> Option<&'static str> {
        (["::=", ":=", "<-", "=>", "="].into_iter()).find(|it| self.sees_at(ahead, it))
    }
}

impl Parsed {
    /// Fails if the input is a whole yacc, ANTLR or LALRPOP file.
    pub(super) fn reject_foreign_file(&mut self, cursor: &Cursor) -> ParseResult<()> {
        let find = |test: &dyn Fn(usize) -> bool| (0..cursor.rest().len()).find(|&at| test(at));
        let word = |at, word| cursor.is_name_at(at) && cursor.text_at(at) == word;
        // A valid grammar declares its tokens in braces, usually within its first lines, so the
        // search is short.
        let declares_tokens = |at| {
            let ends = |&end: &usize| cursor.sees_at(end, "%") || cursor.sees_at(end, ";");
            cursor.sees_at(at, "%")
                && (word(at + 1, "lexer") || word(at + 1, "token") || word(at + 1, "tokens"))
                && ((at + 2..cursor.rest().len()).take_while(|end| !ends(end)))
                    .any(|end| cursor.text_at(end) == "{")
        };
        if find(&declares_tokens).is_some() {
            return Ok(());
        }
        let begins = |at| word(at, "grammar") && (at == 0 || cursor.sees_at(at - 1, ";"));
        let (at, message) = if let Some(at) = find(&|at| cursor.sees_at(at, "%%")) {
            let message = "this is the syntax of a yacc file: \
                save it as `FILE.y`, and `lr import FILE.y` prints it as a `grammar!`";
            (at, message)
        } else if let Some(at) =
            find(&|at| begins(at) && cursor.sees_at(at + 2, ";") && cursor.is_name_at(at + 1))
        {
            let message = "this is the syntax of ANTLR: begin with `struct Name;`, \
                list the lexer's rules in `%lexer { Name = r\"..\" }`, and keep the others";
            (at, message)
        } else if let Some(at) =
            find(&|at| begins(at) && !cursor.colon_at(at + 1) && !cursor.sees_at(at + 1, "->"))
        {
            let message = "this is the syntax of LALRPOP: \
                save it as `FILE.lalrpop`, and `lr import FILE.lalrpop` prints it as a `grammar!`";
            (at, message)
        } else {
            return Ok(());
        };
        Err(self.fail(cursor.rest()[at].span(), message))
    }

    /// Reports and skips something that can begin neither a rule nor a declaration, such as `%%` or
    /// a Rust item. Returns whether it found such a thing.
    pub(super) fn skip_stray_item(&mut self, cursor: &mut Cursor) -> bool {
        let span = cursor.span();
        if cursor.eat("%%") {
            self.report_once(
                "%%",
                span,
                "remove this `%%`: declarations and rules come in any order",
            );
            return true;
        }
        if cursor.sees("%") && cursor.sees_at(2, "->") {
            self.fail(span, "expected a declaration after this");
            cursor.bump();
            return true;
        }
        if cursor.sees("%") && cursor.text_at(1) == "{" {
            self.report_once(
                "item",
                span,
                "put this code outside the macro, where actions see it",
            );
            cursor.advance(2);
            return true;
        }
        if cursor.sees("#") && matches!(cursor.peek(1), Some(TokenTree::Group(_))) {
            let start = cursor.position();
            cursor.advance(2);
            let message = match cursor.since(0).last().map(TokenTree::to_string) {
                Some(text) if text == "[inline]" => "write `%inline` before the rule's name",
                _ if self.at_rust_item(cursor).is_some() => {
                    self.rust.items.extend(cursor.code_since(start));
                    return true;
                }
                _ => "a rule takes no attributes: those of the struct apply to all the actions",
            };
            self.report_once("attribute", span, message);
            return true;
        }
        let Some(word) = self.at_rust_item(cursor) else {
            return false;
        };
        let message = match word.as_str() {
            "extern" => "declare the tokens as in `%token Token { Plus \"+\", Num(i64) }`".into(),
            _ => format!("put this `{word}` outside the macro: actions see what the module sees"),
        };
        self.fail_once("item", span, message);
        let start = cursor.position();
        let ends_in_block = !matches!(word.as_str(), "use" | "type" | "const" | "static");
        while !(cursor.is_done()
            || cursor.eat(";")
            || (ends_in_block && cursor.group(Delimiter::Brace).is_some()))
        {
            cursor.bump();
        }
        self.record_skipped_words(cursor, start);
        if word != "extern" {
            self.rust.items.extend(cursor.code_since(start));
        }
        true
    }

    /// If a Rust item begins here, returns its keyword. A rule may have such a keyword as its name,
    /// so the following token is checked too.
    fn at_rust_item(&self, cursor: &Cursor) -> Option<String> {
        let at = usize::from(cursor.sees_word("pub"));
        let word = Some(cursor.text_at(at)).filter(|word| RUST_ITEMS.contains(&word.as_str()))?;
        let goes_on = cursor.is_name_at(at + 1) || cursor.text_at(at + 1) == "{";
        (goes_on || (matches!(&*word, "impl" | "use") && !cursor.at_rule())).then_some(word)
    }

    /// Reports and skips the words that other tools put before a rule's name, such as `pub`.
    pub(super) fn skip_rule_prefix(&mut self, cursor: &mut Cursor) {
        while cursor.is_name_at(1) && cursor.text_at(1) != "returns" {
            let (span, word) = (cursor.span(), cursor.text_at(0));
            let message = match word.as_str() {
                "pub" | "rule" | "let" => format!(
                    "remove `{word}`: a rule is `name -> Type : symbols {{ action }} | .. ;`, \
                     and `%start a b;` says which rules can be parsed"
                ),
                "fragment" => "a token's pattern goes in `%lexer { Name = r\"..\" }`".into(),
                "inline" => "write `%inline`".into(),
                _ => return,
            };
            self.report_once("head", span, message);
            cursor.bump();
        }
    }

    /// Reports what was found in place of a rule's colon. `head` is the text before the colon, for
    /// the advice. Returns whether the alternatives can still be parsed.
    pub(super) fn report_missing_colon(&mut self, cursor: &mut Cursor, head: &str) -> bool {
        let span = cursor.span();
        let form = format!("`{head} : symbols {{ action }} | symbols {{ action }} ;`");
        let found = cursor.other_colon_at(0);
        cursor.advance(found.map_or(0, str::len));
        let is_pest = (0..2).any(|ahead| cursor.text_at(ahead) == "{");
        let message = match found {
            Some("=") if is_pest => format!("a rule has a colon and no braces around it: {form}"),
            Some(found) => format!("write `:` in place of `{found}`: {form}"),
            None if cursor.sees_group(Delimiter::Parenthesis) => {
                format!("a rule has no parentheses: {form}, or with parameters `{head}<A, B> : ..`")
            }
            None if cursor.sees_word("returns") => format!("write `{head} -> Type : ..`"),
            None if cursor.sees("|") => format!("write `:` before the first alternative: {form}"),
            None => format!("expected `:` and the rule's alternatives: {form}"),
        };
        let span = if cursor.is_done() || cursor.at_item() {
            cursor.previous()
        } else {
            span
        };
        self.fail_once("head", span, message);
        (found.is_some() && !is_pest) || cursor.eat("|")
    }

    /// Fails if the rule has its type after the colon, as in LALRPOP's `name: Type = ..`. The
    /// cursor is just after the colon.
    pub(super) fn reject_type_after_colon(
        &mut self,
        cursor: &Cursor,
        name: &str,
    ) -> ParseResult<()> {
        let length = cursor.type_length(0);
        let has_block =
            cursor.text_at(length) == "{" && length > 1 && cursor.sees_at(length - 1, "=");
        let has_sign = (1..length).any(|at| cursor.sees_at(at, "=<") || cursor.sees_at(at, "=>"))
            && (1..length).any(|at| cursor.sees_at(at, "=") && !cursor.sees_at(at, "=>"))
            && !cursor.sees_at(1, "=>")
            && (!cursor.sees_at(1, "=") || cursor.sees_at(2, "<"));
        let has_colon = cursor.colon_at(length) && length > 1 && cursor.sees_at(length - 1, ">")
            || (length == 1
                && cursor.is_name_at(0)
                && cursor.colon_at(1)
                && !cursor.at_colon_binding());
        if !has_block && !has_sign && !has_colon {
            return Ok(());
        }
        let message = format!(
            "a rule's type comes after an arrow: `{name} -> Type : symbols {{ action }} | .. ;`; \
             `lr import` converts a whole LALRPOP file"
        );
        Err(self.fail_once("head", cursor.span(), message))
    }

    /// Reports the `;` before the cursor if what follows clearly continues the rule. Returns
    /// whether it did.
    pub(super) fn early_semicolon(&mut self, cursor: &Cursor, has_names: bool) -> bool {
        let goes_on = cursor.sees("|")
            || cursor.text_at(0) == "{"
            || matches!(cursor.peek(0), Some(TokenTree::Literal(_)))
            || (cursor.is_name_at(0) && cursor.sees_at(1, ";") && has_names)
            || (cursor.is_name_at(0) && cursor.sees_at(1, "=") && has_names);
        if goes_on {
            let message = "remove this `;`: only the last alternative of a rule ends in one";
            self.report_once("early `;`", cursor.previous(), message);
        }
        goes_on
    }

    /// Fails if the next tokens are not a symbol, but something that another tool allows in an
    /// alternative.
    pub(super) fn reject_foreign_symbol(&mut self, cursor: &Cursor) -> ParseResult<()> {
        let is_plain = matches!(
            cursor.peek(0),
            Some(TokenTree::Ident(_) | TokenTree::Literal(_))
        );
        if is_plain && !cursor.sees_at(1, ":") {
            return Ok(());
        }
        let [first, second, third, fourth] = [0, 1, 2, 3].map(|at| cursor.text_at(at));
        let names = |name: &str, symbol: &str| format!("to name a value, write `{name}={symbol}`");
        let (key, message) = match first.as_str() {
            "<" if third == ":" => ("<", names(&second, &fourth)),
            "<" if second == "mut" => ("<", names(&third, &cursor.text_at(4))),
            "<" => ("<", format!("write `{second}` with no `<` and `>`: its value is `$n`, or has a name as in `x={second}`")),
            _ if cursor.colon_at(1) => (":", names(&first, &third)),
            _ if cursor.sees_at(1, "::") => {
                let last = (0..).step_by(3).find(|&at| !cursor.sees_at(at + 1, "::"));
                let name = cursor.text_at(last.unwrap_or(0));
                ("::", format!("write `{name}`, with no path: a rule names a token as `%token` does"))
            }
            "=" if second == ">" => ("=>", "an action is a block in braces, with no `=>`: `symbols { value }`".into()),
            "-" if second == ">" => ("=>", "an action is a block in braces, with no `->`: `symbols { value }`".into()),
            "," => (",", "symbols have only spaces between them, and alternatives have `|`".into()),
            "~" => ("~", "symbols have only spaces between them: remove each `~`".into()),
            "/" => ("/", "alternatives have `|` between them, and their order does not matter".into()),
            "." if second == "." => ("..", "a range of characters goes in a pattern: `%lexer { Name = r\"[a-z]+\" }`".into()),
            "." => (".", "a rule ends in `;`, after its last action".into()),
            "!" | "&" => ("!", "there is no lookahead operator, since the tables do that; for recovery, write `error`".into()),
            "#" if self.has_tree => ("#", format!("to name an alternative's node, write `%node {second}`")),
            "#" => ("#", "an alternative has no label: give it an action, `{ .. }`".into()),
            "$" => ("$", "for a token's text, give it the type `&'src str` in `%lexer`; for a span, use `@1` in the action".into()),
            _ if cursor.sees_group(Delimiter::Bracket) => (
                "[",
                "for an optional part write `(a b)?`, to name a value `name=symbol`, \
                 and for a class of characters a pattern in `%lexer`".into(),
            ),
            _ => return Ok(()),
        };
        Err(self.fail_once(key, cursor.span(), message))
    }

    /// Fails if the name or the alias of a `%token` entry is followed by the syntax of another
    /// tool.
    pub(super) fn reject_foreign_entry(&mut self, cursor: &Cursor, name: &str) -> ParseResult<()> {
        let ty = self.rust.enum_path.as_deref().unwrap_or_default().last();
        let ty = ty.map_or("Token".into(), TokenTree::to_string);
        let (key, message) = match cursor.peek(0) {
            Some(TokenTree::Group(fields)) if fields.delimiter() == Delimiter::Brace => {
                let field = Cursor::inside(fields).text_at(0);
                let entry = format!("{name}(Type) = {ty}::{name} {{ {field}, .. }}");
                (
                    "fields",
                    format!("a variant with named fields needs a pattern: `{entry}`"),
                )
            }
            _ if cursor.sees("::") => {
                let variant = cursor.text_at(2);
                (
                    "::",
                    format!("write `{variant}`, with no path: `%token` has named the type"),
                )
            }
            _ if cursor.sees("=>") => (
                "entry",
                format!("write `=` before the pattern, as in `\"+\" = {ty}::Plus`"),
            ),
            _ if cursor.sees(":") || cursor.sees("<") || cursor.sees("->") => (
                "entry",
                format!("a token's type goes in parentheses: `{name}(Type)`"),
            ),
            _ if cursor.text_at(0).starts_with('\'') => {
                let alias = cursor.text_at(0).replace('\'', "\"");
                self.ast.skipped_words.push(alias.clone());
                (
                    "'",
                    format!("a token's alias has double quotes: write {alias}"),
                )
            }
            _ => return Ok(()),
        };
        Err(self.fail_once(key, cursor.span(), message))
    }
}
