//! `%lexer`: values, errors, modes, and what it must work with.

use lr_runtime::{Error, ErrorKind, Lexed, Start, grammar};
use std::collections::HashMap;
use std::str::FromStr;

#[derive(Debug, PartialEq)]
struct Even(u8);

impl FromStr for Even {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text[1..]
            .parse()
            .ok()
            .filter(|it| it % 2 == 0)
            .map(Self)
            .ok_or(())
    }
}

grammar! {
    struct Values;
    %lexer {
        %skip r"[ \n]+",
        %skip Comment "a comment" = r"/\*(?s:.)*?\*/",
        %skip r"\(\*(?s:.)*?\*\)",
        Number(u8) "a number" = "[0-9]+",
        Number = t @ "0x[0-9a-f]+" => u8::from_str_radix(&t[2..], 16)?,
        Even(Even) = "#[0-9]+",
        Symbol(u8) "a symbol" = name @ r"\p{Greek}+" => {
            let next = symbols.len() as u8;
            *symbols.entry(name.into()).or_insert(next)
        },
        Dozen(u8) "dozen" => 12,
        And "&&",
    }
    %context symbols: HashMap<String, u8>;
    all -> Vec<(u8, usize, usize)> : separated<item, And> ;
    item -> (u8, usize, usize) : value { ($1, @1.start, @1.end) } ;
    value -> u8 : Number | Symbol | "dozen" | Even { $1.0 } ;
}

fn values(text: &str) -> Result<Vec<(u8, usize, usize)>, Error> {
    Values::parse(text, &mut HashMap::new())
}

#[track_caller]
fn assert_fails(text: &str, kind: ErrorKind, place: &str, message: &str) {
    let error = values(text).unwrap_err();
    let found = &text[std::ops::Range::from(error.span())];
    assert_eq!(
        (*error.kind(), found, error.to_string().as_str()),
        (kind, place, message)
    );
    let recovered = Values::parser(&mut HashMap::new()).recover(text);
    assert_eq!(recovered.errors[0], error);
}

#[test]
fn values_are_made_in_each_way_and_spans_count_bytes() {
    let text = "\u{feff}7&&0x1f /* a */ &&αβ/* b */&&γ&&αβ&&dozen\r\n&&#4";
    let wanted = [
        (7, 3, 4),
        (31, 6, 10),
        (0, 21, 25),
        (1, 34, 36),
        (0, 38, 42),
        (12, 44, 49),
        (4, 53, 55),
    ];
    assert_eq!(values(text).unwrap(), wanted);
}

#[test]
fn each_error_names_its_token_and_its_cause() {
    use ErrorKind::{BadToken, Syntax};
    let too_large = "cannot read a number: number too large to fit in target type";
    assert_fails("1 && 256", BadToken, "256", too_large);
    assert_fails("0x100", BadToken, "0x100", too_large);
    assert_fails("#3", BadToken, "#3", "cannot read `Even`: it is not valid");
    assert_fails("1 &", BadToken, "&", "`&&` is unfinished");
    assert_fails("1 /* é", BadToken, "/* é", "a comment is unfinished");
    assert_fails(
        "1 (* é",
        BadToken,
        "(* é",
        "what begins with `(* é` is unfinished",
    );
    assert_fails(
        "1 2",
        Syntax,
        "2",
        "expected `&&` or end of input, found a number",
    );
    // The first byte of this Coptic letter is that of Greek ones too.
    assert_fails(
        "αϣ\t 1",
        Syntax,
        "ϣ\t",
        "expected `&&` or end of input, found `ϣ\\t`",
    );
    let error = values("1 && ").unwrap_err();
    assert_eq!(error.expected(), ["a number", "Even", "a symbol", "dozen"]);
    assert_eq!(
        (error.found(), error.span().start),
        (Some("end of input"), 4)
    );
}

fn raw(open: &str, rest: &str) -> Option<usize> {
    let close = format!("\"{}", &open[1..open.len() - 1]);
    Some(rest.find(&close)? + close.len())
}

