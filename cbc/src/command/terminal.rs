//! The dialogue with a person, where standard input and output are both a terminal.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;
use std::rc::Rc;

use super::assistant::{Assistant, Helper};
use super::editor::Editor;
use super::{Manner, environment};
use crate::Prompt;
use crate::decode::Decoder;

/// Unfinished output longer than this is no prompt, and might not fit the terminal's width.
const LONGEST_PROMPT: usize = 72;

pub(super) struct Terminal {
    manner: Manner,
    history: Option<PathBuf>,
    can_edit: bool,
    /// Made at the first read, so that a program which never reads leaves the history alone.
    editor: Option<Editor>,
    /// The lines of a paste that have not been asked for yet.
    entered: VecDeque<u8>,
    /// The lines of the command under way, which go into the history as one entry.
    command: String,
    /// The start of the output since the last newline, which drawing a prompt would erase.
    unfinished: Vec<u8>,
}

impl Terminal {
    pub fn new(manner: Manner, name: &str) -> Self {
        let history = environment::history_path(name).filter(|_| manner == Manner::Own);
        let (editor, entered, command, unfinished) = Default::default();
        let can_edit = !environment::is_terminal_dumb();
        Self { manner, history, can_edit, editor, entered, command, unfinished }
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

    /// Reads a line of a program. `plain` is standard input, for when there is no editing.
    pub fn read_program(
        &mut self,
        line: &mut Vec<u8>,
        prompt: Prompt,
        assistant: Option<&Rc<Assistant>>,
        plain: &mut Decoder<impl Read>,
    ) -> io::Result<()> {
        if self.entered.is_empty() {
            let text = match (self.manner, prompt) {
                (Manner::Gnu | Manner::Dc, _) => "",
                (Manner::Own, Prompt::First) => ">>> ",
                (Manner::Own, Prompt::Further) => "... ",
            };
            show(self.fresh_line())?;
            if !self.can_edit {
                show(text)?;
                return self.read_plain(line, plain);
            }
            if prompt == Prompt::First {
                self.remember();
            }
            let helper = assistant.cloned().map(|assistant| Helper {
                assistant,
                earlier: self.command.clone(),
                is_final: Cell::new(false),
            });
            if let Some(entry) = self.enter(text, helper)? {
                self.command.extend([&entry, "\n"]);
            }
        }
        self.entered.read_until(b'\n', line).map(drop)
    }

    /// Reads for `->`, with what the program has just written as the prompt.
    pub fn read_data(
        &mut self,
        line: &mut Vec<u8>,
        plain: &mut Decoder<impl Read>,
    ) -> io::Result<()> {
        if !self.can_edit {
            return self.read_plain(line, plain);
        }
        if self.entered.is_empty() {
            let question = String::from_utf8_lossy(&self.unfinished).into_owned();
            let redrawn = question.len() <= LONGEST_PROMPT && !question.contains(char::is_control);
            let lead = self.fresh_line();
            show(if redrawn { "\r" } else { lead })?;
            self.enter(if redrawn { &question } else { "" }, None)?;
        }
        self.entered.read_until(b'\n', line).map(drop)
    }

    fn read_plain(&mut self, line: &mut Vec<u8>, plain: &mut Decoder<impl Read>) -> io::Result<()> {
        let outcome = plain.read_line(line, || {});
        self.unfinished.clear();
        // Ctrl-C and Ctrl-D leave the cursor where it was.
        if line.last() != Some(&b'\n') && self.manner == Manner::Own {
            show("\n")?;
        }
        outcome
    }

    fn enter(&mut self, prompt: &str, helper: Option<Helper>) -> io::Result<Option<String>> {
        let editor = match &mut self.editor {
            Some(editor) => editor,
            unmade => unmade.insert(Editor::open(self.history.take()).map_err(io::Error::other)?),
        };
        let entry = editor.enter(prompt, helper)?;
        self.entered.extend(entry.iter().flat_map(|text| text.bytes().chain(*b"\n")));
        Ok(entry)
    }

    fn remember(&mut self) {
        if let Some(editor) = &mut self.editor {
            editor.remember(std::mem::take(&mut self.command).trim_end_matches('\n'));
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.remember();
    }
}

fn show(text: &str) -> io::Result<()> {
    io::stdout().write_all(text.as_bytes())?;
    io::stdout().flush()
}
