//! Bison as the oracle: its counts, each cell of its tables, and its parsers' recovery.

use crate::random::{Features, TOKENS, grammars, input};
use crate::support::{REAL_GRAMMARS, lr, real, shared};
use lr_cli::interpreter::{load, parser};
use lr_cli::source::Source;
use lr_core::encode::Options;
use lr_core::grammar::{Grammar, Symbol};
use lr_core::index::{State, Terminal};
use lr_core::table::Action;
use lr_runtime::Step;
use roxmltree::Node;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;

fn run(command: &mut Command) -> String {
    let output = command.output().expect("Bison and a C compiler");
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs the shared grammars"]
fn states_and_conflicts_are_bisons_also_after_import() {
    let table = std::fs::read_to_string(shared("bison.tsv")).unwrap();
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
    let mut ast = Source::read(path).unwrap().units().remove(0).ast;
    ast.algorithm = None;
    let compiled = lr_core::compile(&ast, &mut Vec::new());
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
                    let next = table.settled.states[state]
                        .next(symbol())
                        .unwrap_or_else(|| panic!("{}: state {state}", path.display()));
                    pending
                        .extend((!image.contains_key(&number("state"))).then(|| number("state")));
                    assert_eq!(*image.entry(number("state")).or_insert(next), next);
                    wanted.insert(symbol(), Action::Shift(next));
                }
                "reduction" => {
                    _ = wanted.entry(symbol()).or_insert(Action::Reduce(
                        lr_core::index::Production::new(number("rule")),
                    ))
                }
                "error" => _ = wanted.insert(symbol(), Action::Error),
                _ => {}
            }
        }
        let actions = table
            .row(grammar, state)
            .into_iter()
            .map(|(token, action)| (Symbol::Terminal(token), action));
        let gotos = table.settled.states[state]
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
        (table.settled.states.len(), table.settled.states.len()),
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
    paths.extend(REAL_GRAMMARS.map(|name| shared(&format!("{name}.y"))));
    paths.iter().for_each(|path| compare_tables(path));
}

/// A C program that parses each of its arguments, and prints each reduction and the place of each error.
fn c_program(grammar: &Grammar) -> String {
    let levels: String = grammar
        .levels
        .iter()
        .map(|level| level.text() + "\n")
        .collect();
    let rule = |(number, production): (usize, &lr_core::grammar::ProductionInfo)| {
        format!(
            "{} : {} {{ printf(\"r{number} \"); }} ;\n",
            grammar.nonterminals[production.lhs].name,
            grammar.show_symbols(&production.rhs)
        )
    };
    let rules: String = grammar
        .productions
        .iter()
        .enumerate()
        .skip(1)
        .map(rule)
        .collect();
    format!(
        r#"%define parse.lac full
        %define api.token.raw
        %code {{
            #include <stdio.h>
            static const char *text; static int at;
            static int yylex(void) {{ return text[at] ? text[at++] - '0' + 3 : (at++, 0); }}
            static void yyerror(const char *message) {{ printf("e%d ", at - 1); }}
        }}
        %token {}
        {levels}%%
        {rules}%%
        int main(int argc, char **argv) {{ while ((text = *++argv)) {{ at = 0; puts(yyparse() ? "no" : "yes"); }} }}"#,
        TOKENS.join(" ")
    )
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn error_recovery_agrees_with_bisons_parser() {
    let directory = tempfile::tempdir().unwrap();
    let samples = grammars(
        14,
        Features {
            precedence: true,
            error: true,
            recover: false,
            ..Features::default()
        },
    );
    let mut errors = 0;
    for mut sample in samples
        .filter(|sample| {
            sample
                .compiled
                .grammar
                .user_of(sample.compiled.grammar.error())
                .is_some()
        })
        .take(100)
    {
        let grammar = &sample.compiled.grammar;
        std::fs::write(directory.path().join("g.y"), c_program(grammar)).unwrap();
        run(Command::new("sh")
            .current_dir(&directory)
            .args(["-c", "bison -Wnone g.y && cc g.tab.c"]));
        let inputs: Vec<Vec<Terminal>> = (0..60)
            .map(|round| {
                (0..1 + round % 3)
                    .flat_map(|_| input(grammar, &mut sample.rng))
                    .collect()
            })
            .collect();
        let digits =
            |tokens: &Vec<Terminal>| tokens.iter().map(ToString::to_string).collect::<String>();
        let output =
            run(Command::new(directory.path().join("a.out")).args(inputs.iter().map(digits)));
        let tables = load(
            sample
                .compiled
                .encode(Options {
                    plain: true,
                    packed: None,
                })
                .unwrap()
                .unwrap(),
        );
        assert_eq!(output.lines().count(), inputs.len());
        for (tokens, theirs) in inputs.iter().zip(output.lines()) {
            let mut reductions = Vec::new();
            let result = parser(tables)
                .trace(|step| {
                    reductions.extend(if let Step::Reduce { rule, .. } = step {
                        Some(format!("r{rule}"))
                    } else {
                        None
                    })
                })
                .recover(tokens);
            let places: Vec<_> = result
                .errors
                .iter()
                .map(|error| format!("e{}", error.span().start))
                .collect();
            let words = |letter| {
                theirs
                    .split(' ')
                    .filter(|word| word.starts_with(letter))
                    .map(String::from)
                    .collect::<Vec<_>>()
            };
            errors += places.len();
            assert_eq!(
                (reductions, places, result.value.is_some()),
                (words('r'), words('e'), theirs.ends_with("yes")),
                "{}\n{tokens:?}",
                sample.text
            );
        }
    }
    assert!(errors > 2_000, "{errors}");
}
