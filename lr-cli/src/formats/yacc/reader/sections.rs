//! The top-level loop of the yacc reader. Bison allows declarations among the rules, so one loop
//! reads both sections of the file.

use super::cursor::YaccReader;
use super::lexer::TokenKind;

impl YaccReader<'_> {
    pub(super) fn sections(&mut self) {
        let mut in_rules = false;
        while let Some(kind) = self.peek(0).cloned() {
            match kind {
                TokenKind::Section | TokenKind::Prologue | TokenKind::Punct(';') => {
                    in_rules |= kind == TokenKind::Section;
                    if kind == TokenKind::Prologue {
                        self.ignore("{ %}");
                    }
                    self.at += 1;
                }
                TokenKind::Directive(name) => self.declaration(&name),
                TokenKind::Name(name) if in_rules && self.at_rule() => self.rule(name),
                _ => {
                    let start = self.at;
                    self.expected(if in_rules {
                        "a rule, as in `name : symbols ;`"
                    } else {
                        "a declaration or `%%`"
                    });
                    self.at = self.at.max(start + 1);
                }
            }
        }
    }
}
