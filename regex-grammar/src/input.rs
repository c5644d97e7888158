//! What a source of tokens may yield.

use alloc::string::String;
use core::convert::Infallible;

use crate::Span;

/// A token of type `T` with its place: `(token, span)`, or `(Result<token, error>, span)` from a
/// lexer that can fail, as logos's `spanned()` yields. The span is a [`Span`] or a `Range<usize>`.
pub trait SpannedToken<T>: sealed::Parts<T> {}

impl<T, S: Into<Span> + Clone> SpannedToken<T> for (T, S) {}
impl<T, X: LexError, S: Into<Span> + Clone> SpannedToken<T> for (Result<T, X>, S) {}

/// The error of a lexer, which a parser reports as [`ErrorKind::Invalid`](crate::ErrorKind).
pub trait LexError {
    /// What went wrong, or `None` to leave the wording to the parser.
    fn message(&self) -> Option<String>;
}

impl LexError for () {
    fn message(&self) -> Option<String> {
        None
    }
}

impl LexError for Infallible {
    fn message(&self) -> Option<String> {
        match *self {}
    }
}

impl LexError for &str {
    fn message(&self) -> Option<String> {
        Some((*self).into())
    }
}

impl LexError for String {
    fn message(&self) -> Option<String> {
        Some(self.clone())
    }
}

pub(crate) mod sealed {
    use super::{LexError, Span, String};

    pub trait Parts<T> {
        fn peek(&self) -> (Result<&T, Option<String>>, Span);
        fn into_parts(self) -> (Result<T, Option<String>>, Span);
    }

    impl<T, S: Into<Span> + Clone> Parts<T> for (T, S) {
        fn peek(&self) -> (Result<&T, Option<String>>, Span) {
            (Ok(&self.0), self.1.clone().into())
        }

        #[inline]
        fn into_parts(self) -> (Result<T, Option<String>>, Span) {
            (Ok(self.0), self.1.into())
        }
    }

    impl<T, X: LexError, S: Into<Span> + Clone> Parts<T> for (Result<T, X>, S) {
        fn peek(&self) -> (Result<&T, Option<String>>, Span) {
            (self.0.as_ref().map_err(LexError::message), self.1.clone().into())
        }

        #[inline]
        fn into_parts(self) -> (Result<T, Option<String>>, Span) {
            (self.0.map_err(|error| error.message()), self.1.into())
        }
    }
}
