//! Draws the automaton as a graph with a box for each state: as DOT for Graphviz, or as SVG for the
//! HTML report. The SVG is laid out by the `layout` crate, so Graphviz need not be installed.

use super::model::{Model, StateReport};
use crate::output::layout::dot_string;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

/// No SVG is made of an automaton with more states or edges than these, since it would be too
/// tangled to read.
const DRAWN_STATES: usize = 40;
const DRAWN_EDGES: usize = 120;

/// Returns the source state, the symbol and the target state of each transition.
fn edges(model: &Model) -> impl Iterator<Item = (usize, &str, usize)> {
    model.states.iter().enumerate().flat_map(|(from, state)| {
        let shared = state
            .shared
            .into_iter()
            .flat_map(|list| &model.shared_shifts[list]);
        state.entries.iter().chain(shared).filter_map(move |entry| {
            Some((from, entry.symbols.text.as_str(), entry.target?.index()))
        })
    })
}

fn lines(number: usize, state: &StateReport) -> Vec<String> {
    std::iter::once(format!("State {number}"))
        .chain(state.kernel.iter().map(|line| line.item.clone()))
        .collect()
}

pub fn dot(model: &Model) -> String {
    let mut text = format!(
        "digraph \"{}\" {{\n  rankdir = LR;\n  node [shape = box, fontname = monospace];\n",
        dot_string(&model.name)
    );
    for (number, state) in model.states.iter().enumerate() {
        let reductions = state
            .entries
            .iter()
            .filter(|entry| entry.target.is_none())
            .map(|entry| format!("on {}: {}", entry.symbols.text, entry.action_text));
        let label: String = lines(number, state)
            .into_iter()
            .chain(reductions)
            .map(|line| dot_string(&line) + "\\l")
            .collect();
        let mark = if state.has_conflict() {
            ", color = red, penwidth = 2"
        } else {
            ""
        };
        text += &format!("  {number} [label = \"{label}\"{mark}];\n");
    }
    for (from, symbol, to) in edges(model) {
        text += &format!("  {from} -> {to} [label = \"{}\"];\n", dot_string(symbol));
    }
    text + "}\n"
}

pub fn svg(model: &Model) -> Option<String> {
    if model.states.len() > DRAWN_STATES || edges(model).count() > DRAWN_EDGES {
        return None;
    }
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let mut nodes = Vec::new();
    for (number, state) in model.states.iter().enumerate() {
        let lines = lines(number, state);
        let width = lines
            .iter()
            .map(|line| line.chars().count())
            .max()
            .unwrap_or(0);
        let size = Point::new(width as f64 * 7.5 + 20.0, lines.len() as f64 * 13.0 + 14.0);
        let (line, fill) = if state.has_conflict() {
            (0xc0_2020ff, 0xff_e8e8ff)
        } else {
            (0x44_5566ff, 0xf4_f7fbff)
        };
        let style = StyleAttr::new(Color::new(line), 1, Some(Color::new(fill)), 4, 12);
        let shape = ShapeKind::new_box(&lines.join("\n"));
        nodes.push(graph.add_node(Element::create(
            shape,
            style,
            Orientation::LeftToRight,
            size,
        )));
    }
    for (from, symbol, to) in edges(model) {
        let mut arrow = Arrow::simple(symbol);
        arrow.look = StyleAttr::new(Color::new(0x88_94a0ff), 1, None, 0, 12);
        graph.add_edge(arrow, nodes[from], nodes[to]);
    }
    let mut writer = SVGWriter::new();
    graph.do_it(false, false, false, &mut writer);
    // `SVGWriter` overestimates the picture's size, because it uses a label's length as its height.
    // So the size is measured here, and the opening tag is replaced.
    let corners = graph.iter_nodes().map(|node| graph.pos(node).bbox(true).1);
    let (width, height) = corners.fold((0.0, 0.0), |(x, y), it| (it.x.max(x), it.y.max(y)));
    let svg = writer.finalize();
    let (_, body) = svg.split_once("<svg")?.1.split_once('>')?;
    Some(format!(
        "<svg width=\"{width:.0}\" height=\"{height:.0}\" \
         xmlns=\"http://www.w3.org/2000/svg\">{body}"
    ))
}
