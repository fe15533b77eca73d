//! A lexer and recursive descent in one, for JSON and for the statements. They make no token that
//! they can do without, stop at the first error, and do not say what it is.

use lr_benches::values::sum::{V, empty, leaf, pair, wrap};

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn run(&mut self, test: impl Fn(u8) -> bool) -> usize {
        let start = self.at;
        while self.bytes.get(self.at).is_some_and(|&it| test(it)) {
            self.at += 1;
        }
        self.at - start
    }

    /// The first byte of the next token.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        self.run(|it| matches!(it, b' ' | b'\t' | b'\r' | b'\n'));
        self.bytes.get(self.at).copied()
    }

    #[inline(always)]
    fn take(&mut self, text: &str) -> Option<()> {
        let is_next = self.bytes[self.at..].starts_with(text.as_bytes());
        is_next.then(|| self.at += text.len())
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek() == Some(byte)).then(|| self.at += 1)
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<usize> {
        Some(self.run(|it| it.is_ascii_digit())).filter(|&it| it > 0)
    }

    fn string(&mut self) -> Option<V> {
        self.expect(b'"')?;
        let start = self.at - 1;
        loop {
            self.run(|it| it >= b' ' && it != b'"' && it != b'\\');
            self.at += match self.bytes[self.at..] {
                [b'"', ..] => break,
                [b'\\', it, ..] if b"\"\\/bfnrt".contains(&it) => 2,
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => {
                    6
                }
                _ => return None,
            };
        }
        self.at += 1;
        Some(leaf((self.at - start) as u32))
    }

    fn number(&mut self) -> Option<V> {
        let start = self.at;
        self.take("-");
        if self.take("0").is_none() {
            self.digits()?;
        }
        if self.take(".").is_some() {
            self.digits()?;
        }
        if self.take("e").or_else(|| self.take("E")).is_some() {
            self.take("+").or_else(|| self.take("-"));
            self.digits()?;
        }
        Some(leaf((self.at - start) as u32))
    }

    #[inline(always)]
    fn list(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<V>) -> Option<V> {
        self.at += 1;
        if self.expect(close).is_some() {
            return Some(empty(0));
        }
        let mut list = item(self)?;
        while self.expect(b',').is_some() {
            list = pair(0, list, item(self)?);
        }
        self.expect(close).map(|()| wrap(0, list))
    }

    fn value(&mut self) -> Option<V> {
        match self.peek()? {
            b'"' => self.string(),
            b't' => self.take("true").map(|()| empty(0)),
            b'f' => self.take("false").map(|()| empty(0)),
            b'n' => self.take("null").map(|()| empty(0)),
            b'[' => self.list(b']', Self::value),
            b'{' => self.list(b'}', |it| {
                let key = it.string()?;
                it.expect(b':')?;
                Some(pair(0, key, it.value()?))
            }),
            _ => self.number(),
        }
    }

    fn operand(&mut self) -> Option<V> {
        let inner = match self.peek()? {
            b'0'..=b'9' => return self.digits().map(|it| leaf(it as u32)),
            b'-' | b'!' => {
                self.at += 1;
                self.operand()?
            }
            b'(' => {
                self.at += 1;
                self.expression(0).filter(|_| self.expect(b')').is_some())?
            }
            _ => return self.name(),
        };
        Some(wrap(0, inner))
    }

    #[inline(always)]
    fn name(&mut self) -> Option<V> {
        self.peek().filter(|it| !it.is_ascii_digit())?;
        let length = self.run(|it| it.is_ascii_alphanumeric() || it == b'_');
        (length > 0).then(|| leaf(length as u32))
    }

    /// Climbs precedences.
    fn expression(&mut self, loosest: u8) -> Option<V> {
        let mut left = self.operand()?;
        loop {
            self.peek();
            let (level, length) = match self.bytes[self.at..] {
                [b'|', b'|', ..] => (0, 2),
                [b'&', b'&', ..] => (1, 2),
                [b'|', ..] => (2, 1),
                [b'&', ..] => (3, 1),
                [b'=' | b'!', b'=', ..] => (4, 2),
                [b'<', b'<', ..] | [b'>', b'>', ..] => (6, 2),
                [b'<' | b'>', ..] => (5, 1),
                [b'+' | b'-', ..] => (7, 1),
                [b'*' | b'/', ..] => (8, 1),
                _ => return Some(left),
            };
            if level < loosest {
                return Some(left);
            }
            self.at += length;
            left = pair(0, left, self.expression(level + 1)?);
        }
    }

    fn statement(&mut self) -> Option<V> {
        let name = self.name()?;
        self.expect(b'=')?;
        let value = self.expression(0)?;
        self.expect(b';').map(|()| pair(0, name, value))
    }
}

pub fn json(text: &str) -> Option<V> {
    let mut cursor = Cursor {
        bytes: text.as_bytes(),
        at: 0,
    };
    cursor.value().filter(|_| cursor.peek().is_none())
}

pub fn statements(text: &str) -> Option<V> {
    let mut cursor = Cursor {
        bytes: text.as_bytes(),
        at: 0,
    };
    let mut program = cursor.statement()?;
    while cursor.peek().is_some() {
        program = pair(0, program, cursor.statement()?);
    }
    Some(program)
}
