//! Grammars with millions of conflicts are counted exactly and quickly.

use lr_generator::ast::Algorithm;
use lr_testing::{assert_has, compile, lr, square};

#[test]
fn millions_of_conflicts_are_counted_exactly() {
    let count = |text: String| {
        let (compiled, _) = compile(&text, Algorithm::Lalr);
        let counts = compiled.built.unwrap().counts;
        (counts.shift_reduce, counts.reduce_reduce)
    };
    let three = square(3_000, "%token", &["a", "b", "c"], "a : ; b : ; c : ;");
    assert_eq!(count(three), (0, 18_000_000));
    assert_eq!(
        count(square(1_100, "%token", &["", "t"], "")),
        (1_210_000, 0)
    );
    // Each token has its own precedence level, so the cells cannot all be resolved alike.
    assert_eq!(count(square(1_100, "%left", &["", "t"], "")), (0, 0));
    assert_eq!(
        count(square(1_100, "%precedence", &["", "t"], "")),
        (1_100, 0)
    );
}

#[test]
fn an_unexpected_conflict_is_found_behind_millions_that_are_expected() {
    let rules = "a : ; b : ; s : 'x' e ; e : e '+' e | 'n' ;";
    let text = format!(
        "%expect-rr 4000000\n{}",
        square(2_000, "%token", &["a", "b"], rules)
    );
    let stderr = lr("check", text).stderr;
    assert_eq!(stderr.matches("error:").count(), 1, "{stderr}");
    assert_has(&stderr, "shift/reduce conflict on `'+'`");
}

#[test]
fn sets_of_lookaheads_have_a_limit() {
    let empties: Vec<_> = (0..100).map(|number| format!("a{number}")).collect();
    let rules = format!(
        "y : {} ; {} : ;",
        empties.join(" | "),
        empties.join(" : ; ")
    );
    let stderr = lr("check", square(3_000, "%token", &["y"], &rules)).stderr;
    assert_has(&stderr, "its sets of lookaheads take more than");
}
