//! What can go wrong, and how the world hears of it.

use std::fmt::{self, Display, Formatter};

use c_bc_number as number;
use c_bc_vm as vm;

use crate::code::{Name, Setting};
use crate::source::Place;

/// The world of the C-BC machine, which also takes dc's messages.
pub trait World: vm::World {
    fn complain(&mut self, report: Report);
}

/// A fault, and the macros that were in progress.
pub struct Report {
    pub fault: Fault,
    pub place: Place,
    /// The innermost calls, from the inside out. A tail call leaves no trace.
    pub calls: Vec<Place>,
    /// How many further calls there were.
    pub omitted_calls: usize,
}

/// The cause of an error or a warning.
#[derive(Debug)]
pub enum Fault {
    /// One that C-BC has too.
    Shared(Box<vm::Fault>),
    TooFewValues {
        needed: u8,
        found: u8,
    },
    NotANumber,
    NoValue(Name),
    OutOfRange {
        setting: Setting,
        least: u32,
        most: u32,
    },
    Index,
    Levels,
    ExponentTooLarge,
    Unknown(Name),
    NoRegister,
    FractionalOperand,
    Unclosed,
}

impl Fault {
    /// Whether the command did its work all the same.
    pub fn is_warning(&self) -> bool {
        match self {
            Self::Shared(fault) => matches!(**fault, vm::Fault::FractionalExponent),
            _ => matches!(self, Self::FractionalOperand | Self::Unclosed),
        }
    }

    /// What to write instead.
    pub fn help(&self) -> Option<&'static str> {
        match self {
            Self::Unknown(Name(b'(' | b')')) => {
                Some("operands come first: `(1 + 2) * 3` is `1 2 + 3 *`")
            }
            Self::Unknown(Name(b'\\')) => Some("a number cannot go on to another line"),
            _ => None,
        }
    }
}

impl From<vm::Fault> for Fault {
    #[cold]
    fn from(fault: vm::Fault) -> Self {
        Self::Shared(Box::new(fault))
    }
}

impl From<number::Error> for Fault {
    #[cold]
    fn from(error: number::Error) -> Self {
        vm::Fault::Number(error).into()
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shared(fault) => fault.fmt(f),
            Self::TooFewValues { found: 0, .. } => f.write_str("the stack is empty"),
            Self::TooFewValues { needed, found } => {
                write!(f, "this needs {needed} values, and the stack has {found}")
            }
            Self::NotANumber => f.write_str("this needs a number, and found a string"),
            Self::NoValue(name) => write!(f, "register {name} holds no value"),
            Self::OutOfRange { setting, least, most } => {
                let setting = match setting {
                    Setting::Scale => "scale",
                    Setting::InputBase => "input base",
                    Setting::OutputBase => "output base",
                };
                write!(f, "the {setting} must be a number from {least} to {most}")
            }
            Self::Index => write!(f, "an index must be a number from 0 to {}", i32::MAX),
            Self::Levels => write!(f, "`Q` needs a number of levels from 1 to {}", i32::MAX),
            Self::ExponentTooLarge => f.write_str("the exponent is too large, and counts as 0"),
            Self::Unknown(name) => write!(f, "{name} is not a command"),
            Self::NoRegister => f.write_str("the name of a register must follow"),
            Self::FractionalOperand => {
                f.write_str("the base or the modulus of `|` has decimal places")
            }
            Self::Unclosed => f.write_str("this string has no `]`, so it takes all that follows"),
        }
    }
}
