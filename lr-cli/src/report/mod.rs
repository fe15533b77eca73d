//! `lr report`: everything that a grammar became.

mod drawing;
mod html;
mod model;
mod text;

use lr_core::Compiled;
use model::Model;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    /// The automaton, for Graphviz
    Dot,
    /// One self-contained page
    Html,
}

/// The report on the grammar that has `number` others before it in its file, if it has a table.
pub fn write(name: &str, compiled: &Compiled, format: Format, number: usize) -> Option<String> {
    let model = |compact| {
        Some(Model::new(
            name,
            compiled,
            compiled.built.as_ref()?,
            compact,
        ))
    };
    Some(match format {
        Format::Text => text::write(&model(false)?),
        Format::Dot => drawing::dot(&model(true)?),
        Format::Html => html::section(&model(true)?, number),
    })
}

pub fn join(path: &str, reports: &[String], format: Format) -> String {
    match format {
        Format::Html if !reports.is_empty() => html::page(path, &reports.concat()),
        _ => reports.join("\n"),
    }
}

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
            .map(|cell| cell.chars().count())
            .max()
    };
    let widths: Vec<_> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(cell, width): (&String, &usize)| {
            format!("  {cell}{}", " ".repeat(width - cell.chars().count()))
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
