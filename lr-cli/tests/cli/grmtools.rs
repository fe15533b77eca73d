//! Imports grmtools grammars, then compiles the modules with rustc and runs them.

use crate::support::{lr, lr_beside, module, run};
use lr_testing::assert_has;

pub const GRAMMAR: &str = r#"%grmtools{yacckind: Grmtools}
%start All
%token NUM
%epp NUM "a number"
%left '-'
%right NEG
%avoid_insert "NUM" NEG "let"
%expect-unused Stray "STRAY"
%parse-param scale: i64
%%
// The items.
Item -> String:
      "let" 'NAME' { format!("$${}", $lexer.span_str($2.unwrap().span())) }
    | Sum { ($1 * scale).to_string() }
    | '"' Letters '"' { let _: () = $2; $lexer.span_str($span).into() }
    ;
All -> Vec<String>: %empty { Vec::new() } | All Item ';' { let mut all = $1; all.push($2); all } ;
Letters -> (): { } | Letters "LETTER" { } ;
Sum -> i64:
      Sum '-' Sum { $1 - $3 }
    | '-' Sum %prec NEG { -$2 }
    | NUM { $1.map_or(MISSING, |it| $lexer.span_str(it.span()).parse().unwrap()) }
    ;
Stray -> (): "STRAY" { } ;
%%
const MISSING: i64 = 100;
"#;

pub const LEXER: &str = r#"%x TEXT
%%
let "let"
0[0-9]* "STRAY"
[0-9]+ "NUM"
[a-z]+ "NAME"
\- "-"
; ";"
//.*?$ ;
[ \n]* ;
<INITIAL>" <TEXT>'"'
<TEXT>" <INITIAL>'"'
<TEXT>. "LETTER"
"#;

#[test]
fn imported_grammars_compile_and_run() {
    let with_lexer = module("text", lr_beside("import --lexer text", GRAMMAR, LEXER));
    assert_has(&with_lexer, "    // The items.\n    Item -> String\n");
    assert_has(&with_lexer, "    %avoid_insert NUM \"let\";\n");
    let own_tokens = "%actiontype &'static str\n%%\n\
        error: 'YES' { let s: &'static str = \"}\"; s } | 'NO' '!' { \"no\" } ;";
    let tree = "%grmtools{yacckind: Original(GenericParseTree)}\n%%\nList: | List 'NAME' ;";
    let modules = [
        with_lexer,
        module("tokens", lr("import", own_tokens)),
        module(
            "tree",
            lr_beside("import --lexer text", tree, "%%\n\\w+ 'NAME'\n\\  ;\n"),
        ),
    ];
    let main = r#"fn main() {
        let parse = |text: &str| {
            let context = &mut text::Context { text: text.into(), scale: 2 };
            let repaired = text::GParser::parser(context).repair(text);
            (repaired.value.unwrap().join(" "), repaired.errors.len())
        };
        assert_eq!(parse("let lets; // 1;\n-5 - 2 - 1; \"a\n;\";"), ("$lets -16 \"a\n;\"".into(), 0));
        // Because of `%avoid_insert`, a number is inserted only where no other repair would do.
        assert_eq!(parse("1; 2; 3 - ; 4; 5;"), ("2 4 -2 10".into(), 1));
        assert_eq!(parse("1; 2; 3 - ;"), ("2 4 -194".into(), 1));
        assert_eq!(parse("01;").1, 1);
        assert_eq!(tokens::GParser::parse([tokens::Token::NO, tokens::Token::Bang]), Ok("no"));
        assert_eq!(tokens::GParser::parse([tokens::Token::YES]), Ok("}"));
        assert_eq!(tree::GParser::tree("a b").to_string(), "(List (List (List) Name) Name)");
    }"#;
    run(
        "grmtools",
        &["#![deny(warnings)]\n", &modules.concat(), main].concat(),
    );
}

#[test]
fn anchors_and_word_boundaries_keep_their_meaning() {
    let grammar = "%grmtools{yacckind: Original(GenericParseTree)}\n%%\n\
        All: 'IF' 'NAME' 'LAST' 'NAME' 'NOTE' 'NOTE' ;";
    let lexer = "%%\n\\bif\\b 'IF'\n[a-z]$ 'LAST'\n^[a-z] 'NAME'\n#[a-z]*(;|$) 'NOTE'\n[ \\n]+ ;\n";
    let imported = lr_beside("import --lexer text", grammar, lexer);
    assert_eq!(imported.status, 0, "{}", imported.stderr);
    let status = |text| lr_beside("parse text", &imported.stdout, text).status;
    assert_eq!(status("if ab\nx #a;#b"), 0);
    assert_eq!(status("ifa b\nx #a;#b"), 1);
    assert_eq!(status("if ab x #a;#b"), 1);
    assert_eq!(status("if ab\nx #a #b"), 1);
}

#[test]
fn what_would_change_the_language_is_an_error_in_its_own_file() {
    let cases = [
        (
            LEXER.replace("let \"let\"\n", ""),
            "g:13:7",
            "makes the token \"let\"",
        ),
        (
            LEXER.replace("<TEXT>'", "<+TEXT>'"),
            "text:12:1",
            "empties the stack",
        ),
        (
            LEXER.replace("[a-z]+", r"[a-z]+\bx"),
            "text:6:1",
            "look-around",
        ),
        (
            LEXER.replace("%x TEXT", ""),
            "text:11:1",
            "unknown start state",
        ),
    ];
    for (lexer, place, wanted) in cases {
        let output = lr_beside("import --lexer text", GRAMMAR, lexer);
        assert_eq!(output.status, 1);
        assert_has(&output.stderr, place);
        assert_has(&output.stderr, wanted);
    }
}
