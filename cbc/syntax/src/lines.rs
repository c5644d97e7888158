//! Feeds a parser a line at a time, so that a command can run before the next line exists.

use regex_grammar::ParseError;

use crate::advice::Mistake;
use crate::class::{Classified, classify};
use crate::{Class, Complaint, Output, Reader, Span};

/// A token, or what is wrong with the text where one should be.
pub(crate) type Scanned<T> = (Result<T, String>, Span);

/// A lexer that keeps its place in a string or comment from one line to the next.
pub(crate) trait Scanner: Default {
    type Token: Classified;

    fn scan<'a>(&'a mut self, line: &'a [u8], offset: usize) -> impl Tokens<Self::Token>;

    /// Whether the last line ended in a backslash.
    fn is_spliced(&self) -> bool;

    /// Gives up on a string or comment that is still open, and says so.
    fn abandon(&mut self) -> Option<(&'static str, Span)>;

    /// Whether the last line ended inside a token or a comment.
    fn is_open(&self) -> bool;

    /// Whether a `{` has not been closed.
    fn is_in_block(&self) -> bool;

    /// Whether it has met a word that ends the program wherever it stands.
    fn has_quit(&self) -> bool {
        false
    }
}

/// The tokens of one line.
pub(crate) trait Tokens<T>: Iterator<Item = Scanned<T>> {
    /// Learns that the last token was wrong.
    fn recover(&mut self) {}
}

/// A generated parser of whole programs, and the lexer that goes with it.
pub(crate) trait Grammar: Sized {
    type Scanner: Scanner;

    fn start() -> Self;

    /// Feeds the parser up to and with the first token that is wrong.
    fn push(
        &mut self,
        out: &mut Output,
        tokens: impl Iterator<Item = Scanned<Token<Self>>>,
    ) -> Result<(), ParseError>;

    fn push_one(&mut self, out: &mut Output, token: Scanned<Token<Self>>)
    -> Result<(), ParseError>;

    fn could_end(&self) -> bool;

    fn has_stopped(&self) -> bool;

    fn close(self, out: &mut Output) -> Result<(), ParseError>;

