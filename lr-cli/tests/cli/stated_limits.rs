//! Tests each figure in the first table of `docs/limits.md`, with one generated grammar just within
//! the limit and one just past it.

use crate::support::capped;

/// One limit, and a way to generate grammars of any size for it.
struct Trial {
    /// The start of the limit's row in the table.
    row: &'static str,
    /// The figure, as that row writes it.
    figure: &'static str,
    /// Text that the error message must contain.
    refusal: &'static str,
    grammar: fn(usize) -> String,
    /// The size of a grammar that is within the limit.
    within: usize,
    /// A size that is past the limit. It is `within + 1`, except that a limit on steps gets a
    /// margin, so that small changes to the counting do not break the test.
    past: usize,
    command: &'static str,
    /// The address space that the command may use to refuse the grammar, including its code and its
    /// stack.
    megabytes: usize,
}

fn trial(
    (row, figure, refusal): (&'static str, &'static str, &'static str),
    within: usize,
    grammar: fn(usize) -> String,
) -> Trial {
    Trial {
        row,
        figure,
        refusal,
        grammar,
        within,
        past: within + 1,
        command: "check --no-examples",
        megabytes: 300,
    }
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

fn tokens(count: usize, separator: &str) -> String {
    joined(count, separator, |it| format!("T{it}"))
}

fn grammar(count: usize, body: String) -> String {
    format!(
        "grammar! {{ struct G; %token T {{ {} }}\n{body} }}",
        tokens(count, ", ")
    )
}

fn lexer(entries: String) -> String {
    format!("grammar! {{ struct G; %lexer {{ {entries} }} s : A ; }}")
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// How many tokens [`pair`] needs.
const PAIRED: usize = 150;

fn pair(number: usize) -> String {
    format!("T{} T{}", number / PAIRED, number % PAIRED)
}

/// Returns `count` different alternatives of two tokens each.
fn pairs(count: usize) -> String {
    joined(count, " | ", pair)
}

/// Spreads `count` symbols over alternatives that stay within the length limit, each starting with
/// a different token.
fn spread(count: usize, symbol: impl Fn(usize) -> String) -> String {
    joined(count.div_ceil(900), " | ", |number| {
        let first = 900 * number;
        let symbols = joined(900.min(count - first), " ", |it| symbol(first + it));
        format!("T{number} {symbols}")
    })
}

/// Returns a chain of rules, in which `r0` derives `r1`, `r1` derives `r2`, and so on.
fn chain(count: usize, prefix: &str) -> String {
    let rules = joined(count, "\n", |it| format!("{prefix} r{it} : r{} ;", it + 1));
    format!("{rules} r{count} : T0 ;")
}

/// Returns a grammar with `count * count` conflicts.
fn square(count: usize, algorithm: &str) -> String {
    let (x, t) = (
        joined(count, " | ", |it| format!("T{it} a | T{it} b")),
        tokens(count, " | "),
    );
    grammar(
        count,
        format!("%algorithm {algorithm}; s : x t ; x : {x} ; a : ; b : ; t : {t} ;"),
    )
}

fn syntax_trials() -> Vec<Trial> {
    let nesting = ("Groups, arguments", "32", "more than 32 deep");
    let type_tokens = ("Tokens in one type", "256", "more than 256 tokens");
    let characters = ("Characters in a symbol", "4,000", "4000 characters");
    vec![
        trial(nesting, 32, |n| {
            grammar(1, format!("s : {} ;", nested("(", "T0", ")", n)))
        }),
        trial(nesting, 32, |n| {
            grammar(
                1,
                format!("s : {} ; p<X> : X ;", nested("p<", "T0", ">", n)),
            )
        }),
        trial(nesting, 32, |n| {
            grammar(1, format!("s : T0{} ;", "+".repeat(n)))
        }),
        trial(("Inlined rules", "64", "more than 64 deep"), 64, |n| {
            grammar(1, format!("s : r0 ; {}", chain(n, "%inline")))
        }),
        trial(("Brackets", "128", "more than 128 deep"), 128, |n| {
            grammar(1, format!("s : T0 {} ;", nested("{", "", "}", n)))
        }),
        trial(type_tokens, 256, |n| {
            grammar(1, format!("s -> {}u8 : T0 {{}} ;", "& ".repeat(n - 1)))
        }),
        trial(type_tokens, 125, |n| {
            let header = format!("struct G<X: {}>", "A + ".repeat(n));
            grammar(1, "s : T0 ;".into()).replace("struct G", &header)
        }),
        trial(characters, 4_000, |n| {
            grammar(
                1,
                format!("s : p<{0}> ; p<X> : X ; {0} : T0 ;", "r".repeat(n)),
            )
        }),
        trial(characters, 4_000, |n| {
            grammar(1, format!("s -> {} : T0 {{}} ;", "R".repeat(n)))
        }),
        trial(("Options", "64", "64 options"), 64, |n| {
            let alternatives = joined(n, " ", |it| format!("| #[cfg(o{it})] T0 T0"));
            grammar(1, format!("s : T0 {alternatives} ;"))
        }),
        trial(("A file", "16", "larger than 16 MiB"), 16 << 20, |n| {
            let text = "%%\ns : 'a' ;\n%%\n";
            text.to_string() + &" ".repeat(n - text.len())
        }),
    ]
}

fn expansion_trials() -> Vec<Trial> {
    vec![
        trial(("Expansions", "4,096", "4096 expansions"), 4_096, |n| {
            grammar(PAIRED, format!("s : i ; %inline i : {} ;", pairs(n)))
        }),
        trial(("Symbols in one", "1,000", "1000 symbols"), 1_000, |n| {
            grammar(1, format!("s : {} ;", "T0 ".repeat(n)))
        }),
        trial(
            ("Symbols in one", "2,000,000", "2000000 symbols"),
            246,
            |n| {
                grammar(
                    PAIRED,
                    format!("s : {} i ; %inline i : {} ;", "T0 ".repeat(n), pairs(4_000)),
                )
            },
        ),
        trial(("`%message`", "2,000", "2000 messages"), 2_000, |n| {
            let alternatives = joined(n, " | ", |it| {
                format!("{} %message(\"m{it}\") T0", pair(it))
            });
            grammar(PAIRED, format!("s : {alternatives} ;"))
        }),
        trial(("Tokens, rules", "4,000", "4000 tokens"), 4_000, |n| {
            grammar(n, "s : T0 ;".into())
        }),
        trial(("Tokens, rules", "10,000", "10000 rules"), 10_000, |n| {
            let rules = joined(n - 1, "\n", |it| format!("r{it} : T0 ;"));
            grammar(
                20,
                format!("s : {} ; {rules}", spread(n - 1, |it| format!("r{it}"))),
            )
        }),
        trial(
            ("Tokens, rules", "20,000", "20000 alternatives"),
            20_000,
            |n| grammar(PAIRED, format!("s : {} ;", pairs(n))),
        ),
        // The tokens, `s`, `Skipped` and `Error` are kinds too.
        trial(
            ("Kinds", "16,000", "16000 kinds"),
            16_000 - PAIRED - 3,
            |n| {
                let nodes = joined(n, " | ", |it| format!("{} %node N{it}", pair(it)));
                grammar(PAIRED, format!("%tree K; s : {nodes} ;"))
            },
        ),
        trial(("Kinds", "16,000", "16000 fields"), 16_000, |n| {
            grammar(
                20,
                format!("%tree K; s : {} ;", spread(n, |it| format!("f{it}=T0"))),
            )
        }),
    ]
}

fn table_trials() -> Vec<Trial> {
    let splitting = ("Steps to split", "5,000,000", "5000000 steps");
    let proving = ("Steps to prove", "3,000,000", "3000000 steps");
    let report = ("Items, transitions", "2,000,000", "2000000 items");
    vec![
        trial(
            ("States, and items", "30,000", "30000 states"),
            29_964,
            |n| grammar(40, format!("s : {} ;", spread(n, |_| "T0".into()))),
        ),
        trial(
            ("States, and items", "4,000,000", "4000000 items"),
            997,
            |n| {
                grammar(
                    PAIRED,
                    format!("s : {} ; r : {} ;", spread(n, |_| "r".into()), pairs(4_000)),
                )
            },
        ),
        trial(("Gotos", "500,000,000", "500000000 bits"), 248, |n| {
            grammar(
                4_000,
                format!("s : {} ; {}", "r0 ".repeat(n), chain(499, "")),
            )
        }),
        trial(("States plus", "65,535", "more than 65535"), 8_368, |n| {
            let (short, long) = (pairs(19_000), spread(n, |_| "T0".into()));
            grammar(
                PAIRED,
                format!("%trace; s : {short} | T149 t ; t : {long} ;"),
            )
        }),
        trial(
            ("Conflicts", "1,000,000", "1000000 conflicts"),
            1_000,
            |n| square(n, "glr"),
        ),
        Trial {
            past: 1_150,
            megabytes: 600,
            ..trial(splitting, 1_080, |n| square(n, "ielr"))
        },
        Trial {
            past: 66,
            ..trial(proving, 60, |n| {
                let rules = "s : a t t T0 | b t t T1 ; a : ; b : ;";
                grammar(
                    n,
                    format!("%algorithm lr3; {rules} t : {} ;", tokens(n, " | ")),
                )
            })
        },
        Trial {
            command: "report --format dot",
            ..trial(report, 493, |n| {
                grammar(
                    PAIRED,
                    format!("s : {} ; r : {} ;", "r ".repeat(n), pairs(4_000)),
                )
            })
        },
    ]
}

fn lexer_trials() -> Vec<Trial> {
    let repeated = |n| lexer(format!("A = \"a{{{n}}}\""));
    let steps = ("States of the lexer", "10,000,000", "10000000 steps");
    vec![
        trial(("Entries", "8,000", "8000 entries"), 8_000, |n| {
            lexer(format!(
                "A = \"a\", {}",
                joined(n - 1, ", ", |it| format!("%skip \"x{it}\""))
            ))
        }),
        trial(("Entries", "64", "(64)"), 64, |n| {
            lexer(format!("A = \"{}\"", nested("(", "a", ")", n)))
        }),
        trial(
            ("Characters, choices", "200,000", "200000 characters"),
            99_999,
            repeated,
        ),
        trial(
            ("States of the lexer", "20,000", "20000 states"),
            19_999,
            repeated,
        ),
        Trial {
            past: 1_280,
            ..trial(steps, 1_200, |n| lexer(format!("A = \"(a?){{{n}}}b\"")))
        },
    ]
}

fn trials() -> impl Iterator<Item = Trial> {
    let parts = [
        syntax_trials(),
        expansion_trials(),
        table_trials(),
        lexer_trials(),
    ];
    parts.into_iter().flatten()
}

impl Trial {
    /// Returns the exit status, and whether an error names the limit.
    fn run(&self, size: usize, megabytes: usize) -> (i32, bool) {
        println!("{}: {}, at size {size}", self.row, self.refusal);
        let output = capped(self.command, &(self.grammar)(size), megabytes);
        let mut errors = output.stderr.lines().filter(|it| it.starts_with("error"));
        (output.status, errors.any(|it| it.contains(self.refusal)))
    }

    fn assert_refused(&self) {
        assert!(matches!(self.run(self.past, self.megabytes), (1 | 2, true)));
    }

    /// The grammar may still have conflicts, or be past another limit.
    fn assert_not_refused(&self) {
        assert!(matches!(self.run(self.within, 1_000), (0 | 1, false)));
    }
}

#[test]
fn every_stated_figure_has_a_trial() {
    let page = include_str!("../../../docs/limits.md");
    let table = page
        .lines()
        .skip_while(|it| !it.starts_with("| of a grammar"));
    let mut stated = Vec::new();
    for line in table.skip(2).take_while(|it| it.starts_with('|')) {
        let (row, cell) = line.trim_matches(['|', ' ']).split_once(" | ").unwrap();
        // Only the first sentence of the cell states limits.
        let words = cell.split(". ").next().unwrap().split(' ');
        let figures = Vec::from_iter(words.filter(|it| it.starts_with(char::is_numeric)));
        assert!(!figures.is_empty(), "{line}");
        stated.extend(
            figures
                .into_iter()
                .map(|it| (row, it.trim_end_matches(','))),
        );
    }
    let tries = |trial: &Trial, (row, figure): (&str, &str)| {
        row.starts_with(trial.row) && figure == trial.figure
    };
    for &limit in &stated {
        assert!(
            trials().any(|it| tries(&it, limit)),
            "no trial of {limit:?}"
        );
    }
    for trial in trials() {
        assert!(
            stated.iter().any(|&it| tries(&trial, it)),
            "{} is not stated",
            trial.refusal
        );
        assert!(trial.refusal.contains(&trial.figure.replace(',', "")));
    }
}

#[test]
fn just_past_the_limits_of_syntax_and_expansion_an_error_names_them() {
    let trials = syntax_trials().into_iter().chain(expansion_trials());
    trials.for_each(|it| it.assert_refused());
}

#[test]
#[ignore = "slow"]
fn just_past_the_limits_of_tables_and_lexers_an_error_names_them() {
    let trials = table_trials().into_iter().chain(lexer_trials());
    trials.for_each(|it| it.assert_refused());
}

#[test]
fn at_the_limits_of_syntax_there_is_no_refusal_and_no_overflow() {
    let small = syntax_trials().into_iter().filter(|it| it.within <= 4_000);
    small.for_each(|it| it.assert_not_refused());
}

#[test]
#[ignore = "slow"]
fn just_within_each_limit_there_is_no_refusal() {
    trials().for_each(|it| it.assert_not_refused());
}
