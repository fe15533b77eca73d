//! Recursive descent, written for each grammar. These are macros so that each mode gets its own
//! copy, with its own `V`. They stop at the first error, and do not say what it is.

/// The cursor that all share. Its items are tokens, with their spans if the mode has them.
macro_rules! cursor {
    () => {
        pub struct Descent<'a, I> {
            items: &'a [I],
            at: usize,
        }

        pub fn descend<I: crate::inputs::Item<Token>>(items: &[I]) -> Option<V> {
            let mut parser = Descent { items, at: 0 };
            parser.start().filter(|_| parser.at == items.len())
        }

        impl<I: crate::inputs::Item<Token>> Descent<'_, I> {
            #[inline(always)]
            fn peek(&self) -> Option<Token> {
                self.items.get(self.at).map(I::token)
            }

            #[inline(always)]
            fn next(&mut self) -> Option<Token> {
                self.peek().inspect(|_| self.at += 1)
            }

            #[inline(always)]
            fn eat(&mut self, token: Token) -> bool {
                let seen = self.peek().is_some_and(|next| {
                    std::mem::discriminant(&next) == std::mem::discriminant(&token)
                });
                if seen {
                    self.at += 1;
                }
                seen
            }

            #[inline(always)]
            fn expect(&mut self, token: Token) -> Option<()> {
                self.eat(token).then_some(())
            }

            /// The sum of the ends of the span from token `first` to the last one taken.
            #[inline(always)]
            fn span(&self, first: usize) -> usize {
                if SPANS {
                    self.items[first].span().0 + self.items[self.at - 1].span().1
                } else {
                    0
                }
            }

            /// `item (separator item)*`
            #[inline(always)]
            fn list(
                &mut self,
                separator: Token,
                item: impl Fn(&mut Self) -> Option<V>,
            ) -> Option<V> {
                let first = self.at;
                let mut list = item(self)?;
                while self.eat(separator) {
                    let next = item(self)?;
                    list = pair(self.span(first), list, next);
                }
                Some(list)
            }
        }
    };
}

macro_rules! json {
    () => {
        crate::descent::cursor!();

        impl<I: crate::inputs::Item<Token>> Descent<'_, I> {
            fn start(&mut self) -> Option<V> {
                use Token::*;
                let first = self.at;
                let (inner, close) = match self.next()? {
                    Text(value) | Number(value) => return Some(leaf(value)),
                    True | False | Null => return Some(empty(self.span(first))),
                    OpenBracket if self.eat(CloseBracket) => return Some(empty(self.span(first))),
                    OpenBrace if self.eat(CloseBrace) => return Some(empty(self.span(first))),
                    OpenBracket => (self.list(Comma, Self::start)?, CloseBracket),
                    OpenBrace => (self.list(Comma, Self::member)?, CloseBrace),
                    _ => return None,
                };
                self.expect(close)?;
                Some(wrap(self.span(first), inner))
            }

            #[inline(always)]
            fn member(&mut self) -> Option<V> {
                let first = self.at;
                let Token::Text(key) = self.next()? else {
                    return None;
                };
                self.expect(Token::Colon)?;
                let value = self.start()?;
                Some(pair(self.span(first), leaf(key), value))
            }
        }
    };
}

/// A function for each level of left-associative operators.
macro_rules! levels {
    ($($name:ident $operators:pat => $next:ident,)*) => {$(
        fn $name(&mut self) -> Option<V> {
            use Token::*;
            let first = self.at;
            let mut left = self.$next()?;
            while let Some($operators) = self.peek() {
                self.at += 1;
                let right = self.$next()?;
                left = pair(self.span(first), left, right);
            }
            Some(left)
        }
    )*};
}

macro_rules! ladder {
    () => {
        crate::descent::cursor!();

        impl<I: crate::inputs::Item<Token>> Descent<'_, I> {
            fn start(&mut self) -> Option<V> {
                let mut program = self.statement()?;
                while self.peek().is_some() {
                    let next = self.statement()?;
                    program = pair(self.span(0), program, next);
                }
                Some(program)
            }

            fn statement(&mut self) -> Option<V> {
                let first = self.at;
                let Token::Name(name) = self.next()? else {
                    return None;
                };
                self.expect(Token::Assign)?;
                let value = self.or()?;
                self.expect(Token::Semicolon)?;
                Some(pair(self.span(first), leaf(name), value))
            }

            crate::descent::levels! {
                or Or => and,
                and And => bit_or,
                bit_or Pipe => bit_and,
                bit_and Ampersand => equality,
                equality Equal | NotEqual => order,
                order Less | Greater => shift,
                shift ShiftLeft | ShiftRight => sum,
                sum Plus | Minus => product,
                product Star | Slash => unary,
            }

            fn unary(&mut self) -> Option<V> {
                let first = self.at;
                let inner = match self.next()? {
                    Token::Name(value) | Token::Number(value) => return Some(leaf(value)),
                    Token::Minus | Token::Not => self.unary()?,
                    Token::Open => self.or().filter(|_| self.eat(Token::Close))?,
                    _ => return None,
                };
                Some(wrap(self.span(first), inner))
            }
        }
    };
}

