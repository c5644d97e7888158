//! A program's file, and messages that point into it.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::decode::{Encoding, decode};
use crate::diagnostic::{Diagnostic, Diagnostics};

const MOST_ERRORS_SHOWN: usize = 100;

pub struct Source {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
}

impl Source {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let (text, encoding) = decode(&std::fs::read(path)?)?;
        Ok(Self { name: path.display().to_string(), text, encoding })
    }

    /// Writes to standard error.
    pub fn report(&self, diagnostics: Diagnostics) {
        let is_styled = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
        let diagnostics = diagnostics.in_source_order();
        for diagnostic in diagnostics.iter().take(MOST_ERRORS_SHOWN) {
            let _ = writeln!(io::stderr(), "{}\n", self.render(diagnostic, &renderer));
        }
        if diagnostics.len() > MOST_ERRORS_SHOWN {
            let total = diagnostics.len();
            let _ = writeln!(
                io::stderr(),
                "These are the first {MOST_ERRORS_SHOWN} of {total} errors."
            );
        }
    }

    fn render(&self, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
        let related = diagnostic.related.iter();
        let snippet = Snippet::source(&self.text)
            .path(&self.name)
            .annotation(AnnotationKind::Primary.span(diagnostic.span.range()))
            .annotations(
                related
                    .map(|(span, label)| AnnotationKind::Context.span(span.range()).label(label)),
            );
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
        renderer.render(&[Level::ERROR
            .primary_title(&diagnostic.message)
            .element(snippet)
            .elements(help)])
    }
}
