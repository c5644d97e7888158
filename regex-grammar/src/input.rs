//! What a source of tokens may yield.

use alloc::{boxed::Box, string::String};
use core::{any::Any, convert::Infallible, fmt::Debug, panic::AssertUnwindSafe};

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

    /// What [`ParseError::lexer_error`](crate::ParseError::lexer_error) is to give back. For the
    /// error itself, write `Some(Kept::new(self.clone()))`.
    fn kept(&self) -> Option<Kept> {
        None
    }
}

/// A lexer's error, on its way through the parser. Errors are compared without it.
#[derive(Debug)]
pub struct Kept(AssertUnwindSafe<Box<dyn Value>>);

trait Value: Any + Debug + Send + Sync {
    fn clone_value(&self) -> Box<dyn Value>;
}

impl<X: Any + Clone + Debug + Send + Sync> Value for X {
    fn clone_value(&self) -> Box<dyn Value> {
        Box::new(self.clone())
    }
}

impl Kept {
    /// Keeps `error`.
    pub fn new(error: impl Any + Clone + Debug + Send + Sync) -> Self {
        Self(AssertUnwindSafe(Box::new(error)))
    }

    pub(crate) fn get<X: Any>(&self) -> Option<&X> {
        (&**self.0 as &dyn Any).downcast_ref()
    }
}

impl Clone for Kept {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe((**self.0).clone_value()))
    }
}

impl PartialEq for Kept {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Kept {}

/// What a lexer had to say of something that is no token.
#[derive(Default)]
pub struct Complaint {
    pub(crate) message: Option<String>,
    pub(crate) kept: Option<Kept>,
}

impl Complaint {
    #[cold]
    fn of(error: &impl LexError) -> Self {
        Self { message: error.message(), kept: error.kept() }
    }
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
    use super::{Complaint, LexError, Span};

    pub trait Parts<T> {
        fn peek(&self) -> (Result<&T, Complaint>, Span);
        fn into_parts(self) -> (Result<T, Complaint>, Span);
    }

    impl<T, S: Into<Span> + Clone> Parts<T> for (T, S) {
        fn peek(&self) -> (Result<&T, Complaint>, Span) {
            (Ok(&self.0), self.1.clone().into())
        }

        #[inline]
        fn into_parts(self) -> (Result<T, Complaint>, Span) {
            (Ok(self.0), self.1.into())
        }
    }

    impl<T, X: LexError, S: Into<Span> + Clone> Parts<T> for (Result<T, X>, S) {
        fn peek(&self) -> (Result<&T, Complaint>, Span) {
            (self.0.as_ref().map_err(Complaint::of), self.1.clone().into())
        }

        #[inline]
        fn into_parts(self) -> (Result<T, Complaint>, Span) {
            (self.0.map_err(|error| Complaint::of(&error)), self.1.into())
        }
    }
}
