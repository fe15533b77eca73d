//! Follows each kind of `help:` message literally, and checks that the grammar then has no errors
//! or warnings.

use lr_testing::{assert_has, lr};

const TOKENS: &str = r#"%token T { A, B, C, N(u8), If "if", Else "else", Plus "+", Star "*" }"#;

fn rust(rules: &str) -> String {
    format!("grammar! {{ struct G; {TOKENS} {rules} }}")
}

/// Asserts that `lr check` prints `words`, and that it prints nothing once the replacements, which
/// carry out that advice, are made.
#[track_caller]
fn follow_in(text: &str, words: &str, replacements: &[(&str, &str)]) {
    assert_has(&lr("check", text).stderr, words);
    let mut text = text.to_string();
    for (old, new) in replacements {
        assert_has(&text, old);
        text = text.replacen(old, new, 1);
    }
    let followed = lr("check", &text);
    assert_eq!(
        (followed.status, followed.stderr.as_str()),
        (0, ""),
        "{text}"
    );
}

#[track_caller]
fn follow(rules: &str, words: &str, replacements: &[(&str, &str)]) {
    follow_in(&rust(rules), words, replacements);
}

const DANGLING: &str = r#"s : "if" s | "if" s "else" s | A ;"#;

#[test]
fn precedence() {
    let levels = r#"%left "+"; %left "*"; e :"#;
    follow(
        r#"e : e "+" e | e "*" e | A ;"#,
        "declare (later lines bind tighter):\n      %left \"+\";\n      %left \"*\";",
        &[("e :", levels)],
    );
    follow(
        r#"%left "*"; e : e "+" e | e "*" e | A ;"#,
        "change the levels to (later lines bind tighter):\n      %left \"+\";\n      %left \"*\";",
        &[(r#"%left "*"; e :"#, levels)],
    );
    follow(
        DANGLING,
        "add `%prec NoElse` to `s : \"if\" s`,\n    and declare (later lines bind tighter):\n      \
         %precedence NoElse;\n      %precedence \"else\";",
        &[
            ("s |", "s %prec NoElse |"),
            ("s :", r#"%precedence NoElse; %precedence "else"; s :"#),
        ],
    );
}

#[test]
fn shift() {
    let words = r#"add `%shift "else"` to `s : "if" s`"#;
    follow(DANGLING, words, &[("s |", r#"s %shift "else" |"#)]);
    follow(
        r#"s : "if" s %shift B | "if" s "else" s | "if" s B | A ;"#,
        r#"add `"else"` to the `%shift` of"#,
        &[("%shift B", r#"%shift B "else""#)],
    );
}

#[test]
fn inlining() {
    let rules = "s : x A B | A C ; x : %empty | C ;";
    follow(rules, "write `%inline x` where", &[("x :", "%inline x :")]);
    follow_in(
        "%token A B C\n%%\ns : x A B | A C ; x : | C ;",
        "delete `x`, and write out its alternatives at each use",
        &[("x A B", "A B | C A B"), ("x : | C ;", "")],
    );
}

#[test]
fn algorithms() {
    let merged = "s : A x A | A y B | B x B | B y A ; x : C ; y : C ;";
    let ielr = "%algorithm ielr; s :";
    follow(merged, "declare `%algorithm ielr;`", &[("s :", ielr)]);
    follow(
        &format!("%algorithm lalr; {merged}"),
        "change the algorithm to `%algorithm ielr;`",
        &[("lalr", "ielr")],
    );
    follow_in(
        &format!("%token A B C\n%%\n{merged}"),
        "declare `%define lr.type ielr`",
        &[("%%", "%define lr.type ielr\n%%")],
    );
    follow(
        "s : r+ ; r : A B A* ;",
        "declare `%algorithm lr2;`",
        &[("s :", "%algorithm lr2; s :")],
    );
}

#[test]
fn rewrites() {
    follow(
        "s : A { f() } B* C | A B* A ;",
        "move the action in `s : A { .. } B* C` 1 symbol later",
        &[("{ f() } B* C", "B* { f() } C")],
    );
    follow(
        "s : C A* A* C ;",
        "write one list, `A*`, in place of `A* A*`",
        &[("A* A*", "A*")],
    );
    follow(
        "s : x B | A* C ; x : %empty | x A ;",
        "write `A*` in place of `x`",
        &[("x B", "A* B"), ("x : %empty | x A ;", "")],
    );
    follow(
        "s : A B | C | A B ;",
        "delete `s : A B` once",
        &[("| A B ", "")],
    );
    follow(
        "s : x | y ; x : A B ; y : A B ;",
        "use one rule for `x` and `y`, with each of their alternatives once",
        &[("x | y", "x"), ("y : A B ;", "")],
    );
}

#[test]
fn accepting() {
    follow(
        "s : A | A s A ;",
        "with `%expect 1;`",
        &[("s :", "%expect 1; s :")],
    );
    follow(
        "s : A | A s A | B x | B y | N y ; x : C ; y : C ;",
        "with `%expect 1;` and `%expect-rr 2;`",
        &[("s :", "%expect 1; %expect-rr 2; s :")],
    );
    let miscounted = format!("%expect 2; {DANGLING}");
    follow(
        &miscounted,
        "write `%expect 1;`",
        &[("%expect 2", "%expect 1")],
    );
    follow("%expect 2; s : A ;", "remove it", &[("%expect 2;", "")]);
}

#[test]
fn names() {
    follow(
        "s : item ; itme : A ;",
        "did you mean `itme`?",
        &[("item", "itme")],
    );
    follow(
        "s : Missing ;",
        "declare it in `%token`",
        &[("{ A,", "{ Missing, A,")],
    );
    follow(
        r#"s : "while" ;"#,
        "give a token this alias",
        &[("A,", r#"A "while","#)],
    );
    follow_in(
        r#"grammar! { struct G; s : "+" ; }"#,
        r#"`%token Token { Plus "+" }`"#,
        &[("s :", r#"%token Token { Plus "+" } s :"#)],
    );
}

#[test]
fn values() {
    follow(
        "s : N { $$ = $1 } ;",
        "declare one with `-> Type`",
        &[("s :", "s -> u8 :")],
    );
    follow(
        "s -> u8 : A ;",
        "add an action that makes one",
        &[("A ;", "A { 1 } ;")],
    );
    follow(
        "s -> u8 : A { $1 } ;",
        "declared `Name(Type)`",
        &[("A,", "A(u8),")],
    );
    follow(
        "s -> u8 : (N | x) { f($1) } ; x -> char : A { 'a' } ;",
        "give each choice an action",
        &[("(N | x) { f($1) } ;", "(N { $1 } | x { 0 }) { f($1) } ;")],
    );
}

#[test]
fn recursion() {
    follow(
        "s : A s ;",
        "add an alternative that does not lead back",
        &[("A s", "A s | B")],
    );
    follow(
        "s : x | A ; x : s ;",
        "make it take a token",
        &[(": x", ": B x")],
    );
    follow(
        "s : x s B | A ; x : %empty ;",
        "remove `x`, which takes no token, from the front",
        &[("x s", "s"), ("x : %empty ;", "")],
    );
    let hidden = rust("s : x s B | A ; x : %empty | C ;");
    let words = "once with a non-empty `x` and once without it; an ambiguity between those two";
    assert_has(&lr("check", hidden).stderr, words);
    let followed = lr("check", rust("s : C s B | s B | A ;"));
    assert_has(&followed.stderr, "the grammar is ambiguous");
}

#[test]
fn fallbacks() {
    let text = |tokens| {
        format!("grammar! {{ struct G; %token T {{ {tokens} }} %fallback Name If; s : If Name ; }}")
    };
    let name = "Name(u8) = T::Word(text) => text";
    follow_in(
        &text(format!("{name}, If = T::Word(0)")),
        "declare `If` before `Name`",
        &[
            (", If = T::Word(0)", ""),
            ("Name(u8)", "If = T::Word(0), Name(u8)"),
        ],
    );
    follow_in(
        &text(format!("{name}, If = T::Keyword(0)")),
        "declare `If` first, and add it to that pattern",
        &[
            (", If = T::Keyword(0)", ""),
            (
                "Name(u8) = T::Word(text)",
                "If = T::Keyword(0), Name(u8) = T::Word(text) | T::Keyword(text)",
            ),
        ],
    );
}
