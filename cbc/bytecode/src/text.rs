//! Compiled files: byte code as text that needs nothing else, which `docs/compiled.md` describes.
//!
//! ```text
//! text -> grammar -> form -> link and verify -> actions        translations -> write -> text
//! ```

mod form;
mod grammar;
mod link;
mod load;
mod spelling;
mod verify;
mod write;

pub use self::load::{Loaded, load};
pub use self::write::{Context, Writer};

/// What the first line holds, before the version.
const MAGIC: &str = "cbc-bytecode";

/// The version that is written. Every earlier one must still be read.
const VERSION: u32 = 1;

/// The digits of the version, if `text` begins as a compiled file does. No program can.
fn version(text: &[u8]) -> Option<&[u8]> {
    let rest = text.trim_ascii_start().strip_prefix(MAGIC.as_bytes())?;
    let digits = &rest[rest.iter().position(|it| !b" \t".contains(it)).filter(|&it| it > 0)?..];
    Some(&digits[..digits.iter().take_while(|it| it.is_ascii_digit()).count()])
        .filter(|it| !it.is_empty())
}

/// Whether `line` is the first of a compiled file, of any version.
pub fn begins_compiled_file(line: &[u8]) -> bool {
    version(line).is_some()
}

/// Whether `line` is the last of one.
pub fn ends_compiled_file(line: &[u8]) -> bool {
    line.trim_ascii() == b"end"
}
