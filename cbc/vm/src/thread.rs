//! What belongs to one thread of a program.

use c_bc_number::{Base, Context, Interrupt};

use crate::dump::Dump;
use crate::routine::Routine;

pub(crate) struct Thread {
    /// The code outside all its calls.
    pub command: Routine,
    pub dump: Dump,
    pub ibase: Base,
    pub obase: Base,
    /// The least digit of output, which `odigits` sets.
    pub least_digit: i64,
    /// It holds `scale`.
    pub context: Context,
}

impl Thread {
    pub fn new(interrupt: Interrupt) -> Self {
        Self {
            command: Routine::default(),
            dump: Dump::default(),
            ibase: Base::TEN,
            obase: Base::TEN,
            least_digit: 0,
            context: Context::new(interrupt),
        }
    }
}
