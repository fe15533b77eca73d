//! Lays the report out as one self-contained HTML page, with its style, script and drawing inline.
//! States, conflicts and shared sets have anchors, and each mention of one is a link.

use super::drawing;
use super::model::{ActionLine, Explanations, Field, Grid, GridCell, ItemLine, Model, StateReport};
use super::text::GRID_KEY;
use lr_generator::index::State;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub fn page(title: &str, sections: &str) -> String {
    let title = escape(title);
    let style = include_str!("page.css");
    let script = include_str!("page.js");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <header><input id=\"filter\" type=\"search\" aria-label=\"Filter the states\" \
         placeholder=\"Filter the states by a symbol, an item or a number\">\
         <label><input id=\"conflicts\" type=\"checkbox\"> only conflicts</label>\
         <output id=\"count\"></output></header>\n\
         <main>\n{sections}</main>\n<script>\n{script}</script>\n</body>\n</html>\n"
    )
}

/// Writes the part of the page for one grammar. A page may hold several, so each has its own prefix
/// for its anchors.
struct Section {
    prefix: String,
}

pub fn section(model: &Model, explanations: &Explanations, number: usize) -> String {
    let prefix = match number {
        0 => String::new(),
        _ => format!("grammar{number}-"),
    };
    let section = Section { prefix };
    let mut html = format!(
        "<h1>{}</h1>\n<p>{}</p>\n",
        escape(&model.name),
        escape(&model.summary)
    );
    let states = || model.states.iter().enumerate();
    html += &section.conflicts(model, explanations);
    let small = model.productions.len() <= 40;
    html += &part(
        "Rules",
        small,
        &section.table(
            &["rule", "alternative", "precedence"].map(|it| it.to_string().into()),
            &model.productions,
        ),
    );
    html += &part(
        "Nullable, FIRST and FOLLOW",
        small,
        &section.table(&model.sets[0], &model.sets[1..]),
    );
    if let Some(svg) = drawing::svg(model) {
        html += &part(
            "Automaton",
            true,
            &format!(
                "<div class=\"drawing\" data-prefix=\"{}\">{svg}</div>",
                section.prefix
            ),
        );
    }
    if let Some(grid) = &model.grid {
        html += &part("ACTION and GOTO", small, &section.grid(grid));
    }
    html += "<h2 class=\"states\">States</h2>\n";
    html.extend(states().map(|(number, state)| section.state(number, state)));
    let sets = model
        .token_sets
        .iter()
        .enumerate()
        .map(|(number, set)| section.shared("set", number, &escape(set)));
    let shifts = model
        .shared_shifts
        .iter()
        .enumerate()
        .map(|(number, list)| section.shared("shifts", number, &section.entries(list)));
    let shared: String = sets.chain(shifts).collect();
    if !shared.is_empty() {
        html += &format!("<h2>What states share</h2>\n{shared}");
    }
    html
}

fn part(title: &str, open: bool, body: &str) -> String {
    format!(
        "<details{}><summary><h2>{title}</h2></summary><div class=\"wide\">\n{body}\n</div></details>\n",
        if open { " open" } else { "" }
    )
}

impl Section {
    fn link(&self, state: usize, text: &str) -> String {
        format!("<a href=\"#{}state-{state}\">{text}</a>", self.prefix)
    }

    /// Lists each conflict with its example and advice. Only the first few start out expanded.
    fn conflicts(&self, model: &Model, explanations: &Explanations) -> String {
        let mut items = Vec::new();
        for (id, state) in State::up_to(model.states.len()).zip(&model.states) {
            for conflict in state.conflicts() {
                let link = self.link(id.index(), &format!("State {id}"));
                let texts = explanations
                    .get(&(id, conflict.terminal))
                    .into_iter()
                    .flatten();
                let mut body: String = texts
                    .map(|it| format!("<pre>{}</pre>", escape(it)))
                    .collect();
                if body.is_empty() {
                    body = "<p>There are too many conflicts to explain each.</p>".into();
                }
                items.push(format!(
                    "<details id=\"{}conflict-{id}-{}\" class=\"explanation\"{}>\
                     <summary>{link}: {}</summary>{body}</details>\n",
                    self.prefix,
                    conflict.terminal,
                    if items.len() < 3 { " open" } else { "" },
                    escape(&conflict.text)
                ));
            }
        }
        match items.len() {
            0 => String::new(),
            count => part("Conflicts", count <= 20, &items.concat()),
        }
    }

    /// Escapes a field, and makes it a link if it names a set of tokens.
    fn tokens(&self, Field { text, token_set }: &Field) -> String {
        match token_set {
            Some(number) => format!("<a href=\"#{}set-{number}\">{text}</a>", self.prefix),
            None => escape(text),
        }
    }

