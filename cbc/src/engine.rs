//! The session of whichever family a dialect belongs to.

use std::io::{self, Read};
use std::path::Path;

use c_bc_number::Interrupt;

use crate::dialect::{Dialect, Family};
use crate::host::Host;
use crate::session::{Mode, Session, Stop, dc};

pub(crate) enum Engine {
    Bc(Box<Session>),
    Dc(Box<dc::Session>),
}

impl Engine {
    pub fn new(dialect: Dialect, interrupt: Interrupt) -> Self {
        match dialect.family {
            Family::Bc => Self::Bc(Box::new(Session::new(dialect, interrupt))),
            Family::Dc => Self::Dc(Box::new(dc::Session::new(dialect, interrupt))),
        }
    }

    pub fn run_stream(
        &mut self,
        path: &Path,
        stream: &mut dyn Read,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        match self {
            Self::Bc(session) => session.run_stream(path, stream, host),
            Self::Dc(session) => session.run_stream(path, stream, host),
        }
    }

    pub fn run_text(&mut self, text: &[u8], host: &mut dyn Host) -> Result<(), Stop> {
        match self {
            Self::Bc(session) => session.run_text(text, host),
            Self::Dc(session) => session.run_text(text, host),
        }
    }

    #[cfg(feature = "command")]
    pub fn run_expression(
        &mut self,
        name: &Path,
        mut text: &[u8],
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        match self {
            Self::Bc(session) => session.run_stream(name, &mut text, host),
            Self::Dc(session) => session.run_macro(name, text, host),
        }
    }

    pub fn run_standard_input(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        match self {
            Self::Bc(session) => session.run_standard_input(host),
            Self::Dc(session) => session.run_standard_input(host),
        }
    }

    #[cfg(feature = "command")]
    pub fn begin_compiling(&mut self) {
        if let Self::Bc(session) = self {
            session.begin_compiling();
        }
    }

    #[cfg(feature = "command")]
    pub fn end_compiling(&mut self, quits: bool) -> Result<crate::session::Compiled, String> {
        match self {
            Self::Bc(session) => session.end_compiling(quits),
            Self::Dc(_) => Err("dc has no compiled files".into()),
        }
    }

    pub fn end_input(&mut self, host: &mut dyn Host) {
        match self {
            Self::Bc(session) => session.end_input(host),
            Self::Dc(_) => {}
        }
    }

    /// Sends on what waits to go to a program's file.
    pub fn finish(&mut self) -> io::Result<()> {
        match self {
            Self::Bc(session) => session.machine.finish(),
            Self::Dc(_) => Ok(()),
        }
    }

    pub fn set_mode(&mut self, mode: Mode) {
        match self {
            Self::Bc(session) => session.mode = mode,
            Self::Dc(session) => session.mode = mode,
        }
    }

    /// The names for a prompt to complete, if the language has names.
    #[cfg(feature = "command")]
    pub fn share_names(
        &mut self,
    ) -> Option<std::rc::Rc<std::cell::RefCell<Vec<c_bc_syntax::Text>>>> {
        match self {
            Self::Bc(session) => Some(session.share_names()),
            Self::Dc(_) => None,
        }
    }
}
