//! Detects the format of a grammar file, from its extension if that is a known one, and otherwise
//! from its content. Files of yacc and grmtools both end in `.y`, so only their content tells them
//! apart.

use std::path::Path;
use std::sync::LazyLock;

/// The format of a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Rust,
    Yacc,
    Grmtools,
    Lalrpop,
}

impl Notation {
    pub(super) fn of(path: &str, text: &str) -> Self {
        let has_section = text.lines().any(|line| line.starts_with("%%"));
        let is_header = |line: &str| {
            let rest = line.trim_start().strip_prefix("grammar");
            rest.is_some_and(|it| it.trim_start().starts_with([';', '<', '(']))
        };
        match Path::new(path).extension().and_then(|it| it.to_str()) {
            Some("rs") => return Self::Rust,
            Some("lalrpop") => return Self::Lalrpop,
            Some("y" | "yy" | "ypp" | "yxx" | "yacc") => {}
            _ if has_section => {}
            _ if text.contains("grammar!") => return Self::Rust,
            _ if text.lines().any(is_header) => return Self::Lalrpop,
            _ => {}
        }
        if has_grmtools_syntax(text) {
            Self::Grmtools
        } else {
            Self::Yacc
        }
    }
}

/// Whether a `.y` file uses a directive or a rule syntax that only grmtools has.
fn has_grmtools_syntax(text: &str) -> bool {
    static SIGNS: LazyLock<regex::Regex> = LazyLock::new(|| {
        let directives = "grmtools|actiontype|epp|avoid_insert|parse-generics|expect-unused";
        let pattern =
            format!(r"(?m)^\s*%({directives})\b|^%parse-param\s+\w+\s*:|^%%\s+(//.*\s+)*\w+\s*->");
        regex::Regex::new(&pattern).expect("the pattern is valid")
    });
    SIGNS.is_match(text)
}
