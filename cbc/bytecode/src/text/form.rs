//! A compiled file as it is written, before its names mean anything. Nothing in it nests.

use c_bc_syntax::{RecordKind, Span, Text};

use crate::body::{Op, Test};
use crate::symbols::{Heritage, Space};

#[derive(Clone)]
pub struct Name {
    pub text: Text,
    pub span: Span,
}

impl Name {
    /// What messages call it, if it is seen in its file alone.
    pub fn private(&self) -> Option<Text> {
        self.text.split_once('\'').map(|(stem, _)| stem.into())
    }
}

#[derive(Clone, Copy)]
pub enum Layer {
    Pointer,
    Array,
}

pub struct TypeName {
    /// Outermost first.
    pub layers: Vec<Layer>,
    pub record: Option<RecordKind>,
    pub name: Name,
}

/// A name that is declared. With no type, it is a number.
pub struct Field {
    pub name: Name,
    pub ty: Option<TypeName>,
}

pub struct Parameter<T> {
    /// Its `...`, if it has one.
    pub gathers: Option<Span>,
    pub inner: T,
}

pub struct Prototype {
    pub parameters: Vec<Parameter<TypeName>>,
    pub returns: Option<TypeName>,
}

/// Which variable of its name a use means.
pub enum Reach {
    Nearest,
    Outermost,
    Inherited(TypeName),
}

pub enum Operator {
    /// One that mentions nothing.
    Plain(Op),
    Use(Space, Name, Reach),
    Call {
        function: Name,
        arguments: Option<u32>,
        returns: Option<TypeName>,
    },
    Function(Name),
    Capture(u32),
    Compute(Name),
    Pack(u32, Option<TypeName>),
    Bind(Field),
    Leave(Name),
    Floor,
    Abandon(u32),
    Escape,
    Spawn(Name),
    Receive,
}

/// A label, as the file numbers it.
#[derive(Clone, Copy)]
pub struct Target {
    pub number: u32,
    pub span: Span,
}

pub enum Ending {
    Jump(Target),
    Branch(Target, Target),
    Switch(Vec<(Test, Target)>, Target),
    Visit { callee: Target, then: Target },
    Back,
    Halt,
}

pub struct Line {
    pub label: Target,
    pub receives: Option<TypeName>,
    /// How many locals of blocks it can name, if a visit may begin with it.
    pub sees: Option<u32>,
    pub operators: Vec<(Operator, Span)>,
    pub ending: (Ending, Span),
}

pub struct Function {
    pub name: Name,
    pub parameters: Vec<Parameter<Field>>,
    pub returns: Option<TypeName>,
    pub captures: Vec<TypeName>,
    pub autos: Vec<Field>,
    pub lines: Vec<Line>,
}

/// How a global came by its type.
#[derive(Clone, Copy)]
pub enum Cause {
    Declaration,
    FirstUse,
}

pub enum Entry {
    Global(Cause, Field, Option<Heritage>),
    Record(RecordKind, Name, Option<Vec<Field>>),
    RecordType(Name, RecordKind, Vec<Field>),
    FunctionType(Name, Prototype),
    Declare(Name, Prototype),
    Define(Box<Function>),
    Command(Vec<Line>),
    Enter(Box<[u8]>),
    Leave,
    Log(Option<Box<[u8]>>),
    Logged(Box<[u8]>),
    Quit,
}

/// `@line:column`, and where it stands in the compiled file.
#[derive(Clone, Copy)]
pub struct Position {
    pub span: Span,
    pub line: u32,
    pub column: u32,
}

pub struct Item {
    pub entry: Entry,
    pub span: Span,
    pub positions: Vec<Position>,
}
