//! What can go wrong while a command runs, and where it did.

use std::collections::TryReserveError;
use std::error::Error;
use std::fmt::{self, Display, Formatter};
use std::io;
use std::rc::Rc;

use c_bc_bytecode::{Definition, Span, Text};
use c_bc_number as number;

/// The most bytes that numbers, strings, arrays and the dump may hold together.
pub(crate) const MAX_MEMORY: usize = 1 << 30;
/// The most calls that may be in progress.
pub(crate) const MAX_DEPTH: usize = 1 << 21;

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
    UnrelatedPointers,
    NotAllocated,
    TooDeep,
    OutOfMemory,
}

impl Fault {
    /// What to write instead.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::FractionalExponent => {
                Some("for a root, write `sqrt(x)`; with `-l`, any power is `e(y * l(x))`")
            }
            Self::Undefined(name) => match &**name {
                "s" | "c" | "a" | "l" | "e" | "j" => Some("the option `-l` defines it"),
                "sin" | "cos" | "atan" | "ln" | "exp" => {
                    Some("with `-l`, sin, cos, atan, ln and exp are `s`, `c`, `a`, `l` and `e`")
                }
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
            Self::Described(words) => words,
            Self::FractionalExponent => "the fraction of the exponent is ignored",
            Self::NoNumber => "there is no number to read",
            Self::NullPointer => "use of a null pointer",
            Self::Dangling => "use of an array that has been freed, or whose call has returned",
            Self::Expired => "use of a pointer to a local whose call has returned",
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
    /// The place in the command.
    pub span: Span,
}

/// A call in progress, or several that are alike.
pub struct Call {
    pub name: Text,
    pub definition: Rc<Definition>,
    /// The place that it has reached in the function.
    pub span: Span,
    pub times: usize,
}
