//! Parses the doc comments and `#[cfg(..)]` attributes that may come before a rule, an alternative
//! or an entry. The predicates are evaluated by `configuration`.

use super::cursor::Cursor;
use super::parsed::Parsed;
use lr_grammar::limits;
use proc_macro2::TokenTree;

impl Parsed {
    /// Parses the doc comments and `cfg` attributes before a rule, an alternative or an entry, and
    /// returns whether it is enabled.
    pub(super) fn is_configured(&mut self, cursor: &mut Cursor) -> bool {
        let mut exists = true;
        loop {
            while self.doc(cursor) {}
            let attribute = match cursor.peek(1) {
                Some(TokenTree::Group(it))
                    if cursor.sees("#") && Cursor::inside(it).sees_word("cfg") =>
                {
                    it.clone()
                }
                _ => return exists,
            };
            cursor.advance(2);
            let holds = self.configuration.holds(Cursor::inside(&attribute).rest());
            exists &= holds.unwrap_or_else(|| {
                self.report(
                    attribute.span(),
                    "expected a predicate, as in `#[cfg(feature = \"name\")]`",
                );
                true
            });
            if self.configuration.is_past_limit() {
                let message = format!("a grammar may test {} options at most", limits::CFG_OPTIONS);
                self.report_once("cfg", attribute.span(), message);
            }
        }
    }
}
