//! The syntax of Lua 5.4, following section 9 of its reference manual.

use super::lexer::{long_bracket, numeral, string};
use super::tree::{
    Binary, Block, Expr, ExprKind, Field, Function, Name, Node, Statement, Unary, expr,
};

lr_runtime::grammar! {
    pub struct Lua<'s>;

    %lexer {
        %skip r"[ \t\r\n\x0b\x0c]+",
        %skip Comment "a comment" = r"--\[=*\[" %scan long_bracket,
        // Any other comment runs to the end of its line.
        %skip r"--(\[=*([^=\[\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?",

        // Among equally good repairs, the one that inserts the earliest declared token wins.
        ",", ";", "=", ".", ":", "(", ")", "{", "}", "[", "]",
        Name(&'s str) "a name" = r"[A-Za-z_][A-Za-z0-9_]*",
        Numeral(&'s str) "a number"
            = t @ r"(\.?[0-9][0-9.]*([eE][+-])?|0[xX][0-9a-fA-F.]*([pP][+-])?)[0-9A-Za-z_.]*" => numeral(t)?,
        Text(&'s str) "a string" = t @ r#""([^"\\\r\n]|\\(\r\n|\n\r|z\s*|[^z]))*""# => string(t)?,
        Text = t @ r"'([^'\\\r\n]|\\(\r\n|\n\r|z\s*|[^z]))*'" => string(t)?,
        Text = r"\[=*\[" %scan long_bracket,
    }
    %insert Name { "_" }

    // A `(` continues a call if it can, rather than begin a statement.
    %precedence Complete;
    %precedence "(";

    %left "or";
    %left "and";
    %left "<" ">" "<=" ">=" "~=" "==";
    %left "|";
    %left "~";
    %left "&";
    %left "<<" ">>";
    %right "..";
    %left "+" "-";
    %left "*" "/" "//" "%";
    %precedence Prefix;
    %right "^";

    block -> Block<'s> : statements=node<statement>* returns=node<returns>? { Block { statements, returns } } ;
    returns -> Vec<Expr<'s>> : "return" separated<exp, ","> ";"? ;

    statement "a statement" -> Statement<'s>
        : ";"                                   { Statement::Empty }
        | list<variable> "=" list<exp>          { Statement::Assign($1, $3) }
        | call %prec Complete                   { Statement::Call($1) }
        | "::" name "::"                        { Statement::Label($2) }
        | "break"                               { Statement::Break }
        | "goto" name                           { Statement::Goto($2) }
        | body                                  { Statement::Do($1) }
        | "while" exp body                      { Statement::While($2, $3) }
        | "repeat" block "until" exp            { Statement::Repeat($2, $4) }
        | "for" list<name> "in" list<exp> body  { Statement::ForIn($2, $4, $5) }
        | "for" variable=name "=" from=exp "," to=exp step=("," exp)? body=body
            { Statement::For { variable, from, to, step, body } }
        | "if" branches=separated1<(exp "then" block), "elseif"> otherwise=("else" block)? "end"
            { Statement::If { branches, otherwise } }
        | "function" path=separated1<name, "."> method=(":" name)? function=function
            { Statement::Function { path, method, function } }
        | "local" "function" name function      { Statement::LocalFunction($3, $4) }
        | "local" list<(name ("<" name ">")?)> ("=" list<exp>)?
            { Statement::Local($2, $3.unwrap_or_default()) }
        ;
    body -> Block<'s> : "do" block "end" ;

    exp "an expression" -> Expr<'s>
        : "nil"                   { expr(ExprKind::Nil, @$) }
        | "true"                  { expr(ExprKind::Bool(true), @$) }
        | "false"                 { expr(ExprKind::Bool(false), @$) }
        | Numeral                 { expr(ExprKind::Numeral($1), @$) }
        | "..."                   { expr(ExprKind::Varargs, @$) }
        | "function" function     { expr(ExprKind::Function($2), @$) }
        | exp binary exp          { expr(ExprKind::Binary($1, $2, $3), @$) }
        | unary exp %prec Prefix  { expr(ExprKind::Unary($1, $2), @$) }
        | prefix %prec Complete
        | literal
        ;
    %inline prefix -> Expr<'s> : variable | call | "(" exp ")" { expr(ExprKind::Parenthesised($2), @$) } ;
    variable -> Expr<'s>
        : Name                { expr(ExprKind::Variable($1), @$) }
        | prefix "[" exp "]"  { expr(ExprKind::Index($1, $3), @$) }
        | prefix "." name     { expr(ExprKind::Member($1, $3), @$) }
        ;
    call -> Expr<'s>
        : callee=prefix method=(":" name)? arguments=arguments { expr(ExprKind::Call { callee, method, arguments }, @$) }
        ;
    arguments -> Vec<Expr<'s>> : "(" separated<exp, ","> ")" | literal { vec![$1] } ;
    literal -> Expr<'s>
        : Text                                  { expr(ExprKind::Text($1), @$) }
        | "{" trailing<field, ("," | ";")> "}"  { expr(ExprKind::Table($2), @$) }
        ;
    field -> Field<'s>
        : "[" exp "]" "=" exp  { Field::Keyed($2, $5) }
        | name "=" exp         { Field::Named($1, $3) }
        | exp                  { Field::Positional($1) }
        ;
    function -> Function<'s>
        : "(" parameters=list<name> dots=("," "...")? ")" body=block "end"
            { Function { parameters, variadic: dots.is_some(), body } }
        | "(" dots="..."? ")" body=block "end"
            { Function { parameters: Vec::new(), variadic: dots.is_some(), body } }
        ;

    unary -> Unary : "-" { Unary::Negate } | "not" { Unary::Not } | "#" { Unary::Length } | "~" { Unary::Complement } ;

    // Inlined, so that each token's precedence reaches `exp binary exp`.
    %inline binary "an operator" -> Binary
        : "or" { Binary::Or } | "and" { Binary::And } | "==" { Binary::Equal } | "~=" { Binary::NotEqual }
        | "<" { Binary::Less } | "<=" { Binary::LessOrEqual } | ">" { Binary::Greater } | ">=" { Binary::GreaterOrEqual }
        | "|" { Binary::BitOr } | "~" { Binary::BitXor } | "&" { Binary::BitAnd }
        | "<<" { Binary::ShiftLeft } | ">>" { Binary::ShiftRight } | ".." { Binary::Concat }
        | "+" { Binary::Add } | "-" { Binary::Subtract } | "*" { Binary::Multiply } | "/" { Binary::Divide }
        | "//" { Binary::FloorDivide } | "%" { Binary::Modulo } | "^" { Binary::Power }
        ;

    name -> Name<'s> : Name { Node($1, @1) } ;
    node<X> -> Node<X> : X { Node($1, @1) } ;
    %inline list<X> -> Vec<X> : separated1<X, ","> ;
}
