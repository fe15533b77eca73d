//! Writes the message of an [`Error`] from its data.
//!
//! Whatever a message quotes from the input has its invisible characters escaped, so a quotation is
//! always one line. A character that looks like an ASCII one has its code after the quotation.

use super::error::{Details, Edit, Error, ErrorKind, Excerpt, Name, Problem};
use super::unicode::is_invisible;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display, Formatter, Write};

fn write_quoted(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('`')?;
    for c in text.chars() {
        if is_invisible(c) {
            c.escape_default().try_for_each(|it| f.write_char(it))?;
        } else {
            f.write_char(c)?;
        }
    }
    f.write_char('`')
}

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(name) => write_quoted(f, name),
            Self::Words(words) => f.write_str(words),
            Self::Unknown => f.write_str("an unknown token"),
        }
    }
}

impl Display for Excerpt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_quoted(f, &self.text)?;
        f.write_str(if self.is_shortened { "…" } else { "" })?;
        let Some(character) = self.confusable else {
            return Ok(());
        };
        // The formatting of integers would add a kilobyte to a small parser.
        f.write_str(" (U+")?;
        for shift in [12, 8, 4, 0] {
            f.write_char(b"0123456789ABCDEF"[character as usize >> shift & 15].into())?;
        }
        f.write_char(')')
    }
}

impl<Pos> Edit<Pos> {
    pub(crate) fn verb_and_object(&self) -> (&'static str, Name) {
        let (verb, token, has_display_name) = match *self {
            Self::Insert {
                token,
                has_display_name,
                ..
            } => ("insert", Some(token), has_display_name),
            Self::Delete {
                token,
                has_display_name,
                ..
            } => ("delete", token, has_display_name),
        };
        match token {
            Some(words) if has_display_name => (verb, Name::Words(words)),
            _ => (verb, Name::token(token)),
        }
    }
}

impl<Pos> Display for Edit<Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (verb, token) = self.verb_and_object();
        write!(f, "{verb} {token}")
    }
}

/// Displays the edits of an error's repair.
pub struct RepairMessage<'a, Pos>(pub &'a Details<Pos>);

impl<Pos> Display for RepairMessage<'_, Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut deleted_texts = self.0.deleted_texts.iter();
        let mut separator = "";
        for edit in &self.0.repair {
            let (verb, token) = edit.verb_and_object();
            if token == Name::Unknown
                && let Some(text) = deleted_texts.next()
            {
                write!(f, "{separator}{verb} {text}")?;
            } else {
                write!(f, "{separator}{verb} {token}")?;
            }
            separator = ", then ";
        }
        Ok(())
    }
}

/// Displays what was expected, and what was found instead.
pub struct Unexpected<'a> {
    pub expected: &'a [Name],
    pub found: &'a dyn Display,
}

impl Display for Unexpected<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { expected, found } = self;
        if expected.is_empty() {
            return write!(f, "cannot go on: found {found}");
        }
        for (at, name) in expected.iter().enumerate() {
            let before = match at {
                0 => "expected ",
                _ if at + 1 == expected.len() => " or ",
                _ => ", ",
            };
            write!(f, "{before}{name}")?;
        }
        write!(f, ", found {found}")
    }
}

fn write_problem(f: &mut Formatter<'_>, problem: &Problem, found: &dyn Display) -> fmt::Result {
    // A comment need not have a name, and is then described by its text.
    let write_subject = |f: &mut Formatter<'_>, name: &Name| match name {
        Name::Unknown => write!(f, "what begins with {found}"),
        _ => write!(f, "{name}"),
    };
    match problem {
        Problem::Unfinished(name) => {
            write_subject(f, name)?;
            f.write_str(" is unfinished")
        }
        Problem::Malformed(name) => write!(f, "cannot read {name}: unexpected {found}"),
        Problem::BadScanLength { token: name, .. } => {
            f.write_str("the `%scan` of ")?;
            write_subject(f, name)?;
            f.write_str(" gave a length that is no boundary in the text")
        }
        Problem::BadIndentation => write!(f, "{found} goes back to no open level of indentation"),
        Problem::BadValue(_, cause) => write!(f, "cannot read {found}: {cause}"),
        Problem::Ambiguous(rule) => write!(
            f,
            "this is ambiguous: it can be read as `{rule}` in several ways"
        ),
    }
}

impl<Pos> Display for Details<Pos> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(message) = self.message {
            return f.write_str(message);
        }
        let found: &dyn Display = match &self.found_text {
            Some(text) => text,
            None => &self.found,
        };
        match &self.problem {
            Some(problem) => write_problem(f, problem, found)?,
            None => Unexpected {
                expected: &self.summary,
                found,
            }
            .fmt(f)?,
        }
        match self.repair[..] {
            [] => Ok(()),
            _ => write!(f, "; {}", RepairMessage(self)),
        }
    }
}

impl<Lex, Action: Display, Pos, Source: ?Sized> Error<Lex, Action, Pos, Source> {
    /// Returns the text that the error displays as, except that an error of your own lexer is shown
    /// by its `Display` and has no prefix.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let error = Sum::parse([Ok('1'), Err("unreadable byte")]).unwrap_err();
    /// assert_eq!(error.message(), "unreadable byte");
    /// assert_eq!(error.to_string(), r#"invalid token: "unreadable byte""#);
    /// ```
    pub fn message(&self) -> String
    where
        Lex: Display,
    {
        match self.kind() {
            ErrorKind::Lexer(error) => error.to_string(),
            _ => self.own_message().to_string(),
        }
    }

    /// The message of any error but the lexer's.
    fn own_message(&self) -> &dyn Display {
        match (self.kind(), &self.details) {
            (_, Some(details)) => details,
            (ErrorKind::Action(error), _) => error,
            (ErrorKind::TooDeep, _) => &"the input is nested too deeply",
            (ErrorKind::TooManyErrors, _) => &"there are too many errors to go on",
            (ErrorKind::TooLarge, _) => &"the input is too large for a tree",
            _ => &"the parse has already ended in an error",
        }
    }
}

impl<Lex: Debug, Action: Display, Pos, Source: ?Sized> Display for Error<Lex, Action, Pos, Source> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.kind() {
            // The user's own error gets the formatter's flags.
            ErrorKind::Action(error) => error.fmt(f),
            ErrorKind::Lexer(error) => match format!("{error:?}").as_str() {
                // The default error of logos is `()`, which tells the reader nothing.
                "()" => f.write_str("invalid token"),
                text => write!(f, "invalid token: {text}"),
            },
            _ => write!(f, "{}", self.own_message()),
        }
    }
}

impl<Lex: Debug, Action: Debug + Display, Pos: Debug, Source: Debug + ?Sized> core::error::Error
    for Error<Lex, Action, Pos, Source>
{
}
