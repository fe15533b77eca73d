//! Text as the report and the trace both lay it out.

use crate::output::terminal::escape_name;

/// Text for the inside of a quoted DOT label, where `&` would begin an entity.
pub fn dot_string(text: &str) -> String {
    escape_name(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

/// Rows of text, in columns.
pub fn grid(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|text| escape_name(text).chars().count())
            .max()
    };
    let widths: Vec<_> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(text, width): (&String, &usize)| {
            let text = escape_name(text);
            format!("  {text}{}", " ".repeat(width - text.chars().count()))
        };
        row.iter()
            .zip(&widths)
            .map(pad)
            .collect::<String>()
            .trim_end()
            .to_string()
            + "\n"
    };
    rows.iter().map(line).collect()
}

/// Past this depth a tree is indented no further, or its text would grow with the square.
const MAX_INDENTED_DEPTH: usize = 100;

/// A line for each node.
pub fn tree<N: Copy>(
    root: N,
    margin: &str,
    describe: impl Fn(N) -> (String, Option<Vec<N>>),
) -> String {
    let mut text = String::new();
    let mut trunks = Vec::new();
    let mut pending = vec![(root, 0, "", "")];
    while let Some((node, depth, branch, trunk)) = pending.pop() {
        let (name, children) = describe(node);
        trunks.truncate(depth);
        let indent = match depth {
            ..=MAX_INDENTED_DEPTH => trunks.concat(),
            _ => format!("[{depth} deep] "),
        };
        let is_empty = children.as_ref().is_some_and(Vec::is_empty);
        let empty = if is_empty { " (empty)" } else { "" };
        let name = escape_name(&name);
        text += &format!("{margin}{indent}{branch}{name}{empty}\n");
        trunks.push(trunk);
        for (from_last, &child) in children.iter().flatten().rev().enumerate() {
            let (branch, trunk) = match from_last {
                0 => ("└─ ", "   "),
                _ => ("├─ ", "│  "),
            };
            pending.push((child, depth + 1, branch, trunk));
        }
    }
    text
}
