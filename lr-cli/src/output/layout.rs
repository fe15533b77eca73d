//! Lays out plain-text tables and trees, and escapes labels for DOT. Names come from the user's
//! grammar, so each function escapes them before it measures or prints them.

use crate::output::terminal::escape_name;

/// Escapes text for use inside a quoted DOT label. That includes `&`, which Graphviz reads as the
/// start of an HTML entity.
pub fn dot_string(text: &str) -> String {
    escape_name(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

/// Aligns rows of text in columns.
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

/// Deeper nodes show their depth as a number instead of being indented. Otherwise the output would
/// be quadratic in the depth of the tree.
const MAX_INDENTED_DEPTH: usize = 100;

/// Draws a tree with one line for each node, each line starting with `margin`. `describe` returns
/// the label of a node and its children, which are `None` for a leaf.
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
