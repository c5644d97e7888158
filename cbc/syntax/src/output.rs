//! Where a grammar's actions put what they make of the text.

use std::collections::VecDeque;

use crate::{Complaint, Severity, Span, Symbol};

/// How many errors one command may report. The rest would only scroll the first off the screen.
pub const MAX_ERRORS: usize = 10;

/// The context of a dialect's grammar: a queue of commands, and of complaints about them.
///
/// ```
/// use c_bc_syntax::{Event, Output, Span, Symbol};
///
/// let mut out = Output::default();
/// out.emit(Symbol::Zero, Span::new(0, 1));
/// out.emit(Symbol::Statement, Span::new(0, 1));
/// assert!(out.next_event().is_none());
///
/// out.end_command(Span::new(0, 2));
/// assert!(matches!(out.next_event(), Some(Event::Command(word)) if word.len() == 2));
/// ```
#[derive(Debug, Default)]
pub struct Output {
    symbols: VecDeque<(Symbol, Span)>,
    marks: VecDeque<Mark>,
    /// How many of the symbols belong to the command that has not ended.
    unfinished: usize,
    rejected: bool,
    errors: usize,
    settled: usize,
    extensions: Extensions,
    /// Where in the source the text starts that the grammar's spans count from.
    origin: usize,
    /// How many of the marks came before the current command of the current attempt.
    kept: usize,
}

/// What becomes of a use of something that the standard language lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extensions {
    /// It runs.
    #[default]
    Allow,
    /// It runs, with a warning that names it.
    Warn,
    /// It is an error that names it.
    Refuse,
}

/// Something about the interpreter that a program may ask to have printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// Its limits.
    Limits,
    /// Its warranty.
    Warranty,
}

#[derive(Debug)]
enum Mark {
    End { length: usize, rejected: bool },
    Complaint(Box<Complaint>),
    Notice(Notice),
    Quit,
}

/// What an interpreter is to do next.
#[derive(Debug)]
pub enum Event<'a> {
    /// Translate and run this command.
    Command(Word<'a>),
    /// Run nothing: this is what was understood of a command with an error.
    Rejected(Word<'a>),
    /// Tell the user.
    Complaint(Complaint),
    /// Print this.
    Notice(Notice),
    /// Stop reading.
    Quit,
}

/// The symbols of one command, each with its source.
#[derive(Debug)]
pub struct Word<'a>(std::collections::vec_deque::Drain<'a, (Symbol, Span)>);

impl Iterator for Word<'_> {
    type Item = (Symbol, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Word<'_> {}

impl Output {
    /// An empty queue.
    #[must_use]
    pub fn new(extensions: Extensions) -> Self {
        Self { extensions, ..Self::default() }
    }

    /// Adds a symbol to the current command. Errors that it leads to will point to `span`.
    #[inline]
    pub fn emit(&mut self, symbol: Symbol, span: Span) {
        self.symbols.push_back((symbol, self.place(span)));
        self.unfinished += 1;
    }

    /// Puts `first` before the symbols that stand for the text in `span`, and `last` after them.
    /// It is for a construct that the parser cannot tell by its first word.
    pub(crate) fn enclose(&mut self, first: Symbol, last: Symbol, span: Span) {
        let placed = self.place(span);
        let latest = self.symbols.iter().rev().take(self.unfinished);
        let inside = latest.take_while(|(_, it)| it.start > placed.start).count();
        self.symbols.insert(self.symbols.len() - inside, (first, placed));
        self.unfinished += 1;
        self.emit(last, span);
    }

    /// Ends the current command, whose text is `span`. A command is translated and run as a whole,
    /// and a run-time error abandons the rest of it.
    pub fn end_command(&mut self, span: Span) {
        let (length, rejected) =
            (std::mem::take(&mut self.unfinished), std::mem::take(&mut self.rejected));
        if length > 0 {
            self.marks.push_back(Mark::End { length, rejected });
        }
        self.errors = 0;
        self.settled = self.place(span).end;
        self.kept = self.marks.len();
    }

    /// Keeps the current command from running.
    pub fn reject(&mut self) {
        self.rejected = true;
    }

    /// Reports something. An error also keeps the current command from running.
    pub fn complain(&mut self, complaint: Complaint) {
        self.rejected |= complaint.severity() == Severity::Error;
        self.report(complaint);
    }

    /// Reports something that need not be about the current command.
    pub(crate) fn report(&mut self, complaint: Complaint) {
        if complaint.severity() == Severity::Error {
            self.errors += 1;
        }
        if self.errors <= MAX_ERRORS {
            let span = self.place(complaint.span());
            self.marks.push_back(Mark::Complaint(Box::new(complaint.placed(span))));
        }
    }

    /// Notes a use of `what`, which POSIX bc lacks.
    pub(crate) fn extension(&mut self, span: Span, what: &str) {
        let complaint = match self.extensions {
            Extensions::Allow => return,
            Extensions::Warn => Complaint::warning,
            Extensions::Refuse => Complaint::error,
        };
        self.complain(complaint(span, format!("{what} is an extension to POSIX bc")));
    }

    pub(crate) fn allows_extensions(&self) -> bool {
        self.extensions == Extensions::Allow
    }

    /// The symbols of the current command.
    pub(crate) fn unfinished(&self) -> impl DoubleEndedIterator<Item = &(Symbol, Span)> {
        self.symbols.range(self.symbols.len() - self.unfinished..)
    }

    /// Starts a parse of text that lies `origin` bytes into the source.
    pub(crate) fn begin_attempt(&mut self, origin: usize) {
        self.origin = origin;
        self.kept = self.marks.len();
    }

    /// Forgets the current command of this attempt, which is going to be parsed again.
    pub(crate) fn take_back(&mut self) {
        self.symbols.truncate(self.symbols.len() - std::mem::take(&mut self.unfinished));
        self.marks.truncate(self.kept);
        (self.rejected, self.errors) = (false, 0);
    }

    #[inline]
    fn place(&self, span: Span) -> Span {
        Span::new(self.origin + span.start, self.origin + span.end)
    }

    /// Has a notice printed before the current command runs.
    pub fn notice(&mut self, notice: Notice) {
        self.marks.push_back(Mark::Notice(notice));
    }

    /// Ends the program once the commands that have already ended have run.
    pub fn quit(&mut self) {
        self.marks.push_back(Mark::Quit);
    }

    /// Where the text of the last command ended.
    #[must_use]
    pub fn settled(&self) -> usize {
        self.settled
    }

    /// Takes the oldest event off the queue.
    pub fn next_event(&mut self) -> Option<Event<'_>> {
        Some(match self.marks.pop_front()? {
            Mark::End { length, rejected } => {
                let word = Word(self.symbols.drain(..length));
                if rejected { Event::Rejected(word) } else { Event::Command(word) }
            }
            Mark::Complaint(complaint) => Event::Complaint(*complaint),
            Mark::Notice(notice) => Event::Notice(notice),
            Mark::Quit => Event::Quit,
        })
    }
}
