//! Line editing and history, at a terminal that can move its cursor.

use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config};

use super::assistant::Helper;

const HISTORY_ENTRIES: usize = 1000;

pub(super) struct Editor {
    lines: rustyline::Editor<Helper, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn open(history: Option<PathBuf>) -> rustyline::Result<Self> {
        let config = Config::builder().max_history_size(HISTORY_ENTRIES)?;
        let mut lines =
            rustyline::Editor::with_config(config.completion_type(CompletionType::List).build())?;
        if let Some(path) = &history {
            // There is none on the first run.
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history })
    }

    /// Lets the person enter text, and returns it unless they ended the input.
    pub fn enter(&mut self, prompt: &str, helper: Option<Helper>) -> io::Result<Option<String>> {
        self.lines.set_helper(helper);
        loop {
            return match self.lines.readline(prompt) {
                Ok(text) => Ok(Some(text)),
                Err(ReadlineError::Eof) => Ok(None),
                Err(ReadlineError::Interrupted) => Err(ErrorKind::Interrupted.into()),
                // A byte that is not UTF-8 costs the line, but not the variables.
                Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                    io::stderr().write_all(b"error: the terminal sent text that is not UTF-8\n")?;
                    continue;
                }
                Err(error) => Err(io::Error::other(error)),
            };
        }
    }

    /// History is a convenience: a file that cannot be written is no reason to stop.
    pub fn remember(&mut self, text: &str) {
        if self.lines.add_history_entry(text).is_ok_and(|added| added)
            && let Some(path) = &self.history
        {
            let _ = self.lines.append_history(path);
        }
    }
}
