//! What the parser makes of a text, and the strings that keep it.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use c_bc_vm::Counted;
use regex_grammar::Span;

use crate::literal::Literal;
use crate::source::Place;

/// The name of a register, or any other byte of a program.
#[derive(Clone, Copy, Debug)]
pub struct Name(pub u8);

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            byte if byte.is_ascii_graphic() => write!(f, "`{}`", char::from(byte)),
            byte => write!(f, "`{}`", byte.escape_ascii()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Scale,
    InputBase,
    OutputBase,
}

/// How the top of the stack is to compare with the value under it.
#[derive(Clone, Copy)]
pub(crate) enum Condition {
    Is(Ordering),
    IsNot(Ordering),
}

impl Condition {
    #[inline]
    pub fn holds(self, found: Ordering) -> bool {
        match self {
            Self::Is(ordering) => found == ordering,
            Self::IsNot(ordering) => found != ordering,
        }
    }
}

pub(crate) enum Command {
    Number(Box<Literal>),
    String(Rc<Counted<Text>>),

    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    DivideWithRemainder,
    Power,
    ModularPower,
    Root,

    Clear,
    Duplicate,
    Swap,
    Rotate,
    Depth,
    Length,
    Places,
    Character,
    Set(Setting),
    Get(Setting),

    Store(Name),
    Load(Name),
    Save(Name),
    Restore(Name),
    StoreElement(Name),
    LoadElement(Name),

    Print,
    PrintAndPop,
    PrintBytes,
    PrintStack,

    Execute,
    ExecuteIf(Condition, Name),
    Read,
    Quit,
    Leave,
    Shell,

    // Mistakes are commands too, since all before them runs, and all after.
    Unknown(Name),
    NoRegister,
    Unclosed,
}

/// The commands of a stretch of text.
pub(crate) struct Code {
    pub commands: Vec<Command>,
    spans: Vec<Span>,
    pub place: Place,
}

impl Code {
    pub fn new(place: Place) -> Self {
        Self { commands: Vec::new(), spans: Vec::new(), place }
    }

    pub fn push(&mut self, command: Command, span: Span) {
        self.commands.push(command);
        self.spans.push(span);
    }

    /// Where the command at `index` is, counted from the start of the text.
    pub fn span(&self, index: usize) -> Span {
        self.spans[index]
    }

    pub fn shared(self) -> Rc<Counted<Self>> {
        let literals = self.commands.iter().filter(|it| matches!(it, Command::Number(_))).count();
        let bytes = self.commands.capacity() * (size_of::<Command>() + size_of::<Span>());
        Counted::shared(self, bytes + literals * size_of::<Literal>())
    }
}

/// A string, with its code if it has run.
pub(crate) struct Text {
    pub place: Place,
    code: RefCell<Option<Rc<Counted<Code>>>>,
}

impl Text {
    pub fn shared(place: Place) -> Rc<Counted<Self>> {
        Counted::shared(Self { place, code: RefCell::new(None) }, 0)
    }

    #[inline]
    pub fn code(&self, parse: impl FnOnce(&Place) -> Code) -> Rc<Counted<Code>> {
        self.code.borrow_mut().get_or_insert_with(|| parse(&self.place).shared()).clone()
    }
}

/// Strings hold code that holds strings, to any depth, so they are not dropped by recursion.
impl Drop for Text {
    fn drop(&mut self) {
        let mut doomed = Vec::from_iter(self.code.take());
        while let Some(code) = doomed.pop() {
            if Rc::strong_count(&code) == 1 {
                doomed.extend(code.commands.iter().filter_map(|command| match command {
                    Command::String(text) if Rc::strong_count(text) == 1 => text.code.take(),
                    _ => None,
                }));
            }
        }
    }
}
