//! What a parser says about wrong input.

use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};
use core::{any::Any, convert::Infallible, fmt, fmt::Write};

use crate::{Kept, Position, Span};

/// Why a parse failed, and where. `E` is what the grammar's actions fail with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError<E = Infallible>(Box<Details<E>>);

// Boxed, so that a `Result` costs little more than its value.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details<E> {
    kind: ErrorKind<E>,
    expected: Vec<&'static str>,
    span: Span,
    position: Option<Position>,
    /// The message of a syntax error, which takes the grammar to word.
    wording: String,
    kept: Option<Kept>,
}

/// The cause of a [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E> {
    /// A token that cannot come here, by its name in the grammar.
    Unexpected(&'static str),
    /// The input ended early: more of it could still make it right.
    Unfinished,
    /// The lexer failed, or gave a token that the grammar does not list. Holds the message.
    Invalid(String),
    /// The input nests deeper than the parser's limit, which this holds.
    TooDeep(usize),
    /// An action failed.
    Action(E),
    /// The parser was fed after an error that it could not recover from.
    Stopped,
}

/// The outcome of a parse that goes on after errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered<T, E = Infallible> {
    /// The value, unless the last error was one that the parser could not recover from.
    pub value: Option<T>,
    /// Every error, in the order of the input.
    pub errors: Vec<ParseError<E>>,
}

impl ParseError {
    /// The same error, from a parser whose actions can fail.
    pub(crate) fn widen<E>(self) -> ParseError<E> {
        let Details { kind, expected, span, position, wording, kept } = *self.0;
        let kind = match kind {
            ErrorKind::Unexpected(name) => ErrorKind::Unexpected(name),
            ErrorKind::Unfinished => ErrorKind::Unfinished,
            ErrorKind::Invalid(message) => ErrorKind::Invalid(message),
            ErrorKind::TooDeep(limit) => ErrorKind::TooDeep(limit),
            ErrorKind::Stopped => ErrorKind::Stopped,
        };
        ParseError(Box::new(Details { kind, expected, span, position, wording, kept }))
    }
}

impl<E> ParseError<E> {
    pub(crate) fn new(kind: ErrorKind<E>, expected: Vec<&'static str>, span: Span) -> Self {
        let (position, wording, kept) = Default::default();
        Self(Box::new(Details { kind, expected, span, position, wording, kept }))
    }

    pub(crate) fn at(mut self, position: Option<Position>) -> Self {
        self.0.position = position;
        self
    }

    pub(crate) fn worded(mut self, wording: String) -> Self {
        self.0.wording = wording;
        self
    }

    pub(crate) fn keeping(mut self, kept: Option<Kept>) -> Self {
        self.0.kept = kept;
        self
    }

    /// The cause.
    #[must_use]
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// The cause, by value: the way to an action's own error.
    #[must_use]
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// The offending token, or the term whose action failed. Unfinished input has an empty span
    /// after its last token, or else that of the token which it ends inside.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line and column, if the parser was given text or [`locate`](Self::locate) was called.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// Exactly the tokens that could have come instead, in the order of the grammar. Quoted tokens
    /// keep their quotes, and the end is `end of input`. Empty unless this is a syntax error.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// Whether the input was right as far as it went, so that a prompt should ask for more.
    #[must_use]
    pub fn is_unfinished(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Unfinished)
    }

    /// The lexer's own error, if it is an `X` that [`LexError::kept`](crate::LexError::kept) keeps.
    #[must_use]
    pub fn lexer_error<X: Any>(&self) -> Option<&X> {
        self.0.kept.as_ref()?.get()
    }

    /// Works out the line and column in the text that the tokens came from.
    #[must_use]
    pub fn locate(mut self, text: &str) -> Self {
        self.0.position = Some(Position::of(text, self.0.span.start));
        self
    }
}

impl<E: fmt::Display> ParseError<E> {
    /// The cause in words, without the place.
    #[must_use]
    pub fn message(&self) -> String {
        match self.kind() {
            ErrorKind::Unexpected(_) | ErrorKind::Unfinished => self.0.wording.clone(),
            ErrorKind::Invalid(message) => message.clone(),
            ErrorKind::TooDeep(limit) => alloc::format!("nested more than {limit} deep"),
            ErrorKind::Action(error) => error.to_string(),
            ErrorKind::Stopped => "the parser has stopped at an earlier error".to_string(),
        }
    }

    /// The message, then the line of `text` that it is about, underlined.
    ///
    /// ```text
    /// 1:5: expected number or "(", found "*"
    ///   |
    /// 1 | 2 * * 3
    ///   |     ^
    /// ```
    #[must_use]
    pub fn show(&self, text: &str) -> String {
        /// How many characters of a long line are shown on each side of the error's start.
        const REACH: usize = 60;

        let start = text.floor_char_boundary(self.span().start);
        let on_line = |character: &char| !matches!(character, '\n' | '\r');
        let before: Vec<_> = text[..start].chars().rev().take_while(on_line).take(REACH).collect();
        let after: String = text[start..].chars().take_while(on_line).take(REACH).collect();
        let length = self.span().end.saturating_sub(start);
        let marked = after[..after.floor_char_boundary(length)].chars().count().max(1);

        // Control characters would move the terminal's cursor away from the underline.
        let visible = |character: char| if character.is_control() { ' ' } else { character };
        let line: String = before.iter().rev().copied().chain(after.chars()).map(visible).collect();
        let position = Position::of(text, start);
        let gutter = " ".repeat(position.line.to_string().len());
        let mut shown = alloc::format!("{position}: {}\n{gutter} |\n", self.message());
        let _ = writeln!(shown, "{} | {line}", position.line);
        let _ = write!(shown, "{gutter} | {}{}", " ".repeat(before.len()), "^".repeat(marked));
        shown
    }
}

impl<E: fmt::Display> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position() {
            Some(position) => write!(f, "{position}: {}", self.message()),
            None => write!(f, "at {:?}: {}", self.span(), self.message()),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {}
