//! Cuts EBNF into pieces. Few grammars keep to one standard, so each dialect takes the other's
//! signs. They differ in `[ ]`, `?` and `3 *`, and in whether a name can be several words.

use regex_grammar::Span;
use regex_grammar::logos::{self, Lexer, Logos};
use rustc_hash::FxHashSet;

use super::rules::Shape;
use super::syntax::{self, Failure, Piece, Pieces, directive, failure};
use super::word::defined;
use super::{Dialect, class};

/// A class or a special sequence is closed within this many bytes.
const MAX_INSIDE: usize = 400;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(crate = logos)]
#[logos(subpattern letter = r"[A-Za-z0-9_\u{C0}-\u{1FFF}\u{3040}-\u{D7FF}]")]
#[logos(skip r"[ \t\n\x0b\x0c\x1a\u{A0}\u{2000}-\u{200B}\u{202F}\u{3000}\u{FEFF}]+")]
#[logos(skip(r"(//|```|#[^x\n]|#x[^0-9A-Fa-f\n])[^\n]*|#\n", allow_greedy = true))]
// W3C's constraints.
#[logos(skip r"\[ *(wfc|WFC|vc|VC|NSC):[^\]\n]*\]")]
enum Token {
    #[regex(r"(?&letter)+(-(?&letter)+)*")]
    #[regex(r"<[A-Za-z][^<>\n]*>")]
    Name,
    #[regex(r#""[^"\n]*"|'[^'\n]*'|`[^`\n]+`|“[^”\n]*”|‘[^’\n]*’"#)]
    #[token(r#""\"""#)]
    #[token(r"'\''")]
    Quoted,
    #[regex("#x[0-9A-Fa-f]+")]
    Code,
    #[regex(r"::=|:=|=|:|--?>|[→⟶⩴]")]
    Define,
    #[regex(r"\.\.\.?|…")]
    Ellipsis,
    #[regex(r"%(left|right|nonassoc|precedence|start)([ \t][^\n]*)?", allow_greedy = true)]
    #[regex(r"%prec[ \t]+[^ \t\n|;]+")]
    Directive,
    #[regex(r"<\?TOKENS\?>|@terminals")]
    TokensFollow,
    #[token("/*", |lexer| comment(lexer, "*/"))]
    #[token("(*", |lexer| comment(lexer, "*)"))]
    Comment,
    #[regex(r"[|/!,;.()\[\]{}?*+-]|\(/|/\)|\(:|:\)")]
    Sign,
}

fn comment(lexer: &mut Lexer<Token>, close: &str) -> bool {
    lexer.remainder().find(close).map(|at| lexer.bump(at + close.len())).is_some()
}

pub fn reads_well(text: &str, dialect: Dialect) -> bool {
    pieces(text, dialect).and_then(syntax::parse).is_ok()
}

pub fn pieces(text: &str, dialect: Dialect) -> Result<Pieces, Failure> {
    let mut cutter = Cutter { text, dialect, defined: defined(text), pieces: Vec::new() };
    let mut lexer = Token::lexer(text);
    // The parser stops at the first stray piece, too.
    while let Some(token) = lexer.next()
        && !matches!(cutter.pieces.last(), Some((Piece::Stray, _)))
    {
        cutter.token(token.ok(), &mut lexer)?;
    }
    Ok(cutter.joined())
}

struct Cutter<'a> {
    text: &'a str,
    dialect: Dialect,
    defined: FxHashSet<&'a str>,
    pieces: Pieces,
}