macro_rules! script {
    () => {
        crate::descent::cursor!();

        impl<I: crate::inputs::Item<Token>> Descent<'_, I> {
            fn start(&mut self) -> Option<V> {
                let first = self.at;
                let mut program = self.statement()?;
                while !matches!(self.peek(), None | Some(Token::CloseBrace)) {
                    let next = self.statement()?;
                    program = pair(self.span(first), program, next);
                }
                Some(program)
            }

            fn body(&mut self) -> Option<V> {
                let first = self.at;
                self.expect(Token::OpenBrace)?;
                if self.eat(Token::CloseBrace) {
                    return Some(empty(self.span(first)));
                }
                let inner = self.start()?;
                self.expect(Token::CloseBrace)?;
                Some(wrap(self.span(first), inner))
            }

            fn statement(&mut self) -> Option<V> {
                use Token::*;
                let first = self.at;
                let (left, right) = match self.peek()? {
                    keyword @ (If | While) => {
                        self.at += 1;
                        let (mut left, mut right) = (self.or()?, self.body()?);
                        if matches!(keyword, If) && self.eat(Else) {
                            (left, right) = (pair(0, left, right), self.body()?);
                        }
                        return Some(pair(self.span(first), left, right));
                    }
                    Let => {
                        self.at += 1;
                        let Name(name) = self.next()? else {
                            return None;
                        };
                        self.expect(Assign)?;
                        (Some(leaf(name)), self.or()?)
                    }
                    Return => {
                        self.at += 1;
                        (None, self.or()?)
                    }
                    _ => match (self.or()?, self.eat(Assign)) {
                        (target, true) => (Some(target), self.or()?),
                        (only, false) => (None, only),
                    },
                };
                self.expect(Semicolon)?;
                Some(match left {
                    Some(left) => pair(self.span(first), left, right),
                    None => wrap(self.span(first), right),
                })
            }

            crate::descent::levels! {
                or Or => and,
                and And => equality,
                equality Equal | NotEqual => order,
                order Less | Greater => sum,
                sum Plus | Minus => product,
                product Star | Slash | Percent => unary,
            }

            fn unary(&mut self) -> Option<V> {
                use Token::*;
                let first = self.at;
                let mut left = match self.next()? {
                    Name(value) | Number(value) | Text(value) => leaf(value),
                    Minus | Not => return self.unary().map(|it| wrap(self.span(first), it)),
                    Open => {
                        let inner = self.or().filter(|_| self.eat(Close))?;
                        wrap(self.span(first), inner)
                    }
                    OpenBracket => {
                        let inner = self
                            .list(Comma, Self::or)
                            .filter(|_| self.eat(CloseBracket))?;
                        wrap(self.span(first), inner)
                    }
                    _ => return None,
                };
                while let Some(postfix @ (Open | OpenBracket | Dot)) = self.peek() {
                    self.at += 1;
                    let right = match postfix {
                        Open if self.eat(Close) => {
                            left = wrap(self.span(first), left);
                            continue;
                        }
                        Open => self.list(Comma, Self::or).filter(|_| self.eat(Close))?,
                        OpenBracket => self.or().filter(|_| self.eat(CloseBracket))?,
                        _ => match self.next()? {
                            Name(name) => leaf(name),
                            _ => return None,
                        },
                    };
                    left = pair(self.span(first), left, right);
                }
                Some(left)
            }
        }
    };
}

