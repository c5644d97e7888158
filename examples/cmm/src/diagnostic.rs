//! What is wrong with a program, and where.

use regex_grammar::Span;

#[derive(Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    /// Another place that explains this one.
    pub related: Option<(Span, String)>,
    pub help: Option<String>,
}

#[derive(Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.0.push_mut(Diagnostic { span, message: message.into(), related: None, help: None })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn in_source_order(mut self) -> Vec<Diagnostic> {
        self.0.sort_by_key(|diagnostic| diagnostic.span.start);
        self.0
    }
}

impl Diagnostic {
    pub fn related(&mut self, span: Span, label: impl Into<String>) -> &mut Self {
        self.related = Some((span, label.into()));
        self
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }
}

/// "no results", "1 result", "2 results".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
