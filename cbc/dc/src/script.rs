//! A program that comes a line at a time. What is complete runs before the next line is read.

use std::rc::Rc;

use regex_grammar::Span;

use crate::code::Code;
use crate::grammar::{self, Sequel, Unfinished};
use crate::literal::without_blanks;
use crate::source::Place;

/// What messages call standard input.
pub(crate) const STANDARD_INPUT: &str = "<stdin>";

/// A file or standard input, as far as it has been read.
pub struct Script {
    name: Rc<str>,
    is_standard_input: bool,
    /// Those of standard input are counted by the machine, since `?` reads them too.
    lines_read: usize,
    /// The whole lines that have not all been run, and how many came before them.
    held: Vec<u8>,
    lines_before: usize,
    /// The token in them that waits for its end, and where it starts.
    unfinished: Option<(Unfinished, usize)>,
}

impl Script {
    pub fn file(name: &str) -> Self {
        Self {
            name: name.into(),
            is_standard_input: false,
            lines_read: 0,
            held: Vec::new(),
            lines_before: 0,
            unfinished: None,
        }
    }

    pub fn standard_input() -> Self {
        Self { is_standard_input: true, ..Self::file(STANDARD_INPUT) }
    }

    pub fn is_standard_input(&self) -> bool {
        self.is_standard_input
    }

    /// How many bytes wait for the end of a string.
    pub fn waiting(&self) -> usize {
        self.held.len()
    }

    /// Forgets a string that has been begun.
    pub fn abandon(&mut self) {
        self.held.clear();
        self.unfinished = None;
    }

    /// The commands that `line` completes. An empty one is the end.
    pub(crate) fn take(&mut self, line: &[u8], input_lines: &mut usize) -> Option<Code> {
        let lines_read = if self.is_standard_input { input_lines } else { &mut self.lines_read };
        let lines_before = std::mem::replace(lines_read, *lines_read + 1);
        if self.held.is_empty() {
            self.lines_before = lines_before;
        }
        self.held.extend_from_slice(line);
        let sequel = if line.is_empty() { Sequel::None } else { Sequel::Possible };
        if sequel == Sequel::Possible && self.stays_open(line) {
            return None;
        }
        let start = self.unfinished.take().map_or(0, |(_, start)| start);
        let text = std::mem::take(&mut self.held).into();
        let lines = Place::new(self.name.clone(), self.lines_before, text);
        let (code, unfinished) =
            grammar::parse(&lines.part(Span::new(start, lines.span.end)), sequel);
        if let Some((token, at)) = unfinished {
            // The token that waited has ended in `line`, so this one starts there.
            let earlier = lines.span.end - line.len();
            (self.held, self.lines_before) = (line.to_vec(), lines_before);
            self.unfinished = Some((token, start + at - earlier));
        }
        Some(code)
    }

    /// Looks at each line of a long token once, where parsing it again would take quadratic time.
    fn stays_open(&mut self, line: &[u8]) -> bool {
        match &mut self.unfinished {
            Some((Unfinished::String(open), _)) => {
                open.close(line).map_err(|still| *open = still).is_err()
            }
            Some((Unfinished::Sign, _)) => without_blanks(line).is_empty(),
            None => false,
        }
    }
}
