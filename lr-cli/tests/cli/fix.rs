//! Tests that `lr fix` changes only what it must, and that `lr check --json` gives the same fixes
//! as edits.

use lr_testing::{assert_has, lr, operators};
use serde_json::{Value, json};
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const RUST: &str = r#"// café
lr_runtime::grammar! {
    struct G;
    %token T { N, Plus "+", Minus "-", Star "*" }
    %expect 7;
    %left "*"; // tight
    e : /* é */ e "+" e   { add() }
      | e "*" e
      | e "-" e
      | "-" e /* sign */ { negate() }
      | N ;
}
"#;

const FIXED: &str = r#"// café
lr_runtime::grammar! {
    struct G;
    %token T { N, Plus "+", Minus "-", Star "*" }
    %left "+" "-";
    %left "*"; // tight
    %precedence Prefix;
    e : /* é */ e "+" e   { add() }
      | e "*" e
      | e "-" e
      | "-" e %prec Prefix /* sign */ { negate() }
      | N ;
}
"#;

const YACC: &str = "%token N IF ELSE /* words */\n%%\n\
    s : IF e s[inner] { go(); } | IF e s ELSE s | ';' ;\n\
    e : e '+' e | N ;\n%%\nint x;\n";

fn run(directory: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
    command
        .current_dir(directory)
        .args(arguments)
        .output()
        .unwrap()
}

/// Applies the edits of one entry of `fixes` or `lost`.
fn edited(text: &str, choice: &Value) -> String {
    let offset = |line: &Value, column: &Value| {
        let [line, column] = [line, column].map(|it| it.as_u64().unwrap() as usize - 1);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start
            + text[start..]
                .chars()
                .take(column)
                .map(char::len_utf8)
                .sum::<usize>()
    };
    let mut result = text.to_string();
    for edit in choice["edits"].as_array().unwrap().iter().rev() {
        let start = offset(&edit["line"], &edit["column"]);
        let end = offset(&edit["end_line"], &edit["end_column"]);
        result.replace_range(start..end, edit["text"].as_str().unwrap());
    }
    result
}

#[test]
fn only_the_fix_changes_and_a_second_run_changes_nothing() {
    let fixed = lr("fix", RUST);
    assert_eq!((fixed.status, fixed.stdout.as_str()), (0, FIXED));
    assert_has(&fixed.stderr, "fixed `G`: add `%prec Prefix`");
    let again = lr("fix", FIXED);
    assert_eq!([again.stdout, again.stderr], [FIXED, ""]);
    assert_eq!(
        edited(RUST, &lr("check --json", RUST).json()["fixes"][0]),
        FIXED
    );
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("g.rs");
    for encode in encodings {
        fs::write(&path, encode(RUST)).unwrap();
        assert_eq!(
            run(directory.path(), &["fix", "g.rs"]).stdout,
            encode(FIXED)
        );
        assert_eq!(fs::read(&path).unwrap(), encode(RUST));
        let written = run(directory.path(), &["fix", "--write", "g.rs"]);
        assert!(written.status.success() && written.stdout.is_empty());
        assert_eq!(fs::read(&path).unwrap(), encode(FIXED));
    }
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_keeps_a_link_and_a_mode_and_leaves_a_read_only_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("g.rs");
    symlink(&path, directory.path().join("link.rs")).unwrap();
    for (mode, status, text) in [(0o664, 0, FIXED), (0o444, 2, RUST)] {
        fs::write(&path, RUST).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        let written = run(directory.path(), &["fix", "--write", "link.rs"]);
        assert_eq!(written.status.code(), Some(status));
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, mode);
    }
}

#[test]
fn a_yacc_file_is_fixed_in_its_own_syntax() {
    assert_eq!(
        lr("fix", YACC).stdout,
        YACC.replacen(
            "%%",
            "%precedence NoElse\n%precedence ELSE\n%left '+'\n%%",
            1
        )
        .replace("[inner]", "[inner] %prec NoElse")
    );
}

#[test]
#[ignore = "needs Bison"]
fn bison_finds_no_conflict_in_a_fixed_file() {
    let merged = "%token A B C\n%%\ns : A x A | A y B | B x B | B y A ; x : C ; y : C ;";
    let aliased = "%token N PLUS \"+\"\n%expect 1\n%%\ne : e \"+\" e | '-' e | e e | N ;";
    let directory = tempfile::tempdir().unwrap();
    for text in [YACC, merged, aliased] {
        fs::write(directory.path().join("g.y"), lr("fix", text).stdout).unwrap();
        let mut bison = Command::new("bison");
        let output = bison
            .current_dir(&directory)
            .args(["-fsyntax-only", "g.y"])
            .output();
        assert_eq!(
            String::from_utf8_lossy(&output.unwrap().stderr),
            "",
            "{text}"
        );
    }
}

