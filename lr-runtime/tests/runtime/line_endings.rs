//! Line breaks in patterns: CRLF, and the skips that swallow a token.

use fastrand::Rng;
use lr_cli::interpreter::{load, no_scan};
use lr_generator::Diagnostic;
use lr_runtime::__private::{Tables, Text, Tokenizer};

/// Builds a lexer, and returns it with its warnings. `rest` has the declarations and the rules.
fn compile(entries: &str, rest: &str) -> Option<(&'static Tables, Vec<Diagnostic>)> {
    let mut unit = lr_testing::read(&format!(
        "grammar! {{ struct G; %lexer {{ {entries} }} {rest} }}"
    ));
    let compiled = lr_generator::compile(&unit.ast, &mut unit.diagnostics);
    if unit.diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let tables = load(compiled.encode(Default::default()).unwrap().unwrap());
    Some((tables, unit.diagnostics))
}

/// The number and the text of each token, up to the first that is bad.
fn tokens<'a>(tables: &'static Tables, text: &'a str) -> Vec<(u32, &'a str)> {
    let mut lexer = Tokenizer::new(tables, Text::Str(text), no_scan);
    let (mut state, mut tokens) = (lexer.start(), Vec::new());
    loop {
        let read = lexer.advance(state, &mut |_| true);
        if read.bad_token.is_some() || read.terminal == tables.sizes.unknown() {
            tokens.push((u32::MAX, ""));
            return tokens;
        } else if read.terminal == tables.sizes.end() {
            return tokens;
        }
        tokens.push((read.terminal.0, &text[read.span.range()]));
        state = read.next;
    }
}

fn pattern(rng: &mut Rng, depth: usize) -> String {
    let atoms = [
        "a", "b", " ", r"\n", r"\n", r"[a\n]", r"[ \n]", r"[^a\r]", r"[^\r\n]",
    ];
    let kind = if depth == 0 { 0 } else { rng.usize(..5) };
    let suffix = rng.choice(["*", "+", "?", "{2}", "*?", "+?"]).unwrap();
    let mut inner = || pattern(rng, depth - 1);
    match kind {
        0 => rng.choice(atoms).unwrap().into(),
        1..3 => inner() + &inner(),
        3 => format!("({}|{})", inner(), inner()),
        _ => format!("({}){suffix}", inner()),
    }
}

sampled!(a_text_and_its_crlf_form_have_the_same_tokens, 2_000);
fn a_text_and_its_crlf_form_have_the_same_tokens(sample_count: usize) {
    let rng = &mut Rng::with_seed(1);
    let mut tokens_with_breaks = 0;
    for _ in 0..sample_count {
        let count = rng.usize(1..4);
        let entry = |it| format!(r#"T{it} = r"{}" %priority {},"#, pattern(rng, 3), it + 1);
        let mut entries: String = (0..count).map(entry).collect();
        entries += rng
            .choice([
                "",
                r#"%skip r"[ \n]+""#,
                r#"%skip r"\s+""#,
                r#"%skip "[ab ]""#,
            ])
            .unwrap();
        let rule: String = (0..count).map(|it| format!(" T{it}")).collect();
        let Some((tables, _)) = compile(&entries, &format!("s :{rule};")) else {
            continue;
        };
        for _ in 0..20 {
            let text: String = (0..rng.usize(..10))
                .filter_map(|_| rng.choice(['a', 'b', ' ', '\n']))
                .collect();
            let saved = text.replace('\n', "\r\n");
            let wanted = tokens(tables, &text);
            let found = tokens(tables, &saved)
                .into_iter()
                .map(|(kind, it)| (kind, it.replace('\r', "")));
            let owned = wanted.iter().map(|&(kind, it)| (kind, it.to_string()));
            assert_eq!(
                Vec::from_iter(found),
                Vec::from_iter(owned),
                "{entries} on {text:?}"
            );
            tokens_with_breaks += wanted.iter().filter(|(_, it)| it.contains('\n')).count();
        }
    }
    assert!(tokens_with_breaks > sample_count, "{tokens_with_breaks}");
}

#[test]
fn an_entry_that_spells_a_crlf_keeps_it() {
    for [unix, windows] in [
        [r#""a\n""#, r#""a\r\n""#],
        [r#""a\n""#, r#"= r"a\r\n""#],
        [r#"= r"a *\n" %priority 1"#, r#"= r"a *\r\n|;""#],
    ] {
        let (tables, _) = compile(
            &format!("Unix {unix}, Windows {windows}"),
            "s : Unix Windows;",
        )
        .unwrap();
        assert_eq!(tokens(tables, "a\na\r\n"), [(0, "a\n"), (1, "a\r\n")]);
    }
}

#[test]
fn a_return_before_a_token_is_not_in_its_text() {
    for skip in [" +", r"[ \r]+"] {
        let (tables, _) = compile(&format!(r#"C = r"[a\n]", %skip r"{skip}""#), "s : C;").unwrap();
        assert_eq!(tokens(tables, "a\r\n"), [(0, "a"), (0, "\n")]);
    }
}

#[test]
fn a_skip_that_swallows_a_token_gets_a_warning_with_a_cure() {
    let cases = [
        (r"\s+", r#"End "\n""#, "", "\n", r"[^\S\n]+"),
        (
            r"[ \t\n]+",
            r#"End = r"\r?\n" %priority 1"#,
            "",
            "\n",
            r"[ \t]+",
        ),
        (
            r"(\s|#[^\n]*)+",
            r#"End "\n""#,
            "",
            "\n",
            r"([^\S\n]|#[^\n]*)+",
        ),
        (r"[ \t]+", r#"End "\t""#, "", "\t", "[ ]+"),
        (r"[\s,]+", r#"End ",""#, "", ",", r"[[\s,]--[,]]+"),
        (r"\s+", r#"End "\n\n""#, "", "\n\n", r"\s"),
        (r"\s+", r#"End "\n""#, "%contextual End;", "\n", r"\s"),
    ];
    for (skip, token, declaration, text, cure) in cases {
        let with_skip = |skip| {
            compile(
                &format!(r#"{token}, %skip r"{skip}""#),
                &format!("{declaration} s : End;"),
            )
            .unwrap()
        };
        let warning = with_skip(skip).1[0].text();
        assert!(warning.contains("swallows the token `End`"), "{warning}");
        assert!(
            warning.contains(&format!("write `r\"{cure}\"`")),
            "{warning}"
        );
        let (tables, warnings) = with_skip(cure);
        assert!(warnings.is_empty(), "{cure}");
        assert_eq!(tokens(tables, &format!("  {text}  ")), [(0, text)]);
    }
    let (_, warnings) = compile(r#"End "\n", %skip r" *\n""#, "s : End;").unwrap();
    assert!(warnings[0].text().contains("change the skip"));
}

#[test]
fn a_comment_may_contain_the_text_of_a_token() {
    for entries in [
        r#"%skip " +", %skip "//.*", T = "///.*" %priority 1"#,
        r##"%skip r"\s+|#.*", T "#!""##,
        r#"%skip r"[ \t]+|\\\n", T "\n""#,
        r#"%skip r"\s", T "\n""#,
        r#"%skip r"\s+", T = r"\n[a-z]+:""#,
    ] {
        assert!(
            compile(entries, "s : T;").unwrap().1.is_empty(),
            "{entries}"
        );
    }
}
