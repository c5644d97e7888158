//! The real C-BC grammar and tokens, beside the core of the language layered for LALRPOP. Both emit the
//! output alphabet with spans, into a digest.

#[path = "../../../../cbc/syntax/src/cbc/grammar.rs"]
mod grammar;
#[expect(dead_code, reason = "there is no recovery here")]
#[path = "../../../../cbc/syntax/src/cbc/layout.rs"]
mod layout;
mod program;
#[expect(dead_code, reason = "the real lexer uses the rest")]
#[path = "../../../../cbc/syntax/src/scan.rs"]
pub mod scan;
#[path = "../../../../cbc/syntax/src/cbc/token.rs"]
mod token;

use anyhow::{Result, ensure};
use logos::Logos;

use crate::rows::{Rows, Target};
use crate::timing::{Timed, timed};
use crate::{Complaint, Span, Symbol, input};
use layout::Layout;
use token::Token;

lalrpop_util::lalrpop_mod!(lalrpop, "/cbc/peer.rs");

/// Holds a command's symbols, as the real one does, and digests them when it ends.
#[derive(Default)]
pub struct Output {
    command: Vec<(Symbol, Span)>,
    digest: usize,
    /// The digest is of spans alone. The symbols are compared in a run that is not timed.
    symbols: Option<Vec<Symbol>>,
}

impl Output {
    #[inline]
    fn emit(&mut self, symbol: Symbol, span: Span) {
        self.command.push((symbol, span));
    }

    fn end_command(&mut self, span: Span) {
        if let Some(symbols) = &mut self.symbols {
            symbols.extend(self.command.iter().map(|(symbol, _)| symbol.clone()));
        }
        let spans = self.command.drain(..).map(|(_, span)| span).chain([span]);
        // LALRPOP puts an empty span before the next token, and we put it after the last.
        let hash = |span: Span| if span.start == span.end { 0 } else { 3 * span.start + span.end };
        self.digest = spans.fold(self.digest, |it, span| it.rotate_left(5) ^ hash(span));
    }

    fn enclose(&mut self, _: Symbol, _: Symbol, _: Span) {
        panic!("the program has no threads");
    }

    fn complain(&mut self, complaint: Complaint) {
        panic!("the program is a right one: {complaint:?}");
    }

    fn reject(&mut self) {
        panic!("the program is a right one");
    }

    fn quit(&mut self) {
        panic!("the program does not quit");
    }
}

/// The real lexer, less what the program does not need: splices, escapes and long comments.
fn lexer(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let (mut raw, mut layout) = (Token::lexer(text.as_bytes()), Layout::default());
    std::iter::from_fn(move || {
        loop {
            let mut token = raw.next()?.unwrap();
            if matches!(token, Token::OpenString) {
                let length = raw.remainder().iter().position(|&byte| byte == b'"').unwrap();
                token = Token::String(raw.remainder()[..length].into());
                raw.bump(length + 1);
            }
            if layout.admits(Some(&mut token)) {
                return Some((token, raw.span().into()));
            }
        }
    })
}

fn ours(out: &mut Output, tokens: impl Iterator<Item = (Token, Span)>) -> Timed<usize> {
    timed(|| grammar::program::parse_program(out, tokens).map(|()| out.digest).unwrap())
}

fn theirs(out: &mut Output, tokens: impl Iterator<Item = (Token, Span)>) -> Timed<usize> {
    let triples = tokens.map(|(token, span)| (span.start, token, span.end));
    timed(|| lalrpop::ProgramParser::new().parse(out, triples).map(|()| out.digest).unwrap())
}

pub fn compare(rows: &Rows) -> Result<()> {
    input::for_each(rows, program::draw, compare_on)
}

fn compare_on(rows: &Rows, text: &str) -> Result<()> {
    let tokens: Vec<_> = lexer(text).collect();
    let mut outs = [(); 2].map(|()| Output { symbols: Some(Vec::new()), ..Output::default() });
    ours(&mut outs[0], lexer(text));
    theirs(&mut outs[1], lexer(text));
    ensure!(outs[0].symbols == outs[1].symbols, "the two grammars emit different symbols");
    rows.race(
        "tokens to value, beside LALRPOP",
        Target::TimesAsFast(3.0),
        || ours(&mut Output::default(), tokens.clone().drain(..)),
        || theirs(&mut Output::default(), tokens.clone().drain(..)),
    )?;
    rows.race(
        "same lexer, beside LALRPOP",
        Target::TimesAsFast(1.7),
        || ours(&mut Output::default(), lexer(text)),
        || theirs(&mut Output::default(), lexer(text)),
    )
}
