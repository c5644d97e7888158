//! What belongs to one thread of a program.

mod hiding;

use c_bc_bytecode::Span;
use c_bc_number::{Base, Decimal, Scale};

pub(crate) use self::hiding::{Hiding, Stamps};
use crate::dump::Dump;
use crate::instruction::Address;
use crate::value::{Message, Value};

/// What a variable or a temporary holds, in both banks.
pub(crate) type Contents = (Decimal, Value);

#[derive(Default)]
pub(crate) struct Thread {
    pub dump: Dump,
    pub role: Role,
    /// Where it goes on, while it does not run.
    pub next: Address,
    /// Where the dump holds the globals that its numbers and its values hide.
    pub hiding: [Hiding; 2],
    /// What came with the last signal.
    pub mail: Message,
    /// Every temporary, if it was stopped between any two instructions.
    pub spilled: Option<Box<[Contents]>>,
    /// Its size when it stopped running.
    pub counted: usize,
}

/// All but the current command have a first frame that no call has made, for their own code.
#[derive(Default)]
pub(crate) enum Role {
    #[default]
    Command,
    /// A command that has waited while others were read.
    EarlierCommand,
    Spawned(Spawned),
}

pub(crate) struct Spawned {
    /// Threads are counted from 1, as they are spawned.
    pub number: u64,
    pub span: Span,
    /// Its settings and its own globals. While it runs, they are those that commands share.
    pub settings: Snapshot,
    pub globals: Vec<Contents>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Snapshot {
    pub ibase: Base,
    pub obase: Base,
    pub scale: Scale,
    pub least_digit: i64,
}

impl Thread {
    pub fn is_current_command(&self) -> bool {
        matches!(self.role, Role::Command)
    }

    pub fn bytes(&self) -> usize {
        /// What the allocator adds to its several blocks.
        const OVERHEAD: usize = 96;

        let globals = if let Role::Spawned(it) = &self.role { it.globals.len() } else { 0 };
        let hiding = self.hiding[0].bytes() + self.hiding[1].bytes();
        OVERHEAD + size_of::<Self>() + self.dump.bytes() + hiding + globals * size_of::<Contents>()
    }

    /// Notes that the code which now runs may take `transient` things off each stack of the dump
    /// before this is next called.
    #[inline]
    pub fn expect_removals(&mut self, transient: usize) {
        self.hiding[0].trust_below(self.dump.numbers.len().saturating_sub(transient));
        self.hiding[1].trust_below(self.dump.values.len().saturating_sub(transient));
    }
}
