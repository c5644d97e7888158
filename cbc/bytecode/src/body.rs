//! Hopkins's byte code: a stack language with no jumps, in continuation strings `(x: E :y z)`.
//!
//! String `x` runs the operators `E`, then goes on at `y`, or at `z` if the two differ and `E` left
//! a zero. Variables, constants and calls carry their types. Those of the other operators, and the
//! conversions, follow from them.

use std::collections::BTreeMap;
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

    #[inline]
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
    /// It stands in a command or is `static`, so nothing hides the global.
    Global,
    Local(LocalId),
    /// It stands in a function that does not declare it, and so means a caller's or the global.
    Free,
    /// Likewise, but declared `extern auto`, so the global need not have its type.
    Inherited,
    /// It is declared `extern`, and so means the global even if that is hidden.
    Outermost,
}

/// A declaration, by its place in [`Body::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(pub u32);

impl LocalId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A height of the stack at which statements run, while the expressions around them wait.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Floor(pub u32);

impl Floor {
    /// The empty stack.
    pub const GROUND: Self = Self(0);

    #[inline]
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
    /// `[digits]w`, a constant that stands beside a word.
    Word(Text),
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
    /// `xf`. With `in_library`, it means the library's function while the program has none.
    Call { function: FunctionId, arguments: u32, returns: Type, in_library: bool },
    /// `X`, a call through the pointer that lies below the arguments.
    CallPointer { arguments: u32 },
    /// `...`, which marks an array as standing for its elements.
    Spread,
    /// `&f()`, of the type `ty`. It takes the first value of each capture.
    Function { function: FunctionId, ty: Type, captures: u32 },
    /// `&(n)`, the address of a capture of the running function.
    Capture { index: u32, ty: Type },
    /// `K`, which empties an array and gives it a function to compute its elements by.
    Compute(Use),
    /// `.n`, from the address or the value of a record to that of a member.
    Member(u32),
    /// `B`, which makes a record or the contents of an array from its first parts.
    Pack { ty: Type, count: u32 },
    /// `U`, which stores parts of a structure at as many addresses. Each is given by the members
    /// that lead to it.
    Unpack(Rc<[Box<[u32]>]>),
    /// `I`, which replaces the elements of an array.
    Fill,
    /// `S`, which takes the first value of a local of a block. `0` stands for an empty array too.
    Bind(LocalId),
    /// `L`, which undoes the locals from this one outwards, until `to` is the innermost.
    /// It `keeps` a value that has just been computed, which may be one of theirs.
    Leave { from: LocalId, to: Option<LocalId>, keeps: bool },

    /// `_n`, which makes what is on the stack its floor `n`, on which statements may run.
    Floor(Floor),
    /// `_n,`, which drops what lies on that floor, before a jump. It `keeps` the top value.
    Abandon { floor: Floor, keeps: bool },
    /// `E`, which ends every visit of this call and drops all that waits, before a jump. It undoes
    /// locals until `to` is the innermost, and `keeps` the top value.
    Escape { to: Option<LocalId>, keeps: bool },

    /// `Tf`, which starts a thread that calls a function.
    Spawn { function: FunctionId, arguments: u32 },
    /// `W`, which waits for a signal.
    Pause,
    /// `V`, the value that came with the last signal.
    Receive(Type),
    /// `R`, which takes a signal and, if it `sends`, a value above that.
    Resume { sends: bool },
    /// `Q`
    Kill,
}

/// What a case of a switch tests for.
#[derive(Clone, Debug)]
pub enum Test {
    /// The constant may begin with `-`.
    Number(Relation, Text),
    Galois(Text),
    String(Rc<[u8]>),
    /// That a union holds this member.
    Member(u32),
}

/// Where a switch goes: to the first case that fits, or else to `default`.
#[derive(Clone, Debug)]
pub struct Cases {
    pub cases: Vec<(Test, Label)>,
    pub default: Label,
}

/// Where a continuation string goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// `:y y`
    Jump(Label),
    /// `:y z`
    Branch { then: Label, otherwise: Label },
    /// By the value that `E` left, and these [`Body::switches`].
    Switch(usize),
    /// `>x :y y`, which runs the strings from `callee` on, with an empty stack, until one goes back.
    /// Then `then` receives that value. `bound` is the innermost local of a block.
    Visit { callee: Label, then: Label, bound: Option<LocalId> },
    /// `<`, which ends a visit with the value that the string has received.
    Back,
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
    /// The highest floor beneath it. If no earlier string leads to it, it begins on that floor.
    pub floor: Floor,
}

/// The byte code of a function or of a command-level statement.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub ops: Vec<(Op, Span)>,
    /// The strings, by label.
    pub strings: Vec<Continuation>,
    /// The labels as their strings stand in the source, but with a loop's step after its body.
    pub order: Vec<Label>,
    /// Every declaration of a local. A function's begin with its parameters, and then its autos.
    pub locals: Vec<Local>,
    pub switches: Vec<Cases>,
    /// The strings that a visit may begin with, each with the innermost local that it can name.
    pub visited: Vec<(Label, Option<LocalId>)>,
}

impl Body {
    /// The type of each capture that it names.
    pub(crate) fn captures(&self) -> BTreeMap<u32, Type> {
        let capture = |(op, _): &(Op, Span)| match *op {
            Op::Capture { index, ty } => Some((index, ty)),
            _ => None,
        };
        self.ops.iter().filter_map(capture).collect()
    }
}

impl Body {
    /// The strings that the exit of `label` names.
    pub fn successors(&self, label: Label) -> impl Iterator<Item = Label> {
        let (named, cases) = match self.strings[label.index()].exit {
            Exit::Jump(next) => ([Some(next), None], &[][..]),
            Exit::Branch { then, otherwise } => ([Some(then), Some(otherwise)], &[][..]),
            Exit::Visit { callee, then, .. } => ([Some(callee), Some(then)], &[][..]),
            Exit::Switch(index) => {
                ([Some(self.switches[index].default), None], &self.switches[index].cases[..])
            }
            Exit::Back | Exit::Halt => ([None, None], &[][..]),
        };
        named.into_iter().flatten().chain(cases.iter().map(|(_, label)| *label))
    }
}

/// A parameter, an auto variable, or a local of a block.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub variable: VariableId,
    pub ty: Type,
    pub span: Span,
    /// Whether it is an array parameter that receives a copy.
    pub copied: bool,
    /// For a local of a block, the one that was innermost where it was declared.
    pub outer: Option<LocalId>,
}

/// A translated function. It binds its own parameters and autos, and undoes that as it returns.
pub struct Definition {
    pub function: FunctionId,
    pub signature: Rc<Signature>,
    /// How many of its locals are declared before any code, with no first value.
    pub auto_count: usize,
    pub has_captures: bool,
    pub body: Body,
    pub excerpt: Excerpt,
}

impl Definition {
    pub fn parameters(&self) -> &[Local] {
        &self.body.locals[..self.signature.parameters.len()]
    }

    pub fn autos(&self) -> &[Local] {
        &self.body.locals[self.signature.parameters.len()..][..self.auto_count]
    }
}

/// What a command does to the meaning of a function.
pub enum Change {
    Define(Rc<Definition>),
    Undefine(FunctionId),
}
