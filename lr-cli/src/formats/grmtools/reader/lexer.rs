//! Reads the `.l` file of a grmtools grammar. The format is line-based: declarations of start
//! states, then `%%`, and then one rule on each line.

use crate::source::unit::ReadError;
use std::collections::HashMap;
use std::ops::Range;

pub const INITIAL: &str = "INITIAL";

pub struct LexFile {
    /// Each start state, and whether it is inclusive (`%s`), meaning that rules which name no state
    /// also apply in it.
    pub states: Vec<(String, bool)>,
    pub rules: Vec<LexRule>,
    /// The flags that `%grmtools { .. }` sets or clears.
    flags: HashMap<String, bool>,
}

pub struct LexRule {
    pub states: Vec<String>,
    /// The pattern, in the syntax of the regex crate. The file's flags have not been applied to it.
    pub pattern: String,
    pub effect: Option<Effect>,
    /// The token that the rule produces, or `None` if the text is skipped.
    pub token: Option<String>,
    pub range: Range<usize>,
}

/// What a rule does to the stack of start states.
pub enum Effect {
    Push(String),
    Pop,
    /// Clears the stack, and then pushes this state.
    Replace(String),
}

pub fn read(text: &str) -> Result<LexFile, ReadError> {
    let mut file = LexFile {
        states: vec![(INITIAL.into(), true)],
        rules: Vec::new(),
        flags: HashMap::new(),
    };
    let mut at = file.settings(text)?;
    let mut in_rules = false;
    for line in text[at..].split_inclusive('\n') {
        let range = at..at + line.trim_end().len();
        at += line.len();
        let line = line.trim_end();
        let is_comment = line.starts_with("//") && file.is_set("allow_wholeline_comments", false);
        let result = match line.trim_start() {
            "%%" if std::mem::replace(&mut in_rules, true) => break,
            "" | "%%" => Ok(()),
            _ if is_comment => Ok(()),
            _ if in_rules => file.rule(line, range.clone()),
            declaration => file.declaration(declaration),
        };
        result.map_err(|message| ReadError(range, message))?;
    }
    match in_rules {
        true => Ok(file),
        false => Err(ReadError(
            0..0,
            "this lex file has no `%%`, and so no rules".into(),
        )),
    }
}

impl LexFile {
    pub fn is_set(&self, flag: &str, default: bool) -> bool {
        self.flags.get(flag).copied().unwrap_or(default)
    }

    /// Reads the `%grmtools { .. }` section, if there is one, and returns the offset after it.
    fn settings(&mut self, text: &str) -> Result<usize, ReadError> {
        let Some(rest) = text.trim_start().strip_prefix("%grmtools") else {
            return Ok(0);
        };
        let Some((settings, rest)) = rest.split_once('}') else {
            let start = text.len() - text.trim_start().len();
            return Err(ReadError(
                start..start + 1,
                "this section is never closed".into(),
            ));
        };
        for setting in settings.split(['{', ',']).map(str::trim) {
            let flag = setting.trim_start_matches('!').trim().to_lowercase();
            self.flags.insert(flag, !setting.starts_with('!'));
        }
        Ok(text.len() - rest.len())
    }

    fn declaration(&mut self, line: &str) -> Result<(), String> {
        let mut words = line.split_whitespace();
        let is_inclusive = match words.next().and_then(|it| it.get(..2)) {
            Some("%s" | "%S") => true,
            Some("%x" | "%X") => false,
            _ => return Err("expected `%s`, `%x` or `%%`".into()),
        };
        for name in words {
            if self.state(name).is_ok() {
                return Err(format!("the start state `{name}` is declared twice"));
            }
            self.states.push((name.into(), is_inclusive));
        }
        Ok(())
    }

    fn state(&self, name: &str) -> Result<String, String> {
        match self.states.iter().any(|(known, _)| known == name) {
            true => Ok(name.into()),
            false => Err(format!("unknown start state `{name}`")),
        }
    }

    /// Reads a rule of the form `<STATE>pattern <+STATE>"TOKEN"`, in which both states are
    /// optional.
    fn rule(&mut self, line: &str, range: Range<usize>) -> Result<(), String> {
        let form = "expected a pattern, a space, and `\"TOKEN\"` or `;`";
        let (head, mut name) = line.rsplit_once([' ', '\t']).ok_or(form)?;
        let mut effect = None;
        if let Some((target, rest)) = name.strip_prefix('<').and_then(|it| it.split_once('>')) {
            let state = self.state(target.trim_start_matches(['+', '-']))?;
            effect = Some(match target.chars().next() {
                Some('+') => Effect::Push(state),
                Some('-') => Effect::Pop,
                _ => Effect::Replace(state),
            });
            name = rest;
        }
        let inside = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
        let token = if name == ";" {
            ""
        } else {
            inside('"').or(inside('\'')).ok_or(form)?
        };
        let mut states = Vec::new();
        let mut pattern = head;
        if let Some((list, rest)) = head.strip_prefix('<').and_then(|it| it.split_once('>')) {
            states = list
                .split(',')
                .map(|it| self.state(it.trim()))
                .collect::<Result<_, _>>()?;
            pattern = rest;
        }
        self.rules.push(LexRule {
            states,
            pattern: self.unescape(pattern),
            effect,
            token: (!token.is_empty()).then(|| token.into()),
            range,
        });
        Ok(())
    }

    /// Converts lex escapes to those of the regex crate. In lex a backslash may precede any
    /// character, including a trailing space.
    fn unescape(&self, written: &str) -> String {
        let mut pattern = String::new();
        let mut rest = written;
        while let Some((before, after)) = rest.split_once('\\') {
            pattern += before;
            let next = after.chars().next().unwrap_or('\\');
            let digits = after
                .bytes()
                .take(3)
                .take_while(|it| matches!(it, b'0'..=b'7'))
                .count();
            rest = after.get(next.len_utf8().max(digits)..).unwrap_or_default();
            let is_hexadecimal = "xuU".contains(next)
                && rest.starts_with(|c: char| c.is_ascii_hexdigit() || c == '{');
            pattern += &match u32::from_str_radix(&after[..digits], 8) {
                Ok(code) => format!("\\x{{{code:x}}}"),
                _ if next == 'b' && self.is_set("posix_escapes", false) => r"\x08".into(),
                _ if is_hexadecimal || "abfnrtvpPdDsSwWAz".contains(next) => format!("\\{next}"),
                _ => regex_syntax::escape(&next.to_string()),
            };
        }
        pattern + rest.trim_end()
    }
}
