//! The languages, each written once. Every generator gets its grammar from here.

/// Operators of one precedence.
pub struct Level {
    /// `left`, `right`, or `prefix`.
    pub kind: &'static str,
    pub tokens: &'static str,
}

pub struct Language {
    pub name: &'static str,
    /// Those that begin with `$` carry a number.
    tokens: &'static str,
    /// Tokens begin with a capital. The first rule is the start.
    rules: &'static str,
    /// The operators of `exp`, loosest first, over the rule `atom`.
    pub levels: &'static [Level],
    /// Whether generators that have precedence declarations use them, rather than a rule for each
    /// level.
    pub declared: bool,
}

const fn level(kind: &'static str, tokens: &'static str) -> Level {
    Level { kind, tokens }
}

pub const LANGUAGES: [Language; 4] = [
    Language {
        name: "json",
        tokens: "$Text $Number True False Null OpenBrace CloseBrace OpenBracket CloseBracket Colon Comma",
        rules: "value : Text | Number | True | False | Null | OpenBracket CloseBracket | OpenBracket values CloseBracket
                      | OpenBrace CloseBrace | OpenBrace members CloseBrace ;
                values : value | values Comma value ;
                members : member | members Comma member ;
                member : Text Colon value",
        levels: &[],
        declared: false,
    },
    Language {
        name: "ladder",
        tokens: "$Name $Number Assign Semicolon Open Close Or And Pipe Ampersand Equal NotEqual Less Greater ShiftLeft \
                 ShiftRight Plus Minus Star Slash Not",
        rules: "program : statement | program statement ;
                statement : Name Assign exp Semicolon ;
                atom : Name | Number | Open exp Close",
        levels: &[
            level("left", "Or"),
            level("left", "And"),
            level("left", "Pipe"),
            level("left", "Ampersand"),
            level("left", "Equal NotEqual"),
            level("left", "Less Greater"),
            level("left", "ShiftLeft ShiftRight"),
            level("left", "Plus Minus"),
            level("left", "Star Slash"),
            level("prefix", "Minus Not"),
        ],
        declared: false,
    },
    Language {
        name: "script",
        tokens: "$Name $Number $Text Let If Else While Return Assign Semicolon Comma Dot Open Close OpenBrace CloseBrace \
                 OpenBracket CloseBracket Or And Equal NotEqual Less Greater Plus Minus Star Slash Percent Not",
        rules: "program : statement | program statement ;
                statement : Let Name Assign exp Semicolon | exp Semicolon | exp Assign exp Semicolon | Return exp Semicolon
                          | While exp body | If exp body | If exp body Else body ;
                body : OpenBrace CloseBrace | OpenBrace program CloseBrace ;
                atom : primary | atom Open Close | atom Open exps Close | atom OpenBracket exp CloseBracket | atom Dot Name ;
                primary : Name | Number | Text | Open exp Close | OpenBracket exps CloseBracket ;
                exps : exp | exps Comma exp",
        levels: &[
            level("left", "Or"),
            level("left", "And"),
            level("left", "Equal NotEqual"),
            level("left", "Less Greater"),
            level("left", "Plus Minus"),
            level("left", "Star Slash Percent"),
            level("prefix", "Minus Not"),
        ],
        declared: false,
    },
    // LALRPOP allows no conflict, so no statement here begins with a parenthesis.
    Language {
        name: "lua",
        tokens: "$Name $Numeral $Text Comma Semicolon Assign Dot Colon Colons Concat Dots Open Close OpenBrace CloseBrace \
                 OpenBracket CloseBracket Nil True False And Or Not Break Do End If Then Elseif Else For In While Repeat \
                 Until Function Goto Local Return Plus Minus Star Slash Slashes Percent Caret Hash Ampersand Tilde Pipe \
                 ShiftLeft ShiftRight Equal NotEqual LessOrEqual GreaterOrEqual Less Greater",
        rules: "block : | stats | ret | stats ret ;
                stats : stat | stats stat ;
                ret : Return | Return Semicolon | Return exps | Return exps Semicolon ;
                stat : Semicolon | targets Assign exps | statcall | Colons Name Colons | Break | Goto Name | Do block End
                     | While exp Do block End | Repeat block Until exp | If branches End | If branches Else block End
                     | For Name Assign exp Comma exp Do block End | For Name Assign exp Comma exp Comma exp Do block End
                     | For names In exps Do block End | Function path body | Function path Colon Name body
                     | Local Function Name body | Local locals | Local locals Assign exps ;
                branches : exp Then block | branches Elseif exp Then block ;
                path : Name | path Dot Name ;
                names : Name | names Comma Name ;
                locals : local | locals Comma local ;
                local : Name | Name Less Name Greater ;
                targets : target | targets Comma target ;
                target : Name | head OpenBracket exp CloseBracket | head Dot Name ;
                statcall : head args | head Colon Name args ;
                head : target | statcall ;
                exps : exp | exps Comma exp ;
                atom : Nil | True | False | Numeral | Text | Dots | Function body | table | prefix ;
                prefix : Name | Open exp Close | prefix OpenBracket exp CloseBracket | prefix Dot Name | prefix args
                       | prefix Colon Name args ;
                args : Open Close | Open exps Close | table | Text ;
                body : Open Close block End | Open Dots Close block End | Open names Close block End
                     | Open names Comma Dots Close block End ;
                table : OpenBrace CloseBrace | OpenBrace fields CloseBrace | OpenBrace fields Comma CloseBrace
                      | OpenBrace fields Semicolon CloseBrace ;
                fields : field | fields Comma field | fields Semicolon field ;
                field : OpenBracket exp CloseBracket Assign exp | Name Assign exp | exp",
        levels: &[
            level("left", "Or"),
            level("left", "And"),
            level("left", "Less Greater LessOrEqual GreaterOrEqual NotEqual Equal"),
            level("left", "Pipe"),
            level("left", "Tilde"),
            level("left", "Ampersand"),
            level("left", "ShiftLeft ShiftRight"),
            level("right", "Concat"),
            level("left", "Plus Minus"),
            level("left", "Star Slash Slashes Percent"),
            level("prefix", "Not Hash Minus Tilde"),
            level("right", "Caret"),
        ],
        declared: true,
    },
];

