//! What the lexers of all dialects share.

use crate::Text;

/// The text of a token that is known to be ASCII.
pub(crate) fn ascii(bytes: &[u8]) -> Text {
    Text::new(std::str::from_utf8(bytes).unwrap_or_default())
}

/// How many bytes of `text` there are up to and with the first `*/`.
pub(crate) fn comment_length(text: &[u8]) -> Option<usize> {
    text.windows(2).position(|pair| pair == b"*/").map(|at| at + 2)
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

pub(crate) const SPLICE: &[u8] = b"\\\n";
pub(crate) const OPEN_COMMENT: &str = "this comment is never closed";
pub(crate) const OPEN_STRING: &str = "this string is never closed";
