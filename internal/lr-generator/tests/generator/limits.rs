//! Past each stated limit there is an error, rather than a hang or an overflow.

use lr_testing::{assert_has, lr};

fn refusal(arguments: &str, body: &str) -> String {
    let output = lr(
        arguments,
        format!("grammar! {{ struct G; %token T {{ A, B, C }}\n{body} }}"),
    );
    assert_eq!(output.status, 1, "{}", output.stderr);
    output.stderr
}

#[test]
fn nesting() {
    let nested = |open: &str, inner: &str, close: &str, depth| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    assert_has(
        &refusal("check", &format!("s : {} ;", nested("(", "A", ")", 40))),
        "more than 32 deep",
    );
    assert_has(
        &refusal(
            "check",
            &format!("s : {} ; p<X> : X ;", nested("p<", "A", ">", 20_000)),
        ),
        "more than 32 deep",
    );
    assert_has(
        &refusal("check", &format!("s : A{} ;", "?".repeat(20_000))),
        "more than 32 deep",
    );
    assert_has(
        &refusal(
            "check",
            &format!("s : A {} ;", nested("{", "", "}", 20_000)),
        ),
        "more than 128 deep",
    );
    assert_has(
        &refusal(
            "check",
            &format!("s -> {} : A {{}} ;", nested("&", "u8", "", 20_000)),
        ),
        "more than 256 tokens",
    );
    let chain: String = (0..1_000)
        .map(|n| format!("%inline r{n} : r{} ;\n", n + 1))
        .collect();
    assert_has(
        &refusal("check", &format!("s : r0 ; {chain} r1000 : A ;")),
        "more than 64 deep",
    );
}

#[test]
fn expansion() {
    assert_has(
        &refusal("check", "s : a<A> ; a<X> : B X | a<(C X)> ;"),
        "`a` expands without end",
    );
    assert_has(
        &refusal("check", "s : a<A> ; a<X> : X | a<(B X)> a<(C X)> ;"),
        "past the limit of 10000 rules",
    );
    assert_has(
        &refusal(
            "check",
            "s : a<A> ; a<X> -> (X, X, X) : X { todo!() } | a<a<X>> { todo!() } ;",
        ),
        "more than 4000 characters",
    );
    assert_has(
        &refusal(
            "check",
            &format!("s : {} ; %inline i : A | B ;", "i ".repeat(40)),
        ),
        "more than 4096 expansions",
    );
    let doubling: String = (0..40)
        .map(|n| format!("%inline r{n} : r{0} r{0} ;\n", n + 1))
        .collect();
    assert_has(
        &refusal("check", &format!("s : r0 ; {doubling} r40 : A ;")),
        "past 2000000 symbols",
    );
    assert_has(
        &refusal("check", &format!("s : {} ;", "A ".repeat(1_001))),
        "more than 1000 symbols",
    );
}

/// Ukkonen's family, whose LR(0) automaton has a state for each subset of the rules.
#[test]
fn states() {
    let others = |i| {
        (0..16)
            .filter(|&j| j != i)
            .map(|j| format!("\"a{j}\" r{i} | "))
            .collect::<String>()
    };
    let rules: String = (0..16)
        .map(|i| format!("s : r{i} ; r{i} : {} \"b{i}\" ;\n", others(i)))
        .collect();
    let output = lr("check", format!("%%\n{rules}"));
    assert_eq!(output.status, 1);
    assert_has(&output.stderr, "too large for LALR(1)");
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_recursion() {
    let rules: String = (0..8_000)
        .map(|n| {
            format!("r{n} : r{} | 'a' r{n} 'b' ;\n", n + 1)
                .replace(" | 'a' r", if n == 0 { " | 'a' r" } else { " ; // " })
        })
        .collect();
    assert_eq!(
        lr("check --json", format!("%%\n{rules} r8000 : 'c' ;")).json()["states"],
        8_006
    );
}
