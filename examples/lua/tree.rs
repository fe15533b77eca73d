//! The syntax tree. Names, numerals and strings are borrowed from the source, as they were written.

#![allow(dead_code, reason = "this example only prints the tree")]

use lr_runtime::Span;

#[derive(Debug)]
pub struct Node<T>(pub T, pub Span);

pub type Name<'s> = Node<&'s str>;
pub type Expr<'s> = Box<Node<ExprKind<'s>>>;

pub fn expr(kind: ExprKind, span: Span) -> Expr {
    Box::new(Node(kind, span))
}

#[derive(Debug)]
pub struct Block<'s> {
    pub statements: Vec<Node<Statement<'s>>>,
    pub returns: Option<Node<Vec<Expr<'s>>>>,
}

#[derive(Debug)]
pub enum Statement<'s> {
    Empty,
    Assign(Vec<Expr<'s>>, Vec<Expr<'s>>),
    Call(Expr<'s>),
    Label(Name<'s>),
    Break,
    Goto(Name<'s>),
    Do(Block<'s>),
    While(Expr<'s>, Block<'s>),
    Repeat(Block<'s>, Expr<'s>),
    If {
        branches: Vec<(Expr<'s>, Block<'s>)>,
        otherwise: Option<Block<'s>>,
    },
    For {
        variable: Name<'s>,
        from: Expr<'s>,
        to: Expr<'s>,
        step: Option<Expr<'s>>,
        body: Block<'s>,
    },
    ForIn(Vec<Name<'s>>, Vec<Expr<'s>>, Block<'s>),
    Function {
        path: Vec<Name<'s>>,
        method: Option<Name<'s>>,
        function: Function<'s>,
    },
    LocalFunction(Name<'s>, Function<'s>),
    /// Each name with its attribute, and the values.
    Local(Vec<(Name<'s>, Option<Name<'s>>)>, Vec<Expr<'s>>),
}

#[derive(Debug)]
pub enum ExprKind<'s> {
    Nil,
    Bool(bool),
    Numeral(&'s str),
    Text(&'s str),
    Varargs,
    Function(Function<'s>),
    Table(Vec<Field<'s>>),
    Variable(&'s str),
    Index(Expr<'s>, Expr<'s>),
    Member(Expr<'s>, Name<'s>),
    Call {
        callee: Expr<'s>,
        method: Option<Name<'s>>,
        arguments: Vec<Expr<'s>>,
    },
    /// Parentheses matter: they cut a call's results to one.
    Parenthesised(Expr<'s>),
    Unary(Unary, Expr<'s>),
    Binary(Expr<'s>, Binary, Expr<'s>),
}

#[derive(Debug)]
pub struct Function<'s> {
    pub parameters: Vec<Name<'s>>,
    pub variadic: bool,
    pub body: Block<'s>,
}

#[derive(Debug)]
pub enum Field<'s> {
    Keyed(Expr<'s>, Expr<'s>),
    Named(Name<'s>, Expr<'s>),
    Positional(Expr<'s>),
}

#[derive(Debug)]
pub enum Unary {
    Negate,
    Not,
    Length,
    Complement,
}

#[derive(Debug)]
#[rustfmt::skip]
pub enum Binary {
    Or, And, Less, Greater, LessOrEqual, GreaterOrEqual, NotEqual, Equal, BitOr, BitXor, BitAnd,
    ShiftLeft, ShiftRight, Concat, Add, Subtract, Multiply, Divide, FloorDivide, Modulo, Power,
}
