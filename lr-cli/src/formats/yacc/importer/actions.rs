//! Turns the C code of a yacc action into a comment, for the user to translate by hand.

use crate::formats::import::comments::sanitize;

/// Returns an empty Rust action that contains the C code as a comment.
pub fn action(text: &str) -> String {
    let lines: Vec<_> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    match lines[..] {
        [] => "{}".into(),
        [only] if !only.contains("/*") && !only.contains("*/") => {
            format!("{{ /* {} */ }}", sanitize(only.trim()))
        }
        _ => {
            let margin = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
            let common = lines[1..].iter().map(margin).min().unwrap_or(usize::MAX);
            let comment = |line: &&str| {
                format!(
                    "            // {}\n",
                    sanitize(line[margin(line).min(common)..].trim_end())
                )
            };
            format!(
                "{{\n{}        }}",
                lines.iter().map(comment).collect::<String>()
            )
        }
    }
}
