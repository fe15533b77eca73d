//! The C of a yacc file, which `lr import` can only keep as comments.

use crate::formats::import::comments::sanitize;

/// An empty action, with the C inside it as a comment.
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