    fn shared(&self, kind: &str, number: usize, body: &str) -> String {
        format!(
            "<details id=\"{}{kind}-{number}\" class=\"shared\">\
             <summary>{kind} #{number}</summary><pre>{body}</pre></details>\n",
            self.prefix
        )
    }

    fn table(&self, heading: &[Field], rows: &[Vec<Field>]) -> String {
        let heading: String = heading
            .iter()
            .map(|field| format!("<th>{}</th>", escape(&field.text)))
            .collect();
        let row = |row: &Vec<Field>| {
            format!(
                "<tr>{}</tr>\n",
                row.iter()
                    .map(|field| format!("<td>{}</td>", self.tokens(field)))
                    .collect::<String>()
            )
        };
        format!(
            "<table>\n<tr>{heading}</tr>\n{}</table>",
            rows.iter().map(row).collect::<String>()
        )
    }

    fn grid(&self, grid: &Grid) -> String {
        let actions = grid.action_columns;
        let heading: String = grid
            .heading
            .iter()
            .map(|field| format!("<th>{}</th>", escape(field)))
            .collect();
        let field = |GridCell {
                         text,
                         target,
                         is_conflict,
                     }: &GridCell| match target {
            Some(state) => format!("<td>{}</td>", self.link(state.index(), text)),
            None if *is_conflict => format!("<td class=\"conflict\">{text}</td>"),
            None => format!("<td>{text}</td>"),
        };
        let body: String = grid
            .rows
            .iter()
            .map(|row| format!("<tr>{}</tr>\n", row.iter().map(field).collect::<String>()))
            .collect();
        let gotos = grid.heading.len() - 1 - actions;
        format!(
            "<p>{GRID_KEY}</p>\n<table class=\"grid\">\n\
             <tr><th></th><th colspan=\"{actions}\">ACTION</th>\
             <th colspan=\"{gotos}\">GOTO</th></tr>\n\
             <tr>{heading}</tr>\n{body}</table>"
        )
    }

    fn entries(&self, entries: &[ActionLine]) -> String {
        let width = entries
            .iter()
            .map(|entry| entry.symbols.text.chars().count())
            .max()
            .unwrap_or(0)
            .min(40);
        let line = |entry: &ActionLine| {
            let ActionLine {
                symbols,
                action_text,
                target,
            } = entry;
            let target = target.map_or(String::new(), |target| {
                format!(" {}", self.link(target.index(), &format!("state {target}")))
            });
            let padding = " ".repeat(width.saturating_sub(symbols.text.chars().count()));
            format!(
                "{}{padding}  {}{target}\n",
                self.tokens(symbols),
                escape(action_text)
            )
        };
        entries.iter().map(line).collect()
    }

    fn items(&self, items: &[ItemLine]) -> String {
        let width = items
            .iter()
            .map(|line| line.item.chars().count())
            .max()
            .unwrap_or(0)
            .min(60);
        items
            .iter()
            .map(|ItemLine { item, lookaheads }| {
                format!(
                    "{}  {}\n",
                    escape(&format!("{item:width$}")),
                    self.tokens(lookaheads)
                )
            })
            .collect()
    }

    fn state(&self, number: usize, state: &StateReport) -> String {
        let prefix = &self.prefix;
        let class = if state.has_conflict() {
            "state conflict"
        } else {
            "state"
        };
        let mut html = format!(
            "<section id=\"{prefix}state-{number}\" class=\"{class}\"><h3>State {number}</h3>\n"
        );
        html += &format!("<pre class=\"kernel\">{}</pre>", self.items(&state.kernel));
        let closure = format!(
            "<pre class=\"closure\">{}</pre>",
            self.items(&state.closure)
        );
        html += &match state.closure.len() {
            0 => String::new(),
            1..=12 => closure,
            many => format!("<details><summary>{many} closure items</summary>{closure}</details>"),
        };
        let shared = state.shared.map_or(String::new(), |list| {
            format!("and <a href=\"#{prefix}shifts-{list}\">shifts #{list}</a>\n")
        });
        html += &format!("<pre>{}{shared}</pre>", self.entries(&state.entries));
        if !state.decisions.is_empty() {
            html += "<pre class=\"closure\">";
            for decision in &state.decisions {
                let text = escape(&decision.text);
                html += &if decision.is_conflict {
                    let anchor = format!("{prefix}conflict-{number}-{}", decision.terminal);
                    format!("<mark>{text}</mark> <a href=\"#{anchor}\">why</a>\n")
                } else {
                    text + "\n"
                };
            }
            html += "</pre>";
        }
        html + "</section>\n"
    }
}
