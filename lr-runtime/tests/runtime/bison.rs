//! Bison's parsers as the oracle for recovery.

use lr_cli::interpreter::{load, parser};
use lr_core::encode::Options;
use lr_core::grammar::Grammar;
use lr_core::index::Terminal;
use lr_runtime::Step;
use lr_testing::random::{Features, TOKENS, grammars, input};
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

/// A C program that parses each of its arguments, and prints each reduction and the place of each
/// error.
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
