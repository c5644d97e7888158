//! What can go wrong while a command runs, and where it did.

use std::collections::TryReserveError;
use std::error::Error;
use std::fmt::{self, Display, Formatter};
use std::io;
use std::rc::Rc;

use c_bc_bytecode::{Definition, Span, Text, Type};
use c_bc_number as number;

/// The most bytes that numbers, strings, arrays and the dump may hold together.
pub const MAX_MEMORY: usize = 1 << 30;
/// The most calls that may be in progress.
pub const MAX_DEPTH: usize = 1 << 21;

/// The cause of a run-time error or warning.
#[derive(Debug)]
pub enum Fault {
    Number(number::Error),
    /// A failed write to standard output.
    Output(io::Error),
    /// Any other failure of the host, and what was being attempted.
    Host(&'static str, io::Error),
    /// A function from outside has failed.
    Native(Box<dyn Error + Send + Sync>),
    /// A fault whose words need the names in the program.
    Described(Box<str>),
    /// A call of the function of this name.
    Undefined(Box<str>),
    Subscript {
        max: u32,
    },
    OutOfRange {
        setting: &'static str,
        min: u32,
        max: u32,
        now: u32,
    },
    FractionalExponent,
    NoNumber,
    NullPointer,
    /// A use of an array that has been freed.
    Dangling,
    /// A use of a local whose call has returned.
    Expired,
    NotInArray,
    /// A use, as a variable, of an array that no variable holds.
    Transient,
    ComputedRow,
    /// A use of a computed array as a whole, which would take what is not known for zero.
    Uncomputed,
    /// A reading of a member that a union does not hold. The machine puts it into words.
    NotHeld {
        union: Type,
        wanted: u32,
        held: u32,
    },
    WordOverflow,
    NotAWord,
    /// A call that does not fit the library's function, whose forms are these.
    Misfit {
        name: Box<str>,
        forms: Box<str>,
    },
    UnrelatedPointers,
    NotAllocated,
    TooDeep,
    /// No fault, but the way in which `exit()` ends its thread.
    Exit,
    StillWaits,
    OutOfMemory,
}

impl Fault {
    /// What to write instead.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::FractionalExponent => {
                Some("for a root, write `sqrt(x)`; for any power, `pow(x, y)`")
            }
            Self::Undefined(name) => match &**name {
                "switch" => Some("for a statement, the `{` must stand on the line of the `)`"),
                "typeof" => Some("the built-in takes one expression, and gives a string"),
                "s" | "c" | "a" | "l" | "e" | "j" => Some("the option `-l` defines it"),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn is_interrupt(&self) -> bool {
        matches!(self, Self::Number(number::Error::Interrupted))
    }
}

impl From<number::Error> for Fault {
    fn from(error: number::Error) -> Self {
        Self::Number(error)
    }
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number(error) => return error.fmt(f),
            Self::Output(error) => return write!(f, "cannot write the output: {error}"),
            Self::Host(attempt, error) => return write!(f, "cannot {attempt}: {error}"),
            Self::Native(error) => return error.fmt(f),
            Self::Subscript { max } => {
                return write!(f, "subscript out of range: it must be from 0 to {max}");
            }
            Self::OutOfRange { setting, min, max, now } => {
                return write!(f, "`{setting}` must be from {min} to {max}, and is now {now}");
            }
            Self::TooDeep => {
                return write!(f, "recursion too deep: the limit is {MAX_DEPTH} calls");
            }
            Self::OutOfMemory => {
                return write!(f, "out of memory: the limit is {} MiB", MAX_MEMORY >> 20);
            }
            Self::Undefined(name) => return write!(f, "the function `{name}` is not defined"),
            Self::Misfit { name, forms } => {
                return write!(f, "this call does not fit the built-in {forms}, and no function `{name}` is defined");
            }
            Self::Exit => "the thread has ended",
            Self::StillWaits => "this command still waits at the end of the input",
            Self::Transient => "this array is part of a value that no variable holds",
            Self::ComputedRow => "a computed array cannot share its rows",
            Self::Uncomputed => "a computed array cannot stand here while some of its elements are yet to be computed",
            Self::NotHeld { .. } => "the union holds another member",
            Self::WordOverflow => "the result does not fit a word",
            Self::NotAWord => "a word must be whole, and from -2^63 to 2^63 - 1",
            Self::Described(words) => words,
            Self::FractionalExponent => "the fraction of the exponent is ignored",
            Self::NoNumber => "there is no number to read",
            Self::NullPointer => "use of a null pointer",
            Self::Dangling => "use of an array that has been freed, or whose call has returned",
            Self::Expired => "use of a pointer to a local whose call has returned, or whose block or thread has ended",
            Self::NotInArray => "arithmetic on a pointer that is not into an array",
            Self::UnrelatedPointers => "subtraction of pointers into different objects",
            Self::NotAllocated => "`free` needs a pointer to the start of an array made by `new`",
        })
    }
}

/// A fault and the calls that were in progress.
pub struct Report {
    pub fault: Fault,
    /// The innermost calls, from the inside out.
    pub calls: Vec<Call>,
    /// How many further calls there were.
    pub omitted_calls: usize,
    /// The place in the current command, or else in the code of `root`.
    pub span: Span,
    pub root: Option<Root>,
}

/// The code outside all the calls of a thread that is not the current command.
pub struct Root {
    pub definition: Rc<Definition>,
    /// The number of the thread and its `spawn`, unless it is an earlier command.
    pub spawned: Option<(u64, Span)>,
}

/// A call in progress, or several that are alike.
pub struct Call {
    pub name: Text,
    pub definition: Rc<Definition>,
    /// The place that it has reached in the function.
    pub span: Span,
    pub times: usize,
}
