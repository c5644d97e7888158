//! A Lua program as a tree, which borrows from the source.

use std::borrow::Cow;

use regex_grammar::Span;

/// Always ASCII.
pub type Name<'a> = &'a [u8];

pub type Block<'a> = Vec<(Statement<'a>, Span)>;

#[derive(PartialEq)]
pub enum Statement<'a> {
    Assign(Vec<Expr<'a>>, Vec<Expr<'a>>),
    /// Holds an [`Expr::Call`].
    Call(Expr<'a>),
    Local(Vec<(Name<'a>, Option<Attribute>)>, Vec<Expr<'a>>),
    LocalFunction(Name<'a>, Box<Function<'a>>),
    Function {
        path: Vec<Name<'a>>,
        method: Option<Name<'a>>,
        function: Box<Function<'a>>,
    },
    Do(Block<'a>),
    If {
        arms: Vec<(Expr<'a>, Block<'a>)>,
        otherwise: Option<Block<'a>>,
    },
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    For(Name<'a>, Box<Range<'a>>, Block<'a>),
    ForIn(Vec<Name<'a>>, Vec<Expr<'a>>, Block<'a>),
    Label(Name<'a>),
    Goto(Name<'a>),
    Break,
    Return(Vec<Expr<'a>>),
}

#[derive(PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(PartialEq)]
pub struct Range<'a> {
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
}

#[derive(PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'a, [u8]>),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(Name<'a>),
    Member(Box<Self>, Name<'a>),
    Index(Box<[Self; 2]>),
    Call(Box<Call<'a>>),
    /// Parentheses mean something: they cut several values down to one.
    Group(Box<Self>),
    Unary(Unary, Box<Self>),
    Binary(Binary, Box<[Self; 2]>),
}

#[derive(PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<Name<'a>>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub has_varargs: bool,
    pub body: Block<'a>,
}

#[derive(PartialEq)]
pub enum Field<'a> {
    Keyed(Expr<'a>, Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Next(Expr<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    Length,
    Complement,
}

#[derive(Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Binary {
    Or, And,
    Less, Greater, AtMost, AtLeast, Unequal, Equal,
    BitOr, BitXor, BitAnd, ShiftLeft, ShiftRight,
    Concat,
    Add, Subtract, Multiply, Divide, FloorDivide, Modulo, Power,
}

impl Unary {
    pub fn of(self, operand: Expr<'_>) -> Expr<'_> {
        Expr::Unary(self, Box::new(operand))
    }
}

impl Binary {
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        Expr::Binary(self, Box::new([left, right]))
    }
}
