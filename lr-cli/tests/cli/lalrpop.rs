//! Imports LALRPOP grammars, then compiles the modules with rustc and runs them.
//! `benches/ports/run` does the same with published crates, and compares them with LALRPOP's own
//! parsers.

use crate::support::{lr, lr_beside, module, run};
use lr_testing::assert_has;

pub const VALUES: &str = include_str!("../imports/values.lalrpop");
const TOKENS: &str = include_str!("../imports/tokens.lalrpop");
const TIES: &str = include_str!("../imports/ties.lalrpop");

#[test]
fn imported_grammars_compile_and_give_lalrpops_values() {
    let grammars = [("values", VALUES), ("tokens", TOKENS), ("ties", TIES)];
    let modules = grammars.map(|(name, text)| module(name, lr("import", text)));
    let main = include_str!("../imports/lalrpop.txt");
    let lints = "#![deny(warnings)]\n#![allow(unexpected_cfgs)]\n";
    run("lalrpop", &[lints, &modules.concat(), main].concat());
}

#[test]
fn the_module_keeps_comments_and_says_how_to_call_it() {
    let values = lr("import", VALUES).stdout;
    for wanted in [
        "// What `<>` and a missing action stand for.\nuse super::Pair;",
        "    /// One of each kind.\n    Item -> String\n",
        "// One for each.\n",
        "//   + GParser::parse_All(input)\n",
        "%error &'static str;",
        "    Nested -> (&'input str, (u8, &'input str)) : Word (Number Word) { ($1, $2) } ;",
    ] {
        assert_has(&values, wanted);
    }
    assert!(!values.contains("%algorithm") && !values.contains("lalrpop_util"));
    assert_has(&lr("import", TIES).stdout, "%algorithm ielr;");
}

#[test]
fn a_conflict_is_explained_at_its_place_in_the_file() {
    let text = "grammar;\npub E: () = {\n    E \"+\" E,\n    \"n\",\n};\n";
    for command in ["check", "import"] {
        let output = lr(command, text);
        assert_eq!(output.status, 1);
        assert_has(&output.stderr, "g:3:5");
        assert_has(&output.stderr, "can be read in two ways");
    }
    assert_has(&lr("report", TIES).stdout, "Lr1");
    assert_eq!(lr("fix", text).status, 2);
}

#[test]
fn anchors_keep_their_meaning() {
    let grammar = r##"grammar;
        match { r"\s*" => { }, r"//[^\n]*(\n|$)" => { }, r"[a-z]+$" => Last } else { _ }
        pub All: usize = <a:r"^[a-z]+"> <b:r"#(a|b$)"> Last? => a.len() + b.len();"##;
    let imported = lr("import", grammar);
    assert_eq!(imported.status, 0, "{}", imported.stderr);
    let status = |text| lr_beside("parse text", &imported.stdout, text).status;
    for text in [" x // y\n#a z", "x #a // y", "x #b"] {
        assert_eq!(status(text), 0, "{text:?}");
    }
    for text in ["x #b z", "x #a z\n"] {
        assert_eq!(status(text), 1, "{text:?}");
    }
}

#[test]
fn mistakes_are_errors_at_their_cause() {
    let deep = format!("pub A = {}\"a\"{};", "(".repeat(99), ")".repeat(99));
    let doubling: String = (0..60)
        .map(|n| format!("pub A{n} = (A{0} A{0});", n + 1))
        .collect();
    let cases = [
        ("A = \"a\";", "no rule of this grammar is `pub`"),
        ("pub Abc = Abd;", "did you mean `Abc`?"),
        ("pub A = \"a\" => 1;", "write `A: Type`"),
        ("pub A: u8 = \"a\" => f(1];", "this `(` is never closed"),
        ("pub A = B; B<T> = T;", "`B` takes 1 argument"),
        ("pub A = r\"a\\Bb\";", "look-around"),
        ("pub A = \"a;", "never closed"),
        (&deep, "nested more than 32 deep"),
        (&(doubling + "A60 = \"a\";"), "cannot be inferred"),
    ];
    for (rules, wanted) in cases {
        let output = lr("import", format!("grammar;\n{rules}"));
        assert_eq!(output.status, 1, "{rules}");
        assert_has(&output.stderr, wanted);
    }
}
