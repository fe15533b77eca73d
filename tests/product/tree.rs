//! `%tree`.

use lr_runtime::{ErrorKind, Node, Tree, grammar};

grammar! {
    struct Script;
    %tree Kind;
    %lexer {
        %skip r"\s+",
        %skip Comment = r"#.*",
        Name = r"\p{L}+",
        Text = r"'[^'\n]*'",
        Arrow "->",
    }
    %start file expr;
    %left "+";

    file : _statement* ;
    _statement : let_binding | expr ";" %node Bare ;
    let_binding : "let" flags name=Name ("->" type=Name)? "=" value=_wrapped marks ";" ;
    flags : "!"* ;
    marks : %empty ;
    _wrapped : "<" inner=expr ">" | expr ;
    expr : left=expr operator right=expr | Name | Text | list<expr> ;
    %inline operator : "+" %node Operator ;
    list<X> : "[" items=trailing<X, ","> "]" ;
}

/// Checks that all the ways to walk the tree agree, and that its leaves make up the text.
#[track_caller]
fn check<K: Copy>(tree: &Tree<K>, text: &str) {
    let root = tree.root();
    assert_eq!(root.range(), 0..text.len());
    let mut offset = 0;
    for leaf in root.tokens() {
        assert_eq!(leaf.range().start, offset, "{text:?}\n{tree:#?}");
        offset = leaf.range().end;
        assert!(text.is_char_boundary(offset) && (!leaf.is_missing() || leaf.range().is_empty()));
        assert!(leaf.range().all(|at| tree.token_at(at) == Some(leaf)));
        let outer = leaf.parent().unwrap().range();
        assert!(outer.start <= leaf.range().start && offset <= outer.end);
    }
    assert_eq!((offset, tree.token_at(offset)), (text.len(), None));
    for node in root.descendants() {
        let children: Vec<_> = node.children().collect();
        assert!(children.iter().all(|it| it.parent() == Some(node)));
        assert!(
            children
                .windows(2)
                .all(|it| it[1].prev_sibling() == Some(it[0])
                    && it[0].range().end <= it[1].range().start)
        );
        assert!(
            children.first().is_none_or(
                |it| it.prev_sibling().is_none() && it.range().start >= node.range().start
            )
        );
        assert!(
            children
                .last()
                .is_none_or(|it| it.range().end <= node.range().end)
        );
    }
}

#[test]
fn nodes_fields_and_trivia() {
    let text = "\u{feff}# one\nlet a -> t = <[b, 'c',]> # two\n; x + y;\n";
    let tree = Script::tree(text);
    check(&tree, text);
    let shape = r#"(File (LetBinding "let" (Flags) Name Arrow Name "=" "<" (List "[" Name "," Text "," "]") ">" (Marks) ";") (Bare (Expr Name (Operator "+") Name) ";"))"#;
    assert_eq!(tree.to_string(), shape);
    let texts =
        |node: Node<Kind>, name| Vec::from_iter(node.fields(name).map(|it| &text[it.range()]));
    let binding = tree.root().children().next().unwrap();
    assert_eq!(texts(binding, "type"), ["t"]);
    assert_eq!(texts(binding, "value"), ["<", "[b, 'c',]", ">"]);
    assert_eq!(
        texts(binding.field("inner").unwrap(), "items"),
        ["b", "'c'"]
    );
    assert_eq!(binding.field("items"), None);

    let comment = |words| tree.token_at(text.find(words).unwrap()).unwrap();
    assert_eq!(
        (comment("one").kind(), comment("one").parent()),
        (Kind::Comment, Some(tree.root()))
    );
    assert_eq!(comment("one").next_sibling(), Some(binding));
    assert_eq!(comment("two").parent(), Some(binding));
    assert_eq!(
        comment("two").next_sibling().unwrap().kind(),
        Kind::Literal(";")
    );
    assert_eq!(Script::tree_expr("a").to_string(), "(Expr Name)");
    assert_eq!(
        Script::tree_expr("[]").to_string(),
        r#"(Expr (List "[" "]"))"#
    );
}

