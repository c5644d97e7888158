//! Hopkins's byte code: a stack language with no jumps, in continuation strings `(x: E :y z)`.
//!
//! String `x` runs the operators `E`, then goes on at `y`, or at `z` if the two differ and `E` left
//! a zero. Variables, constants and calls carry their types. Those of the other operators, and the
//! conversions, follow from them.

use std::ops::Range;
use std::rc::Rc;

use c_bc_syntax::{Arithmetic, Relation, Span, Step, Text};

use crate::source::Excerpt;
use crate::symbols::{FunctionId, VariableId};
use crate::types::{Signature, Type};

/// The label of a continuation string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Label(pub u32);

impl Label {
    /// The empty string. To reach it is to return.
    pub const END: Self = Self(0);
    pub const START: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A use of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub variable: VariableId,
    pub ty: Type,
    pub meaning: Meaning,
}

/// Which declaration a use of a variable means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// It stands in a command, so nothing hides the global.
    Global,
    Local(LocalId),
    /// It stands in a function that does not declare it, and so means a caller's or the global.
    Free,
}

/// A declaration, by its place in [`Body::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(pub u32);

impl LocalId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operator, with its letter in the paper.
#[derive(Clone, Debug)]
pub enum Op {
    /// `0`, of any type.
    Zero,
    /// `0` or `1`, as the result of a logical operator.
    Truth(bool),
    /// `t`: the zero that the branch into this string tested, with its scale.
    Tested,
    /// `[digits]`
    Number(Text),
    /// `"text"`
    String(Rc<[u8]>),
    /// `$digits$`
    Galois(Text),
    /// `&v`
    Address(Use),
    /// `;a`
    Array(Use),
    /// `:`, the address of an element.
    Index,
    /// `0 :`, which turns an array into a pointer.
    Decay,
    /// An `l` or a `0 :` that turned out not to be wanted.
    Nothing,
    /// Stands for the `l` that a `&` has struck out of a variable, whose address may now be kept.
    Expose(VariableId),
    /// `l`
    Load,
    /// `d`, which loads and keeps the address.
    Duplicate,
    /// `s`
    Store,
    /// `,`
    Drop,
    /// `n`
    Negate,
    /// `!`
    Not,
    /// `+ - * / % ^`
    Arithmetic(Arithmetic),
    /// `< { > } = #`
    Compare(Relation),
    /// `A M a m`
    Step(Step),
    /// `N`
    New,
    /// `F`
    Free,
    /// `r`
    Read,
    /// `w`
    Write,
    /// `P`
    Print,
    /// `xf`
    Call { function: FunctionId, arguments: u32, returns: Type },
}

/// Where a continuation string goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// `:y y`
    Jump(Label),
    /// `:y z`
    Branch { then: Label, otherwise: Label },
    /// `:- -`
    Halt,
}

/// One continuation string.
#[derive(Clone, Debug)]
pub struct Continuation {
    /// Its operators, as a range of [`Body::ops`].
    pub ops: Range<usize>,
    pub exit: Exit,
    /// The source that its exit stands for.
    pub span: Span,
    /// The type of the value that each way in leaves on the stack, where arms of an expression meet.
    pub receives: Option<Type>,
}

/// The byte code of a function or of a command-level statement.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub ops: Vec<(Op, Span)>,
    /// The strings, by label.
    pub strings: Vec<Continuation>,
    /// The labels as their strings stand in the source, but with a loop's step after its body.
    pub order: Vec<Label>,
    /// Every declaration of a local. A function's begin with its parameters.
    pub locals: Vec<Local>,
}

/// A parameter or an auto variable.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub variable: VariableId,
    pub ty: Type,
    pub span: Span,
    /// Whether it is an array parameter that receives a copy.
    pub copied: bool,
}

/// A translated function. It binds its own parameters and autos, and undoes that as it returns.
pub struct Definition {
    pub function: FunctionId,
    pub signature: Rc<Signature>,
    pub body: Body,
    pub excerpt: Excerpt,
}

impl Definition {
    pub fn parameters(&self) -> &[Local] {
        &self.body.locals[..self.signature.parameters.len()]
    }

    pub fn autos(&self) -> &[Local] {
        &self.body.locals[self.signature.parameters.len()..]
    }
}

/// What a command does to the meaning of a function.
pub enum Change {
    Define(Rc<Definition>),
    Undefine(FunctionId),
}
