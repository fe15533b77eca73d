//! Python 3.8. As in its own grammar of that version, the target of an assignment is any expression.

use lr_mistakes::Language;

pub const PYTHON: Language<Kind> = Language {
    name: "Python",
    packages: &["python3"],
    folders: &["/usr/lib/python3.11"],
    extensions: &["py"],
    accepts: |text| Python::parse(text).is_ok(),
    tree: |text| Python::tree(text),
    literal: |kind| match kind {
        Kind::Literal(text) => Some(text),
        _ => None,
    },
    separators: &[",", ";", ":"],
    brackets: &[("(", ")"), ("[", "]"), ("{", "}")],
    strings: &[Kind::Text],
    blocks: &[Kind::Module, Kind::Block],
    #[cfg(feature = "peer")]
    peer: || tree_sitter_python::LANGUAGE.into(),
};

lr_runtime::grammar! {
    pub struct Python;
    %tree Kind;
    %lexer {
        %skip r"[ \t\f]+",
        %skip r"\\\n",
        %skip Comment = r"#.*",
        Name = r"[\p{XID_Start}_]\p{XID_Continue}*",
        Number = r"0[xXoObB][0-9a-fA-F_]+|([0-9][0-9_]*\.?[0-9_]*|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?[jJ]?",
        Text = r#"[rRbBuUfF]{0,2}"([^"\\\n]|\\(?s:.))*""#,
        Text = r"[rRbBuUfF]{0,2}'([^'\\\n]|\\(?s:.))*'",
        LongText = r#"[rRbBuUfF]{0,2}"""([^\\]|\\(?s:.))*?""""#,
        LongText = r"[rRbBuUfF]{0,2}'''([^\\]|\\(?s:.))*?'''",
    }
    %indent Newline Indent Dedent except "(" ")" "[" "]" "{" "}";

    %left "or";
    %left "and";
    %precedence "not";
    %left "|";
    %left "^";
    %left "&";
    %left "<<" ">>";
    %left "+" "-";
    %left "*" "/" "//" "%" "@";
    %precedence Prefix;
    %right "**";

    module : statement* ;
    block : line %node Block | Newline Indent statement+ Dedent ;
    statement
        : line
        | "if" condition=named ":" block elif* else?                      %node If
        | "while" condition=named ":" block else?                         %node While
        | "async"? "for" targets "in" values ":" block else?              %node For
        | "try" ":" block (except+ else? finally? | finally)              %node Try
        | "async"? "with" separated1<item, ","> ":" block                 %node With
        | definition
        | decorator+ definition                                           %node Decorated
        ;
    elif : "elif" condition=named ":" block ;
    else : "else" ":" block ;
    except : "except" (expression ("as" Name)?)? ":" block ;
    finally : "finally" ":" block ;
    item : expression ("as" target)? ;
    decorator : "@" named Newline ;
    definition
        : "async"? "def" name=Name parameters ("->" expression)? ":" block  %node Function
        | "class" name=Name arguments? ":" block                            %node Class
        ;
    parameters : "(" trailing<parameter, ","> ")" ;
    parameter : ("*" | "**")? Name (":" expression)? ("=" expression)? | "*" | "/" ;

    line : separated1<simple, ";"> ";"? Newline ;
    simple
        : _right | "pass" | "break" | "continue"
        | values ("=" _right)+                                            %node Assign
        | values _augment _right                                          %node Update
        | values ":" expression ("=" _right)?                             %node Annotated
        | "return" values?                                                %node Return
        | "raise" (expression ("from" expression)?)?                      %node Raise
        | "assert" expression ("," expression)?                           %node Assert
        | "del" targets                                                   %node Delete
        | ("global" | "nonlocal") separated1<Name, ",">                   %node Scope
        | "import" separated1<alias, ",">                                 %node Import
        | "from" (("." | "...")+ path? | path) "import" _imported         %node ImportFrom
        ;
    _imported : "*" | separated1<alias, ","> | "(" trailing<alias, ","> ")" ;
    alias : path ("as" Name)? ;
    path : Name | path "." Name ;
    _right : values | yield ;
    _augment : "+=" | "-=" | "*=" | "/=" | "//=" | "%=" | "@=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" ;

    values : value | value "," trailing<value, ","> %node Tuple ;
    value : expression | starred ;
    targets : target | target "," trailing<target, ","> %node Tuple ;
    target : primary | "*" primary %node Starred ;
    starred : "*" arithmetic ;
    yield : "yield" values? %node Yield | "yield" "from" expression ;
    named : expression | Name ":=" expression ;
    expression
        : logic
        | logic "if" logic "else" expression                              %node Conditional
        | "lambda" trailing<lambda_parameter, ","> ":" expression         %node Lambda
        ;
    lambda_parameter : ("*" | "**")? Name ("=" expression)? | "*" | "/" ;
    logic
        : comparison
        | logic ("or" | "and") logic                                      %node Logical
        | "not" logic                                                     %node Not
        ;
    comparison : arithmetic | comparison _compare arithmetic ;
    _compare : "<" | ">" | "==" | ">=" | "<=" | "!=" | "in" | "not" "in" | "is" | "is" "not" ;
    arithmetic
        : primary
        | "await" primary                                                 %node Await
        | left=arithmetic binary right=arithmetic                         %node Binary
        | ("-" | "+" | "~") arithmetic %prec Prefix                       %node Unary
        ;
    %inline binary : "|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "//" | "%" | "@" | "**" ;
    primary
        : Name | Number | "None" | "True" | "False" | "..."
        | (Text | LongText)+                                              %node Strings
        | primary "." Name                                                %node Attribute
        | primary arguments                                               %node Call
        | primary "[" separated1<slice, ","> ","? "]"                     %node Subscript
        | "(" (_elements | yield) ")"                                     %node Parenthesised
        | "[" _elements "]"                                               %node List
        | "{" (_elements | _entries) "}"                                  %node Braced
        ;
    _elements : trailing<element, ","> | element clause+ ;
    element : named | starred ;
    _entries : separated1<entry, ","> ","? | entry clause+ ;
    entry : expression ":" expression | "**" arithmetic ;
    clause : "async"? "for" targets "in" logic ("if" logic)* ;
    slice : named | expression? ":" expression? (":" expression?)? ;
    arguments : "(" (trailing<argument, ","> | named clause+) ")" ;
    argument : named | Name "=" expression | ("*" | "**") expression ;
}
