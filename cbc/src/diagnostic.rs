//! Errors, warnings and notes, as a user sees them.

use std::fmt::{self, Display, Formatter};

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};
use c_bc_bytecode::{Excerpt, Quotation, Site};
use c_bc_syntax::{Complaint, Severity};

/// How much of a long stretch of source is underlined.
const MARKED: usize = 120;

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// A command was lost.
    Error,
    /// A command ran, perhaps not as it was meant.
    Warning,
    /// Nothing is wrong.
    Note,
}

/// A message for the user. It is displayed with its place, and the source underlined.
///
/// ```text
/// error: division by zero
///  --> mean.b:2:11
///   |
/// 2 |    return sum / count
///   |           ^^^^^^^^^^^
///   = in `mean`, called at mean.b:4:1
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    level: Level,
    message: String,
    quotation: Option<Box<Quotation>>,
    notes: Vec<String>,
}

impl Diagnostic {
    /// A message about no place in particular.
    pub fn new(level: Level, message: impl Into<String>) -> Self {
        Self { level, message: message.into(), quotation: None, notes: Vec::new() }
    }

    pub(crate) fn of(complaint: &Complaint, excerpt: &Excerpt) -> Self {
        let level = match complaint.severity() {
            Severity::Error => Level::Error,
            Severity::Warning => Level::Warning,
        };
        Self {
            level,
            message: complaint.message().into(),
            quotation: Some(Box::new(excerpt.quote(complaint.span()))),
            notes: complaint.help().map(|help| format!("help: {help}")).into_iter().collect(),
        }
    }

    pub(crate) fn add_note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// How serious it is.
    #[must_use]
    pub fn level(&self) -> Level {
        self.level
    }

    /// What happened, in one line and without the place.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it happened.
    #[must_use]
    pub fn site(&self) -> Option<&Site> {
        self.quotation.as_ref().map(|quotation| &quotation.site)
    }

    /// Advice, and the calls and `include`s that led here, innermost first.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn draw(&self, renderer: &Renderer) -> String {
        let level = match self.level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Note => annotate_snippets::Level::NOTE,
        };
        // A quotation has been cut to length already.
        let renderer = renderer.clone().term_width(u16::MAX.into());
        let title = Group::with_title(level.clone().primary_title(visible(&self.message)));
        let mut parts = vec![renderer.render(&[title])];
        // The place and the notes are not left to the renderer. It cannot tell the column in a
        // quotation that starts within its line, and it would set the notes a line apart.
        let gutter = self.site().map_or(1, |site| site.line().to_string().len());
        parts.extend(
            self.site().map(|it| format!("{:gutter$}--> {}", "", visible(&it.to_string()))),
        );
        if let Some(Quotation { site, before, marked, after, is_missing: false }) =
            self.quotation.as_deref()
        {
            let (before, marked) = (visible(before), shortened(visible(marked)));
            let line = format!("{before}{marked}{}", visible(after));
            let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
            let snippet = Snippet::source(line).line_start(site.line()).annotation(mark);
            let drawn = renderer.render(&[Group::with_level(level).element(snippet)]);
            parts.extend(drawn.lines().map(|line| line.trim_end().into()));
        }
        parts.extend(self.notes.iter().map(|note| format!("{:gutter$} = {}", "", visible(note))));
        parts.join("\n")
    }
}

impl Display for Level {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.draw(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

/// Control characters would move a terminal's cursor away from the underline, or worse.
fn visible(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}

fn shortened(mut marked: String) -> String {
    if marked.len() > MARKED {
        let head = marked.floor_char_boundary(MARKED / 2);
        let tail = marked.floor_char_boundary(marked.len() - MARKED / 2);
        marked.replace_range(head..tail, "...");
    }
    marked
}
