//! A grammar's file: its text however it was saved, and messages that point into it.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site};

pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn read(path: &Path) -> io::Result<Self> {
        let text = decode(&std::fs::read(path)?).replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self { name: path.display().to_string(), text })
    }

    pub fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub fn at(&self, site: Site) -> &str {
        self.text.get(site.range()).unwrap_or_default()
    }

    /// Writes to standard error.
    pub fn report(&self, diagnostics: &Diagnostics) {
        let is_styled = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
        for diagnostic in diagnostics.iter() {
            let _ = writeln!(io::stderr(), "{}\n", self.render(diagnostic, &renderer));
        }
    }

    pub fn render(&self, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
        let range = |site: Site| {
            let range = site.range();
            self.text.floor_char_boundary(range.start)..self.text.floor_char_boundary(range.end)
        };
        let related = diagnostic
            .related
            .iter()
            .map(|(site, label)| AnnotationKind::Context.span(range(*site)).label(label));
        let snippet = Snippet::source(&self.text).path(&self.name);
        let snippet = snippet
            .annotation(AnnotationKind::Primary.span(range(diagnostic.site)))
            .annotations(related);
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let group = level.primary_title(&diagnostic.message).element(snippet);
        let group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)));
        renderer
            .render(&[group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))])
    }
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
