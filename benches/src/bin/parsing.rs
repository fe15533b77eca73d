//! Parsing speed on ready tokens. Arguments: `--chart FILE` draws a chart; a word keeps only the
//! rows that have it.

use lr_benches::contenders::{Contender, PARSERS};
use lr_benches::inputs::{self, Raw};
use lr_benches::{json, ladder, lua, process, row, script};
use plotters::prelude::*;
use std::process::Command;

const ROUNDS: usize = 20;

/// Builds Bison's parser at -O3. In each round it parses twice, since a new process begins with
/// cold caches.
fn bison(language: &str, tree: bool, spans: bool, raw: &[Raw]) -> Contender {
    let directory = tempfile::tempdir().expect("a temporary directory");
    let run = |command: &mut Command| process::output(command.current_dir(&directory));
    let grammar = format!(
        "{}/{language}{}.bison",
        env!("OUT_DIR"),
        if spans { "_spans" } else { "" }
    );
    run(Command::new("bison").args(["-o", "parser.c", &grammar]));
    let defines = [tree.then_some("-DTREE"), spans.then_some("-DSPANS")];
    run(Command::new("cc")
        .args([
            "-O3",
            "-I",
            concat!(env!("CARGO_MANIFEST_DIR"), "/src"),
            "parser.c",
        ])
        .args(defines.iter().flatten()));
    let input = directory.path().join("tokens");
    std::fs::write(
        &input,
        raw.iter()
            .map(|(kind, value)| format!("{kind} {value}\n"))
            .collect::<String>(),
    )
    .expect("room for the input");
    Box::new(move || {
        let tokens = std::fs::File::open(&input).expect("the input");
        let output = process::output(
            Command::new(directory.path().join("a.out"))
                .arg("2")
                .stdin(tokens),
        );
        let (checksum, seconds) = output.trim().split_once(' ').expect("two figures");
        (
            checksum.parse().expect("a checksum"),
            seconds.parse().expect("a time"),
        )
    })
}

/// Prints one row, and returns each parser's nanoseconds for `per` of the work. The parsers take
/// turns.
fn race(title: &str, contenders: &[Contender], per: usize) -> Vec<f64> {
    let mut results: Vec<_> = contenders.iter().map(|run| run()).collect();
    for _ in 1..ROUNDS {
        results
            .iter_mut()
            .zip(contenders)
            .for_each(|(result, run)| result.1 = result.1.min(run().1));
    }
    assert!(
        results.iter().all(|result| result.0 == results[0].0),
        "the checksums of {title} differ: {results:?}"
    );
    let times: Vec<_> = results
        .iter()
        .map(|result| result.1 * 1e9 / per as f64)
        .collect();
    let mut cells = vec![title.to_string(), format!("**{:.1}**", times[0])];
    cells.extend(
        times[1..]
            .iter()
            .map(|time| format!("{time:.1} ({:.2}×)", time / times[0])),
    );
    row(&cells, false);
    times
}

fn chart(path: &str, rows: &[(String, Vec<f64>)]) -> Result<(), Box<dyn std::error::Error>> {
    let root = SVGBackend::new(path, (1280, 320)).into_drawing_area();
    root.fill(&WHITE)?;
    for (area, (title, times)) in root.split_evenly((1, rows.len())).iter().zip(rows) {
        let longest = times.iter().copied().fold(0.0, f64::max);
        let mut chart = ChartBuilder::on(area);
        chart
            .caption(title, ("sans-serif", 17))
            .margin(8)
            .x_label_area_size(36)
            .y_label_area_size(112);
        let mut chart = chart
            .build_cartesian_2d(0.0..longest * 1.05, (0..PARSERS.len() - 1).into_segmented())?;
        let name = |at: &SegmentValue<usize>| match at {
            SegmentValue::CenterOf(at) => PARSERS[PARSERS.len() - 1 - at].to_string(),
            _ => String::new(),
        };
        chart
            .configure_mesh()
            .disable_mesh()
            .x_labels(5)
            .y_label_formatter(&name)
            .x_desc("ns a token; shorter is faster")
            .draw()?;
        for (at, &time) in times.iter().enumerate() {
            let colour = if at < 3 {
                RGBColor(21, 88, 176)
            } else {
                RGBColor(160, 170, 182)
            };
            chart.draw_series(
                Histogram::horizontal(&chart)
                    .style(colour.filled())
                    .margin(4)
                    .data([(PARSERS.len() - 1 - at, time)]),
            )?;
        }
    }
    Ok(root.present()?)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (chart_path, filter) = match &arguments[..] {
        [flag, path] if flag == "--chart" => (Some(path), ""),
        [word] => (None, word.as_str()),
        _ => (None, ""),
    };
    let mut headline = Vec::new();
    row(&[&["ns a token"], &PARSERS[..]].concat(), true);
    macro_rules! modes {
        ($language:ident) => {
            [
                (
                    "trivial",
                    false,
                    false,
                    $language::sum::contenders as fn(&[Raw], usize) -> Vec<Contender>,
                ),
                (
                    "trivial, spans",
                    false,
                    true,
                    $language::sum_spans::contenders,
                ),
                ("tree", true, false, $language::tree::contenders),
                ("tree, spans", true, true, $language::tree_spans::contenders),
            ]
        };
    }
    let languages = [
        (
            "JSON",
            "json",
            modes!(json),
            inputs::json(1_000_000),
            inputs::named(json::NAMES, "OpenBracket Number Comma Number CloseBracket"),
        ),
        (
            "Expressions",
            "ladder",
            modes!(ladder),
            inputs::ladder(1_000_000),
            inputs::named(ladder::NAMES, "Name Assign Minus Number Semicolon"),
        ),
        (
            "Script",
            "script",
            modes!(script),
            inputs::script(1_000_000),
            inputs::named(script::NAMES, "Name Assign Minus Number Semicolon"),
        ),
        (
            "Lua",
            "lua",
            modes!(lua),
            inputs::lua(),
            inputs::named(lua::NAMES, "Name Assign Name Plus Numeral"),
        ),
    ];
    for (language, file, modes, raw, _) in &languages {
        for &(mode, tree, spans, contenders) in modes {
            let title = format!("{language}, {mode}");
            if title.contains(filter) {
                let mut contenders = contenders(raw, 1);
                contenders.push(bison(file, tree, spans, raw));
                let times = race(&title, &contenders, raw.len());
                headline.extend((!tree && !spans).then(|| (language.to_string(), times)));
            }
        }
    }
    println!();
    row(&[&["ns for five tokens"], &PARSERS[..7]].concat(), true);
    for (language, _, modes, _, five) in &languages {
        race(language, &modes[0].3(five, 100_000), 1);
    }
    chart_path.map_or(Ok(()), |path| chart(path, &headline))
}
