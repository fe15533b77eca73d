//! Every pair of features works together, or is refused with one error.
//!
//! Each feature adds its declarations and its alternatives of `item` to a grammar that sums items.

use crate::common_mistakes::check;
use crate::support::{in_user_crate, run, user_crate};
use regex::Regex;
use std::collections::BTreeSet;

/// A feature is its name, what it adds to the grammar, a text that uses it and has the value 1, and
/// its entries in `%lexer` if it needs one.
type Feature = (
    &'static str,
    &'static str,
    &'static str,
    Option<&'static str>,
);

#[rustfmt::skip]
const FEATURES: &[Feature] = &[
    ("lexer", "", "1;", Some("")),
    ("modes", r#"%lexer Inner { Quoted = r"[0-9]", "]" %pop } item : "[" Quoted "]" { 1 } ;"#, "[7]", Some(r#""[" %push Inner,"#)),
    ("scan", "item : Long { 1 } ;", "L;;", Some(r#"Long = "L" %scan |_, _| Some(2),"#)),
    ("trailing", r#"item : Ahead "~" { 1 } | "A" { 0 } ;"#, "AA~", Some(r#"Ahead = "A(?=~)" %priority 1,"#)),
    ("anchors", r#"item : First ";" { 2 } | Rule { 9 } | "_" { 1 } ;"#, "_", Some(r#"First = "^2" %priority 1, Rule = "(?m)^_+$" %priority 1,"#)),
    ("guard", r#"%lexer Fence { Bar = r"\|", End = r"\|+" %guard |it, _, opener| it.len() == opener.len() %pop } item : Begin Bar* End { 1 } ;"#, "&&||", Some(r#"Begin = "&+" %push Fence,"#)),
    ("contextual", r#"%contextual ">>"; item : ">>" { 0 } | "<" ">" ">" { 1 } ;"#, "<>>>>", Some("")),
    ("case", r#"%ignore_case; item : "up" { 1 } ;"#, "Up", Some("")),
    ("bytes", "%bytes; item : Raw { 1 } ;", "é", Some(r#"Raw = r"(?-u)[\x80-\xff]{2}","#)),
    ("indent", r#"%indent Nl In De; item : Nl { 0 } | ":" Nl In items De { $4 } ;"#, ":\n 1;\n", Some("")),
    ("ielr", "%algorithm ielr;", "1;", None),
    ("lr2", r#"%algorithm lr2; item : p "y" "u" { 1 } | q "y" "z" { 1 } ; p : "x" ; q : "x" ;"#, "xyz", None),
    ("glr", r#"%algorithm glr; item : p "y"* ";" %dprec 1 { 5 } | q "y"* ";" %dprec 2 { 1 } ; p : "x" ; q : "x" ;"#, "xyyy;", None),
    ("merge", r#"%algorithm glr; %merge sum |a, b| { a + b } item : sum ";" { $1 - 1 } ; sum -> u32 : sum "+" sum { $1 * $3 } | "n" { 1 } ;"#, "n+n+n;", None),
    ("tree", r#"%tree Kind; item : "t" field=Digit %node Marked ;"#, "t1", None),
    ("trace", "%trace;", "1;", None),
    ("context", r#"%context count: u32; item : "c" { *count += 1; } "c" { (*count).min(1) } ;"#, "cc", None),
    ("failure", r#"%error String; item : "f" Digit { u32::checked_div(1, $2).ok_or("zero")? } ;"#, "f1", None),
    ("position", "%position u16;", "1;", None),
    ("spans", r#"item : "s" "s" { (@$.end - @1.start) as u32 - 1 } ;"#, "ss", None),
    ("bounds", r#"item : "b" l=@L "b" r=@R { (r - l) as u32 } ;"#, "bb", None),
    ("fallback", r#"%fallback Word "k"; item : "k" Word { 1 } ;"#, "kk", None),
    ("error", r#"item : "(" Digit ")" | "(" error ")" %errok { 0 } ;"#, "(1)", None),
    ("resync", r#"%resync; item : "{" Digit "}" | "{" error "}" { 0 } ;"#, "{1}", None),
    ("recover", "%recover item { 0 }", "1;", None),
    ("insert", "%insert Digit { 0 }", "1;", None),
    ("avoid", r#"%avoid_insert Digit ";";"#, "1;", None),
    ("message", r#"item : "!" %message("one more") "!" %message("a third" on Digit) "!" { 1 } ;"#, "!!!", None),
    ("end", "", "1;", None),
    ("starts", "%start all item;", "1;", None),
    ("precedence", r#"%left "-"; item : "=" rest ; rest -> u32 : rest "-" rest { $1 - $3 } | "o" { 1 } | "v" { 3 } ;"#, "=v-o-o", None),
    ("parameters", r#"item : "m" pick<yes> ; pick<P> -> u32 : "i" %if P == no { 0 } | "i" %if P == yes { 1 } ;"#, "mi", None),
    ("groups", r#"item : "g" list=(d=Digit { d + 1 })+ "g" { list[1] } ;"#, "g50g", None),
    ("cfg", r#"item : #[cfg(false)] "h" { missing() } | #[cfg(true)] "h" { 1 } ;"#, "h", None),
];

/// What the error says if the two features cannot be combined.
fn refusal(pair: [&Feature; 2]) -> Option<&'static str> {
    let has = |name| pair.iter().any(|it| it.0 == name);
    let looks_ahead = has("lr2") || has("glr") || has("merge");
    if has("position") && (has("tree") || pair.iter().any(|it| it.3.is_some())) {
        Some("%position")
    } else {
        (has("end") && looks_ahead).then_some("cannot be combined")
    }
}

/// The grammar that has both features, written on one line.
fn grammar(pair: [&Feature; 2]) -> String {
    let end = if pair.iter().any(|it| it.0 == "end") {
        "%end"
    } else {
        ""
    };
    let rules = format!(
        r#"all -> u32 : items {end} ; items -> u32 : item | items item {{ $1 + $2 }} ;
        item -> u32 : Digit ";" | Word ";" {{ 0 }} ; {} {}"#,
        pair[0].1, pair[1].1
    );
    let tokens = match pair.map(|it| it.3) {
        [None, None] => {
            let literal = Regex::new(r#" "(.)""#).unwrap();
            let literals = literal
                .captures_iter(&rules)
                .map(|it| format!("{} = '{}',", &it[0], &it[1]));
            format!(
                "%token char {{ {} Digit(u32) = c @ '0'..='9' => c as u32 - 48, Word = 'k' | 'w' }}",
                String::from_iter(BTreeSet::from_iter(literals))
            )
        }
        entries => format!(
            r#"%lexer {{ %skip " ", {} Digit(u32) = "[0-9]", Word = "[kw]" }}"#,
            String::from_iter(entries.into_iter().flatten())
        ),
    };
    format!("lr_runtime::grammar! {{ #[allow(deprecated)] struct G; {tokens} {rules} }}")
        .replace('\n', " ")
}

/// A module whose `check` parses a text, and repairs it with one token too many.
fn module(pair: [&Feature; 2]) -> String {
    let has = |name| pair.iter().any(|it| it.0 == name);
    let text = format!("2;{0}{1}{0}w;", pair[0].2, pair[1].2);
    let input = match pair.map(|it| it.3) {
        [None, None] if has("position") => "text.chars().zip((0u16..).map(|it| it..it + 1))",
        [None, None] => "text.chars()",
        _ if has("bytes") => "text.as_bytes()",
        _ => "text",
    };
    let context = if has("context") { "&mut 0" } else { "" };
    let mut more = String::new();
    if has("tree") {
        // A tree runs no `%merge`, so each of the two uses of that feature is an ambiguity.
        let ambiguities = if has("merge") { 2 } else { 0 };
        more += &format!(
            "let tree = G::tree({input}); assert_eq!(tree.errors().len(), errors + {ambiguities});
             assert_eq!(tree.root().range(), 0..text.len());"
        );
    }
    let trace = if has("trace") { ".trace(drop)" } else { "" };
    format!(
        r#"mod {}_{} {{ {}
        pub fn check() {{
            let valid = {text:?};
            for (text, errors) in [(valid, 0), (&valid.replacen(';', ";;", 1), 1)] {{
                let parsed = G::parser({context}){trace}.parse({input}).ok();
                assert_eq!(parsed, (errors == 0).then_some(5), "{{}}", module_path!());
                let repaired = G::parser({context}){trace}.repair({input});
                assert_eq!((repaired.value.is_some(), repaired.errors.len()), (true, errors), "{{}}", module_path!());
                assert!(errors > 0 || repaired.value == parsed);
                {more}
            }}
        }} }}
        "#,
        pair[0].0,
        pair[1].0,
        grammar(pair)
    )
}

/// All pairs of features, except those of two algorithms, since a grammar has only one.
fn pairs() -> impl Iterator<Item = [&'static Feature; 2]> {
    let after = |(at, first)| FEATURES[at + 1..].iter().map(move |second| [first, second]);
    let pairs = FEATURES.iter().enumerate().flat_map(after);
    pairs.filter(|pair| !pair.iter().all(|it| it.1.contains("%algorithm")))
}

#[test]
#[ignore = "compiles over 300 grammars"]
fn most_pairs_work_together() {
    let working: Vec<_> = pairs().filter(|&it| refusal(it).is_none()).collect();
    assert!(working.len() > 300);
    let modules: String = working.iter().map(|&it| module(it)).collect();
    let calls = working
        .iter()
        .map(|[a, b]| format!("{}_{}::check,", a.0, b.0));
    let directory = user_crate("pairs");
    let program = format!(
        "{modules} fn main() {{
            let failures = [{}].map(std::panic::catch_unwind::<fn(), ()>).into_iter().filter(Result::is_err);
            assert_eq!(failures.count(), 0);
        }}",
        String::from_iter(calls)
    );
    std::fs::write(directory.join("src/main.rs"), program).unwrap();
    run(in_user_crate(env!("CARGO"), &directory).args(["run", "--offline"]));
}

#[test]
fn the_others_get_one_error() {
    let program = |pair| {
        let says = refusal(pair)?;
        Some(format!(
            "// says: {says}\n{} // <- here\nfn main() {{}}",
            grammar(pair)
        ))
    };
    check("refused", &Vec::from_iter(pairs().filter_map(program)), 1);
}
