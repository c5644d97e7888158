//! Reads a grammar however it was saved, and writes a page.

use std::io;
use std::path::Path;

use regex_grammar_study::Source;

pub fn read(path: &Path) -> io::Result<Source> {
    Ok(Source::new(path.display().to_string(), &decode(&std::fs::read(path)?)))
}

pub fn write_page(page: &Path, grammar: &Path, text: &str) -> io::Result<()> {
    if page.canonicalize().is_ok_and(|page| grammar.canonicalize().is_ok_and(|it| it == page)) {
        return Err(io::Error::other("it is the grammar itself"));
    }
    std::fs::write(page, text)
}

/// UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are read as Latin-1: old
/// grammars have them in their comments, where it does not matter which code page was meant.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
        )
    };
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let chunks = bytes.utf8_chunks();
            chunks
                .flat_map(|chunk| {
                    chunk
                        .valid()
                        .chars()
                        .chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
                })
                .collect()
        }
    }
}
