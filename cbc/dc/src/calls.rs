//! The macros in progress, and how `q` and `Q` leave them.

use std::rc::Rc;

use c_bc_vm::{self as vm, Counted, MAX_DEPTH};
use regex_grammar::Span;

use crate::code::{Code, Command};
use crate::fault::{Fault, Report};
use crate::source::Place;

/// How many of the calls that led to a message it names.
const CALLS_SHOWN: usize = 4;

struct Frame {
    code: Rc<Counted<Code>>,
    next: usize,
    /// The macro, and those that it has replaced by tail calls. A line of a script is no level.
    levels: u64,
}

impl Frame {
    fn is_line(&self) -> bool {
        self.levels == 0
    }

    /// The command that it has reached.
    fn place(&self) -> Place {
        self.code.place.part(self.code.span(self.next - 1))
    }
}

/// Where `q` or `Q` has led.
#[derive(PartialEq, Eq)]
pub(crate) enum Landing {
    /// To a command that is to run next.
    Inside,
    /// Out of every macro, and further if it could.
    Outside,
}

pub(crate) struct Calls {
    current: Frame,
    callers: Vec<Frame>,
}

impl Calls {
    pub fn of_line(code: Code) -> Self {
        Self { current: Frame { code: code.shared(), next: 0, levels: 0 }, callers: Vec::new() }
    }

    pub fn of_macro(code: Code) -> Self {
        let mut calls = Self::of_line(code);
        calls.current.levels = 1;
        calls
    }

    pub fn bytes(&self) -> usize {
        self.callers.capacity() * size_of::<Frame>()
    }

    /// The code that runs, and the index of its next command.
    #[inline]
    pub fn position(&mut self) -> (&Code, &mut usize) {
        (&self.current.code, &mut self.current.next)
    }

    /// The command that runs.
    pub fn place(&self) -> Place {
        self.current.place()
    }

    #[inline]
    pub fn call(&mut self, code: Rc<Counted<Code>>) -> Result<(), Fault> {
        let current = &mut self.current;
        if current.next == current.code.commands.len() && !current.is_line() {
            *current = Frame { code, next: 0, levels: current.levels + 1 };
        } else if self.callers.len() < MAX_DEPTH {
            self.callers.push(std::mem::replace(current, Frame { code, next: 0, levels: 1 }));
        } else {
            return Err(vm::Fault::TooDeep.into());
        }
        Ok(())
    }

    /// Goes back to the caller, and tells whether there is one.
    #[inline]
    pub fn finish(&mut self) -> bool {
        self.callers.pop().map(|caller| self.current = caller).is_some()
    }

    /// Leaves the macro that runs and `further` more, by the count of GNU dc 1.4.
    ///
    /// That is not what its manual says. If `further` is less than the levels that the current frame
    /// stands for, it only forgets so many and goes on. Every other frame is one level.
    pub fn leave(&mut self, further: u64) -> Landing {
        if self.current.is_line() {
            return Landing::Outside;
        }
        let Some(further) = further.checked_sub(self.current.levels) else {
            self.current.levels -= further;
            return Landing::Inside;
        };
        for _ in 0..=further {
            if !self.finish() {
                self.current.next = self.current.code.commands.len();
                return Landing::Outside;
            } else if self.current.is_line() {
                return Landing::Outside;
            }
        }
        self.current.next = self.current.code.commands.len();
        Landing::Inside
    }

    /// What follows the command that a script has reached on its line. It then does not run there.
    pub fn take_rest_of_line(&mut self) -> Place {
        let line = self.callers.first_mut().unwrap_or(&mut self.current);
        let (place, reached) = (&line.code.place, line.code.span(line.next - 1));
        let rest = place.part(Span::new(reached.end, place.bytes().len()));
        // That command stays, for messages to point to.
        let mut shortened = Code::new(place.part(Span::new(0, reached.end)));
        shortened.push(Command::Execute, reached);
        (line.code, line.next) = (shortened.shared(), 1);
        rest
    }

    #[cold]
    pub fn report(&self, fault: Fault) -> Report {
        let calls: Vec<_> = self.callers.iter().rev().take(CALLS_SHOWN).map(Frame::place).collect();
        Report {
            fault,
            place: self.place(),
            omitted_calls: self.callers.len() - calls.len(),
            calls,
        }
    }
}
