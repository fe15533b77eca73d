//! Checks that the command agrees with the macro: it accepts the same grammars, and the same texts
//! as their compiled parsers.

use crate::support::{lr, lr_beside};
use expect_test::expect;
use lr_generator::syntax::{self, Configuration};
use lr_testing::assert_has;

/// Compiles a grammar, and keeps its text for the command.
macro_rules! both {
    ($text:ident, $($grammar:tt)*) => {
        lr_runtime::grammar! { $($grammar)* }
        const $text: &str = concat!("grammar! {", stringify!($($grammar)*), "}");
    };
}

both! {
    SUMS,
    #[allow(deprecated)] // `product` is ambiguous on purpose.
    struct Sums;
    %algorithm glr;
    %lexer {}
    %merge sum |_a, _b| {}
    list : (sum ";" | error ";")* ;
    sum : sum "+" sum | "-"? "n" | "(" sum ")" | "[" product "]" ;
    product : product "*" product | "n" ;
}

#[test]
fn a_merged_phrase_shows_its_first_reading() {
    let output = lr_beside("parse text", SUMS, "n+-n+n;");
    assert_eq!(output.status, 0, "{}", output.stderr);
    expect![[r#"
        list
        ├─ sum (the first of 2 merged readings)
        │  ├─ sum
        │  │  └─ "n"
        │  ├─ "+"
        │  └─ sum
        │     ├─ sum
        │     │  ├─ "-"
        │     │  └─ "n"
        │     ├─ "+"
        │     └─ sum
        │        └─ "n"
        └─ ";"
    "#]]
    .assert_eq(&output.stdout);
    expect![[r#"
          stack                       input             action
          0                           n + n + n ; $end  shift 5
          0 n 5                       + n + n ; $end    reduce 8, sum : "n"
          0 sum 3                     + n + n ; $end    shift 12
          0 sum 3 + 12                n + n ; $end      shift 5
          0 sum 3 + 12 n 5            + n ; $end        reduce 8, sum : "n"
          0 sum 3 + 12 sum 20         + n ; $end        split state 20 into 2 branches, on +
          0 sum 3 + 12 sum 20         + n ; $end        merge the readings of sum
          0 sum 3                     ; $end            shift 11
          0 sum 3 ; 11                $end              reduce 3, (sum ";" | error ";")* : sum ";"
          0 (sum ";" | error ";")* 2  $end              reduce 2, list : (sum ";" | error ";")*
          0 list 1                    $end              accept

        Rightmost derivation
             list
          => (sum ";" | error ";")*
          => sum ;
          => sum + sum ;
          => sum + sum + sum ;
          => sum + sum + n ;
          => sum + n + n ;
          => n + n + n ;

        Parse tree
          list
          └─ (sum ";" | error ";")*
             ├─ sum
             │  ├─ sum
             │  │  └─ n
             │  ├─ +
             │  └─ sum
             │     ├─ sum
             │     │  └─ n
             │     ├─ +
             │     └─ sum
             │        └─ n
             └─ ;
    "#]]
    .assert_eq(&lr("trace n + n + n ;", SUMS).stdout);
}

#[test]
fn parse_and_trace_merge_where_the_compiled_parser_does() {
    let mut random = fastrand::Rng::with_seed(22);
    let operands = [
        "n",
        "n",
        "-n",
        "(n+n+n)",
        "[n*n]",
        "(n+(n+n+n)+n)",
        "n",
        "[n*n*n]",
        "n;n",
        "n+n",
        ")",
    ];
    let mut accepted = 0;
    for _ in 0..60 {
        let sum: Vec<_> = (0..random.usize(1..6))
            .map(|_| random.choice(operands).unwrap())
            .collect();
        let text = sum.join("+") + ";";
        let status = i32::from(Sums::parse(&text).is_err());
        let parsed = lr_beside("parse text", SUMS, &text);
        assert_eq!(parsed.status, status, "{text}: {}", parsed.stderr);
        let words = Vec::from_iter(text.chars().map(String::from)).join(" ");
        let traced = lr(&format!("trace -- {words}"), SUMS);
        assert_eq!(traced.status, status, "{text}: {}", traced.stderr);
        assert_eq!(
            lr(&format!("trace --repair -- {words}"), SUMS).status,
            status
        );
        if status == 0 {
            accepted += 1;
            assert_eq!(
                parsed
                    .stdout
                    .split('"')
                    .skip(1)
                    .step_by(2)
                    .collect::<String>(),
                text
            );
            assert!(traced.stdout.contains(&format!("=> {words}\n")) || text.len() > 96);
        }
    }
    assert!((10..50).contains(&accepted), "{accepted}");
}

#[test]
fn a_merge_after_recovery_has_the_right_tree() {
    for (call, sentence) in [
        ("trace ( ( ; n + n + n ;", "error ; n + n + n ;"),
        ("trace --repair ( n + n + n ;", "( n + n + n ) ;"),
    ] {
        let stdout = lr(call, SUMS).stdout;
        assert_has(&stdout, "merge the readings of sum");
        assert_has(&stdout, &format!("=> {sentence}\n"));
    }
}

#[test]
fn options_are_read_as_the_compiler_reads_them() {
    let grammar =
        |option| format!("grammar! {{ struct G; %token T {{ A }} s : #[cfg({option})] B | A ; }}");
    let status = |option| lr("check --cfg feature=\"b\"", grammar(option)).status;
    assert_eq!(
        ["feature = \"b\"", "feature = r\"b\"", "feature = \"c\""].map(status),
        [1, 1, 0]
    );
    for option in ["feature = b", "feature = 1", "feature + \"b\""] {
        assert_has(&lr("check", grammar(option)).stderr, "expected a predicate");
    }
    // The limit applies to the options that the grammar tests, not to the options that are set.
    let many: String = (0..70).map(|it| format!(" --cfg o{it}")).collect();
    assert_eq!(lr(&format!("check{many}"), grammar("other")).status, 0);
}

/// Returns the errors that the macro would report. The macro asks the compiler about one `#[cfg]`
/// option at a time, and this plays the compiler's part, with the options in `set` enabled.
fn errors_of_macro(body: &str, set: &[String]) -> Vec<String> {
    let mut input = body.to_string();
    loop {
        let whole = proc_macro2::Span::call_site();
        let parsed = syntax::parse(input.parse().unwrap(), whole, Configuration::default());
        let Some(option) = parsed.configuration.question else {
            return parsed
                .diagnostics
                .into_iter()
                .map(|it| it.message)
                .collect();
        };
        input = format!("@ {} ({option}) {input}", set.contains(&option.to_string()));
    }
}

#[test]
fn the_limit_on_options_is_the_macros() {
    // The options of the alternatives are tested only if the rule exists.
    for (options, set, is_refused) in [
        (63, "o7", false),
        (64, "o7", true),
        (64, "o63", true),
        (99, "short", false),
    ] {
        let list = Vec::from_iter((0..options).map(|it| format!("o{it}"))).join(", ");
        let body = format!(
            "struct G; %token T {{ A }} s : A ; #[cfg(not(short))] s : #[cfg(all({list}))] A A | ;"
        );
        let wanted = Vec::from_iter(is_refused.then_some("a grammar may test 64 options at most"));
        assert_eq!(errors_of_macro(&body, &[set.into()]), wanted);
        let json = lr(
            &format!("check --json --cfg {set}"),
            format!("grammar! {{ {body} }}"),
        )
        .json();
        let errors = json["errors"].as_array().unwrap().iter();
        assert_eq!(
            Vec::from_iter(errors.filter_map(|it| it["message"].as_str())),
            wanted
        );
    }
}

#[test]
fn a_rust_file_that_is_not_utf8_has_a_warning() {
    let output = lr(
        "check",
        b"\xef\xbb\xbf\r\n// caf\xe9\r\ngrammar! { struct G; %token T { A } s : A ; }",
    );
    assert_eq!(output.status, 0);
    assert_has(
        &output.stderr,
        "g is not UTF-8, so the compiler would refuse it",
    );
    assert_has(&output.stderr, "g:2:7");
    assert_eq!(lr("check", b"/* caf\xe9 */\n%%\ns : 'a' ;").stderr, "");
}

#[test]
fn shifting_error_after_a_glr_split_consumes_no_input() {
    let stdout = lr("trace ( n + n + ; n ;", SUMS).stdout;
    let mut rows = stdout.lines().skip_while(|it| !it.ends_with("as error"));
    assert_has(rows.nth(1).unwrap(), "  ; n ; $end");
}
