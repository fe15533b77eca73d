//! The formatter among the examples.

#[path = "../../examples/jsonc/format.rs"]
mod example;

fn format(text: &str) -> String {
    example::format(&example::Jsonc::tree(text), text)
}

const VALID: &str =
    "// Top.\n{\"a\":[1,2 /* two */,{}],// Beside.\n\n\n\"b\" : {\"c\":null,},\n/* Last. */ }";

#[test]
fn comments_stay_and_so_do_broken_lines() {
    let wanted = r#"// Top.
{
  "a": [
    1,
    2 /* two */,
    {}
  ], // Beside.

  "b": {
    "c": null,
  },
  /* Last. */
}
"#;
    assert_eq!(format(VALID), wanted);
    assert_eq!(
        format("[1,2,\n   {\"a\"   3},\n4,[5]]"),
        "[\n  1,\n  2,\n   {\"a\"   3},\n4,\n  [\n    5\n  ]\n]\n"
    );
}

#[test]
fn only_white_space_changes_and_a_second_run_changes_nothing() {
    let rng = &mut fastrand::Rng::with_seed(3);
    let solid = |text: &str| text.replace([' ', '\t', '\r', '\n'], "");
    for _ in 0..2_000 {
        let mut text = VALID.to_owned();
        for _ in 0..rng.usize(..4) {
            let at = rng.usize(..text.len());
            match rng.choice("{}[],:\"/*\\1n \n\r".chars().collect::<Vec<_>>()) {
                Some(character) if rng.bool() => text.insert(at, character),
                _ => _ = text.remove(at),
            }
        }
        let once = format(&text);
        assert_eq!(solid(&once), solid(&text));
        assert_eq!(format(&once), once, "{text:?}");
    }
}
