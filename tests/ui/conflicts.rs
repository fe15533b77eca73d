use lr_runtime::grammar;

grammar! {
    struct Operators;
    %token char { Num = '0', "+" = '+', "-" = '-', "*" = '*' }
    expr : expr "+" expr | expr "-" expr | expr "*" expr | "-" expr | Num ;
}

grammar! {
    struct Dangling;
    %token char { "if" = 'i', Cond = 'c', "else" = 'e', Other = 'o' }
    stmt
        : "if" Cond stmt
        | "if" Cond stmt "else" stmt
        | Other
        ;
}

grammar! {
    struct SameBody;
    %token char { Name = 'n', "(" = '(', ")" = ')' }
    expr : call | index ;
    call : Name "(" Name ")" ;
    index : Name "(" Name ")" ;
}

grammar! {
    struct Merged;
    %token char { Num = '0', "(" = '(', ")" = ')', "[" = '[', "]" = ']' }
    range : "(" same ")" | "[" same "]" | "(" mixed "]" | "[" mixed ")" ;
    same : Num ;
    mixed : Num ;
}

grammar! {
    struct Empty;
    %token char { "pub" = 'p', "fn" = 'f', Name = 'n', ";" = ';' }
    item : visibility "fn" Name | "fn" ";" ;
    visibility : %empty | "pub" ;
}

grammar! {
    struct MidRule;
    %token char { "{" = '{', "}" = '}', Name = 'n', Num = '0' }
    block : "{" { enter() } Name* "}" | "{" Name* Num "}" ;
}

grammar! {
    struct Lookahead;
    %token char { Name = 'n', ":" = ':' }
    rules : rule+ ;
    rule : Name ":" Name* ;
}

grammar! {
    struct HiddenOperator;
    %token char { Num = '0', "+" = '+', "*" = '*' }
    %left "+";
    %left "*";
    expr : expr op expr | Num ;
    op : "+" | "*" ;
}

grammar! {
    struct Lossy;
    %token char { Newline = '\n', Call = 'c', "if" = 'i', "else" = 'e' }
    lines : stmt | lines Newline stmt ;
    stmt : "if" stmt | "if" stmt Newline "else" stmt | Call ;
}

fn enter() {}

fn main() {
    // The stubs keep callers from adding errors of their own.
    let _: Result<(), lr_runtime::Error> = Operators::parse("0".chars());
    let _ = Dangling::parser().recover("o".chars());
}
