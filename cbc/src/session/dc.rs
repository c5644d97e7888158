//! Reads a source of dc a line at a time, and words what goes wrong in it.

use std::io::Read;
use std::path::Path;

use c_bc_bytecode::Excerpt;
use c_bc_dc::{End, Machine, Report, Script, World};
use c_bc_number::Interrupt;
use c_bc_syntax::Complaint;

use super::world::Surroundings;
use super::{Mode, Stop, TEXT, lines};
use crate::decode::{Decoder, check_length};
use crate::diagnostic::{Diagnostic, Level};
use crate::dialect::Dialect;
use crate::host::{Host, Prompt};

/// All that lasts from one source to the next.
pub(crate) struct Session {
    pub mode: Mode,
    machine: Machine,
    interrupt: Interrupt,
    /// dc's reports bring their own text, so its surroundings have none.
    nowhere: Excerpt,
}

impl Session {
    pub fn new(dialect: Dialect, interrupt: Interrupt) -> Self {
        let mut machine = Machine::new(dialect.conventions, interrupt.clone());
        machine.set_scale(dialect.scale);
        machine.set_bases(dialect.ibase, dialect.obase);
        Self { mode: Mode::Run, machine, interrupt, nowhere: Excerpt::new("") }
    }

    pub fn run_stream(
        &mut self,
        path: &Path,
        stream: &mut dyn Read,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let mut decoder = Decoder::new(stream);
        self.read(&mut Script::file(&path.to_string_lossy()), host, |line, _, host| {
            lines::read_from_stream(&mut decoder, line, host)
        })
    }

    pub fn run_text(&mut self, mut text: &[u8], host: &mut dyn Host) -> Result<(), Stop> {
        self.run_stream(TEXT.as_ref(), &mut text, host)
    }

    #[cfg(feature = "command")]
    pub fn run_macro(&mut self, name: &Path, text: &[u8], host: &mut dyn Host) -> Result<(), Stop> {
        self.run(host, |machine, world| machine.run_macro(&name.to_string_lossy(), text, world))
    }

    pub fn run_standard_input(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        let (mut script, interrupt) = (Script::standard_input(), self.interrupt.clone());
        loop {
            let outcome = self.read(&mut script, host, |line, prompt, host| {
                host.read_program_line(line, prompt).map_err(lines::unread)?;
                if host.is_interactive() {
                    // An interrupt that came while nothing ran was not meant for this line.
                    interrupt.clear();
                }
                Ok(())
            });
            match outcome {
                Err(Stop::Interrupted) if host.is_interactive() => script.abandon(),
                outcome => return outcome,
            }
        }
    }

    fn read(
        &mut self,
        script: &mut Script,
        host: &mut dyn Host,
        mut next_line: impl FnMut(&mut Vec<u8>, Prompt, &mut dyn Host) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if self.mode != Mode::Run {
            host.report(Diagnostic::new(Level::Error, "dc has no byte code"));
            return Ok(());
        }
        let mut line = Vec::new();
        loop {
            check_length("a string", script.waiting()).map_err(Stop::Input)?;
            let prompt = if script.waiting() == 0 { Prompt::First } else { Prompt::Further };
            line.clear();
            next_line(&mut line, prompt, host)?;
            lines::terminate(&mut line);
            if self.interrupt.is_raised() {
                self.interrupt.clear();
                host.report(Diagnostic::new(Level::Error, Stop::Interrupted.to_string()));
                return Err(Stop::Interrupted);
            }
            self.run(host, |machine, world| machine.run_line(script, &line, world))?;
            if line.is_empty() {
                return Ok(());
            }
        }
    }

    fn run(
        &mut self,
        host: &mut dyn Host,
        work: impl FnOnce(&mut Machine, &mut dyn World) -> Result<(), End>,
    ) -> Result<(), Stop> {
        let mut world = Surroundings { host, excerpt: &self.nowhere, nest: &[] };
        work(&mut self.machine, &mut world).map_err(|end| match end {
            End::Quit => Stop::Exit,
            End::Output(error) => Stop::Output(error),
            End::Interrupted => {
                self.interrupt.clear();
                Stop::Interrupted
            }
        })
    }
}

impl World for Surroundings<'_> {
    fn complain(&mut self, Report { fault, place, calls, omitted_calls }: Report) {
        let complain = if fault.is_warning() { Complaint::warning } else { Complaint::error };
        let complaint = complain(place.span, fault.to_string());
        let complaint = fault.help().into_iter().fold(complaint, Complaint::with_help);
        let mut diagnostic = Diagnostic::of(&complaint, place.excerpt());
        for call in calls {
            diagnostic.add_note(format!("called from {}", call.excerpt().site(call.span)));
        }
        if omitted_calls > 0 {
            diagnostic.add_note(format!("and {omitted_calls} more calls"));
        }
        self.host.report(diagnostic);
    }
}
