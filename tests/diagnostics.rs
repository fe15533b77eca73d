//! What the compiler shows. CONTRIBUTING.md says how to rewrite the expected text.

#[test]
#[ignore = "trybuild builds the macro and every dev-dependency again"]
fn each_diagnostic() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// The guide quotes messages, which must be the real ones.
#[test]
fn the_guide_to_conflicts_quotes_real_messages() {
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let real = plain(include_str!("ui/conflicts.stderr"));
    let guide = include_str!("../docs/conflicts.md");
    let quoted: Vec<_> = guide
        .split("```text\n")
        .skip(1)
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert!(quoted.len() >= 6);
    quoted
        .iter()
        .for_each(|message| assert!(real.contains(&plain(message)), "{message}"));
}
