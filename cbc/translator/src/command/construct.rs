//! The constructs that are open, and what each keeps until it ends.

use c_bc_bytecode::{Floor, Label, Type};
use c_bc_syntax::{Span, Storage};

use super::builder::Position;
use super::cases::Switch;
use super::guess::Place;
use super::jump::Footing;
use super::locals::Scope;
use super::operand::Operand;

/// A construct that has begun and not ended.
pub(super) struct Construct {
    /// How many operands were waiting when it began.
    pub floor: usize,
    pub span: Span,
    pub place: Place,
    /// The declarations that were in force when it began.
    pub scope: Scope,
    pub kind: Kind,
}

/// A loop or a switch that is open.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// Where `continue` goes.
    pub next: Option<(Label, Footing)>,
    /// Where `break` goes.
    pub after: (Label, Footing),
    /// The place of the innermost switch among the constructs.
    pub switch: Option<usize>,
}

pub(super) enum Kind {
    /// `decided` is where a left operand that settles the result goes.
    And {
        decided: Label,
        tested: bool,
        only_assigns: bool,
    },
    Or {
        decided: Label,
        only_assigns: bool,
    },
    /// `string` is the one that ends in the branch.
    Choose {
        subject: Operand,
        string: Label,
        first: Label,
        second: Label,
    },
    Otherwise {
        join: Label,
        first: Operand,
        /// The condition, if it is an assignment outside parentheses.
        assignment: Option<Span>,
    },
    Select(Box<Switch>),
    Switch(Box<Switch>),
    Unevaluated {
        /// Where control goes instead. `None` if this is known to be a call after all.
        after: Option<Label>,
    },
    Parenthesis(Parenthesis),
    Labelled(Subexpression),
    Block,
    If {
        skip: Label,
    },
    Else {
        after: Label,
    },
    Loop {
        test: Label,
    },
    Step {
        test: Label,
        branch: Label,
        step: Label,
        after: Label,
    },
    Body {
        next: Label,
        after: Label,
        step: Vec<Label>,
    },
    Do {
        top: Label,
    },
    DoTest {
        top: Label,
        after: Label,
    },
}

/// The floors of the code that is being translated: of a function, or of a subexpression that is
/// visited and so begins with an empty stack.
#[derive(Default)]
pub(super) struct Ground {
    /// How many operands were waiting when it began.
    pub waiting: usize,
    /// The subexpression, if it is one.
    pub visited: Option<Place>,
    pub scope: Scope,
    /// The same count for each floor above it, and the blank that becomes that floor if need be.
    pub floors: Vec<(usize, Position)>,
}

/// What is set aside while parentheses are open.
pub(super) struct Parenthesis {
    pub outer: Option<Place>,
    pub floor: Floor,
    pub outer_declarators: usize,
    pub base: Type,
    pub storage: Option<Storage>,
}

pub(super) enum Subexpression {
    Loop { floor: Floor },
    Visited { first: Label, after: Label, outer: Box<Ground> },
}