pub struct Alternative {
    pub symbols: Vec<String>,
    /// It has the precedence of the prefix operators.
    pub prefix: bool,
}

pub type Rules = Vec<(String, Vec<Alternative>)>;

pub fn is_token(symbol: &str) -> bool {
    symbol.starts_with(char::is_uppercase)
}

impl Language {
    /// Each token, and whether it carries a number.
    pub fn tokens(&self) -> impl Iterator<Item = (&'static str, bool)> {
        self.tokens
            .split_whitespace()
            .map(|token| (token.trim_start_matches('$'), token.starts_with('$')))
    }

    pub fn has_value(&self, symbol: &str) -> bool {
        !is_token(symbol) || self.tokens().any(|token| token == (symbol, true))
    }

    /// The rules, with `exp` as one ambiguous rule if `declared`, and otherwise as a rule for each
    /// level.
    pub fn rules(&self, declared: bool) -> Rules {
        let plain = |text: &str| Alternative {
            symbols: text.split_whitespace().map(String::from).collect(),
            prefix: false,
        };
        let rule = |text: &str| {
            text.split_once(':')
                .map(|(name, body)| (name.trim().into(), body.split('|').map(plain).collect()))
        };
        let mut rules: Rules = self.rules.split(';').filter_map(rule).collect();
        let name = |at: usize| match at {
            _ if at == self.levels.len() => "atom".into(),
            _ if at == 0 || declared => "exp".into(),
            _ => format!("exp{at}"),
        };
        for (at, level) in self.levels.iter().enumerate() {
            let (this, next) = (name(at), name(at + 1));
            if !declared || at == 0 {
                rules.push((
                    this.clone(),
                    vec![plain(if declared { "atom" } else { &next })],
                ));
            }
            // The right operand of the tightest level may have a sign, as in `2 ^ -3`.
            let right = if at + 1 == self.levels.len() {
                name(at - 1)
            } else {
                this.clone()
            };
            let operator = |token| match level.kind {
                "prefix" => Alternative {
                    prefix: declared,
                    ..plain(&format!("{token} {this}"))
                },
                _ if declared => plain(&format!("exp {token} exp")),
                "left" => plain(&format!("{this} {token} {next}")),
                _ => plain(&format!("{next} {token} {right}")),
            };
            rules
                .last_mut()
                .expect("a rule was just added")
                .1
                .extend(level.tokens.split(' ').map(operator));
        }
        rules
    }

    /// The action of an alternative, as calls that read the same in Rust and in C. `None` passes
    /// its one value on.
    ///
    /// `value` writes the value at a position. `span` is the sum of the two ends of the
    /// alternative's span, or 0.
    pub fn action(
        &self,
        alternative: &Alternative,
        value: impl Fn(usize) -> String,
        span: &str,
    ) -> Option<String> {
        let symbols = &alternative.symbols;
        let operand = |(at, symbol): (usize, &String)| match is_token(symbol) {
            true => self
                .has_value(symbol)
                .then(|| format!("leaf({})", value(at))),
            false => Some(value(at)),
        };
        let mut operands: Vec<_> = symbols.iter().enumerate().filter_map(operand).collect();
        // The generators disagree on the span of what ends in an empty block.
        let span = if symbols.last().is_none_or(|last| last == "block") {
            "0"
        } else {
            span
        };
        match (
            operands.pop(),
            operands
                .into_iter()
                .reduce(|a, b| format!("pair(0, {a}, {b})")),
        ) {
            (None, _) => Some(format!("empty({span})")),
            (Some(_), None) if symbols.len() == 1 && !is_token(&symbols[0]) => None,
            (Some(only), None) if symbols.len() == 1 => Some(only),
            (Some(only), None) => Some(format!("wrap({span}, {only})")),
            (Some(last), Some(rest)) => Some(format!("pair({span}, {rest}, {last})")),
        }
    }
}
