//! How dialects differ in what a word of the alphabet means.

/// Everything that the translator needs to know of a dialect.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub echo: Echo,
    pub functions: Functions,
    /// Whether an array parameter is a copy unless it is marked as shared.
    pub copies_arrays: bool,
    /// Whether a false `&&` gives its zero operand, scale and all.
    pub false_and_keeps_scale: bool,
    /// Whether `return` outside a function ends the command, or is an error.
    pub returns_from_commands: bool,
    /// Whether variables of other types than number are predefined, such as `lasts`.
    pub has_typed_lasts: bool,
}

impl Rules {
    pub const CBC: Self = Self {
        echo: Echo::Values,
        functions: Functions::Prototyped,
        copies_arrays: false,
        false_and_keeps_scale: false,
        returns_from_commands: true,
        has_typed_lasts: true,
    };

    pub const GNU: Self = Self {
        echo: Echo::AllButAssignments,
        functions: Functions::Unchecked,
        copies_arrays: true,
        false_and_keeps_scale: true,
        returns_from_commands: false,
        has_typed_lasts: false,
    };
}

/// Which expression statements print their value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Echo {
    /// Constants, variables, elements, calls and arithmetic.
    Values,
    /// All but assignments outside parentheses, alone or under signs, `!`, `&&` and `||`.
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
