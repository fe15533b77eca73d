//! A common mistake gets one error, which is on its line and says what to write instead.

use crate::support::{in_user_crate, run, shared, user_crate};
use serde_json::Value;
use std::fs;

/// Checks that each program has at most `most` errors, all on lines that are marked `// <- here`,
/// and that the first matches the regex after `// says: `.
pub fn check(name: &str, programs: &[String], most: usize) {
    let directory = user_crate(name);
    for (number, program) in programs.iter().enumerate() {
        fs::write(directory.join(format!("src/bin/p{number}.rs")), program).unwrap();
    }
    let arguments = [
        "check",
        "--offline",
        "--bins",
        "--keep-going",
        "--message-format=json",
    ];
    let output = in_user_crate(env!("CARGO"), &directory)
        .args(arguments)
        .output()
        .unwrap();
    let records = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let records: Vec<_> = records.map(Result::unwrap).collect();
    let mut wrong = String::new();
    for (number, program) in programs.iter().enumerate() {
        let own = records
            .iter()
            .filter(|it| it["target"]["name"] == format!("p{number}"));
        let errors: Vec<_> = own
            .map(|it| &it["message"])
            .filter(|it| it["level"] == "error")
            .collect();
        let is_marked = |error: &&Value| {
            let mut spans = error["spans"].as_array().unwrap().iter();
            let line = spans
                .find(|it| it["is_primary"] == true)
                .and_then(|it| it["line_start"].as_u64());
            line.and_then(|line| program.lines().nth(line as usize - 1))
                .is_some_and(|it| it.contains("<- here"))
        };
        let says = program
            .lines()
            .find_map(|line| line.strip_prefix("// says: "))
            .unwrap();
        let texts: Vec<_> = errors
            .iter()
            .map(|it| it["rendered"].as_str().unwrap())
            .collect();
        let is_told = errors.first().is_some_and(|first| {
            let words = format!(
                "{} {}",
                first["message"].as_str().unwrap(),
                first["children"]
            );
            regex::Regex::new(says).unwrap().is_match(&words)
        });
        if !is_told || errors.len() > most || !errors.iter().all(is_marked) {
            wrong += &format!("{says}\n{}\n", texts.concat());
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
#[ignore = "needs the shared cases"]
fn the_shared_mistakes() {
    let files = fs::read_dir(shared().join("cases/mistakes")).unwrap();
    let programs: Vec<_> = files
        .map(|it| fs::read_to_string(it.unwrap().path()).unwrap())
        .collect();
    assert!(programs.len() >= 18);
    check("mistakes", &programs, 2);
}

/// Each case in `common_mistakes.txt` is a regex for the error, and then the lines that replace the
/// tokens or the rule of a correct grammar.
#[test]
fn the_syntax_of_other_generators() {
    let program = |case: &str| {
        let (says, lines) = case.split_once('\n').unwrap();
        let marked: String = lines
            .lines()
            .map(|line| format!("{line} // <- here\n"))
            .collect();
        let unless = |words: &[&str], text| {
            if words.iter().any(|it| lines.contains(it)) {
                ""
            } else {
                text
            }
        };
        let tokens = unless(
            &["%token ", "%lexer", "grammar"],
            r#"%token Token { Num(i64), Plus "+" }"#,
        );
        let rule = unless(
            &["expr", "Expr"],
            r#"expr -> i64 : expr "+" Num { $1 + $3 } | Num ;"#,
        );
        format!(
            "// says: {says}\nenum Token {{ Num(i64), Plus }}\n\
             lr_runtime::grammar! {{\nstruct Calc;\n{tokens}\n{marked}{rule}\n}}\n\
             fn main() {{ let _: i64 = Calc::parse({}).unwrap(); }}\n",
            if lines.contains("%lexer") {
                "\"1\""
            } else {
                "[Token::Num(1)]"
            }
        )
    };
    let programs: Vec<_> = include_str!("common_mistakes.txt")
        .split("\n\n")
        .map(program)
        .collect();
    check("other_syntax", &programs, 1);
}

#[test]
fn the_generated_docs_show_no_inner_name() {
    let directory = user_crate("documented");
    let library = "pub struct Item;
        lr_runtime::grammar! { pub struct A; %token char { X = 'x' } %context n: u8; s -> Vec<Item> : (t)* ; t -> Item : X { Item } ; }
        lr_runtime::grammar! { pub struct B<'ctx>; %lexer { X(&'ctx str) = \"x\" } %context n: u8; s -> Vec<&'ctx str> : X* ; }";
    fs::write(directory.join("src/lib.rs"), library).unwrap();
    run(in_user_crate(env!("CARGO"), &directory).args(["doc", "--offline", "--no-deps"]));
    for name in ["A", "B"] {
        let page = directory.join(format!("../users/doc/documented/struct.{name}.html"));
        let page = fs::read_to_string(page).unwrap();
        assert!(page.contains("method.parser"));
        assert_eq!(page.split_once("__").map(|(_, rest)| &rest[..20]), None);
    }
}
