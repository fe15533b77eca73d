//! Sections.

use super::cursor::Reader;
use super::lexer::Kind;

impl Reader<'_> {
    pub(super) fn sections(&mut self) {
        let mut in_rules = false;
        while let Some(kind) = self.peek(0).cloned() {
            match kind {
                Kind::Section | Kind::Prologue | Kind::Punct(';') => {
                    in_rules |= kind == Kind::Section;
                    if kind == Kind::Prologue {
                        self.ignore("{ %}");
                    }
                    self.at += 1;
                }
                Kind::Directive(name) => self.declaration(&name),
                Kind::Name(name) if in_rules && self.at_rule() => self.rule(name),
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
