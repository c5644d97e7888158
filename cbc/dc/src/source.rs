//! Program text, which the strings in it share and messages quote.

use std::cell::OnceCell;
use std::rc::Rc;

use c_bc_bytecode::Excerpt;
use c_bc_vm::Counted;
use regex_grammar::Span;

/// Whole lines of a program.
pub(crate) struct Source {
    name: Rc<str>,
    lines_before: usize,
    text: Box<[u8]>,
    /// Made for the first message.
    excerpt: OnceCell<Box<Excerpt>>,
}

/// A stretch of a program.
#[derive(Clone)]
pub struct Place {
    source: Rc<Counted<Source>>,
    pub span: Span,
}

impl Place {
    /// All of `text`, which follows `lines_before` lines of what messages call `name`.
    pub(crate) fn new(name: Rc<str>, lines_before: usize, text: Box<[u8]>) -> Self {
        let length = text.len();
        let source = Source { name, lines_before, text, excerpt: OnceCell::new() };
        Self { source: Counted::shared(source, length), span: Span::new(0, length) }
    }

    /// Another stretch of the same lines, counted from the start of this one.
    pub(crate) fn part(&self, span: Span) -> Self {
        let span = Span::new(self.span.start + span.start, self.span.start + span.end);
        Self { source: self.source.clone(), span }
    }

    pub(crate) fn without_newline(&self) -> Self {
        let text = self.bytes();
        self.part(Span::new(0, text.strip_suffix(b"\n").unwrap_or(text).len()))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.source.text[self.span.range()]
    }

    /// The lines in which [`span`](Self::span) lies.
    pub fn excerpt(&self) -> &Excerpt {
        let Source { name, lines_before, text, excerpt } = &**self.source;
        excerpt.get_or_init(|| {
            let mut excerpt = Excerpt::new(name);
            excerpt.skip_lines(*lines_before, true);
            excerpt.extend(text);
            Box::new(excerpt)
        })
    }
}