grammar! {
    struct Modes<'src>;
    %lexer {
        %skip " +",
        %skip "<!" %push Comment,
        %skip ";" %push Line,
        Name(&'src str) = "[a-z]+",
        Raw(&'src str) "a raw string" = r#"R#*""# %scan raw,
        Half(&'src str) = "½" %scan |_, _| Some(1),
        "[" %push Items,
        "]" %pop,
    }
    %lexer Items { %skip ",", Name, "[" %push Items, "]" %pop, "|" %pop %push Main }
    %lexer Comment { %skip "<!" %push Comment, %skip "!>" %pop, %skip "(?s:.)" }
    %lexer Line { %skip ".+", %skip "\n" %pop }
    all -> String : item* { $1.join(" ") } ;
    item -> String : (Name | Raw | Half) { $1.into() } | "[" all "]" { format!("({})", $2) } | "|" { "|".into() } ;
}

#[test]
fn modes_nest_and_share_tokens() {
    let parse = |text| Modes::parse(text).unwrap_or_else(|error| error.to_string());
    assert_eq!(
        parse("a [b,[c],d|e f] <! x <! y !> ] !> g ; h\ni ; j"),
        "a (b (c) d | e f) g i"
    );
    assert!(parse("[a b]").ends_with("found ` `"));
    assert!(parse("a,b").ends_with("found `,`"));
    assert_eq!(
        parse("a <! <! !>"),
        "what begins with `<! <! !>` is unfinished"
    );
    assert_eq!(parse(r##"R#"a"b"# c"##), r##"R#"a"b"# c"##);
    assert_eq!(parse(r##"R#"a"b"##), "a raw string is unfinished");
    assert_eq!(parse("½x"), "½x");
    for text in ["½", "½é"] {
        assert!(parse(text).starts_with("the `%scan` of `Half` gave a length"));
    }
}

macro_rules! contextual {
    ($($name:ident $algorithm:ident)*) => {$(
        grammar! {
            struct $name<'src>;
            %algorithm $algorithm;
            %lexer { %skip " +", Name(&'src str) = "[a-zé]+", Path(&'src str) = "[a-z/]+", Glob(&'src str) = "[a-z/*]+" }
            %contextual Path Glob "é" ">>";
            %ignore_case;
            line -> String
                : "cd" "=" path=Path { format!("path {path}") }
                | "ls" glob=Glob { format!("glob {glob}") }
                | a=Name "é" b=Name { format!("{a} is {b}") }
                | a=Name ">>" "<" "<" b=Name ">" ">" { format!("{a} to {b}") }
                ;
        }
    )*};
}
contextual!(Lalr lalr Slr slr Canonical lr1 Further lr2);

fn parse_with<'src, G>(parser: lr_runtime::TextParser<G>, text: &'src str) -> Option<String>
where
    G: Lexed<'src> + Start<Output = String>,
{
    parser.parse(text).ok()
}

#[test]
fn a_contextual_token_counts_only_where_it_can_be_shifted() {
    let cases = [
        ("CD = ls", Some("path ls")),
        ("ls a/*", Some("glob a/*")),
        ("cd = a/*", None),
        ("é É é", Some("é is é")),
        ("a >> <<b>>", Some("a to b")),
    ];
    for (text, wanted) in cases {
        assert_eq!(parse_with(Lalr::parser(), text).as_deref(), wanted);
        assert_eq!(parse_with(Slr::parser(), text).as_deref(), wanted);
        assert_eq!(parse_with(Canonical::parser(), text).as_deref(), wanted);
        assert_eq!(parse_with(Further::parser(), text).as_deref(), wanted);
    }
}

#[test]
fn context_is_exact_under_merged_states_and_further_lookahead() {
    grammar! {
        struct Merged;
        %lexer { Low = "[a-m]", Any = "[a-z]" }
        %contextual Low Any;
        s -> u8 : "(" one Low { 1 } | "[" one Any { 2 } ;
        one : "1" "1"? ;
    }
    assert_eq!([Merged::parse("(1a"), Merged::parse("[1a")], [Ok(1), Ok(2)]);

    grammar! {
        struct Rules;
        %algorithm lr2;
        %lexer { %skip " ", Name = "[a-z]+" }
        %contextual "is";
        rules -> Vec<usize> : rule+ ;
        rule -> usize : Name "is" Name* { $3.len() } ;
    }
    assert_eq!(Rules::parse("is is is a is b c"), Ok(vec![1, 2]));
    assert_eq!(
        Rules::parse("a is b ?").unwrap_err().expected(),
        ["Name", "is", "end of input"]
    );
}

#[test]
fn fallbacks_traces_starts_and_failing_actions_work() {
    grammar! {
        struct Let<'src, T: FromStr>;
        %lexer { %skip " ", Name(&'src str) = "[a-z]+", Number(T) = "[0-9]+" }
        %fallback Name "let";
        %trace;
        %error &'static str;
        %start binding name;
        binding -> (&'src str, T) : "let" name "=" Number { ($2, $4) } ;
        name -> &'src str : Name { if $1 == "no" { return Err("refused") } $1 } ;
    }
    assert_eq!(Let::parse("let let = 3"), Ok(("let", 3u64)));
    assert_eq!(Let::<u8>::parse_name("let"), Ok("let"));
    assert_eq!(
        Let::<u8>::parse("let no = 3").unwrap_err().to_string(),
        "refused"
    );
    let mut shifted = Vec::new();
    let parser = Let::<u8>::parser().trace(|step| {
        if let lr_runtime::Step::Shift { token, .. } = step {
            shifted.push(token);
        }
    });
    assert_eq!(parser.parse("let let = 1"), Ok(("let", 1)));
    assert_eq!(shifted, ["let", "Name", "=", "Number"]);
}

/// In quadratic time, each of these would take hours.
#[test]
#[ignore = "slow: its input is long enough to expose quadratic time"]
fn backing_up_takes_linear_time() {
    grammar! {
        #[allow(deprecated, reason = "`Regex` is meant to be greedy")]
        struct Munch;
        %lexer { Long = "a+b", %skip r"/\*(?s:.)*?\*/", Regex = "%[% =]*%", %skip " " }
        %contextual Regex;
        count -> usize : { 0 } | count ("a" | "/" | "*" | "%" | Long | "=" Regex) { $1 + 1 } ;
    }
    for (piece, tokens) in [("a", 1), ("/* ", 2), ("% ", 1)] {
        let text = piece.repeat(200_000);
        assert_eq!(Munch::parse(&text), Ok(200_000 * tokens));
        assert_eq!(Munch::parser().repair(&text).value, Some(200_000 * tokens));
    }
    // What the lexer remembered while `Regex` could not be shifted must not keep it from matching.
    let half = "% ".repeat(100);
    assert_eq!(Munch::parse(&format!("{half}={half}")), Ok(101));
}

#[test]
fn the_longest_choice_wins_beside_a_lazy_one() {
    grammar! {
        struct Strings<'src>;
        %lexer { %skip " ", Text(&'src str) = r"'[^']*'|'{3}(?s:.)*?'{3}|[0-9]+|[0-9]+\.[0-9]+" }
        all -> Vec<&'src str> : Text* ;
    }
    let texts = ["'''a'b'''", "''", "1.5", "'''c'''"];
    assert_eq!(Strings::parse(&texts.join(" ")).unwrap(), texts);
}

#[test]
fn a_line_break_inside_a_token_or_a_comment_ends_no_line() {
    grammar! {
        struct Lines;
        %lexer { %skip " +", %skip r"\\\n", %skip r"/\*" %push Comment, "<" %push Quoted }
        %lexer Quoted { Letter = "[^>]", ">" %pop }
        %lexer Comment { %skip r"[^*]*\*/" %pop, %skip r"[^*]*\*" }
        %indent Newline Indent Dedent;
        line : ("a" | "<" Letter* ">")+ Newline ;
    }
    for ending in ["\n", "\r\n"] {
        let text = "a \\\n a <b\nc> /* d\n  e */ a\n".replace('\n', ending);
        assert_eq!(Lines::parse(&text), Ok(()));
    }
}
