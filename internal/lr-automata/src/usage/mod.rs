//! Infers from the shape of a grammar how people write its language: which productions are
//! [`lists`], which tokens are [`brackets`], and what [`roles`] the other tokens play.
//!
//! Only repair and diagnostics use the results, to rank repairs and to point at an unclosed bracket.
//! So a wrong guess can make a message worse, but it cannot change what a parser accepts.

mod brackets;
mod lists;
mod roles;

use lr_grammar::grammar::Grammar;
use lr_grammar::index::Terminal;
use lr_tables::Draft;

/// Fills in the sections that describe how tokens and productions are used. The lexer's sections
/// must be there already.
pub fn describe(grammar: &Grammar, draft: &mut Draft) {
    let lists = lists::Lists::of(grammar);
    draft.bracket_pairs = brackets::pairs(grammar, &lists, &draft.lexer.entries);
    draft.token_usages = roles::usages(grammar, &lists, &draft.bracket_pairs);
    draft.alignments = lists.alignments(grammar, &draft.token_usages);
    for (terminal, info) in Terminal::up_to(grammar.terminals.len()).zip(&grammar.terminals) {
        if let Some(text) = info.text.as_ref().filter(|&it| *it != info.label) {
            draft.named_apart_from_text.push(terminal);
            draft.token_texts.push(text.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use lr_grammar::ast::Algorithm;
    use lr_grammar::grammar::Grammar;
    use lr_tables::{Draft, Role, Terminal};

    fn describe(body: &str) -> (Grammar, Draft) {
        let source = format!("grammar! {{ struct G; {body} }}");
        let (compiled, _) = lr_testing::compile(&source, Algorithm::Lalr);
        let mut draft = Draft::default();
        if let Some(lexer) = &compiled.lexer {
            draft.lexer = lexer.draft.clone();
        }
        super::describe(&compiled.grammar, &mut draft);
        (compiled.grammar, draft)
    }

    fn pairs(body: &str) -> String {
        let (grammar, draft) = describe(body);
        let name = |terminal: Terminal| grammar.terminals[terminal].label.as_str();
        let pairs = draft.bracket_pairs.iter();
        let mut pairs =
            Vec::from_iter(pairs.map(|it| [name(it.opener), name(it.closer)].join("..")));
        pairs.sort();
        pairs.join(" ")
    }

    const SCRIPT: &str = r#"
        %lexer { Name = "[a-z]+" }
        %left "<" ">" "(";
        block : statement* ;
        statement
            : "do" block "end" | "while" expr "do" block "end" | "repeat" block "until" expr ";"
            | "if" expr "then" block ("else" block)? "end"
            | "local" "function" Name body | "let" Name ("<" Name ">")? "=" expr ";"
            | "sort" expr "descending"? ";"
            ;
        body : "(" separated<Name, ","> ")" block "end" ;
        expr : Name | "true" | "[" expr "]" | expr "(" ")" | expr "<" expr | expr ">" expr ;
    "#;

    #[test]
    fn punctuation_and_keywords_are_paired() {
        let expected = "(..) <..> [..] do..end function..end if..end repeat..until";
        assert_eq!(pairs(SCRIPT), expected);
    }

    #[test]
    fn tokens_with_no_text_are_paired_by_their_names() {
        let body =
            "%token T { LParen, RParen, OpenBrace, CloseBrace, Begin, End, If, Let, Semi, X }
                    s : If LParen e RParen s | OpenBrace s* CloseBrace | Begin s* End
                      | Let e Semi | e Semi ;
                    e : X ;";
        assert_eq!(
            pairs(body),
            "Begin..End LParen..RParen OpenBrace..CloseBrace"
        );
    }

    #[test]
    fn tokens_that_push_and_pop_a_mode_are_paired() {
        let body = r#"%lexer { Name = "[a-z]+", "'" %push Quoted, "%" %pop }
                      %lexer Quoted { Text = "[a-z]+", "@" %push Main, "'" %pop }
                      e : Name | "'" (Text | "@" e "%")* "'" ;"#;
        assert_eq!(pairs(body), "'..' @..%");
    }

    #[test]
    fn a_line_break_separates_statements_whatever_it_is_called() {
        for entry in [r#"Break = r"\n""#, r#"Break "a line break" = r"(\r?\n)+""#] {
            let body = format!(r#"%lexer {{ {entry} }}  body : "x"? | body Break "x" ;"#);
            let (_, draft) = describe(&body);
            assert_eq!(draft.token_usages[0].role, Role::Separator, "{entry}");
        }
    }

    #[test]
    fn each_token_has_the_role_that_a_person_would_give_it() {
        let (grammar, draft) = describe(SCRIPT);
        let with_role = |role| {
            let tokens = grammar.terminals.iter().zip(&draft.token_usages);
            let tokens = tokens.filter(|(_, usage)| usage.role == role);
            let mut names = Vec::from_iter(tokens.map(|(it, _)| it.label.as_str()));
            names.sort_unstable();
            names.join(" ")
        };
        assert_eq!(with_role(Role::Separator), ",");
        assert_eq!(with_role(Role::Terminator), ";");
        assert_eq!(with_role(Role::Operator), "< >");
        assert_eq!(with_role(Role::Closer), ") ] end until");
        assert_eq!(with_role(Role::Operand), "Name true");
        assert_eq!(with_role(Role::Connective), "= descending else then");
    }
}
