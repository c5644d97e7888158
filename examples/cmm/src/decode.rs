//! From a file's bytes to its text.

use anyhow::{Result, bail};

/// What a file's characters are, and so how its strings turn back into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Unicode,
    /// Some code page. Each character of the text stands for one byte.
    Unknown,
}

pub fn decode(bytes: &[u8]) -> Result<(String, Encoding)> {
    // A program begins with ASCII, so the zeros tell wide text that has no byte-order mark.
    let (mut text, encoding) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        [0xEF, 0xBB, 0xBF, bytes @ ..] | bytes => match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), Encoding::Unicode),
            Err(_) => (bytes.iter().copied().map(char::from).collect(), Encoding::Unknown),
        },
    };
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    Ok((text.trim_start_matches('\u{feff}').to_owned(), encoding))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(String, Encoding)> {
    let (units, rest) = bytes.as_chunks();
    whole("UTF-16", char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<(String, Encoding)> {
    let (units, rest) = bytes.as_chunks();
    whole("UTF-32", units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// The text, unless a character is malformed or there are bytes left over.
fn whole(
    name: &str,
    characters: impl Iterator<Item = Option<char>>,
    rest: &[u8],
) -> Result<(String, Encoding)> {
    let mut text = String::new();
    for character in characters.chain(rest.first().map(|_| None)) {
        let Some(character) = character else {
            bail!("it begins as {name}, but line {} is not", text.split('\n').count());
        };
        text.push(character);
    }
    Ok((text, Encoding::Unicode))
}
