//! Runs a compiled file, once all of it has been read and verified.

use c_bc_bytecode::text::{self, Loaded};
use c_bc_bytecode::{Action, Excerpt};
use c_bc_syntax::{Complaint, Span};
use c_bc_translator::Directive;

use super::{Input, Nesting, Session, Stop, report};
use crate::decode::check_length;
use crate::diagnostic::Diagnostic;
use crate::host::{Host, Prompt};

impl Session {
    /// `line` is its first. On standard input, data or more commands may follow its last.
    #[cold]
    pub(super) fn read_compiled(
        &mut self,
        input: &mut Input<'_>,
        line: &mut Vec<u8>,
        excerpt: &mut Excerpt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        while !line.is_empty() {
            self.copy_to_log(line, host);
            excerpt.extend(line);
            check_length("a compiled file", excerpt.end()).map_err(Stop::Input)?;
            if matches!(input, Input::Standard) && text::ends_compiled_file(line) {
                break;
            }
            self.next_line(input, line, Prompt::Further, host)?;
        }
        let Loaded { actions, excerpt } = match self.load(excerpt) {
            Ok(loaded) => loaded,
            Err(complaint) => {
                report::send(Diagnostic::of(&complaint, excerpt), &self.nest, host);
                return Ok(());
            }
        };
        let depth = self.nest.len();
        let outcome = actions.into_iter().try_for_each(|action| self.act(action, &excerpt, host));
        (depth..self.nest.len()).for_each(|_| self.leave_source());
        outcome
    }

    pub(super) fn load(&mut self, excerpt: &Excerpt) -> Result<Loaded, Complaint> {
        if !self.dialect.has_compiled_files() {
            let whole = Span::new(0, excerpt.end());
            return Err(Complaint::error(
                whole,
                "this is compiled C-BC, which this dialect cannot run",
            ));
        }
        self.translator.load(excerpt, &mut self.symbols, &self.machine)
    }

    fn act(&mut self, action: Action, excerpt: &Excerpt, host: &mut dyn Host) -> Result<(), Stop> {
        match action {
            Action::Enter(name, included_at) => {
                self.enter_source(&name, Nesting { path: None, included_at })
            }
            Action::Leave => self.leave_source(),
            Action::Log(path, span) => self.direct(Directive::Log(path), span, excerpt, host)?,
            Action::Logged(line) => self.copy_to_log(&line, host),
            Action::Quit => return Err(Stop::Exit),
            Action::Declare(_) | Action::Define(_) | Action::Run(_) => {
                self.heed_interrupt(host)?;
                let translation = self.translator.adopt(action, &mut self.symbols, &self.machine);
                self.carry_out(translation, excerpt, host)?;
            }
        }
        Ok(())
    }
}
