//! Writes the comment at the top of the imported module, which shows the user how to change each
//! call of the old parser, and where its errors now are.

use super::translator::LalrpopTranslator;
use super::types::user_error;

impl LalrpopTranslator<'_> {
    pub(super) fn introduction(&self, path: &str, parser: &str, starts: &[&str]) -> Vec<String> {
        let mut paragraphs = vec![
            format!("Imported from {path}."),
            "Depend on `lr-runtime`, declare this file with `mod` in place of `lalrpop_mod!`, and \
             take LALRPOP out of the build script. Then change each call:"
                .into(),
        ];
        let calls = starts
            .iter()
            .map(|start| self.calls(parser, start, starts.len() > 1));
        paragraphs.extend(calls.take(2));
        let mut errors = "An error is now an `lr_runtime::Error`, with `span()`, `expected()` and \
                          `kind()`."
            .to_owned();
        if self.file.token_type.is_some() {
            errors += " The lexer's own error is in `ErrorKind::Lexer`.";
        }
        if let Some(failure) = &self.errors.failure {
            errors += " That of a `=>?` is in `ErrorKind::Action`.";
            if failure != user_error(self.file) {
                errors += &format!(
                    " If no action makes a `ParseError`, the declaration can be `%error {};`.",
                    user_error(self.file)
                );
            }
        }
        paragraphs.push(errors);
        if self.usage.has_error {
            let text = "`recover` gives a `value`, unless it had to give up, and all the `errors`. \
                        Look at those even if there is a value: it goes on after the lexer's errors \
                        too, and no action sees them.";
            paragraphs.push(text.into());
        }
        if let Some(recovery) = &self.errors.recovery {
            let mut text = format!(
                "Actions still get an `ErrorRecovery` for `!`, with no `dropped_tokens`. `{}` makes \
                 its error, and your calls can use that too.",
                recovery.function
            );
            if self.file.token_type.is_some() {
                let name = &recovery.input.name;
                text +=
                    &format!(" It looks for the refused token in `{name}`, which may be empty.");
            }
            paragraphs.push(text);
        }
        paragraphs
    }

    /// Shows the old and the new call for one start symbol, in the form of a diff.
    fn calls(&self, parser: &str, start: &str, has_others: bool) -> String {
        let input = if self.file.token_type.is_some() {
            "tokens"
        } else {
            "input"
        };
        let parameters = self.file.parameters.iter().map(|it| it.name.as_str());
        let old = Vec::from_iter(parameters.chain([input])).join(", ");
        let slice = self.errors.recovery.as_ref().filter(|_| input == "tokens");
        let is_slice = |name: &str| slice.is_some_and(|it| it.input.name == name);
        let context = self
            .context
            .argument(|name| if is_slice(name) { "&tokens" } else { name }.into());
        let input = if slice.is_some() {
            "tokens.iter().cloned()"
        } else {
            input
        };
        let new = if self.usage.has_error {
            let prefix = if has_others {
                format!("{start}_")
            } else {
                String::new()
            };
            format!(
                "{prefix}parser({}).recover({input})",
                context.unwrap_or_default()
            )
        } else {
            let suffix = if has_others {
                format!("_{start}")
            } else {
                String::new()
            };
            let context = context.map_or(String::new(), |it| format!(", {it}"));
            format!("parse{suffix}({input}{context})")
        };
        format!("  - {start}Parser::new().parse({old})\n  + {parser}::{new}")
    }
}
