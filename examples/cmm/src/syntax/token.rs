//! Tokens, as far as each can be told on its own. [`words`](super::words) settles the rest.

use logos::{FilterResult, Lexer, Logos};
use regex_grammar::{LexError, Span};

use super::literal::{self, Number, Text};
use crate::decode::Encoding;
use crate::operation::Primitive;
use crate::types::Type;

#[derive(Logos, Clone, Debug)]
#[logos(extras = State)]
#[logos(error(Fault, stray))]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
#[rustfmt::skip]
pub enum Token<'a> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_.]*|\.([A-Za-z_][A-Za-z0-9_.]*)?", priority = 1)]
    Name(&'a str),
    #[regex(r"\.?[0-9]", number)]
    Number(Number),
    #[token("'", quoted)]
    Character(Text),
    #[token("\"", quoted)]
    String(Text),
    #[regex("bits(8|16|32|64)|float(32|64)", |lexer| Type::named(lexer.slice()))]
    Type(Type),
    // The checker refuses any alignment that is too large.
    #[regex("align[0-9]+", |lexer| lexer.slice()["align".len()..].parse().unwrap_or(u64::MAX))]
    AlignTo(u64),

    #[token("align")] Align,     #[token("C")] C,               #[token("data")] Data,
    #[token("default")] Default, #[token("else")] Else,         #[token("export")] Export,
    #[token("foreign")] Foreign, #[token("global")] Global,     #[token("goto")] Goto,
    #[token("if")] If,           #[token("import")] Import,     #[token("jump")] Jump,
    #[token("return")] Return,   #[token("stack")] Stack,       #[token("switch")] Switch,

    #[token("(")] OpenParen,     #[token("[")] OpenBracket,     #[token("{")] OpenBrace,
    #[token(")")] CloseParen,    #[token("]")] CloseBracket,    #[token("}")] CloseBrace,
    #[token(",")] Comma,         #[token(";")] Semicolon,       #[token(":")] Colon,
    #[token("=")] Assign,        #[token("~")] Tilde,

    #[token("+")] Plus,          #[token("-")] Minus,           #[token("*")] Star,
    #[token("/")] Slash,         #[token("%")] Percent,         #[token("&")] Ampersand,
    #[token("|")] Bar,           #[token("^")] Caret,
    #[token("<<")] ShiftLeft,    #[token(">>")] ShiftRight,
    #[token("==")] Equal,        #[token("<")] Less,            #[token(">")] Greater,
    #[token("!=")] NotEqual,     #[token("<=")] LessOrEqual,    #[token(">=")] GreaterOrEqual,

    #[token("..", dots)]
    #[token("/*", comment)]
    #[token("register", |_| refuse("`register` is a reserved word"))]
    #[token("#", |_| refuse("C-- has no preprocessor: run `cpp -P` on the file first"))]
    Range,

    // Only `words` makes these.
    Flags(&'a str),
    Primitive(Primitive),
    Unicode,
}

impl Token<'_> {
    pub fn ends_operand(&self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Number(_) | Character(_) | String(_) | CloseParen | CloseBracket)
    }
}

/// Text that is no token. The parser reports it, and recovers as from any syntax error.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fault(String);

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self(message)
    }
}

impl LexError for Fault {
    fn message(&self) -> Option<String> {
        Some(self.0.clone())
    }
}

pub struct State {
    encoding: Encoding,
    is_after_operand: bool,
}

pub type Spanned<'a> = (Result<Token<'a>, Fault>, Span);

pub fn scan(text: &str, encoding: Encoding) -> Vec<Spanned<'_>> {
    let mut lexer = Token::lexer_with_extras(text, State { encoding, is_after_operand: false });
    let mut tokens = Vec::new();
    while let Some(token) = lexer.next() {
        lexer.extras.is_after_operand = token.as_ref().is_ok_and(Token::ends_operand);
        tokens.push((token, lexer.span().into()));
    }
    tokens
}

pub fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}

/// Gives the number of a character that may be invisible, or look like another.
fn stray<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Fault {
    let character = lexer.slice().chars().next().unwrap_or_default();
    let code = u32::from(character);
    Fault(match lexer.extras.encoding {
        _ if character.is_ascii_graphic() => format!("`{character}` is no token of C--"),
        Encoding::Unicode => format!("U+{code:04X} can only stand in quotes or a comment"),
        Encoding::Unknown => format!("the byte 0x{code:02X} can only stand in quotes or a comment"),
    })
}

fn refuse(message: &str) -> Result<(), Fault> {
    Err(message.to_owned().into())
}

/// `..` is a range after an operand, and elsewhere begins a name.
fn dots<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Token<'a> {
    if lexer.extras.is_after_operand {
        return Token::Range;
    }
    let rest = lexer.remainder();
    lexer.bump(rest.len() - rest.trim_start_matches(is_in_name).len());
    Token::Name(lexer.slice())
}

/// Comments nest, so no regular expression matches them.
fn comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> FilterResult<(), Fault> {
    let whole = lexer.remainder().as_bytes();
    let (mut rest, mut depth) = (whole, 1_usize);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'/', b'*', rest @ ..] => (rest, depth + 1),
            [b'*', b'/', rest @ ..] => (rest, depth - 1),
            [_, rest @ ..] => (rest, depth),
            [] => break,
        };
    }
    lexer.bump(whole.len() - rest.len());
    match depth {
        0 => FilterResult::Skip,
        _ => FilterResult::Error("this comment has no end (comments nest)".to_owned().into()),
    }
}

/// Takes all that could belong to a number, as C does, so that `3illegal` is one error.
fn number<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Result<Number, Fault> {
    loop {
        let so_far = lexer.slice();
        let is_hex = so_far.starts_with("0x") || so_far.starts_with("0X");
        let goes_on = match lexer.remainder().as_bytes() {
            [] | [b'.', b'.', ..] => false,
            [b'+' | b'-', ..] => so_far.ends_with(if is_hex { ['p', 'P'] } else { ['e', 'E'] }),
            [next, ..] => is_in_name(char::from(*next)),
        };
        if !goes_on {
            return Ok(literal::number(so_far)?);
        }
        lexer.bump(1);
    }
}

fn quoted<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Result<Text, Fault> {
    let quote = lexer.slice().as_bytes()[0];
    let whole = lexer.remainder();
    let mut rest = whole.as_bytes();
    loop {
        rest = match rest {
            [b'\\', b'\r', b'\n', rest @ ..] | [b'\\', _, rest @ ..] => rest,
            [next, rest @ ..] if *next != quote && *next != b'\n' => rest,
            _ => break,
        };
    }
    let inside = &whole[..whole.len() - rest.len()];
    lexer.bump(inside.len());
    if rest.first() != Some(&quote) {
        return Err(format!("the closing {} is missing on this line", char::from(quote)).into());
    }
    lexer.bump(1);
    Ok(literal::text(inside, lexer.extras.encoding)?)
}