    /// The advice that is particular to this dialect.
    fn advise(mistake: &Mistake<'_>) -> Option<&'static str>;
}

/// Makes a [`Grammar`] of a generated parser, whose methods belong to no trait.
macro_rules! impl_grammar {
    ($parser:ty, $scanner:ty, $advise:path) => {
        const _: () = {
            use $crate::lines::{Grammar, Scanned, Token};
            use $crate::{Output, ParseError};

            impl Grammar for $parser {
                type Scanner = $scanner;

                fn start() -> Self {
                    Self::program()
                }

                fn push(
                    &mut self,
                    out: &mut Output,
                    tokens: impl Iterator<Item = Scanned<Token<Self>>>,
                ) -> Result<(), ParseError> {
                    self.feed_all(out, tokens)
                }

                fn push_one(
                    &mut self,
                    out: &mut Output,
                    token: Scanned<Token<Self>>,
                ) -> Result<(), ParseError> {
                    self.feed(out, token)
                }

                fn could_end(&self) -> bool {
                    self.is_complete()
                }

                fn has_stopped(&self) -> bool {
                    self.is_stopped()
                }

                fn close(self, out: &mut Output) -> Result<(), ParseError> {
                    self.finish(out)
                }

                fn advise(mistake: &$crate::advice::Mistake<'_>) -> Option<&'static str> {
                    $advise(mistake)
                }
            }
        };
    };
}
pub(crate) use impl_grammar;

pub(crate) type Token<G> = <<G as Grammar>::Scanner as Scanner>::Token;

/// The reader of a built-in dialect.
pub(crate) struct Lines<G: Grammar> {
    scanner: G::Scanner,
    parse: Parse<G>,
    last_newline: usize,
}

struct Parse<G> {
    parser: G,
    /// The last token.
    last: Span,
    /// Where the last syntax error starts.
    fault: Option<usize>,
    /// Whether the current line has had an error. Another in the same command is likely its echo.
    line_is_faulty: bool,
}

impl<G: Grammar> Parse<G> {
    fn feed(
        &mut self,
        mut tokens: impl Tokens<Token<G>>,
        line: &[u8],
        offset: usize,
        out: &mut Output,
    ) {
        while let Err(error) =
            self.parser.push(out, tokens.by_ref().inspect(|token| self.last = token.1))
        {
            let before = line.get(..error.span().start.saturating_sub(offset));
            self.report(&error, before.unwrap_or_default(), out);
            if self.parser.has_stopped() {
                // Only nesting past the limit does this, and no later text can be trusted after it.
                return out.quit();
            }
            tokens.recover();
        }
    }

    /// Reports an error that has the text `before` it on its line.
    #[cold]
    fn report(&mut self, error: &ParseError, before: &[u8], out: &mut Output) {
        if !(self.line_is_faulty && self.is_faulty(out)) {
            let mut complaint = Complaint::from(error);
            if error.is_unfinished() {
                // The last token is often a newline, after which there is no line to show.
                complaint = complaint.placed(self.last);
                if error.expected().contains(&r#""}""#) {
                    complaint = complaint.with_help("a `{` has not been closed");
                }
            }
            let advice = Mistake::new(error, before)
                .and_then(|mistake| G::advise(&mistake).or_else(|| mistake.advice()));
            out.report(advice.into_iter().fold(complaint, Complaint::with_help));
        }
        self.fault = Some(error.span().start);
        self.line_is_faulty = true;
    }

    /// Whether the current command has a syntax error.
    fn is_faulty(&self, out: &Output) -> bool {
        self.fault.is_some_and(|fault| fault >= out.settled())
    }

    /// Ends the parse, drops any command that it was in, and starts another.
    fn restart(&mut self, out: &mut Output) {
        if let Err(error) = std::mem::replace(&mut self.parser, G::start()).close(out) {
            if !self.is_faulty(out) {
                self.report(&error, &[], out);
            }
            out.reject();
            out.end_command(self.last);
        }
        self.fault = None;
    }
}

impl<G: Grammar> Lines<G> {
    pub fn new() -> Self {
        let parse =
            Parse { parser: G::start(), last: Span::default(), fault: None, line_is_faulty: false };
        Self { scanner: G::Scanner::default(), parse, last_newline: 0 }
    }
}

impl<G: Grammar> Reader for Lines<G> {
    fn line(&mut self, line: &[u8], offset: usize, out: &mut Output) {
        self.parse.line_is_faulty = false;
        self.last_newline = (offset + line.len()).saturating_sub(1);
        self.parse.feed(self.scanner.scan(line, offset), line, offset, out);
        if self.scanner.has_quit() {
            out.quit();
        }
    }

    fn pause(&mut self, out: &mut Output) {
        let hopeless = self.parse.is_faulty(out) && !self.scanner.is_in_block();
        if !self.scanner.is_open()
            && !self.is_idle(out)
            && (hopeless || self.parse.parser.could_end())
        {
            self.parse.restart(out);
            self.scanner = G::Scanner::default();
        }
    }

    fn end(&mut self, out: &mut Output) {
        if self.scanner.is_spliced() {
            self.line(b"\n", self.last_newline, out);
        }
        if let Some((message, span)) = self.scanner.abandon() {
            if let Err(error) = self.parse.parser.push_one(out, (Err(message.into()), span)) {
                self.parse.report(&error, &[], out);
            }
            // Recovery ends here, and lets an earlier command run that was waiting for an `else`.
            self.line(b"\n", self.last_newline, out);
        }
        self.parse.restart(out);
    }

    fn is_idle(&self, out: &Output) -> bool {
        self.parse.last.end <= out.settled() && !self.scanner.is_open()
    }

    fn classify(&self, text: &[u8]) -> Vec<(Class, Span)> {
        classify::<Token<G>>(text)
    }
}
