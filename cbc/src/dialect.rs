//! What sets one bc-like language apart from another, in one value.

/// A language that the interpreter can run.
#[derive(Clone)]
pub struct Dialect {
    pub(crate) echo: Echo,
    pub(crate) functions: Functions,
    pub(crate) vocabulary: Vocabulary,
    /// Whether an array parameter is a copy unless it is marked as shared.
    pub(crate) copies_arrays: bool,
    /// Whether a false `&&` gives its zero operand, scale and all.
    pub(crate) false_and_keeps_scale: bool,
}

impl Dialect {
    /// C-BC.
    #[must_use]
    pub fn cbc() -> Self {
        Self {
            echo: Echo::Values,
            functions: Functions::Prototyped,
            vocabulary: Vocabulary::Cbc,
            copies_arrays: false,
            false_and_keeps_scale: false,
        }
    }
}

/// Which expression statements print their value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Echo {
    /// Constants, variables, elements, calls and arithmetic.
    Values,
    /// All but an assignment that stands in no parentheses.
    AllButAssignments,
}

/// When the calls of a function are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Functions {
    /// A function keeps its type for good, and calls are checked against it as they are read.
    Prototyped,
    /// A function may be redefined with other parameters, so calls are checked as they run.
    Unchecked,
}

/// Which variables and functions are predefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vocabulary {
    /// `ibase`, `obase`, `scale`, `last`, `sqrt`, `length` and `scale()`.
    Posix,
    /// Those of GNU bc.
    Gnu,
    /// Those of C-BC, for all of its types and for files and the shell.
    Cbc,
}
