//! What `lr import` can only keep as comments.

/// Text that can stand in a comment. Rust refuses the marks that change the direction of text.
pub fn harmless(text: &str) -> String {
    let unsafe_in_comment = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(unsafe_in_comment, "\u{fffd}")
}

/// An empty action, with the C inside it as a comment.
pub fn action(text: &str) -> String {
    let lines: Vec<_> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    match lines[..] {
        [] => "{}".into(),
        [only] if !only.contains("/*") && !only.contains("*/") => {
            format!("{{ /* {} */ }}", harmless(only.trim()))
        }
        _ => {
            let margin = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
            let common = lines[1..].iter().map(margin).min().unwrap_or(usize::MAX);
            let comment = |line: &&str| {
                format!(
                    "            // {}\n",
                    harmless(line[margin(line).min(common)..].trim_end())
                )
            };
            format!(
                "{{\n{}        }}",
                lines.iter().map(comment).collect::<String>()
            )
        }
    }
}