impl Cutter<'_> {
    fn token(&mut self, token: Option<Token>, lexer: &mut Lexer<Token>) -> Result<(), Failure> {
        let (text, mut span) = (lexer.slice(), Span::from(lexer.span()));
        let leaf = |shape: Option<Shape>, span| {
            shape
                .map(Piece::Leaf)
                .ok_or_else(|| failure(span, "these are no characters, or are out of order"))
        };
        let piece = match (token, text) {
            (None, "/*" | "(*") => return Err(failure(span, "this comment is never closed")),
            (None, _) if text.starts_with(['"', '\'']) => {
                return Err(failure(span, "this string is never closed"));
            }
            (None, _) => Piece::Stray,
            (Some(Token::Comment), _) => return Ok(()),
            (Some(Token::Name), "ε" | "ϵ" | "λ") => Piece::Empty,
            (Some(Token::Name), "epsilon" | "<empty>") if !self.defined.contains(text) => {
                Piece::Empty
            }
            (Some(Token::Name), _) => Piece::Leaf(Shape::Name(text.to_owned())),
            (Some(Token::Quoted), _) => match self.range_to(quoted(text), &mut span) {
                Some(range) => leaf(range, span)?,
                None if quoted(text).is_empty() => Piece::Empty,
                None => Piece::Leaf(Shape::Quoted(quoted(text).to_owned())),
            },
            (Some(Token::Code), _) => leaf(class::code(text), span)?,
            (Some(Token::Define), _) => self.head(&mut span),
            (Some(Token::Ellipsis), _) => Piece::Sign('…'),
            (Some(Token::Directive), _) => directive(self.text, span)?,
            (Some(Token::TokensFollow), _) => Piece::TokensFollow,
            (_, "[") if let Some(inside) = inside(lexer, ']').filter(|it| self.is_class(it)) => {
                lexer.bump(inside.len() + 1);
                span = lexer.span().into();
                leaf(class::class(inside), span)?
            }
            (_, "?")
                if let Some(inside) = inside(lexer, '?').filter(|_| self.begins_special(span)) =>
            {
                lexer.bump(inside.len() + 1);
                span = lexer.span().into();
                Piece::Leaf(Shape::Name(format!("?{}?", inside.trim())))
            }
            (_, "*") if let Some(count) = self.count(&mut span) => Piece::Times(count),
            (_, "+" | "-") if self.ends_braces(span, lexer.remainder()) => {
                span = self.pieces.pop().map_or(span, |(_, brace)| brace.to(span));
                Piece::CloseSome
            }
            (_, "/" | "!") => Piece::Sign('|'),
            (_, "(/") => Piece::Sign('['),
            (_, "/)") => Piece::Sign(']'),
            (_, "(:") => Piece::Sign('{'),
            (_, ":)") => Piece::Sign('}'),
            (_, ".") => Piece::Sign(';'),
            _ => text.chars().next().map_or(Piece::Stray, Piece::Sign),
        };
        self.pieces.push((piece, span));
        Ok(())
    }

    /// Whether `[inside]` is a class of characters and not an option.
    fn is_class(&self, inside: &str) -> bool {
        let is_part = |it: char| it.is_alphanumeric() || "_-<>".contains(it);
        let first_word = inside.trim_start().split(|it| !is_part(it)).next().unwrap_or_default();
        let is_range = matches!(inside.as_bytes(), [first, b'-', last, ..] if (first.is_ascii_alphanumeric() || *first == b' ' && *last != b' ') && first < last);
        let is_quoted = ['"', '\''].into_iter().any(|quote| {
            inside.strip_prefix(quote).and_then(|it| it.find(quote)).is_some_and(|at| at > 0)
        });
        let is_label = inside.starts_with(|it: char| it.is_ascii_digit())
            && inside.chars().all(char::is_alphanumeric);
        if self.defined.contains(first_word) || is_quoted {
            return false;
        }
        let is_marked = inside.starts_with('^') || inside.contains("#x") || inside.contains('\\');
        let is_dense = !inside.trim().contains(' ')
            && !inside.starts_with(' ')
            && !first_word.starts_with('<')
            || inside == " ";
        is_range || is_label || is_marked || self.dialect == Dialect::W3c && is_dense
    }

    fn begins_special(&self, span: Span) -> bool {
        let follows_operand = matches!(self.pieces.last(), Some((Piece::Leaf(_) | Piece::Sign(')' | ']' | '}'), before)) if before.end == span.start || self.dialect == Dialect::W3c);
        !follows_operand
    }

    /// Takes back the number before a `*`.
    fn count(&mut self, span: &mut Span) -> Option<usize> {
        let (Piece::Leaf(Shape::Name(digits)), before) = self.pieces.last()? else { return None };
        (self.dialect == Dialect::Iso && digits.bytes().all(|it| it.is_ascii_digit()))
            .then_some(())?;
        let count = digits.parse().unwrap_or(usize::MAX);
        *span = before.to(*span);
        self.pieces.pop().map(|_| count)
    }

    /// `{ x }+` and `{ x }-` are one or more.
    fn ends_braces(&self, span: Span, rest: &str) -> bool {
        let excepts_nothing = rest.trim_start().starts_with([',', ';', '.', '|', ')', ']', '}']);
        matches!(self.pieces.last(), Some((Piece::Sign('}'), _)))
            && (&self.text[span.range()] == "+" || excepts_nothing)
    }

    /// Takes back `"a" ..` or `"a" | ... |`, if that is what comes before `last`.
    fn range_to(&mut self, last: &str, span: &mut Span) -> Option<Option<Shape>> {
        let only = |text: &str| text.parse::<char>().ok();
        let (first, before, length) = match &self.pieces[..] {
            [.., (Piece::Leaf(Shape::Quoted(first)), at), (Piece::Sign('…'), _)] => {
                (first, *at, 2)
            }
            [
                ..,
                (Piece::Leaf(Shape::Quoted(first)), at),
                (Piece::Sign('|'), _),
                (Piece::Sign('…'), _),
                (Piece::Sign('|'), _),
            ] => (first, *at, 4),
            _ => return None,
        };
        let range = class::range(only(first)?, only(last)?);
        self.pieces.truncate(self.pieces.len() - length);
        *span = before.to(*span);
        Some(range)
    }

    /// Takes back the name before a defining sign, and any number before that.
    fn head(&mut self, span: &mut Span) -> Piece {
        let Some((Piece::Leaf(Shape::Name(_)), last)) = self.pieces.last() else {
            return Piece::Stray;
        };
        let line = self.text[..last.start].rfind('\n').map_or(0, |at| at + 1);
        let is_word = |(piece, at): &&(Piece, Span)| {
            at.start >= line && matches!(piece, Piece::Leaf(Shape::Name(_)))
        };
        let words = self.pieces.iter().rev().take_while(is_word).count();
        let before = self.pieces.len().checked_sub(words + 1).map(|at| &self.pieces[at]);
        let is_apart =
            before.is_none_or(|(piece, at)| at.end <= line || matches!(piece, Piece::Sign(';')));
        let words = if self.dialect == Dialect::Iso && is_apart { words } else { 1 };
        *span = self.pieces[self.pieces.len() - words].1.to(*last);
        self.pieces.truncate(self.pieces.len() - words);

        let label = self.text[line..span.start].trim().trim_matches(['[', ']', '(', ')', '.']);
        if label.starts_with(|it: char| it.is_ascii_digit())
            && label.chars().all(char::is_alphanumeric)
        {
            self.pieces.truncate(self.pieces.partition_point(|(_, at)| at.start < line));
        }
        Piece::Head(spaced(&self.text[span.range()]))
    }

    /// Where commas join the items, words that stand side by side are one name.
    fn joined(self) -> Pieces {
        let has_commas = self.pieces.iter().any(|(piece, _)| matches!(piece, Piece::Sign(',')));
        if self.dialect != Dialect::Iso || !has_commas {
            return self.pieces;
        }
        let name = |(piece, _): &(Piece, Span)| match piece {
            Piece::Leaf(Shape::Name(name)) => Some(name.clone()),
            _ => None,
        };
        let heads = self
            .pieces
            .iter()
            .filter_map(|(piece, _)| if let Piece::Head(name) = piece { Some(name) } else { None });
        let heads: FxHashSet<_> = heads.collect();
        let mut joined = Vec::new();
        for run in self.pieces.chunk_by(|one, other| name(one).and(name(other)).is_some()) {
            let words: Vec<_> = run.iter().filter_map(name).collect();
            let whole = words.join(" ");
            // A comma may have been forgotten.
            if words.len() > 1
                && (heads.contains(&whole) || !words.iter().all(|it| heads.contains(it)))
            {
                joined.push((Piece::Leaf(Shape::Name(whole)), run[0].1.to(run[run.len() - 1].1)));
            } else {
                joined.extend_from_slice(run);
            }
        }
        joined
    }
}

/// The text before the next `close` on this line.
fn inside<'a>(lexer: &Lexer<'a, Token>, close: char) -> Option<&'a str> {
    let rest = lexer.remainder();
    let (inside, _) = rest[..rest.floor_char_boundary(MAX_INSIDE)].split_once(close)?;
    (!inside.is_empty() && !inside.contains('\n')).then_some(inside)
}

/// Neither standard has escapes. These few can mean nothing else.
fn quoted(text: &str) -> &str {
    let mut inside = text.chars();
    _ = (inside.next(), inside.next_back());
    match inside.as_str() {
        r"\n" => "\n",
        r"\t" => "\t",
        r"\r" => "\r",
        r#"\""# | r"\'" if text.ends_with(&inside.as_str()[1..]) => &inside.as_str()[1..],
        other => other,
    }
}

fn spaced(words: &str) -> String {
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}
