//! Bison's parsers as the oracle for recovery and for GLR.

use lr_cli::interpreter::{load, parser};
use lr_generator::ast::Algorithm;
use lr_generator::encode::Options;
use lr_generator::grammar::Grammar;
use lr_generator::index::Terminal;
use lr_runtime::{ErrorKind, Step};
use lr_testing::random::{Features, TOKENS, grammars, input, long_input};
use lr_testing::{compile, lr, read, shared};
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
    let rule = |(number, production): (usize, &lr_generator::grammar::ProductionInfo)| {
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
                .first_production_with(sample.compiled.grammar.error())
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
                    for_trace: true,
                    compressed: None,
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

/// The terminals that some production has. An import keeps their order.
fn used(grammar: &Grammar) -> Vec<Terminal> {
    let is_used = |&it: &Terminal| grammar.first_production_with(it).is_some();
    Terminal::up_to(grammar.end().index())
        .filter(is_used)
        .collect()
}

/// What follows a grammar, to parse each line of numbers and print its verdict and how far it read.
fn glr_epilogue(tokens: &str) -> String {
    format!(
        r#"%%
        static const int codes[] = {{ {tokens} }};
        static char line[1 << 16], *next; static int count, errors;
        int yylex(void) {{ count++; return *next == '\n' ? 0 : codes[strtol(next, &next, 10)]; }}
        /* The grammar may recover, so only the first error counts. */
        void yyerror(const char *message) {{
            if (errors++) return;
            if (strstr(message, "ambiguous")) puts("ambiguous");
            else if (strstr(message, "exhausted")) puts("exhausted");
            else printf("%d\n", count - 1);
        }}
        int main(void) {{
            while ((next = fgets(line, sizeof line, stdin))) {{
                count = errors = 0;
                yyparse();
                if (!errors) puts("yes");
            }}
        }}"#
    )
}

#[test]
#[ignore = "needs Bison, a C compiler and the shared grammars"]
fn imported_glr_grammars_take_what_bisons_parsers_take() {
    let directory = tempfile::tempdir().unwrap();
    let rng = &mut fastrand::Rng::with_seed(15);
    for name in ["spicy", "vtk", "lfortran"] {
        let text = std::fs::read_to_string(shared(&format!("glr/{name}.y"))).unwrap();
        let imported = lr("import", &text);
        assert_eq!(imported.status, 0, "{}", imported.stderr);
        let compiled = compile(&imported.stdout, Algorithm::Glr).0;
        let tables = load(compiled.encode(Options::default()).unwrap().unwrap());
        let terminals = used(&compiled.grammar);
        let declared = read(&text).ast.tokens;
        let names = used(&compile(&text, Algorithm::Glr).0.grammar).into_iter();
        let names: Vec<_> = names
            .map(|it| format!("T_{}", declared[it].name.as_ref().unwrap().text))
            .map(|name| name.replacen("T_'", "'", 1))
            .collect();

        let prologue = "%define api.token.prefix {T_}\n%code { #include <stdio.h>\n#include <string.h>\n\
                        int yylex(void); void yyerror(const char *); }\n";
        let program = [prologue, &text, &glr_epilogue(&names.join(", "))].concat();
        let inputs = std::iter::repeat_with(|| long_input(&compiled.grammar, rng));
        let inputs = inputs.filter(|it| it.iter().all(|token| terminals.contains(token)));
        let inputs: Vec<_> = inputs.take(3_000).collect();
        let number = |token| format!(" {}", terminals.binary_search(token).unwrap());
        let lines = inputs
            .iter()
            .map(|it| String::from_iter(it.iter().map(number)) + "\n");
        std::fs::write(directory.path().join("g.y"), program).unwrap();
        std::fs::write(directory.path().join("input"), String::from_iter(lines)).unwrap();
        let script = "bison -Wnone g.y && cc g.tab.c && ./a.out <input";
        let output = run(Command::new("sh")
            .current_dir(&directory)
            .args(["-c", script]));

        assert_eq!(output.lines().count(), inputs.len());
        for (tokens, theirs) in inputs.iter().zip(output.lines()) {
            let ours = match parser(tables).parse(tokens) {
                _ if theirs == "exhausted" => continue,
                Ok(()) => "yes".into(),
                Err(error) if *error.kind() == ErrorKind::Ambiguous => "ambiguous".into(),
                // Bison reports an ambiguity at once, and lr only if no syntax error follows.
                Err(_) if theirs == "ambiguous" => continue,
                Err(error) => error.span().start.to_string(),
            };
            assert_eq!(ours, theirs, "{name}: {tokens:?}");
        }
        let accepted = output.lines().filter(|it| *it == "yes").count();
        assert!((500..2_500).contains(&accepted), "{name}: {accepted}");
    }
}