#[test]
fn the_alternate_debug_form_shows_everything() {
    let expected = r#"Expr@0..7
  left: Name@0..1
  Skipped@1..2
  Error@2..4
    Error@2..4
  Skipped@4..5
  Operator@5..6
    "+"@5..6
  right: Name@6..6 (missing)
  Comment@6..7
"#;
    let tree = Script::tree_expr("a § +#");
    assert_eq!(format!("{tree:#?}"), expected);
}

#[test]
fn every_text_gives_a_tree_of_itself() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let valid = "let !! é -> t = <[a, [b + 'c'],]>; # note\r\nx + y; let z = [];\n";
    let cuts = (0..=valid.len())
        .filter_map(|end| valid.get(..end))
        .map(String::from);
    let pieces: Vec<_> = "let|a|é|'|'b'|-|->|=|;|;|<|>|[|]|,|+|!| |\n|#|§|\u{feff}|\0"
        .split('|')
        .collect();
    let mut texts: Vec<_> = cuts.collect();
    for _ in 0..300 {
        texts.push(
            (0..rng.usize(..12))
                .filter_map(|_| rng.choice(&pieces).copied())
                .collect(),
        );
        texts.push(String::from_utf8_lossy(&Vec::from_iter((0..8).map(|_| rng.u8(..)))).into());
    }
    for text in &texts {
        let tree = Script::tree(text);
        check(&tree, text);
        assert_eq!(
            tree.errors().is_empty(),
            Script::parse(text).is_ok(),
            "{text:?}"
        );
        check(
            &Script::parser().max_errors(1).max_depth(3).tree(text),
            text,
        );
    }
}

#[test]
fn past_a_limit_the_rest_is_one_error() {
    let ends = |tree: &Tree<Kind>| {
        let last = tree.root().children().last().unwrap();
        (
            last.kind(),
            last.range().end,
            *tree.errors().last().unwrap().kind(),
        )
    };
    let text = "[".repeat(1_000_100);
    let tree = Script::tree(&text);
    assert_eq!(ends(&tree), (Kind::Error, text.len(), ErrorKind::TooDeep));
    let text = "a; b; c § ;".repeat(10);
    let tree = Script::parser().max_errors(3).tree(&text);
    check(&tree, &text);
    assert_eq!(
        ends(&tree),
        (Kind::Error, text.len(), ErrorKind::TooManyErrors)
    );
}

