//! `include` and `log`, which act on the reading of the program and so run between commands.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use c_bc_bytecode::{Excerpt, Site};
use c_bc_syntax::{Complaint, Span};
use c_bc_translator::Directive;

use super::{Mode, Session, Stop, report};
use crate::diagnostic::{Diagnostic, Level};
use crate::host::{Host, WriteMode, os_string};

/// How deep `include`s may nest. Each takes an open file and a little of the call stack.
const MAX_NESTING: usize = 200;

/// The file that program text is being copied to.
pub(super) struct Log {
    path: PathBuf,
    file: Box<dyn Write>,
}

/// A directive's own error, or the end of everything.
enum Failure {
    Error(String),
    Stop(Stop),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Error(message)
    }
}

impl Session {
    pub(super) fn direct(
        &mut self,
        directive: Directive,
        span: Span,
        excerpt: &Excerpt,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let outcome = match directive {
            Directive::Include(name) => {
                self.include(Path::new(&os_string(&name)), excerpt.site(span), host)
            }
            Directive::Log(name) if self.compilation.is_some() => {
                self.compile_log(name.as_deref(), excerpt.site(span));
                Ok(())
            }
            Directive::Log(_) if self.mode != Mode::Run => Ok(()),
            Directive::Log(Some(name)) => self.open_log(os_string(&name).into(), host),
            Directive::Log(None) => self.close_log(host),
        };
        match outcome {
            Ok(()) => {}
            Err(Failure::Stop(stop)) => return Err(stop),
            Err(Failure::Error(message)) => {
                report::send(
                    Diagnostic::of(&Complaint::error(span, message), excerpt),
                    &self.nest,
                    host,
                );
            }
        }
        Ok(())
    }

    fn include(&mut self, name: &Path, site: Site, host: &mut dyn Host) -> Result<(), Failure> {
        let cannot = |error| format!("cannot include {}: {error}", name.display());
        if self.nest.len() > MAX_NESTING {
            return Err(format!("`include`s nest more than {MAX_NESTING} deep").into());
        }
        let (path, mut file) = self.find(name, host).map_err(cannot)?;
        let identity = host.identify(&path);
        if self.log.as_ref().is_some_and(|log| host.identify(&log.path) == identity) {
            return Err(cannot(io::Error::other("it is open as the log")).into());
        }
        let open_files = self.nest.iter().filter_map(|nesting| nesting.path.as_deref());
        let cycle = open_files.skip_while(|open| host.identify(open) != identity);
        let cycle: Vec<_> = cycle.chain([&*path]).map(|file| file.display().to_string()).collect();
        if cycle.len() > 1 {
            return Err(format!(
                "these files include each other in a cycle: {}",
                cycle.join(" -> ")
            )
            .into());
        }
        self.run_nested(&path, &mut file, Some(site), host).map_err(|stop| match stop {
            Stop::Input(error) => cannot(error).into(),
            stop => Failure::Stop(stop),
        })
    }

    /// Looks beside the including file, then in the working directory.
    fn find(&self, name: &Path, host: &mut dyn Host) -> io::Result<(PathBuf, Box<dyn Read>)> {
        let folder = self.nest.last().and_then(|nesting| nesting.path.as_deref()?.parent());
        let mut open = |path: PathBuf| host.open(&path).map(|file| (path, file));
        match folder.map(|folder| open(folder.join(name))) {
            Some(Err(error)) if error.kind() == ErrorKind::NotFound => open(name.into()),
            Some(found) => found,
            None => open(name.into()),
        }
    }

    fn open_log(&mut self, path: PathBuf, host: &mut dyn Host) -> Result<(), Failure> {
        if let Some(log) = &self.log {
            return Err(format!("the log {} is still open", log.path.display()).into());
        }
        let cannot = |error| format!("cannot open the log {}: {error}", path.display());
        // Every line read from such a file would add one more to read.
        let identity = host.identify(&path);
        if self
            .nest
            .iter()
            .filter_map(|nesting| nesting.path.as_deref())
            .any(|open| host.identify(open) == identity)
        {
            return Err(cannot(io::Error::other("it is being read as a program")).into());
        }
        let file = host.create(&path, WriteMode::Append).map_err(cannot)?;
        host.report(Diagnostic::new(
            Level::Note,
            format!("Log file opened as {}.", path.display()),
        ));
        self.log = Some(Log { path, file });
        Ok(())
    }

    fn close_log(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        self.log.take().ok_or_else(|| "no log is open".to_owned())?;
        host.report(Diagnostic::new(Level::Note, "Log file closed."));
        Ok(())
    }

    /// Each line is written at once, so the log is whole however the program ends.
    pub(super) fn copy_to_log(&mut self, line: &[u8], host: &mut dyn Host) {
        self.compilation.iter_mut().for_each(|it| it.note_line(line));
        let Some(Log { path, file }) = &mut self.log else { return };
        if let Err(error) = file.write_all(line).and_then(|()| file.flush()) {
            let message = format!("cannot write the log {}: {error}", path.display());
            host.report(Diagnostic::new(Level::Error, message));
            self.log = None;
        }
    }
}
