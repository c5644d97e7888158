//! Cuts a reader's input into tokens, by the lexicon and the scanner that generated parsers use.
//!
//! A second lexicon holds [stand-ins](stand_ins). They never change the meaning of an input that the
//! generated parser accepts, and a reading says which it used. `page/script/scan.js` does as this does.

pub mod escapes;
mod sample;
mod stand_ins;

use regex_grammar::__private::{self as run_time, Cut, Haystack};
use regex_grammar::Span;
use regex_grammar_generator::codegen::pack_lexicon;
use regex_grammar_generator::grammar::lexicon::{Input, Lexicon, Meaning, Role};
use regex_grammar_generator::grammar::{Grammar, Symbol, TokenId};
use regex_grammar_generator::index::Id;

use crate::input::Subject;
pub use stand_ins::usual_pattern;

/// What a scanner must know of a parser, since a soft token is looked for only where it can come.
pub trait Taker: Clone {
    /// Reads `token`, if it can come. After `false` the parser is spent.
    fn take(&mut self, token: TokenId) -> bool;
    fn can_take(&self, token: TokenId) -> bool;
}

pub struct Scanner {
    /// The grammar's own lexicon or, if it has no lexer, that of its quoted tokens.
    pub exact: Patterns,
    pub stand_ins: Patterns,
    pub has_lexer: bool,
}

pub struct Patterns {
    pub lexicon: Lexicon,
    /// For each pattern, how a generated parser would differ from a reading that uses it.
    pub caveats: Vec<Option<String>>,
    packed: Vec<u8>,
}

/// An input as tokens.
#[derive(Default)]
pub struct Reading {
    /// The last is the end marker, or text that is no token.
    pub tokens: Vec<(Option<TokenId>, Span)>,
    /// Where the first token that the parser refuses begins.
    refused: Option<usize>,
    /// What the input ends inside, if that explains the refusal.
    pub open: Option<(Meaning, Span)>,
    /// Those of the patterns that were used up to there.
    pub caveats: Vec<String>,
}

impl Patterns {
    fn new(grammar: &Grammar, lexicon: Lexicon, caveats: Vec<Option<String>>) -> Self {
        Self { packed: pack_lexicon(grammar, &lexicon), lexicon, caveats }
    }
}

impl Scanner {
    pub fn new(subject: &Subject) -> Result<Self, String> {
        let grammar = &subject.derivation.grammar;
        let exact = match &subject.lexicon {
            Some(lexicon) => lexicon.clone(),
            None => stand_ins::quoted(subject)?,
        };
        let caveats = exact.patterns.iter().map(|it| about_then(grammar, it.role)).collect();
        Ok(Self {
            stand_ins: stand_ins::patterns(subject, exact.input)?,
            exact: Patterns::new(grammar, exact, caveats),
            has_lexer: subject.lexicon.is_some(),
        })
    }

    pub fn input(&self) -> Input {
        self.exact.lexicon.input
    }

    /// The exact reading, unless it fails and the one with stand-ins gets as far.
    pub fn read(&self, bytes: &[u8], parser: &impl Taker) -> Reading {
        let lenient = || self.read_with(Some(&self.stand_ins), bytes, parser.clone());
        if !self.has_lexer {
            return lenient();
        }
        let exact = self.read_with(None, bytes, parser.clone());
        let Some(reach) = exact.refused else { return exact };
        Some(lenient()).filter(|it| it.refused.is_none_or(|at| at >= reach)).unwrap_or(exact)
    }

    fn read_with(
        &self,
        stand_ins: Option<&Patterns>,
        bytes: &[u8],
        mut parser: impl Taker,
    ) -> Reading {
        let (mut exact, mut other) = (Cutter::new(&self.exact), stand_ins.map(Cutter::new));
        let (mut reading, mut at) = (Reading::default(), 0);
        loop {
            let is_live = reading.refused.is_none();
            let was_open = exact.scanner.open.is_some();
            let mut piece = exact.cut(bytes, at, |token| is_live && parser.can_take(token));
            if let Some(stand_in) = other.as_mut().map(|it| it.cut(bytes, at, |_| false))
                && stand_in.meaning.is_some()
                && (piece.meaning.is_none() || stand_in.span.end > piece.span.end)
            {
                piece = stand_in;
                exact.scanner.open.take_if(|_| !was_open);
            }
            let is_news = |caveat: &&String| is_live && !reading.caveats.contains(caveat);
            reading.caveats.extend(piece.caveat.filter(is_news).cloned());
            at = piece.span.end;
            let token = match piece.meaning {
                Some(Meaning::Skip) => continue,
                Some(Meaning::Token(token)) => Some(token),
                None => None,
            };
            if is_live && !token.is_some_and(|token| parser.take(token)) {
                reading.refused = Some(piece.span.start);
                reading.open = exact.scanner.open.take().map(|open| {
                    let token = open.kind.map(|kind| TokenId::new(kind.into()));
                    (token.map_or(Meaning::Skip, Meaning::Token), open.span)
                });
            }
            reading.tokens.push((token, piece.span));
            if token.is_none_or(|token| token == TokenId::END) {
                return reading;
            }
        }
    }
}

fn about_then(grammar: &Grammar, role: Role) -> Option<String> {
    let owner = match role.then.and(Some(role.meaning))? {
        Meaning::Token(token) => format!("`{}`", grammar.written(Symbol::Token(token))),
        Meaning::Skip => "a `skip`".to_owned(),
    };
    Some(format!(
        "the `then` function of {owner} is Rust and cannot run here, so it was taken to add nothing to the pattern's match"
    ))
}

/// One lexicon on its way through one input.
struct Cutter<'a> {
    patterns: &'a Patterns,
    tables: run_time::Lexicon<'a>,
    scanner: run_time::Scanner,
}

struct Piece<'a> {
    /// `None` if nothing matches.
    meaning: Option<Meaning>,
    span: Span,
    caveat: Option<&'a String>,
}

impl<'a> Cutter<'a> {
    fn new(patterns: &'a Patterns) -> Self {
        let tables = run_time::Lexicon::new(&patterns.packed);
        Self { patterns, tables, scanner: run_time::Scanner::default() }
    }

    fn cut(&mut self, bytes: &[u8], at: usize, can_take: impl Fn(TokenId) -> bool) -> Piece<'a> {
        let text = Haystack { bytes, is_whole: true, then: &|_, _, _| Some(0) };
        let can_take = &mut |kind| can_take(TokenId::new(usize::from(kind)));
        let Patterns { lexicon, caveats, .. } = self.patterns;
        match self.scanner.cut(&self.tables, &text, at, can_take) {
            Cut::Token { pattern, span, .. } | Cut::Skipped { pattern, span } => {
                let meaning = Some(lexicon.patterns[Id::new(pattern)].role.meaning);
                Piece { meaning, span, caveat: caveats[pattern].as_ref() }
            }
            Cut::Invalid(_, span) => Piece { meaning: None, span, caveat: None },
            Cut::End | Cut::Wait => {
                let meaning = Some(Meaning::Token(TokenId::END));
                Piece { meaning, span: Span::new(at, at), caveat: None }
            }
        }
    }
}
