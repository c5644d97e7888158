//! A program as it was written: names are text, and nothing has a type yet.

use std::fmt;

use regex_grammar::Span;

pub use super::literal::{Float, Number, Text};
use crate::limits;
use crate::operation::{Operator, Primitive, Relation};
use crate::types::Type;

/// A name, or the letters of flags.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub enum Item<'a> {
    Import(Vec<Word<'a>>),
    Export(Vec<Word<'a>>),
    Globals(Vec<Declaration<'a>>),
    Data(Vec<Datum<'a>>),
    Procedure(Procedure<'a>),
    /// Text that was passed over after a syntax error.
    Skipped,
}

pub struct Declaration<'a> {
    pub ty: Type,
    pub names: Vec<Word<'a>>,
}

pub enum Datum<'a> {
    Label(Word<'a>),
    Align(Alignment),
    Array(Array<'a>),
    Skipped,
}

pub struct Alignment {
    pub bytes: Number,
    pub span: Span,
}

pub struct Array<'a> {
    pub ty: Type,
    pub length: Length<'a>,
    pub initial: Option<Initial<'a>>,
    pub span: Span,
}

pub enum Length<'a> {
    One,
    /// `[]`
    OfInitial,
    Given(Expression<'a>),
}

pub enum Initial<'a> {
    List(Vec<Expression<'a>>),
    Text(Quoted),
    Skipped,
}

/// A character or string constant.
pub struct Quoted {
    pub text: Text,
    /// `bits16` inside `unicode(…)`, else `bits8`.
    pub element: Type,
    pub span: Span,
}

pub struct Procedure<'a> {
    /// The word after `foreign`.
    pub language: Option<Word<'a>>,
    pub name: Word<'a>,
    pub parameters: Vec<(Type, Word<'a>)>,
    pub data: Vec<Vec<Datum<'a>>>,
    pub body: Block<'a>,
}

pub type Block<'a> = Vec<Statement<'a>>;

pub struct Statement<'a> {
    pub action: Action<'a>,
    pub span: Span,
}

pub enum Action<'a> {
    Declare(Declaration<'a>),
    Stack(Vec<Datum<'a>>),
    Data(Vec<Datum<'a>>),
    Nothing,
    /// An assignment or a call.
    Evaluate {
        language: Option<Word<'a>>,
        targets: Vec<Word<'a>>,
        value: Expression<'a>,
    },
    Store(Memory<'a>, Expression<'a>),
    If(Option<Condition<'a>>, Block<'a>, Block<'a>),
    Switch(Option<Selector<'a>>, Vec<Arm<'a>>),
    Label(Word<'a>),
    Goto(Word<'a>),
    Jump(Call<'a>),
    Return(Option<Word<'a>>, Vec<Expression<'a>>),
    Skipped,
}

pub struct Condition<'a> {
    pub left: Expression<'a>,
    pub comparison: Option<(Flagged<'a, Relation>, Expression<'a>)>,
}

pub struct Selector<'a> {
    pub range: Option<(Expression<'a>, Expression<'a>)>,
    pub value: Expression<'a>,
}

pub struct Arm<'a> {
    pub cases: Cases<'a>,
    pub body: Block<'a>,
}

pub enum Cases<'a> {
    Values(Vec<Expression<'a>>),
    Default(Span),
    Skipped,
}

pub struct Call<'a> {
    pub callee: Box<Expression<'a>>,
    pub arguments: Vec<Expression<'a>>,
    pub span: Span,
}

pub struct Memory<'a> {
    pub ty: Type,
    pub alignment: Option<Alignment>,
    pub address: Box<Expression<'a>>,
}

/// An operator, relation, primitive or type, with the letters that follow it.
#[derive(Clone, Copy)]
pub struct Flagged<'a, T> {
    pub base: T,
    pub letters: &'a str,
    pub span: Span,
}

pub struct Expression<'a> {
    pub form: Form<'a>,
    pub span: Span,
    height: usize,
}

pub enum Form<'a> {
    Number(Number),
    Character(Quoted),
    String(Quoted),
    Name(&'a str),
    Load(Memory<'a>),
    Cast(Flagged<'a, Type>, Box<Expression<'a>>),
    Primitive(Flagged<'a, Primitive>, Vec<Expression<'a>>),
    Negate(Box<Expression<'a>>),
    Complement(Box<Expression<'a>>),
    Binary(Box<Expression<'a>>, Flagged<'a, Operator>, Box<Expression<'a>>),
    /// Only right as a whole statement. The checker says so better than a syntax error could.
    Call(Call<'a>),
}

impl<'a> Expression<'a> {
    /// Refuses a tree too tall to recurse on. The parser's own limit does not cover this:
    /// `1 + 1 + …` grows the tree, but not the parser's stack.
    pub fn new(form: Form<'a>, span: Span) -> Result<Self, TooDeep> {
        let tallest = |list: &[Self]| list.iter().map(|it| it.height).max().unwrap_or(0);
        let below = match &form {
            Form::Number(_) | Form::Character(_) | Form::String(_) | Form::Name(_) => 0,
            Form::Load(memory) => memory.address.height,
            Form::Cast(_, only) | Form::Negate(only) | Form::Complement(only) => only.height,
            Form::Primitive(_, arguments) => tallest(arguments),
            Form::Binary(left, _, right) => left.height.max(right.height),
            Form::Call(call) => call.callee.height.max(tallest(&call.arguments)),
        };
        if below < limits::NESTING {
            Ok(Self { form, span, height: below + 1 })
        } else {
            Err(TooDeep)
        }
    }

    pub fn binary(
        left: Self,
        operator: Flagged<'a, Operator>,
        right: Self,
    ) -> Result<Self, TooDeep> {
        let span = left.span.to(right.span);
        Self::new(Form::Binary(Box::new(left), operator, Box::new(right)), span)
    }
}

impl<'a> Form<'a> {
    /// A sign is part of a number, so that `-128` is a `bits8` and `-200` is not.
    pub fn negated(operand: Box<Expression<'a>>) -> Self {
        match operand.form {
            Self::Number(Number::Integer(value)) => Self::Number(Number::Integer(-value)),
            Self::Number(Number::Float(it)) => {
                Self::Number(Number::Float(Float { single: -it.single, double: -it.double, ..it }))
            }
            _ => Self::Negate(operand),
        }
    }
}

/// Every statement of `block` and of the blocks inside it, in the order of the text.
pub fn walk<'t, 'a>(block: &'t Block<'a>, visit: &mut impl FnMut(&'t Statement<'a>)) {
    for statement in block {
        visit(statement);
        match &statement.action {
            Action::If(_, then, otherwise) => {
                [then, otherwise].into_iter().for_each(|it| walk(it, visit))
            }
            Action::Switch(_, arms) => arms.iter().for_each(|arm| walk(&arm.body, visit)),
            _ => {}
        }
    }
}

#[derive(Debug)]
pub struct TooDeep;

impl fmt::Display for TooDeep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this expression is more than {} operations deep", limits::NESTING)
    }
}
