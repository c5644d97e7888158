//! What is wrong with a grammar, and where.

use std::ops::Range;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// A place in a grammar.
#[derive(Clone, Copy, Debug)]
pub enum Site {
    /// From one Rust token to another. Stable Rust cannot join spans, so both are kept.
    Tokens(Span, Span),
    /// A range of a file that is not made of Rust tokens.
    Bytes(usize, usize),
}

impl Site {
    pub(crate) fn of(tokens: &impl ToTokens) -> Self {
        let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self::Tokens(first, spans.last().unwrap_or(first))
    }

    /// From the start of this site to the end of `last`.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        match (self, last) {
            (Self::Bytes(start, _), Self::Bytes(_, end)) => Self::Bytes(start, end),
            _ => Self::Tokens(self.spans().0, last.spans().1),
        }
    }

    /// The bytes of the text that the grammar was read from. Meaningless inside a macro.
    pub fn range(self) -> Range<usize> {
        match self {
            Self::Tokens(first, last) => first.byte_range().start..last.byte_range().end,
            Self::Bytes(start, end) => start..end,
        }
    }

    /// Equal for sites that start at the same place, inside a macro too.
    pub(crate) fn key(self) -> (usize, usize) {
        match self {
            Self::Tokens(first, _) => (first.start().line, first.start().column),
            Self::Bytes(start, _) => (0, start),
        }
    }

    pub fn spans(self) -> (Span, Span) {
        match self {
            Self::Tokens(first, last) => (first, last),
            Self::Bytes(..) => (Span::call_site(), Span::call_site()),
        }
    }
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Self::Tokens(span, span)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

/// One mistake.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub site: Site,
    /// Other places that are part of the mistake.
    pub related: Vec<(Site, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(site: impl Into<Site>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            site: site.into(),
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn warning(site: impl Into<Site>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(site, message) }
    }

    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    #[must_use]
    pub fn related(mut self, site: impl Into<Site>, label: impl Into<String>) -> Self {
        self.related.push((site.into(), label.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Rust that makes the compiler say this.
    pub(crate) fn to_rust(&self) -> TokenStream {
        let mut text = self.message.clone();
        // The compiler takes one place for a macro's error, so the others are named.
        for (site, label) in &self.related {
            let start = site.spans().0.start();
            text += &format!("\nAt line {}, column {} is {label}.", start.line, start.column + 1);
        }
        for note in &self.notes {
            text += &format!("\n{note}");
        }
        if let Some(help) = &self.help {
            text += &format!("\nhelp: {help}");
        }
        if self.is_error() {
            return compile_error(self.site, &text);
        }
        // A macro on stable Rust can only warn by using something deprecated.
        let used = quote_spanned!(self.site.spans().0=> grammar);
        quote! {
            const _: () = {
                #[deprecated(note = #text)]
                #[allow(non_upper_case_globals)]
                const #used: () = ();
                #used
            };
        }
    }
}

fn compile_error(site: Site, text: &str) -> TokenStream {
    let (first, last) = site.spans();
    let mut tokens = quote_spanned!(first=> ::core::compile_error!);
    tokens.extend(quote_spanned!(last=> { #text }));
    tokens
}

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Self::error(Site::of(&error.to_compile_error()), error.to_string())
    }
}

/// The mistakes found so far.
#[derive(Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Adds one, unless it has been said: an equation with parameters is read once for each use.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        /// Past this many, nobody reads on.
        const MOST: usize = 100;

        let repeats = |said: &Diagnostic| {
            said.message == diagnostic.message && said.site.key() == diagnostic.site.key()
        };
        let room = self.0.len() < MOST || diagnostic.is_error() && !self.has_errors();
        if room && !self.0.iter().any(repeats) {
            self.0.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    /// Takes over the errors of `other` as warnings: for whoever only studies a grammar.
    pub fn tolerate(&mut self, other: Self) {
        other
            .0
            .into_iter()
            .for_each(|it| self.push(Diagnostic { severity: Severity::Warning, ..it }));
    }

    /// `value`, if there has been no error.
    pub fn gate<T>(&self, value: T) -> Option<T> {
        (!self.has_errors()).then_some(value)
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |text: &str| text.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let name = lower(name);
    let scored = candidates.into_iter().map(|other| (edit_distance(&name, &lower(other)), other));
    scored.min().filter(|(edits, _)| 3 * edits <= name.len().max(3)).map(|(_, other)| other)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replaced = rows[i][j] + usize::from(a[i] != b[j]);
            let mut edits = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                edits = edits.min(rows[i - 1][j - 1] + 1);
            }
            row.push(edits);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