macro_rules! lua {
    () => {
        crate::descent::cursor!();

        impl<I: crate::inputs::Item<Token>> Descent<'_, I> {
            #[inline(always)]
            fn at_block_end(&self) -> bool {
                matches!(
                    self.peek(),
                    None | Some(Token::End | Token::Else | Token::Elseif | Token::Until)
                )
            }

            #[inline(always)]
            fn name(&mut self) -> Option<V> {
                if let Token::Name(name) = self.next()? {
                    Some(leaf(name))
                } else {
                    None
                }
            }

            fn exp(&mut self) -> Option<V> {
                self.operators(0)
            }

            fn exps(&mut self) -> Option<V> {
                self.list(Token::Comma, Self::exp)
            }

            /// A block, and the token that closes it.
            #[inline(always)]
            fn block(&mut self, close: Token) -> Option<V> {
                self.start().filter(|_| self.eat(close))
            }

            fn start(&mut self) -> Option<V> {
                let (first, mut block) = (self.at, None);
                while !self.at_block_end() {
                    let last = self.peek() == Some(Token::Return);
                    let next = self.statement()?;
                    block = Some(match block {
                        Some(before) => pair(self.span(first), before, next),
                        None => next,
                    });
                    if last {
                        break;
                    }
                }
                Some(block.unwrap_or_else(|| empty(0)))
            }

            fn statement(&mut self) -> Option<V> {
                use Token::*;
                let first = self.at;
                let (left, right) = match self.next()? {
                    Semicolon | Break => (None, None),
                    Return if self.at_block_end() || self.eat(Semicolon) => (None, None),
                    Return => (
                        None,
                        Some(self.exps().inspect(|_| _ = self.eat(Semicolon))?),
                    ),
                    Colons => (None, Some(self.name().filter(|_| self.eat(Colons))?)),
                    Goto => (None, Some(self.name()?)),
                    Do => (None, Some(self.block(End)?)),
                    While => (
                        Some(self.exp().filter(|_| self.eat(Do))?),
                        Some(self.block(End)?),
                    ),
                    Repeat => (Some(self.block(Until)?), Some(self.exp()?)),
                    If => {
                        let mut branches =
                            pair(0, self.exp().filter(|_| self.eat(Then))?, self.start()?);
                        while self.eat(Elseif) {
                            branches = pair(
                                0,
                                pair(0, branches, self.exp().filter(|_| self.eat(Then))?),
                                self.start()?,
                            );
                        }
                        if self.eat(Else) {
                            (Some(branches), Some(self.block(End)?))
                        } else {
                            (None, Some(self.expect(End).map(|()| branches)?))
                        }
                    }
                    For => {
                        let names = self.list(Comma, Self::name)?;
                        let head = if self.at == first + 2 && self.eat(Assign) {
                            let bounds = pair(
                                0,
                                pair(0, names, self.exp().filter(|_| self.eat(Comma))?),
                                self.exp()?,
                            );
                            if self.eat(Comma) {
                                pair(0, bounds, self.exp()?)
                            } else {
                                bounds
                            }
                        } else {
                            pair(0, names, self.expect(In).and_then(|()| self.exps())?)
                        };
                        self.expect(Do)?;
                        (Some(head), Some(self.block(End)?))
                    }
                    Function => {
                        let path = self.list(Dot, Self::name)?;
                        (
                            Some(if self.eat(Colon) {
                                pair(0, path, self.name()?)
                            } else {
                                path
                            }),
                            Some(self.body()?),
                        )
                    }
                    Local if self.eat(Function) => (Some(self.name()?), Some(self.body()?)),
                    Local => {
                        let locals = self.list(Comma, Self::local)?;
                        if self.eat(Assign) {
                            (Some(locals), Some(self.exps()?))
                        } else {
                            (None, Some(locals))
                        }
                    }
                    Name(name) => match self.suffixes(first, leaf(name))? {
                        (call, true) => return Some(call),
                        (mut targets, false) => {
                            while self.eat(Comma) {
                                let (start, name) = (self.at, self.name()?);
                                let (target, _) =
                                    self.suffixes(start, name).filter(|found| !found.1)?;
                                targets = pair(self.span(first), targets, target);
                            }
                            self.expect(Assign)?;
                            (Some(targets), Some(self.exps()?))
                        }
                    },
                    _ => return None,
                };
                Some(match (left, right) {
                    (Some(left), Some(right)) => pair(self.span(first), left, right),
                    (_, Some(only)) => wrap(self.span(first), only),
                    _ => empty(self.span(first)),
                })
            }

            fn local(&mut self) -> Option<V> {
                let (first, name) = (self.at, self.name()?);
                if !self.eat(Token::Less) {
                    return Some(name);
                }
                let attribute = self.name().filter(|_| self.eat(Token::Greater))?;
                Some(pair(self.span(first), name, attribute))
            }

            /// The expression, and whether it ends in a call.
            fn suffixes(&mut self, first: usize, mut value: V) -> Option<(V, bool)> {
                use Token::*;
                let mut call = false;
                loop {
                    let right;
                    (right, call) = match self.peek() {
                        Some(Dot) => (self.next().and_then(|_| self.name())?, false),
                        Some(OpenBracket) => (
                            self.next()
                                .and_then(|_| self.exp())
                                .filter(|_| self.eat(CloseBracket))?,
                            false,
                        ),
                        Some(Colon) => {
                            value = pair(0, value, self.next().and_then(|_| self.name())?);
                            (self.arguments()?, true)
                        }
                        Some(Open | OpenBrace | Text(_)) => (self.arguments()?, true),
                        _ => return Some((value, call)),
                    };
                    value = pair(self.span(first), value, right);
                }
            }

            fn arguments(&mut self) -> Option<V> {
                let first = self.at;
                match self.next()? {
                    Token::Text(text) => Some(leaf(text)),
                    Token::OpenBrace => self.table(first),
                    Token::Open if self.eat(Token::Close) => Some(empty(self.span(first))),
                    Token::Open => self
                        .exps()
                        .filter(|_| self.eat(Token::Close))
                        .map(|list| wrap(self.span(first), list)),
                    _ => None,
                }
            }

            fn body(&mut self) -> Option<V> {
                use Token::*;
                let (first, mut names) = (self.at, None);
                self.expect(Open)?;
                let mut more = self.peek() != Some(Close);
                while more && !self.eat(Dots) {
                    let name = self.name()?;
                    names = Some(match names {
                        Some(before) => pair(self.span(first + 1), before, name),
                        None => name,
                    });
                    more = self.eat(Comma);
                }
                self.expect(Close)?;
                let block = self.block(End)?;
                Some(match names {
                    Some(names) => pair(self.span(first), names, block),
                    None => wrap(self.span(first), block),
                })
            }

            /// The rest of a table, after its brace.
            fn table(&mut self, first: usize) -> Option<V> {
                use Token::*;
                if self.eat(CloseBrace) {
                    return Some(empty(self.span(first)));
                }
                let mut fields = self.field()?;
                while (self.eat(Comma) || self.eat(Semicolon)) && self.peek() != Some(CloseBrace) {
                    let next = self.field()?;
                    fields = pair(self.span(first + 1), fields, next);
                }
                self.expect(CloseBrace)?;
                Some(wrap(self.span(first), fields))
            }

            fn field(&mut self) -> Option<V> {
                use Token::*;
                let first = self.at;
                let key = match self.peek()? {
                    OpenBracket => self
                        .next()
                        .and_then(|_| self.exp())
                        .filter(|_| self.eat(CloseBracket))?,
                    Name(_) if self.items.get(first + 1).map(I::token) == Some(Assign) => {
                        self.name()?
                    }
                    _ => return self.exp(),
                };
                let value = self.expect(Assign).and_then(|()| self.exp())?;
                Some(pair(self.span(first), key, value))
            }

            /// Precedence climbing: an expression whose operators all bind tighter than `limit`.
            fn operators(&mut self, limit: u8) -> Option<V> {
                use Token::*;
                let first = self.at;
                let mut left = match self.next()? {
                    Name(name) => self.suffixes(first, leaf(name))?.0,
                    Numeral(value) | Text(value) => leaf(value),
                    Nil | True | False | Dots => empty(self.span(first)),
                    OpenBrace => self.table(first)?,
                    Function => self.body().map(|body| wrap(self.span(first), body))?,
                    Not | Hash | Minus | Tilde => self
                        .operators(11)
                        .map(|inner| wrap(self.span(first), inner))?,
                    Open => {
                        let inner = self.exp().filter(|_| self.eat(Close))?;
                        self.suffixes(first, wrap(self.span(first), inner))?.0
                    }
                    _ => return None,
                };
                loop {
                    let (binds, right) = match self.peek() {
                        Some(Or) => (1, 1),
                        Some(And) => (2, 2),
                        Some(Less | Greater | LessOrEqual | GreaterOrEqual | NotEqual | Equal) => {
                            (3, 3)
                        }
                        Some(Pipe) => (4, 4),
                        Some(Tilde) => (5, 5),
                        Some(Ampersand) => (6, 6),
                        Some(ShiftLeft | ShiftRight) => (7, 7),
                        Some(Concat) => (8, 7),
                        Some(Plus | Minus) => (9, 9),
                        Some(Star | Slash | Slashes | Percent) => (10, 10),
                        Some(Caret) => (12, 11),
                        _ => (0, 0),
                    };
                    if binds <= limit {
                        return Some(left);
                    }
                    self.at += 1;
                    let right = self.operators(right)?;
                    left = pair(self.span(first), left, right);
                }
            }
        }
    };
}

pub(crate) use {cursor, json, ladder, levels, lua, script};
