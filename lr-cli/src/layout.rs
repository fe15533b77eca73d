//! Text as the report and the trace both lay it out.

/// Text for the inside of a quoted DOT label, where `&` would begin an entity.
pub fn dot_string(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, "\u{fffd}")
}

/// Rows of text, in columns.
pub fn grid(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|text| text.chars().count())
            .max()
    };
    let widths: Vec<_> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(text, width): (&String, &usize)| {
            format!("  {text}{}", " ".repeat(width - text.chars().count()))
        };
        row.iter()
            .zip(&widths)
            .map(pad)
            .collect::<String>()
            .trim_end()
            .replace(char::is_control, "\u{fffd}")
            + "\n"
    };
    rows.iter().map(line).collect()
}
