//! Reads the rules of a LALRPOP file, down to their symbols. Symbols nest, so the depth of the
//! recursion is limited.

use super::cursor::{Attribute, TokenCursor, cfgs};
use super::tree::*;
use crate::formats::import::rust_tokens::{RustTokenKind, one_line};
use crate::source::unit::{ReadError, ReadResult};
use lr_generator::limits;

/// Finds the attribute called `name`, and converts the string in it with `parse`.
fn setting<T>(
    attributes: &[Attribute],
    name: &str,
    example: &str,
    parse: fn(&str) -> Option<T>,
) -> ReadResult<Option<T>> {
    let read = |attribute: &Attribute| {
        let value = attribute.text.split('"').nth(1).and_then(parse);
        let message = format!("expected an attribute such as `#[{name}({example})]`");
        value.ok_or(ReadError(attribute.range.clone(), message))
    };
    let found = attributes.iter().find(|it| it.name == name);
    found.map(read).transpose()
}

fn side(word: &str) -> Option<Side> {
    Some(match word {
        "left" => Side::Left,
        "right" => Side::Right,
        "none" => Side::None,
        "all" => Side::All,
        _ => return None,
    })
}

impl TokenCursor<'_> {
    pub(super) fn rule(&mut self, start: usize, attributes: Vec<Attribute>) -> ReadResult<Rule> {
        let mut rule = Rule {
            cfgs: cfgs(&attributes),
            inline: attributes.iter().any(|it| it.name == "inline"),
            ..Rule::default()
        };
        let first = self.offset();
        if self.eat("pub") {
            if self.sees("(") {
                self.bracketed("(")?;
            }
            rule.visibility = Some(one_line(&self.text[self.since(first)]));
        }
        let first = self.offset();
        rule.name = self.name("a rule")?;
        rule.range = self.since(first);
        if self.eat("<") {
            self.list(">", |cursor| {
                rule.parameters.push(cursor.name("a parameter")?);
                Ok(())
            })?;
        }
        if self.eat(":") {
            rule.ty = Some(self.rule_type()?);
        }
        self.expect("=")?;
        let is_list = self.eat("{");
        rule.comments = self.comments(start, None);
        if is_list {
            self.list("}", |it| {
                it.alternative().map(|it| rule.alternatives.push(it))
            })?;
            self.eat(";");
        } else {
            rule.alternatives.push(self.alternative()?);
            self.expect(";")?;
        }
        Ok(rule)
    }

    fn name(&mut self, what: &str) -> ReadResult<String> {
        let name = self.take(RustTokenKind::Escaped, what);
        let name = name.or_else(|_| self.take(RustTokenKind::Word, what))?;
        Ok(name.trim_matches('`').into())
    }

    fn rule_type(&mut self) -> ReadResult<Vec<TypePart>> {
        let range = self.types(&["=", ";"])?;
        let text = one_line(&self.text[range.clone()]);
        let part = |(number, text): (usize, &str)| {
            if number % 2 == 0 {
                return Ok(TypePart::Text(text.into()));
            }
            let symbol = TokenCursor::new(text).and_then(|mut cursor| cursor.symbol(0));
            let mut symbol = symbol.map_err(|error| ReadError(range.clone(), error.1))?;
            symbol.each_mut(&mut |part| part.range = range.clone());
            Ok(TypePart::Of(symbol))
        };
        text.split('#').enumerate().map(part).collect()
    }

    fn alternative(&mut self) -> ReadResult<Alternative> {
        let start = self.offset();
        let attributes = self.attributes()?;
        let first = self.offset();
        let mut alternative = Alternative {
            cfgs: cfgs(&attributes),
            level: setting(&attributes, "precedence", "level=\"1\"", |it| {
                it.parse().ok()
            })?,
            side: setting(&attributes, "assoc", "side=\"left\"", side)?,
            symbols: self.symbols(0)?,
            range: self.since(first),
            ..Alternative::default()
        };
        if self.eat("if") {
            alternative.condition = Some(self.condition()?);
        }
        let mut code = None;
        if self.eat("=>") {
            let is_fallible = self.eat("?");
            if self.sees("@") {
                let bound = self.symbol(0)?;
                (alternative.symbols.iter_mut()).for_each(|it| it.selection = Selection::None);
                alternative.symbols.push(Symbol {
                    selection: Selection::Chosen,
                    ..bound
                });
            } else {
                let code = self.text[code.insert(self.code()?).clone()].into();
                alternative.action = Some(Action { code, is_fallible });
            }
        } else if alternative.symbols.is_empty() {
            return self.fail("expected a symbol or `=>`".into());
        }
        alternative.comments = self.comments(start, code);
        Ok(alternative)
    }

    fn condition(&mut self) -> ReadResult<Condition> {
        let parameter = self.name("a parameter")?;
        let Some(sign) = ["==", "!=", "~~", "!~"].into_iter().find(|it| self.eat(it)) else {
            return self.fail("expected `==`, `!=`, `~~` or `!~`".into());
        };
        let start = self.offset();
        let text = self.string()?;
        let test = if sign.ends_with('=') {
            Test::Equals(text)
        } else {
            let error = |_| ReadError(self.since(start), "this pattern is not valid".into());
            Test::Matches(regex::Regex::new(&text).map_err(error)?)
        };
        Ok(Condition {
            parameter,
            is_negated: sign.starts_with('!'),
            test,
        })
    }

    fn symbols(&mut self, depth: usize) -> ReadResult<Vec<Symbol>> {
        let mut symbols = Vec::new();
        let ends = ["=>", "if", ",", ";", "}", ")"];
        while !(self.is_done() || ends.iter().any(|end| self.sees(end))) {
            if symbols.len() == limits::ALTERNATIVE_LENGTH {
                return self.fail(format!("an alternative may have {} symbols", symbols.len()));
            }
            symbols.push(self.symbol(depth)?);
        }
        Ok(symbols)
    }

    fn symbol(&mut self, depth: usize) -> ReadResult<Symbol> {
        if !self.eat("<") {
            return self.repeated(depth);
        }
        let selection = self.selection()?;
        let symbol = self.repeated(depth)?;
        self.expect(">")?;
        Ok(Symbol {
            selection,
            ..symbol
        })
    }

    /// Reads what comes between a `<` and its symbol: `name:`, a tuple pattern and a colon, or
    /// nothing.
    fn selection(&mut self) -> ReadResult<Selection> {
        self.eat("mut");
        let in_pattern = |ahead: &usize| {
            (self.peek(*ahead))
                .is_some_and(|it| it.kind == RustTokenKind::Word || "(),".contains(it.text))
        };
        let length = (0..).take_while(in_pattern).count();
        if self.peek(length).is_none_or(|token| token.text != ":") {
            return Ok(Selection::Chosen);
        }
        let selection = match self.sees("(") {
            true => Selection::Tuple(one_line(&self.text[self.bracketed("(")?])),
            false => Selection::Named(self.take(RustTokenKind::Word, "a name")?.into()),
        };
        self.expect(":")?;
        Ok(selection)
    }

    fn repeated(&mut self, mut depth: usize) -> ReadResult<Symbol> {
        let start = self.offset();
        let mut form = self.form(self.deeper(depth)?)?;
        loop {
            let symbol = Symbol {
                selection: Selection::None,
                form,
                range: self.since(start),
            };
            let Some(sign) = "?*+".chars().find(|it| self.eat(&it.to_string())) else {
                return Ok(symbol);
            };
            depth = self.deeper(depth)?;
            form = Form::Repeat(Box::new(symbol), sign);
        }
    }

    fn deeper(&self, depth: usize) -> ReadResult<usize> {
        match depth > limits::NESTING {
            true => self.fail(format!(
                "symbols are nested more than {} deep",
                limits::NESTING
            )),
            false => Ok(depth + 1),
        }
    }

    fn form(&mut self, depth: usize) -> ReadResult<Form> {
        if let Some(bound) = ["@L", "@R"].into_iter().find(|it| self.eat(it)) {
            return Ok(Form::Bound(bound));
        }
        if self.eat("!") {
            return Ok(Form::Error);
        }
        if self.eat("(") {
            let symbols = self.symbols(depth)?;
            return self.expect(")").map(|()| Form::Group(symbols));
        }
        if self
            .peek(0)
            .is_some_and(|token| token.kind == RustTokenKind::String)
        {
            return self.terminal().map(Form::Terminal);
        }
        let start = self.offset();
        let name = self.name("a symbol")?;
        let mut arguments = Vec::new();
        // A `<` directly after a name opens its arguments. After a space, it begins the next
        // symbol.
        if self.since(start).end == self.offset() && self.eat("<") {
            self.list(">", |it| it.symbol(depth).map(|it| arguments.push(it)))?;
        }
        Ok(Form::Rule(name, arguments))
    }
}
