//! A checked program: every name is resolved, every expression has a type, and data is bytes.
//!
//! Lowering trusts it, and reports no errors in the source.

use cranelift_codegen::entity::{PrimaryMap, entity_impl};
use regex_grammar::Span;

use crate::operation::{BitsPrimitive, Convention, Flags, FloatPrimitive, Operator, Relation};
use crate::types::Type;

macro_rules! indices {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name(u32);
        entity_impl!($name);
    )*};
}
indices!(ImportId, GlobalId, BlockId, LabelId, ProcedureId, LocalId, TargetId);

#[derive(Default)]
pub struct Program<'a> {
    pub imports: PrimaryMap<ImportId, Import<'a>>,
    pub globals: PrimaryMap<GlobalId, Global<'a>>,
    pub data: PrimaryMap<BlockId, DataBlock>,
    pub labels: PrimaryMap<LabelId, Label<'a>>,
    pub procedures: PrimaryMap<ProcedureId, Procedure<'a>>,
}

pub struct Import<'a> {
    pub name: &'a str,
    pub span: Span,
    /// Where it is first jumped to or called without `foreign`, which only a procedure of C-- may be.
    pub native_call: Option<Span>,
}

pub struct Global<'a> {
    pub name: &'a str,
    pub ty: Type,
}

/// The room that a `data` directive takes, or a procedure's `stack` directives.
#[derive(Clone, Copy)]
pub struct Extent {
    pub size: usize,
    pub alignment: usize,
}

impl Default for Extent {
    /// Aligned for any type, as `malloc`'s memory is.
    fn default() -> Self {
        Self { size: 0, alignment: 16 }
    }
}

#[derive(Default)]
pub struct DataBlock {
    pub extent: Extent,
    /// The first bytes. The rest are zero.
    pub bytes: Vec<u8>,
    /// Offsets that the linker fills in.
    pub addresses: Vec<(usize, Address)>,
}

pub struct Label<'a> {
    pub block: BlockId,
    pub offset: usize,
    pub exported_as: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Import(ImportId),
    Label(LabelId),
    Procedure(ProcedureId),
}

#[derive(Clone, Copy)]
pub struct Address {
    pub symbol: Symbol,
    pub offset: i64,
}

pub struct Procedure<'a> {
    pub name: &'a str,
    pub convention: Convention,
    pub is_exported: bool,
    /// These are also the first locals.
    pub parameters: Vec<Type>,
    /// `None` if only the target of an indirect `jump` knows.
    pub results: Option<Vec<Type>>,
    pub locals: PrimaryMap<LocalId, Type>,
    pub frame: Extent,
    /// How many labels there are for `goto`.
    pub target_count: usize,
    pub body: Vec<Statement>,
}

impl Procedure<'_> {
    pub fn is_main(&self) -> bool {
        self.name == "main"
    }
}

#[derive(Clone, Copy)]
pub enum Register {
    Local(LocalId),
    Global(GlobalId),
    Indicators,
}

pub enum Statement {
    Assign(Register, Expression),
    Store { address: Expression, value: Expression },
    If(Condition, Vec<Statement>, Vec<Statement>),
    Switch { value: Expression, arms: Vec<Arm>, default: Vec<Statement> },
    Target(TargetId),
    Goto(TargetId),
    Call(Convention, Call, Vec<(Register, Type)>),
    Jump(Call),
    Return(Vec<Expression>),
}

pub struct Condition {
    pub left: Expression,
    pub relation: Relation,
    pub flags: Flags,
    pub right: Expression,
}

pub struct Arm {
    /// As unsigned numbers of the value's width.
    pub cases: Vec<u64>,
    pub body: Vec<Statement>,
}

pub struct Call {
    pub callee: Expression,
    pub arguments: Vec<Expression>,
}

pub struct Expression {
    pub ty: Type,
    pub form: Form,
}

pub enum Form {
    /// As a signed number of the type's width.
    Bits(i64),
    Float(f64),
    Register(Register),
    Symbol(Symbol),
    /// The address at this offset among the `stack` directives.
    Frame(usize),
    Load(Box<Expression>),
    Cast(Flags, Box<Expression>),
    /// On bits or on floats, as the type says.
    Binary(Operator, Flags, Box<[Expression; 2]>),
    BitsPrimitive(BitsPrimitive, Flags, Box<Expression>),
    FloatPrimitive(FloatPrimitive, Flags, Vec<Expression>),
}
