//! What the lexers of all dialects share.

use crate::{Span, Text};

pub(crate) const SPLICE: &[u8] = b"\\\n";

/// The text of a token that is known to be ASCII.
pub(crate) fn ascii(bytes: &[u8]) -> Text {
    Text::new(std::str::from_utf8(bytes).unwrap_or_default())
}

/// A string or comment whose end has not been seen, with the span of its opening.
pub(crate) enum Open {
    Comment(Span),
    String(Span, Vec<u8>),
}

/// The opening and the text of a string that has ended.
type Closed = (Span, Box<[u8]>);

impl Open {
    /// Reads on in `text`, given a way to find a closing quote. Returns how much it read.
    pub fn go_on(
        open: &mut Option<Self>,
        text: &[u8],
        find_quote: fn(&[u8]) -> Option<usize>,
    ) -> (usize, Option<Closed>) {
        match open {
            Some(Self::String(opening, so_far)) => {
                let quote = find_quote(text);
                so_far.extend_from_slice(&text[..quote.unwrap_or(text.len())]);
                if let Some(quote) = quote {
                    let closed = (*opening, std::mem::take(so_far).into());
                    *open = None;
                    return (quote + 1, Some(closed));
                }
            }
            _ => {
                if let Some(end) = text.windows(2).position(|pair| pair == b"*/") {
                    *open = None;
                    return (end + 2, None);
                }
            }
        }
        (text.len(), None)
    }

    pub fn complaint(&self) -> (&'static str, Span) {
        match *self {
            Self::Comment(opening) => ("this comment is never closed", opening),
            Self::String(opening, _) => ("this string is never closed", opening),
        }
    }
}

/// What to say about the character that starts `text` and no token, and its length.
pub(crate) fn stray(text: &[u8]) -> (String, usize) {
    let head = &text[..text.len().min(char::MAX_LEN_UTF8)];
    match head.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(capital @ 'G'..='Z') => {
            (format!("`{capital}` is not a digit, and a name cannot begin with a capital"), 1)
        }
        Some(plain @ '!'..='~') => (format!("the character `{plain}` has no meaning here"), 1),
        Some(other) => (
            format!("the character U+{:04X} has no meaning here", u32::from(other)),
            other.len_utf8(),
        ),
        None => (format!("the byte 0x{:02X} has no meaning here", head.first().unwrap_or(&0)), 1),
    }
}
