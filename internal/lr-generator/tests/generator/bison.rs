//! Bison as the oracle: its counts, and each cell of its tables.

use lr_cli::source::Source;
use lr_generator::grammar::Symbol;
use lr_generator::index::{Production, State};
use lr_generator::table::Action;
use lr_testing::{REAL_GRAMMARS, lr, real, shared};
use roxmltree::Node;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;

#[test]
#[ignore = "needs the shared grammars"]
fn states_and_conflicts_are_bisons_also_after_import() {
    let table = std::fs::read_to_string(shared("grammars/bison.tsv")).unwrap();
    assert_eq!(table.lines().count(), 1 + REAL_GRAMMARS.len());
    for row in table
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>())
    {
        let imported = lr("import", real(row[0])).stdout;
        assert_eq!(lr("check --no-examples", &imported).status, 0, "{}", row[0]);
        for (algorithm, wanted) in ["lalr", "ielr", "lr1"]
            .into_iter()
            .zip(row[1..].chunks(3))
            .filter(|(_, wanted)| wanted[0] != "NA")
        {
            for text in [&real(row[0]), &imported] {
                let json = lr(
                    &format!("check --json --no-examples --algorithm {algorithm}"),
                    text,
                )
                .json();
                let found = [
                    json["states"].as_u64().unwrap() + 1,
                    json["shift_reduce"].as_u64().unwrap(),
                    json["reduce_reduce"].as_u64().unwrap(),
                ];
                assert_eq!(
                    found.map(|count| count.to_string()),
                    wanted,
                    "{} {algorithm}",
                    row[0]
                );
            }
        }
    }
}

fn all<'a, 'b>(node: Node<'a, 'b>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants()
        .filter(move |node| node.has_tag_name(tag))
}

/// Walks both automata from their start states, and compares each action and goto on the way.
fn compare_tables(path: &Path) {
    let directory = tempfile::tempdir().unwrap();
    // Bison lists each lookahead only where it has no default reduction.
    let defines = [
        "-Flr.type=lalr",
        "-Flr.default-reduction=accepting",
        "-Wnone",
        "--xml=out.xml",
        "-o",
        "out.c",
    ];
    let _ = Command::new("bison")
        .current_dir(&directory)
        .args(defines)
        .arg(path)
        .output()
        .expect("Bison");
    let xml = std::fs::read_to_string(directory.path().join("out.xml"))
        .unwrap_or_else(|_| panic!("Bison refused {}", path.display()));
    let document = roxmltree::Document::parse(&xml).unwrap();
    let mut ast = lr_cli::formats::read(&Source::read(path).unwrap())
        .remove(0)
        .ast;
    ast.algorithm = None;
    let compiled = lr_generator::compile(&ast, &mut Vec::new());
    let (grammar, table) = (&compiled.grammar, &compiled.built.as_ref().unwrap().table);

    // The rules are numbered alike, so they say which symbol each of Bison's names is.
    let mut symbols = HashMap::new();
    let rules: Vec<_> = all(document.root(), "rule")
        .filter(|rule| rule.attribute("usefulness") != Some("useless-in-grammar"))
        .collect();
    assert_eq!(rules.len(), grammar.productions.len(), "{}", path.display());
    for (rule, production) in rules.iter().zip(&grammar.productions) {
        let ours = [Symbol::Nonterminal(production.lhs)]
            .into_iter()
            .chain(production.rhs.iter().copied())
            .chain([Symbol::Terminal(grammar.end())]);
        for (name, symbol) in all(*rule, "lhs").chain(all(*rule, "symbol")).zip(ours) {
            assert_eq!(
                *symbols.entry(name.text().unwrap()).or_insert(symbol),
                symbol,
                "{}",
                path.display()
            );
        }
    }

    let states: Vec<_> = all(document.root(), "state").collect();
    let accepting = states.iter().position(|&state| {
        all(state, "reduction").any(|node| node.attribute("rule") == Some("accept"))
    });
    let (mut image, mut pending) = (HashMap::from([(0, State(0))]), vec![0]);
    while let Some(theirs) = pending.pop() {
        let state = image[&theirs];
        let mut wanted = BTreeMap::new();
        for node in states[theirs].descendants().filter(|node| {
            node.has_attribute("symbol") && node.attribute("enabled") != Some("false")
        }) {
            let number = |name| node.attribute(name).unwrap().parse::<usize>().unwrap();
            let symbol = || symbols[node.attribute("symbol").unwrap()];
            match node.tag_name().name() {
                "transition" if Some(number("state")) == accepting => {
                    _ = wanted.insert(symbol(), Action::Accept)
                }
                "transition" => {
                    let next = table.resolved.states[state]
                        .next(symbol())
                        .unwrap_or_else(|| panic!("{}: state {state}", path.display()));
                    if !image.contains_key(&number("state")) {
                        pending.push(number("state"));
                    }
                    assert_eq!(*image.entry(number("state")).or_insert(next), next);
                    wanted.insert(symbol(), Action::Shift(next));
                }
                "reduction" => {
                    _ = wanted
                        .entry(symbol())
                        .or_insert(Action::Reduce(Production::new(number("rule"))))
                }
                "error" => _ = wanted.insert(symbol(), Action::Error),
                _ => {}
            }
        }
        let actions = table
            .row(grammar, state)
            .into_iter()
            .map(|(token, action)| (Symbol::Terminal(token), action));
        let gotos = table.resolved.states[state]
            .gotos
            .iter()
            .map(|&(rule, next)| (Symbol::Nonterminal(rule), Action::Shift(next)));
        assert_eq!(
            actions.chain(gotos).collect::<BTreeMap<_, _>>(),
            wanted,
            "{}: state {state}",
            path.display()
        );
    }
    assert_eq!(
        (image.len(), states.len() - 1),
        (table.resolved.states.len(), table.resolved.states.len()),
        "{}",
        path.display()
    );
}

fn grammar_files(directory: &Path, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(directory)
        .expect("Bison's examples")
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            grammar_files(&path, found);
        } else if path
            .extension()
            .is_some_and(|extension| extension == "y" || extension == "yy")
        {
            found.push(path);
        }
    }
}

#[test]
#[ignore = "needs Bison, its examples, and the shared grammars"]
fn each_action_and_goto_is_bisons() {
    let mut paths = Vec::new();
    grammar_files(Path::new("/usr/share/doc/bison/examples"), &mut paths);
    assert!(paths.len() >= 10, "{paths:?}");
    paths.extend(REAL_GRAMMARS.map(|name| shared(&format!("grammars/{name}.y"))));
    paths.iter().for_each(|path| compare_tables(path));
}
