//! Program text, kept only for as long as a message might quote it.

use std::cell::Cell;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;
use std::sync::Arc;

use c_bc_syntax::Span;

/// How many bytes of a long line are kept on each side of what a message points to.
const CONTEXT: usize = 80;

const WORTH_FORGETTING: usize = 4096;

/// A point in a program: the name of its source, a line and a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    source: Arc<str>,
    line: usize,
    column: usize,
}

impl Site {
    pub(crate) fn new(source: Arc<str>, line: u32, column: u32) -> Self {
        Self { source, line: line as usize, column: column as usize }
    }

    /// The name of the file, or whatever else the text came from.
    #[must_use]
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The line, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character within the line, counted from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl Display for Site {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.source, self.line, self.column)
    }
}

/// The line that a message is about, in three parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotation {
    pub site: Site,
    pub before: String,
    pub marked: String,
    pub after: String,
    /// Whether the line is not at hand, as with a compiled file.
    pub is_missing: bool,
}

/// An offset in a source, with its line and column.
#[derive(Clone, Copy)]
struct Mark {
    offset: usize,
    line: usize,
    column: usize,
}

impl Mark {
    fn past(self, text: &[u8]) -> Self {
        let offset = self.offset + text.len();
        let characters = |text: &[u8]| text.iter().filter(|&&byte| !is_continuation(byte)).count();
        match text.iter().rposition(|&byte| byte == b'\n') {
            Some(last) => {
                let line = self.line + text.iter().filter(|&&byte| byte == b'\n').count();
                Self { offset, line, column: 1 + characters(&text[last + 1..]) }
            }
            None => Self { offset, line: self.line, column: self.column + characters(text) },
        }
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// A stretch of one source. Spans count bytes from the start of the source, not of the stretch.
#[derive(Clone)]
pub struct Excerpt {
    source: Arc<str>,
    text: Vec<u8>,
    start: Mark,
    /// The last place looked up. Places are mostly asked for in order, so each costs little.
    cursor: Cell<Mark>,
    origins: Option<Rc<[Origin]>>,
}

/// An offset in a compiled file, and the place in its source that the text from there on stands for.
pub(crate) type Origin = (usize, Option<Site>);

impl Excerpt {
    /// The empty stretch at the start of a source.
    pub fn new(source: &str) -> Self {
        let start = Mark { offset: 0, line: 1, column: 1 };
        let cursor = Cell::new(start);
        Self { source: source.into(), text: Vec::new(), start, cursor, origins: None }
    }

    pub(crate) fn with_origins(&self, origins: Vec<Origin>) -> Self {
        Self { origins: Some(origins.into()), ..self.clone() }
    }

    fn origin(&self, span: Span) -> Option<Site> {
        let origins = self.origins.as_ref()?;
        origins[..origins.partition_point(|(offset, _)| *offset <= span.start)].last()?.1.clone()
    }

    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn start(&self) -> usize {
        self.start.offset
    }

    /// The offset just past the text.
    pub fn end(&self) -> usize {
        self.start.offset + self.text.len()
    }

    pub fn extend(&mut self, text: &[u8]) {
        self.text.extend_from_slice(text);
    }

    /// Counts lines of the source that were not program text. If no command is under way, that
    /// takes no memory.
    pub fn skip_lines(&mut self, count: usize, idle: bool) {
        if !idle {
            self.text.resize(self.text.len() + count, b'\n');
        } else if count > 0 {
            let end = self.mark(self.text.len());
            self.start = Mark { line: end.line + count, ..end };
            self.cursor.set(self.start);
            self.text.clear();
        }
    }

    /// Lets go of the lines before `offset`, once they are worth the cost of moving the rest.
    pub fn forget_before(&mut self, offset: usize) {
        if self.index(offset) > WORTH_FORGETTING.max(self.text.len() / 2) {
            let index = self.line_start(self.index(offset));
            self.start = self.mark(index);
            self.text.drain(..index);
        }
    }

    /// A copy that can quote anything within `span`.
    pub fn part(&self, span: Span) -> Self {
        let (from, to) =
            (self.line_start(self.index(span.start)), self.line_end(self.index(span.end)));
        let (start, text) = (self.mark(from), self.text[from..to].to_vec());
        let (source, origins) = (self.source.clone(), self.origins.clone());
        Self { source, text, start, cursor: Cell::new(start), origins }
    }

    pub fn site(&self, span: Span) -> Site {
        self.origin(span).unwrap_or_else(|| {
            let Mark { line, column, .. } = self.mark(self.index(span.start));
            Site { source: self.source.clone(), line, column }
        })
    }

    /// The first line of `span`, or as much of it as is worth showing.
    pub fn quote(&self, span: Span) -> Quotation {
        if let Some(site) = self.origin(span) {
            let (before, marked, after) = Default::default();
            return Quotation { site, before, marked, after, is_missing: true };
        }
        let start = self.index(span.start);
        let end = self.index(span.end).clamp(start, self.line_end(start));
        let text = |from, to| String::from_utf8_lossy(&self.text[from..to]).into_owned();
        Quotation {
            site: self.site(span),
            before: text(self.line_start(start), start),
            marked: text(start, end),
            after: text(end, self.line_end(end)),
            is_missing: false,
        }
    }

    fn index(&self, offset: usize) -> usize {
        offset.saturating_sub(self.start.offset).min(self.text.len())
    }

    fn line_start(&self, index: usize) -> usize {
        let reach = index.saturating_sub(CONTEXT);
        match self.text[reach..index].iter().rposition(|&byte| byte == b'\n') {
            Some(newline) => reach + newline + 1,
            None => (reach..index).find(|&at| !is_continuation(self.text[at])).unwrap_or(index),
        }
    }

    fn line_end(&self, index: usize) -> usize {
        let stops = |at: usize, byte| byte == b'\n' || (at >= CONTEXT && !is_continuation(byte));
        let rest = &self.text[index..];
        index
            + rest.iter().enumerate().position(|(at, &byte)| stops(at, byte)).unwrap_or(rest.len())
    }

    fn mark(&self, index: usize) -> Mark {
        let cursor = self.cursor.get();
        let at = self.index(cursor.offset);
        let mark = if at <= index {
            cursor.past(&self.text[at..index])
        } else {
            self.mark_before(cursor, index)
        };
        self.cursor.set(mark);
        mark
    }

    /// Walks back from `cursor`, so that the cost is the distance and at most one line more.
    fn mark_before(&self, cursor: Mark, index: usize) -> Mark {
        let between = Mark { offset: 0, line: 0, column: 0 }
            .past(&self.text[index..self.index(cursor.offset)]);
        if between.line == 0 {
            return Mark {
                offset: cursor.offset - between.offset,
                column: cursor.column - between.column,
                ..cursor
            };
        }
        match self.text[..index].iter().rposition(|&byte| byte == b'\n') {
            Some(newline) => {
                let offset = self.start.offset + newline + 1;
                Mark { offset, line: cursor.line - between.line, column: 1 }
                    .past(&self.text[newline + 1..index])
            }
            None => self.start.past(&self.text[..index]),
        }
    }
}
