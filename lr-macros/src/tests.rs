//! Half-typed input must still expand to its actions, since that is where the editor completes.

fn expand(body: &str) -> String {
    let input = format!("struct G; %token T {{ Text(String), Plus \"+\" }} {body}");
    super::expand(input.parse().unwrap()).to_string()
}

#[test]
fn an_action_survives_mistakes_around_it() {
    let action = "s -> usize : Text { $1.le }";
    let around = [
        "",
        "| ",
        "| Te ;",
        "; t",
        "; t ->",
        "; t -> Vec< : ",
        "; t : s \"+\" (",
        "; %",
        "; %left",
        "; t : x= ;",
        "%prec",
    ];
    for after in around {
        let output = expand(&format!(
            "{action} {after}{}",
            if after.ends_with('(') { ")" } else { "" }
        ));
        assert!(
            output.contains(
                "mut __value1 : String) -> __lr :: Same < usize > { __value1 :: < >. le }"
            ),
            "{after}: {output}"
        );
        assert!(
            output.contains("fn parse") && output.contains("compile_error"),
            "{after}: {output}"
        );
    }
}

#[test]
fn an_action_whose_own_symbols_are_wrong_is_kept_for_the_editor_alone() {
    for rule in [
        "s -> usize : Txet Text { $1; $2.le } ;",
        "s -> usize : Text Text ! { $2.le } ;",
    ] {
        let output = expand(rule);
        assert!(
            output.contains("__lr :: editor ! { fn __rule_s_0")
                && output.contains("__value2 :: < >. le"),
            "{output}"
        );
    }
}

#[test]
fn every_prefix_of_a_grammar_expands_to_items() {
    let body = "%left \"+\" ; %start s ; s \"name\" -> Vec < String > : a = Text * \"+\" ? { a } | list < Text , s > %prec \"+\" ; \
                %inline list < X , Y > -> Vec < X > : X -> u8 { 1 } Y { vec![$1] } ; %recover s { vec![] }";
    let words: Vec<_> = body.split(' ').collect();
    let prefixes = (0..=words.len())
        .map(|length| words[..length].join(" "))
        .filter(|prefix| prefix.parse::<proc_macro2::TokenStream>().is_ok());
    assert!(
        prefixes
            .inspect(|prefix| assert!(expand(prefix).contains("fn parse"), "{prefix}"))
            .count()
            > 40
    );
}

#[test]
fn the_output_is_a_function_of_the_input() {
    let body = "s -> usize : (Text \"+\")* t { $1.len() } ; t : \"+\" | \"+\" u ; u : | Text ;";
    assert_eq!(expand(body), expand(body));
}
