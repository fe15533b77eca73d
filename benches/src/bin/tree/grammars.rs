//! JSON and Lua 5.4, with `%tree` and no actions.

lr_runtime::grammar! {
    pub struct Json;
    %tree JsonKind;
    %lexer {
        %skip r"[ \t\r\n]+",
        Text = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    }
    document : value ;
    value : object | array | Text | Number | "true" | "false" | "null" ;
    object : "{" separated<member, ","> "}" ;
    member : key=Text ":" value=value ;
    array : "[" separated<value, ","> "]" ;
}

fn long_bracket(open: &str, rest: &str) -> Option<usize> {
    let close = open.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&close)? + close.len())
}

lr_runtime::grammar! {
    pub struct Lua;
    %tree LuaKind;
    %lexer {
        %skip r"[ \t\r\n]+",
        %skip Comment = r"--\[=*\[" %scan long_bracket,
        %skip Comment = r"--(\[=*([^=\[\n][^\n]*)?|[^\[\n][^\n]*)?",
        ",", ";", "=", ".", ":", "(", ")", "{", "}", "[", "]",
        Name = r"[A-Za-z_][A-Za-z0-9_]*",
        Numeral = r"0[xX][0-9a-fA-F.]+([pP][+-]?[0-9]+)?|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?",
        Text = r#""([^"\\\n]|\\[^z]|\\z[ \t\r\n]*)*"|'([^'\\\n]|\\[^z]|\\z[ \t\r\n]*)*'"#,
        Text = r"\[=*\[" %scan long_bracket,
    }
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

    chunk : _statements ;
    block : _statements %node Block ;
    _statements : statement* returns? ;
    returns : "return" separated<exp, ","> ";"? ;
    statement
        : ";" | "break" | call %shift "("
        | list<variable> "=" list<exp>                                    %node Assign
        | "::" Name "::"                                                  %node Label
        | "goto" Name                                                     %node Goto
        | "do" block "end"                                                %node Do
        | "while" condition=exp "do" block "end"                          %node While
        | "repeat" block "until" condition=exp                            %node Repeat
        | "for" list<Name> "in" list<exp> "do" block "end"                %node ForIn
        | "for" Name "=" exp "," exp ("," exp)? "do" block "end"          %node For
        | "if" separated1<branch, "elseif"> ("else" block)? "end"         %node If
        | "function" name=separated1<Name, "."> (":" Name)? _body         %node Function
        | "local" "function" name=Name _body                              %node Function
        | "local" list<(Name ("<" Name ">")?)> ("=" list<exp>)?           %node Local
        ;
    branch : condition=exp "then" block ;
    exp
        : "nil" | "true" | "false" | Numeral | "..." | Text | table | prefix %shift "("
        | "function" _body                                %node Closure
        | left=exp binary right=exp                       %node Binary
        | ("-" | "not" | "#" | "~") exp %prec Prefix      %node Unary
        ;
    %inline prefix : variable | call | "(" exp ")" %node Parenthesised ;
    variable : Name | prefix "[" exp "]" | prefix "." Name ;
    call : prefix (":" Name)? arguments ;
    arguments : "(" separated<exp, ","> ")" | Text | table ;
    table : "{" trailing<field, ("," | ";")> "}" ;
    field : "[" exp "]" "=" exp | Name "=" exp | exp ;
    _body : parameters block "end" ;
    parameters : "(" (list<Name> ("," "...")? | "...")? ")" ;
    %inline binary
        : "or" | "and" | "==" | "~=" | "<" | "<=" | ">" | ">=" | "|" | "~" | "&" | "<<" | ">>" | ".."
        | "+" | "-" | "*" | "/" | "//" | "%" | "^"
        ;
    %inline list<X> : separated1<X, ","> ;
}
