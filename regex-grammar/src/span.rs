//! Places in the input.

use core::{fmt, ops::Range};

/// A stretch of the input, from `start` up to but not including `end`.
///
/// The generated lexer counts bytes. A token source of your own may count what it likes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// Where the stretch begins.
    pub start: usize,
    /// Just past its last byte.
    pub end: usize,
}

impl Span {
    /// The span `start..end`.
    #[inline]
    #[must_use]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The span as a range, to index the text with.
    #[inline]
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The smallest span that covers both.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

/// A line and a column, both counted from 1.
///
/// Columns count characters. A line ends at LF, CR LF or CR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

impl Position {
    /// The position of the byte at `offset` in `text`, or of its end if it is shorter.
    ///
    /// ```
    /// # use regex_grammar::Position;
    /// assert_eq!(Position::of("a\r\nπ = 3", 6), Position { line: 2, column: 3 });
    /// ```
    #[must_use]
    pub fn of(text: &str, offset: usize) -> Self {
        Locator::new(true).position(text.as_bytes(), text.floor_char_boundary(offset))
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds positions in one text by going on from the last, so that many errors cost one pass.
pub(crate) struct Locator {
    /// Whether columns count characters, and not bytes.
    is_utf8: bool,
    origin: Cursor,
    last: Cursor,
}

#[derive(Clone, Copy)]
struct Cursor {
    offset: usize,
    position: Position,
    /// The position of the byte before, if that is a CR.
    at_return: Option<Position>,
}

impl Locator {
    pub(crate) fn new(is_utf8: bool) -> Self {
        let origin =
            Cursor { offset: 0, position: Position { line: 1, column: 1 }, at_return: None };
        Self { is_utf8, origin, last: origin }
    }

    pub(crate) fn position(&mut self, text: &[u8], offset: usize) -> Position {
        let mut cursor = if offset < self.last.offset { self.origin } else { self.last };
        for &byte in &text[cursor.offset..offset] {
            let Position { line, column } = cursor.position;
            let after_return = cursor.at_return.is_some();
            cursor.at_return = (byte == b'\r').then_some(cursor.position);
            cursor.position = match byte {
                b'\n' if after_return => cursor.position,
                b'\n' | b'\r' => Position { line: line + 1, column: 1 },
                0x80..0xC0 if self.is_utf8 => cursor.position,
                _ => Position { line, column: column + 1 },
            };
        }
        self.last = Cursor { offset, ..cursor };
        match (cursor.at_return, text.get(offset)) {
            (Some(before), Some(b'\n')) => Position { column: before.column + 1, ..before },
            _ => cursor.position,
        }
    }

    /// From now on, the text lacks its first `length` bytes.
    pub(crate) fn forget(&mut self, text: &[u8], length: usize) {
        self.position(text, length);
        self.last.offset = 0;
        self.origin = self.last;
    }
}
