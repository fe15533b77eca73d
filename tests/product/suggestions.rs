//! What the compiler and clippy suggest never damages a grammar.

use crate::support::{in_user_crate, repository, run, user_crate};
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Each program, with its arguments and its standard input.
const RUNS: [(&str, &[&str], &str); 11] = [
    ("lints", &[], ""),
    ("calc", &["-2 ^ 2 - 1.5 * (7 + 9) / 4"], ""),
    ("calc", &["1 + * 2"], ""),
    ("json", &[], r#"{ "a": [1, -2e3, null, true], "b": {} }"#),
    ("json", &[], "[1 2]"),
    ("jsonc", &[], "{\"a\": [1, // one\n2]}"),
    ("jsonc", &[], "[1 2]"),
    ("lua", &["--tree", "good.lua"], ""),
    ("lua", &["bad.lua"], ""),
    ("repl", &[], "1 +\n(2 *\n30)\n\n+\n"),
    ("typedef", &["a * b; typedef int a; a * b;"], ""),
];

fn cargo(directory: &Path, arguments: &str) -> Command {
    let mut command = in_user_crate(env!("CARGO"), directory);
    command
        .env("CARGO_NET_OFFLINE", "true")
        .args(arguments.split(' '));
    command
}

fn copy_directory(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let copy = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_directory(&entry.path(), &copy);
        } else {
            fs::copy(entry.path(), copy).unwrap();
        }
    }
}

/// The exit code and all the output of each run.
fn results(directory: &Path) -> Vec<String> {
    run(&mut cargo(directory, "build --bins"));
    let result = |(name, arguments, input): (&str, &[&str], &str)| {
        fs::write(directory.join("input"), input).unwrap();
        let output = Command::new(directory.join("../users/debug").join(name))
            .current_dir(directory)
            .args(arguments)
            .stdin(fs::File::open(directory.join("input")).unwrap())
            .output()
            .unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!printed.is_empty(), "{name}");
        format!("{name}: {}\n{printed}", output.status)
    };
    RUNS.map(result).into()
}

#[test]
#[ignore = "slow, and needs clippy"]
fn automatic_fixes_change_no_result() {
    let directory = user_crate("fixed");
    let mut manifest = fs::read_to_string(directory.join("Cargo.toml")).unwrap();
    manifest = manifest.replace(" }\n", ", features = [\"render\"] }\n");
    manifest += "anstream = \"1\"\nlogos = \"0.16\"\n\
                 [lints.rust]\nunused_qualifications = \"warn\"\nunreachable_pub = \"warn\"\n\
                 single_use_lifetimes = \"warn\"\nunused_lifetimes = \"warn\"\n";
    fs::write(directory.join("Cargo.toml"), manifest).unwrap();
    copy_directory(&repository().join("examples"), &directory.join("src/bin"));
    let provoking = directory.join("src/bin/lints.rs");
    fs::write(&provoking, include_str!("../suggestions/lints.rs")).unwrap();
    let lua = "local t = { 1, x = 2 ^ -3 }\nfor k, v in pairs(t) do print(k .. 'a', #v) end\n";
    fs::write(directory.join("good.lua"), lua).unwrap();
    fs::write(directory.join("bad.lua"), "local x = = 1\nif x y() end").unwrap();

    let before = results(&directory);
    assert!(before[0].contains("\"70\""), "{}", before[0]);
    for fix in [
        "fix --bins --allow-no-vcs --allow-dirty",
        "clippy --fix --bins --allow-no-vcs --allow-dirty",
        "clippy --fix --bins --allow-no-vcs --allow-dirty -- -W clippy::pedantic -W clippy::nursery",
    ] {
        let output = cargo(&directory, fix).output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        // Cargo takes back the fixes that do not compile, and only warns.
        let is_undone = log.contains("failed to automatically apply fixes");
        assert!(output.status.success() && !is_undone, "{fix}: {log}");
        assert_eq!(results(&directory), before, "{fix}");
    }

    // The lints in actions are still found, and are fixed as in any other code.
    let fixed = fs::read_to_string(provoking).unwrap();
    for wanted in [
        "{ 10 * $2 }",
        "$$ += i64::from($3);",
        "$2.is_empty()",
        "_forgotten=Number",
        "@word.end)",
        "(1..=9).contains(&$2)",
        "=> text.len(),",
        "{ first.max(second) }",
    ] {
        assert!(fixed.contains(wanted), "{wanted}: {fixed}");
    }
}

/// The compiler's errors for a program.
fn errors(name: &str, program: &str, flags: &str) -> Vec<Value> {
    let directory = user_crate(name);
    fs::write(directory.join("src/main.rs"), program).unwrap();
    let arguments = format!("rustc --profile=check --message-format=json -- {flags}");
    let output = cargo(&directory, arguments.trim()).output().unwrap();
    let records = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let messages = records.map(|record| record.unwrap()["message"].take());
    let errors: Vec<_> = messages.filter(|it| it["level"] == "error").collect();
    assert_eq!(output.status.success(), errors.is_empty(), "{output:?}");
    errors
}