#[test]
fn what_would_lose_a_sentence_is_left_and_the_rest_is_fixed() {
    let text = r#"grammar! { struct A; %token T { N } s : N | N s N ; }
        grammar! { struct B; %token T { N, P "+" } e : e "+" e | N ; }"#;
    let fixed = lr("fix", text);
    assert_eq!(fixed.status, 1);
    assert_eq!(fixed.stdout, text.replace(" e :", r#" %left "+"; e :"#));
    assert_eq!(lr("fix --grammar A", text).stdout, text);
    let json = lr("check --json --grammar A", text).json();
    assert_eq!(json["fixes"], json!([]));
    assert_eq!(json["lost"][0]["sentence"], json!(["N", "N", "N"]));
}

#[test]
fn a_broken_grammar_is_left_as_it_is() {
    for rules in [
        r#"e : e "+" e | Missing ;"#,
        r#"e : e "+" e | N ; f : ( ) * * : "#,
    ] {
        let text = format!(r#"grammar! {{ struct G; %token T {{ N, P "+" }} {rules} }}"#);
        let fixed = lr("fix", &text);
        assert_eq!((fixed.status, fixed.stdout), (1, text));
    }
}

#[test]
fn each_choice_in_json_has_fewer_conflicts_and_loses_what_it_says() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut counts = [0, 0];
    for text in std::iter::repeat_with(|| operators::grammar(&mut rng)).take(30) {
        let errors = |json: &Value| json["errors"].as_array().unwrap().len();
        let json = lr("check --json", &text).json();
        for (key, count) in ["fixes", "lost"].into_iter().zip(&mut counts) {
            for choice in json[key].as_array().unwrap() {
                let chosen = edited(&text, choice);
                let after = lr("check --json", &chosen).json();
                let conflicts = |json: &Value| json["conflicts"].as_array().unwrap().len();
                // A stronger algorithm splits states, which may duplicate the conflicts that it
                // does not remove.
                let splits = chosen.contains("%algorithm") && errors(&after) < errors(&json);
                let has_fewer = conflicts(&after) < conflicts(&json);
                assert!(errors(&after) == 0 || has_fewer || splits, "{chosen}");
                if let Some(sentence) = choice["sentence"].as_array() {
                    let words: Vec<_> = sentence.iter().map(|it| it.as_str().unwrap()).collect();
                    let traced = lr(&format!("trace -- {}", words.join(" ")), &chosen);
                    assert_has(&traced.stderr, "expected");
                }
                *count += 1;
            }
        }
    }
    assert!(counts.iter().all(|&it| it >= 10), "{counts:?}");
}

#[test]
fn comments_stay_with_what_they_follow() {
    let head = "%token N\n%left '+' /* a */ /* b\n c */ // d\n";
    let rules = "%%\ne : e '+' e | e '*' e | N ;";
    let fixed = lr("fix", format!("{head}{rules}")).stdout;
    assert_eq!(fixed, format!("{head}%left '*'\n{rules}"));
}

#[test]
fn a_name_keeps_its_bytes_in_a_file_that_mixes_encodings() {
    let (utf8, latin1): (&[u8], &[u8]) = ("\"×\"".as_bytes(), b"\"\xd7\"");
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("g");
    let templates = [
        (
            "// #\ngrammar! { struct G; %lexer {}~ e : e @ e | \"n\" ; } // #",
            " %left @;",
        ),
        ("/* # */\n~%%\ne : e @ e | 'n' ; /* # */", "%left @\n"),
    ];
    for (template, fix) in templates {
        for (name, comment) in [
            (utf8, latin1),
            (latin1, utf8),
            (latin1, latin1),
            (utf8, b"\xe9"),
        ] {
            let file = |fix| -> Vec<u8> {
                let spell = |byte| match byte {
                    b'@' => name.to_vec(),
                    b'#' => comment.to_vec(),
                    _ => vec![byte],
                };
                template.replace('~', fix).bytes().flat_map(spell).collect()
            };
            fs::write(&path, file("")).unwrap();
            assert!(
                run(directory.path(), &["fix", "--write", "g"])
                    .status
                    .success()
            );
            let written = fs::read(&path).unwrap();
            assert_eq!(
                written.escape_ascii().to_string(),
                file(fix).escape_ascii().to_string()
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn writing_keeps_hard_links_and_the_owner() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    // A fix that drops a long `%expect` makes the file shorter.
    let padded = RUST.replace("%expect 7", &format!("%expect{} 7", " ".repeat(200)));
    for (text, is_linked) in [(RUST, false), (RUST, true), (&padded, true)] {
        let directory = tempfile::tempdir().unwrap();
        let [path, link] = ["g.rs", "link.rs"].map(|name| directory.path().join(name));
        fs::write(&path, text).unwrap();
        // Only root can change a file's owner. For other users this fails, and the test checks that
        // their own ownership is kept.
        let _ = chown(&path, Some(1234), Some(5678));
        fs::set_permissions(&path, fs::Permissions::from_mode(0o750)).unwrap();
        if is_linked {
            fs::hard_link(&path, &link).unwrap();
        }
        let identity = || {
            let it = path.metadata().unwrap();
            (it.uid(), it.gid(), it.mode(), it.nlink())
        };
        let before = identity();
        assert!(
            run(directory.path(), &["fix", "--write", "g.rs"])
                .status
                .success()
        );
        assert_eq!(identity(), before);
        let names = fs::read_dir(&directory).unwrap();
        let texts: Vec<_> = names
            .map(|it| fs::read_to_string(it.unwrap().path()).unwrap())
            .collect();
        assert_eq!(texts, vec![FIXED; 1 + usize::from(is_linked)]);
    }
}
