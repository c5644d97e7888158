//! Reads a grammar however it was saved, and writes a page or standard output.

use std::io::{self, Write};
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

/// A reader that has seen enough is no error.
pub fn print(text: &str) -> io::Result<()> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// Bytes that are no Unicode are read as Latin-1: old grammars have them in their comments, where
/// it does not matter which code page was meant.
fn decode(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in regex_grammar_decode::decode(bytes).0.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}
