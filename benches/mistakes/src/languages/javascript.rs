//! JavaScript at about the level of ES2015, with mandatory semicolons, and without generators,
//! destructuring declarations or the longer forms of `import` and `export`.

use lr_mistakes::Language;

pub const JAVASCRIPT: Language<Kind> = Language {
    name: "JavaScript",
    packages: &["libjs-codemirror", "libjs-jquery-ui", "libjs-three"],
    folders: &[
        "/usr/share/javascript/codemirror",
        "/usr/share/javascript/jquery-ui",
        "/usr/share/javascript/three",
    ],
    extensions: &["js"],
    accepts: |text| JavaScript::parse(text).is_ok(),
    tree: |text| JavaScript::tree(text),
    literal: |kind| match kind {
        Kind::Literal(text) => Some(text),
        _ => None,
    },
    separators: &[",", ";"],
    brackets: &[("(", ")"), ("[", "]"), ("{", "}"), ("${", "}")],
    strings: &[Kind::Text],
    blocks: &[Kind::Program, Kind::Block, Kind::Case],
    #[cfg(feature = "peer")]
    peer: || tree_sitter_javascript::LANGUAGE.into(),
};

lr_runtime::grammar! {
    pub struct JavaScript;
    %tree Kind;
    %lexer {
        %skip r"\s+",
        %skip Comment = r"//.*",
        %skip Comment = r"/\*(?s:.)*?\*/",
        Name = r"[\p{XID_Start}_$][\p{XID_Continue}$]*",
        Number = r"0[xX][0-9a-fA-F]+|0[bB][01]+|0[oO][0-7]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?",
        Text = r#""([^"\\\n]|\\(?s:.))*""#,
        Text = r"'([^'\\\n]|\\(?s:.))*'",
        Regex = r"/([^*/\\\[\n]|\\.|\[([^\]\\\n]|\\.)*\])([^/\\\[\n]|\\.|\[([^\]\\\n]|\\.)*\])*/[a-z]*",
        "{" %push Main,
        "}" %pop,
        "`" %push Template,
    }
    %lexer Template {
        Characters = r"([^`$\\]|\\(?s:.))+|\$",
        "${" %push Main,
        "`" %pop,
    }
    %contextual Regex "from" "get" "set" "of" "static";

    %left "||";
    %left "&&";
    %left "|";
    %left "^";
    %left "&";
    %left "==" "!=" "===" "!==";
    %left "<" ">" "<=" ">=" "in" "instanceof";
    %left "<<" ">>" ">>>";
    %left "+" "-";
    %left "*" "/" "%";

    program : statement* ;
    block : "{" statement* "}" ;
    statement
        : block
        | ";"                                                             %node Empty
        | _variables ";"                                                  %node Variables
        | expression<leading> ";"                                         %node ExpressionStatement
        | "function" name=Name parameters block                           %node Function
        | "class" name=Name _class                                        %node Class
        | "if" _condition statement %shift "else"                         %node If
        | "if" _condition statement "else" statement                      %node If
        | "while" _condition statement                                    %node While
        | "do" statement "while" _condition ";"                           %node DoWhile
        | "for" "(" _initialiser? ";" expression<any>? ";" expression<any>? ")" statement  %node For
        | "for" "(" _declarer? Name ("in" | "of") expression<any> ")" statement            %node ForIn
        | "switch" _condition "{" case* "}"                               %node Switch
        | "try" block (catch finally? | finally)                          %node Try
        | "return" expression<any>? ";"                                   %node Return
        | "throw" expression<any> ";"                                     %node Throw
        | "break" Name? ";"                                               %node Break
        | "continue" Name? ";"                                            %node Continue
        | Name ":" statement                                              %node Labelled
        | "import" names "from" Text ";"                                  %node Import
        | "export" names ";"                                              %node Export
        ;
    names : "{" trailing<Name, ","> "}" ;
    _condition : "(" condition=expression<any> ")" ;
    _initialiser : _variables | expression<any> ;
    _variables : _declarer separated1<declarator, ","> ;
    _declarer : "var" | "let" | "const" ;
    declarator : Name ("=" assignment<any>)? ;
    case : ("case" expression<any> | "default") ":" statement* ;
    catch : "catch" "(" Name ")" block ;
    finally : "finally" block ;

    parameters : "(" separated<parameter, ","> ")" ;
    parameter : Name ("=" assignment<any>)? | "..." Name ;
    _class : ("extends" operand<any>)? "{" ("static"? method | ";")* "}" ;
    method : ("get" | "set")? _key parameters block ;

    // At the start of a statement or of an arrow's body, where `Place` is `leading`, a `{` begins
    // a block, and `function` and `class` begin declarations.
    expression<Place>
        : assignment<Place>
        | expression<Place> "," assignment<any>                           %node Sequence
        ;
    assignment<Place>
        : operation<Place>
        | operation<Place> "?" assignment<any> ":" assignment<any>        %node Conditional
        | operand<Place> _assign assignment<any>                          %node Assign
        | (Name | "(" expression<any>? ")") "=>" _arrow_body              %node Arrow
        ;
    _arrow_body : block | assignment<leading> ;
    operation<Place>
        : unary<Place>
        | left=operation<Place> binary right=operation<any>               %node Binary
        ;
    unary<Place>
        : operand<Place>
        | operand<Place> ("++" | "--")                                    %node Postfix
        | _prefix unary<any>                                              %node Prefix
        ;
    operand<Place> : construction<Place> | call<Place> ;
    construction<Place> : member<Place> | "new" construction<any> %node New ;
    call<Place>
        : member<Place> arguments
        | call<Place> arguments
        | call<Place> _selector                                           %node Member
        ;
    member<Place>
        : primary<Place>
        | member<Place> _selector
        | "new" member<any> arguments                                     %node New
        ;
    _selector : "." _word | "[" expression<any> "]" ;
    primary<Place>
        : Name %shift "in"
        | Number | Text | Regex | "this" | "super" | "null" | "true" | "false"
        | "(" expression<any> ")"                                         %node Parenthesised
        | "[" trailing<element, ","> "]"                                  %node Array
        | "`" (Characters | substitution)* "`"                            %node Template
        | "{" trailing<property, ","> "}"     %if Place == any            %node Object
        | "function" Name? parameters block   %if Place == any            %node Closure
        | "class" Name? _class                %if Place == any            %node Class
        ;
    arguments : "(" separated<element, ","> ")" ;
    element : assignment<any> | "..." assignment<any> %node Spread ;
    substitution : "${" expression<any> "}" ;
    property : _key ":" assignment<any> | method | Name ;
    _key : _word | "get" | "set" | Text | Number | "[" assignment<any> "]" ;

    // Any keyword may be the name of a property.
    _word
        : Name | "break" | "case" | "catch" | "class" | "const" | "continue" | "default" | "delete"
        | "do" | "else" | "export" | "extends" | "false" | "finally" | "for" | "function" | "if" | "import"
        | "in" | "instanceof" | "let" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw"
        | "true" | "try" | "typeof" | "var" | "void" | "while"
        ;
    _prefix : "!" | "-" | "+" | "~" | "++" | "--" | "typeof" | "void" | "delete" ;
    _assign : "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "<<=" | ">>=" | ">>>=" | "&=" | "|=" | "^=" ;
    %inline binary
        : "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "===" | "!==" | "<" | ">" | "<=" | ">=" | "in"
        | "instanceof" | "<<" | ">>" | ">>>" | "+" | "-" | "*" | "/" | "%"
        ;
}
