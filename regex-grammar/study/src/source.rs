//! A grammar's text, and messages that point into it.

use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use regex_grammar_generator::diagnostic::{Diagnostic, Site};

use crate::form::Form;

/// The text of a grammar, and the name that messages give it.
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// The form that it was said to be in.
    stated: Option<Form>,
}

impl Source {
    /// The extension of `name`, if it has one, says what form the text is in.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
            stated: None,
        }
    }

    /// Says what form the text is in, whatever its name and its looks.
    #[must_use]
    pub fn in_form(self, form: Option<Form>) -> Self {
        Self { stated: form, ..self }
    }

    /// The form that the text is read in.
    pub fn form(&self) -> Form {
        self.known_form().unwrap_or_else(|| self.likely_form())
    }

    pub(crate) fn known_form(&self) -> Option<Form> {
        self.stated.or_else(|| Form::named(&self.extension()))
    }

    pub(crate) fn likely_form(&self) -> Form {
        Form::guess(&self.text, &self.extension())
    }

    pub(crate) fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub(crate) fn at(&self, site: Site) -> &str {
        self.text.get(site.range()).unwrap_or_default()
    }

    /// A message with the lines that it points at. If `is_styled`, it has ANSI colours.
    pub fn render(&self, diagnostic: &Diagnostic, is_styled: bool) -> String {
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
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