#[test]
fn nothing_recurses_and_a_far_sibling_is_found() {
    let text = "[".repeat(100_000) + &"]".repeat(100_000) + ";";
    let tree = std::thread::spawn(move || Script::tree(&text))
        .join()
        .unwrap();
    assert_eq!(tree.token_at(100_000).unwrap().ancestors().count(), 100_003);
    assert_eq!(
        tree.token_at(200_000)
            .unwrap()
            .prev_sibling()
            .unwrap()
            .range(),
        0..200_000
    );
    assert!(tree.to_string().ends_with(r#""]") "]") ";"))"#));
}

#[test]
fn your_own_tokens_make_a_tree_beside_the_actions() {
    grammar! {
        struct Sum;
        %tree Part;
        %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+', ";" = ';' }
        all -> Vec<u32> : line* ;
        line -> u32 : first=sum ";" { first } | error ";" { 0 } ;
        sum -> u32 : sum "+" Digit { $1 + $3 } | Digit ;
    }
    assert_eq!(Sum::parse("1+2;".chars()), Ok(vec![3]));
    let tokens = [
        (Ok('1'), 2..3),
        (Err("odd"), 3..5),
        (Ok('+'), 7..8),
        (Ok(';'), 9..10),
    ];
    let tree = Sum::tree(tokens);
    assert_eq!(
        tree.to_string(),
        r#"(All (Line (Sum Digit (Error Error) "+" Digit) ";"))"#
    );
    let ranges: Vec<_> = tree.root().tokens().map(Node::range).collect();
    assert_eq!(ranges, [2..3, 3..5, 7..8, 8..8, 9..10]);
    assert_eq!((tree.token_at(5), tree.errors().len()), (None, 2));
    assert_eq!(tree.token_at(2).unwrap().kind(), Part::Digit);
}

#[test]
fn the_tokens_of_indentation_take_their_text_from_the_skips() {
    grammar! {
        struct Outline;
        %tree Line;
        %lexer { %skip r"[ \n]+", %skip Note = r"#.*\n", Name = "[a-z]+" }
        %indent Newline Indent Dedent;
        all : item* ;
        item : Name Newline (Indent item+ Dedent)? ;
    }
    let rng = &mut fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let text: String = (0..rng.usize(..12))
            .filter_map(|_| rng.choice(["a", "\n", "\n", " ", "#", "\r\n"]))
            .collect();
        check(&Outline::tree(&text), &text);
    }
}

#[test]
fn a_lone_symbol_gives_no_field_and_a_missing_token_takes_in_no_comment() {
    grammar! {
        struct Casts;
        %tree CastKind;
        %lexer { %skip r"\s+", %skip Comment = "#.*", Name = "[a-z]+" }
        file : cast* ;
        cast : "cast" value=expr "as" name=Name ";" ;
        expr : name=Name | "(" expr ")" ;
    }
    let text = "cast x as int; # one\ny as u;";
    let tree = Casts::tree(text);
    let casts = || tree.root().children();
    let names = casts().map(|it| &text[it.field("name").unwrap().range()]);
    assert_eq!(Vec::from_iter(names), ["int", "u"]);
    assert_eq!(&text[casts().last().unwrap().range()], "y as u;");
}

#[test]
fn a_parser_of_tokens_builds_a_tree_within_its_limits() {
    grammar! {
        struct Nested;
        %tree NestedKind;
        %token char { "(" = '(', ")" = ')', "a" = 'a' }
        %context actions: u32;
        %start all item;
        all : item* ;
        item : "(" item ")" { *actions += 1; } | "a" ;
    }
    let kinds = |tree: &Tree<NestedKind>| Vec::from_iter(tree.errors().iter().map(|it| *it.kind()));
    let mut actions = 0;
    for text in ["", "((a))a", "(a", "a)aaaa)aaaa)"] {
        let tree = Nested::parser(&mut actions).tree(text.chars());
        assert_eq!(
            format!("{tree:#?}"),
            format!("{:#?}", Nested::tree(text.chars()))
        );
        assert_eq!(tree.errors(), Nested::tree(text.chars()).errors());
    }
    let item = Nested::item_parser(&mut actions).tree("(a)".chars());
    assert_eq!(item.to_string(), r#"(Item "(" "a" ")")"#);

    let deep = Nested::parser(&mut actions)
        .max_depth(3)
        .tree("((((a))))".chars());
    assert_eq!(
        (kinds(&deep), deep.root().range()),
        (vec![ErrorKind::TooDeep], 0..9)
    );
    let broken = Nested::parser(&mut actions)
        .max_errors(1)
        .tree("a)aaaa)aaaa)".chars());
    assert_eq!(
        kinds(&broken),
        [ErrorKind::Syntax, ErrorKind::TooManyErrors]
    );
    assert_eq!(broken.root().range(), 0..12);

    let mut used = Nested::parser(&mut actions);
    used.push('(').unwrap();
    assert_eq!(kinds(&used.tree("a)".chars())), [ErrorKind::Ended]);
    assert_eq!(actions, 0);
}

grammar! {
    struct Limited;
    %tree LimitedKind;
    %lexer {}
    all : ("a" ";")* ;
}

#[test]
fn a_tree_records_ten_thousand_errors_and_then_says_that_there_are_more() {
    let errors = |count| {
        let tree = Limited::tree(&"a;a;?".repeat(count));
        let last = tree.errors().last().unwrap();
        (tree.errors().len(), *last.kind())
    };
    assert_eq!(errors(10_000), (10_000, ErrorKind::Syntax));
    assert_eq!(errors(10_001), (10_001, ErrorKind::TooManyErrors));
}

#[test]
#[ignore = "it takes gigabytes of address space"]
fn a_text_of_more_than_two_gibibytes_is_refused() {
    let text = String::from_utf8(vec![0; (1 << 31) + 1]).unwrap();
    let tree = Limited::tree(&text);
    let kinds = Vec::from_iter(tree.errors().iter().map(|it| it.kind()));
    assert_eq!(kinds, [&ErrorKind::TooLarge]);
}
