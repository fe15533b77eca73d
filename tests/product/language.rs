//! Groups with actions, conditions, bounds, `cfg`, rules in parts, and the end of input.

use lr_runtime::grammar;

#[test]
fn a_groups_type_is_inferred_through_lists_options_and_choices() {
    grammar! {
        struct Groups;
        %lexer { %skip " ", Number(i32) = "[0-9]+", Name(String) = "[a-z]+" }
        %context log: Vec<String>;
        %error String;
        %start sum nested silent;
        sum -> i32
            : first=Number rest=(sign=("+" { 1 } | "-" { -1 }) n=Number { sign * n })* scale=("*" Number { $2 })?
                { (first + rest.iter().sum::<i32>()) * scale.unwrap_or(1) }
            ;
        nested -> Vec<(Vec<u8>, String, usize)>
            : separated<((Number { u8::try_from($1).map_err(|_| "too large")? })+ Name (";" { @$.start })), ",">
            ;
        silent : (Name { log.push($1); })* pair<(-> i32 : n=Number { -n })> (Name { log.push($1) }) ;
        pair<X> : X X { log.push(format!("{:?}", ($1, $2))); } ;
    }
    let mut log = Vec::new();
    assert_eq!(Groups::parse_sum("1 + 5 - 2 * 10", &mut log), Ok(40));
    let nested = Groups::parse_nested("1 2 a;, 3 b;", &mut log).unwrap();
    assert_eq!(
        nested,
        [(vec![1, 2], "a".into(), 5), (vec![3], "b".into(), 11)]
    );
    assert_eq!(
        Groups::parse_nested("300 a;", &mut log)
            .unwrap_err()
            .to_string(),
        "too large"
    );
    Groups::parse_silent("a b 1 2 c", &mut log).unwrap();
    assert_eq!(log, ["a", "b", "(-1, -2)", "c"]);
}

#[test]
fn a_condition_leaves_alternatives_out() {
    grammar! {
        struct Goals;
        %lexer { %skip " " }
        all -> (u8, u8, u8) : outer<full> outer<"short"> outer<bare> { ($1, $2, $3) } ;
        outer<Goal> -> u8 : ("(" inner<Goal> ")" %if Goal != bare | inner<Goal> %if Goal == bare) ;
        inner<Goal> -> u8
            : "a" { 1 }
            | "b" %if Goal == full || Goal == "short" { 2 }
            | "c" %if Goal != "short" && Goal != bare { 3 }
            ;
    }
    assert_eq!(Goals::parse("(c) (b) a"), Ok((3, 2, 1)));
    assert_eq!(
        Goals::parse("(a) (c) a").unwrap_err().expected(),
        ["a", "b"]
    );
    assert_eq!(Goals::parse("(a) (a) b").unwrap_err().expected(), ["a"]);
}

/// The values are those that LALRPOP 0.23 gives for the same rules.
#[test]
fn bounds_take_in_empty_symbols_at_the_next_token() {
    grammar! {
        struct Bounds;
        %lexer { %skip " +" }
        all -> [(usize, usize); 3] : ends middle nothing "z"? { [$1, $2, $3] } ;
        ends -> (usize, usize) : l=@L "a" blank r=@R { (l, r) } ;
        middle -> (usize, usize) : "b" r=@R l=@L "c"? "d" { (r, l) } ;
        nothing -> (usize, usize) : l=@L r=@R { (l, r) } ;
        blank : %empty ;
    }
    assert_eq!(Bounds::parse(" a  b  d  z"), Ok([(1, 4), (5, 7), (10, 10)]));
    assert_eq!(Bounds::parse(" a  b  d  "), Ok([(1, 4), (5, 7), (8, 8)]));
}

#[test]
fn cfg_leaves_out_rules_alternatives_and_entries() {
    grammar! {
        struct Configured;
        %token char {
            #[cfg(test)] "a" = 'a',
            #[cfg(not(test))] "a" = Absent::A,
            #[cfg(all(test, target_pointer_width = "16"))] "+" = '+',
            /// Some.
            #[cfg(any(unix, not(unix)))] "b" = 'b',
        }
        %left "+";
        s -> u8 : "a" t | #[cfg(target_pointer_width = "16")] s "+" s { absent() } ;
        #[cfg(not(test))]
        %inline t -> Absent : "a" { absent() } ;
        #[cfg(test)]
        t -> u8 : "b" { 2 } | #[cfg(test)] #[cfg(false)] "a" { 3 } ;
    }
    assert_eq!(Configured::parse("ab".chars()), Ok(2));
    assert!(Configured::parse("aa".chars()).is_err());
}

#[test]
fn the_parts_of_a_rule_keep_their_order() {
    grammar! {
        #[allow(deprecated)]
        struct Parts;
        %lexer {}
        %expect-rr 1;
        s -> char : a | b | list<"z"> ;
        a -> char : "y" { 'y' } ;
        b -> char : "x" { 'b' } ;
        a : "x" { 'a' } ;
        list<X> -> char : X { '1' } ;
        list<X> : X X { '2' } ;
    }
    assert_eq!(
        ["x", "y", "z", "zz"].map(|it| Parts::parse(it).unwrap()),
        ['b', 'y', '1', '2']
    );
}

#[test]
fn the_end_of_input_can_stand_in_a_rule_any_number_of_times() {
    grammar! {
        struct Lines;
        %tree Kind;
        %lexer { Word = "[a-z]" }
        text -> usize : line+ { $1.len() } ;
        line : Word (";" | %end) | "{" line ("}" | %end) ;
    }
    assert_eq!(
        ["a;b;", "a;b", "a;{{b"].map(|it| Lines::parse(it).unwrap()),
        [2; 3]
    );
    assert_eq!(
        Lines::parse("ab").unwrap_err().expected(),
        [";", "end of input"]
    );
    assert!(Lines::parse("{").unwrap_err().at_end());
    assert_eq!(Lines::parser().repair("ab").value, Some(2));
    assert_eq!(
        Lines::tree("{a").to_string(),
        r#"(Text (Line "{" (Line Word)))"#
    );
}
