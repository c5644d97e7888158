//! Line editing and history, at a terminal.

use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, Write};
use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::{Manner, environment};
use crate::Prompt;

const HISTORY_LINES: usize = 1000;

/// Unfinished output longer than this is no prompt, and might not fit the terminal's width.
const LONGEST_PROMPT: usize = 72;

pub(super) struct Editor {
    manner: Manner,
    history: Option<PathBuf>,
    /// Made at the first read, so that a program which never reads leaves the history alone.
    lines: Option<DefaultEditor>,
    /// The lines of a paste that have not been asked for yet.
    entered: VecDeque<u8>,
    /// The start of the output since the last newline, which drawing a prompt would erase.
    unfinished: Vec<u8>,
}

impl Editor {
    pub fn new(manner: Manner, command: &str) -> Self {
        let history = environment::history_path(command).filter(|_| manner == Manner::Own);
        Self { manner, history, lines: None, entered: VecDeque::new(), unfinished: Vec::new() }
    }

    /// Keeps track of what has been written to the terminal.
    pub fn notice(&mut self, output: &[u8]) {
        let last_line = output.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        if last_line.len() < output.len() {
            self.unfinished.clear();
        }
        let room = (LONGEST_PROMPT + 1).saturating_sub(self.unfinished.len());
        self.unfinished.extend(last_line.iter().take(room));
    }

    /// What the caller must write to be at the start of a line.
    pub fn fresh_line(&mut self) -> &'static str {
        if std::mem::take(&mut self.unfinished).is_empty() { "" } else { "\n" }
    }

    pub fn read_program(&mut self, line: &mut Vec<u8>, prompt: Prompt) -> io::Result<()> {
        if self.entered.is_empty() {
            io::stdout().write_all(self.fresh_line().as_bytes())?;
            let prompt = match (self.manner, prompt) {
                (Manner::Gnu, _) => "",
                (Manner::Own, Prompt::First) => ">>> ",
                (Manner::Own, Prompt::Further) => "... ",
            };
            if let Some(text) = self.enter(prompt)? {
                self.remember(text);
            }
        }
        self.entered.read_until(b'\n', line).map(drop)
    }

    /// Reads for `->`, with what the program has just written as the prompt.
    pub fn read_data(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        if self.entered.is_empty() {
            let question = String::from_utf8_lossy(&self.unfinished).into_owned();
            let redrawn = question.len() <= LONGEST_PROMPT && !question.contains(char::is_control);
            let lead = self.fresh_line();
            io::stdout().write_all(if redrawn { b"\r" } else { lead.as_bytes() })?;
            io::stdout().flush()?;
            self.enter(if redrawn { &question } else { "" })?;
        }
        self.entered.read_until(b'\n', line).map(drop)
    }

    /// Lets the person enter text, and returns it unless they ended the input.
    fn enter(&mut self, prompt: &str) -> io::Result<Option<String>> {
        let lines = match &mut self.lines {
            Some(lines) => lines,
            unmade => unmade.insert(open(self.history.as_deref()).map_err(io::Error::other)?),
        };
        loop {
            return match lines.readline(prompt) {
                Ok(text) => {
                    self.entered.extend(text.bytes().chain([b'\n']));
                    Ok(Some(text))
                }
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
    fn remember(&mut self, text: String) {
        if let Some(lines) = &mut self.lines
            && lines.add_history_entry(text).is_ok_and(|added| added)
            && let Some(path) = &self.history
        {
            let _ = lines.append_history(path);
        }
    }
}

fn open(history: Option<&Path>) -> rustyline::Result<DefaultEditor> {
    let mut lines =
        DefaultEditor::with_config(Config::builder().max_history_size(HISTORY_LINES)?.build())?;
    if let Some(path) = history {
        // There is none on the first run.
        let _ = lines.load_history(path);
    }
    Ok(lines)
}