/// The program as each suggestion of an error would leave it.
fn suggested(program: &str, error: &Value) -> Vec<String> {
    let apply = |help: &Value| {
        let mut parts: Vec<_> = help["spans"].as_array()?.iter().collect();
        parts.retain(|it| it["suggested_replacement"].is_string());
        parts.sort_by_key(|it| it["byte_start"].as_u64());
        let mut text = program.to_string();
        for part in parts.iter().rev() {
            let [start, end] = ["byte_start", "byte_end"].map(|it| part[it].as_u64().unwrap());
            let replacement = part["suggested_replacement"].as_str()?;
            text.replace_range(start as usize..end as usize, replacement);
        }
        (text != program).then_some(text)
    };
    let helps = error["children"].as_array().unwrap();
    helps.iter().filter_map(apply).collect()
}

#[test]
fn an_error_suggests_valid_text_or_nothing() {
    let program = r#"struct Node(i64);
        enum Token { Number(i64), Small(u8), Text(String), Byte(u8), Mark(char) }
        lr_runtime::grammar! {
            struct Mistaken;
            %token Token { Number(i64), Small(u64), Text(String), Byte(u32) = Token::Byte(byte), Mark(char) }
            boxed -> Box<Node>
                : Mark Number { $$ = Node($2) }
                | Number { if $1 > 0 { $$ = Box::new(Node(0)) } }
                | node
                ;
            node -> Node
                : Byte { Node($1) }
                | Text { drop($1); Node($1.len() as i64) }
                | Small { let _: &lr_runtime::Span = @1; Node(0) }
                ;
        }
        fn main() {}"#;
    let errors = errors("suggested", program, "");
    assert_eq!(errors.len(), 8, "{errors:#?}");
    let is_named =
        |it: &Value| it["message"] == "used binding `__result` is possibly-uninitialized";
    assert!(errors.iter().any(is_named), "{errors:#?}");
    let valid = [
        ("$$ = Node($2)", "$$ = Box::new(Node($2))"),
        ("$$ = Node($2)", "*$$ = Node($2)"),
        ("Node($1) }", "Node($1.into()) }"),
        ("drop($1)", "drop($1.clone())"),
        ("= @1", "= &@1"),
    ];
    let valid = valid.map(|(old, new)| program.replace(old, new));
    let offered: Vec<_> = (errors.iter().flat_map(|it| suggested(program, it))).collect();
    assert!(offered.len() >= 4);
    for text in offered {
        assert!(valid.contains(&text), "{text}");
    }
}

#[test]
fn a_crate_may_forbid_unexpected_cfgs_under_miri() {
    let program = r#"#![forbid(unexpected_cfgs)]
        lr_runtime::grammar! { pub struct Letter; %lexer {} s : "a" ; }
        fn main() {}"#;
    assert!(errors("forbidding", program, "--cfg miri").is_empty());
    let broken = program.replace(r#""a" ;"#, r#""a" { $2; } ;"#);
    assert_eq!(errors("forbidding", &broken, "--cfg miri").len(), 1);
}

#[test]
fn a_backtrace_names_the_rule_of_an_action() {
    let directory = user_crate("panicking");
    let program = r#"lr_runtime::grammar! {
            struct Panics;
            %lexer {}
            start : quotient | r#type | list<"e"> ;
            quotient : "a" { panic!() } | "b" { panic!() } "c" ;
            r#type : ("d" { panic!() })+ ;
            list<X> : X { panic!() } ;
        }
        fn main() { let _ = Panics::parse(&std::env::args().nth(1).unwrap()); }"#;
    fs::write(directory.join("src/main.rs"), program).unwrap();
    for (text, rule) in [
        ("a", "quotient"),
        ("bc", "quotient"),
        ("d", "type"),
        ("e", "list"),
    ] {
        let mut command = cargo(&directory, &format!("run --quiet -- {text}"));
        let output = command.env("RUST_BACKTRACE", "1").output().unwrap();
        let backtrace = String::from_utf8_lossy(&output.stderr);
        assert!(
            backtrace.contains(&format!("::__rule_{rule}_")),
            "{backtrace}"
        );
    }
}

/// The macro turns `$1` into a path where it can, but these places accept only an identifier.
#[test]
fn a_dollar_variable_may_be_rebound_or_given_to_any_macro() {
    macro_rules! sum {
        ($first:ident, ($second:tt)) => {
            $first + $second
        };
    }
    lr_runtime::grammar! {
        struct Names;
        %token u8 { N(u8) = n }
        s -> Vec<u8> : N N {
            let ($1, mut $2) = ($1 + 1, $2);
            $2 += 1;
            $$ = vec![sum!($1, ($2)), (|$1: u8| $1 | $2)(8)];
            for $1 in [$2] { $$.push($1); }
            match Some($1) { Some($2) if $2 > 0 => $$.push($2), _ => {} }
        } ;
    }
    assert_eq!(Names::parse([1, 2]), Ok(vec![5, 11, 3, 2]));
}
