//! The tokens of GNU bc. The longest match wins.

use logos::Logos;

use crate::Text;
use crate::scan::ascii;

#[derive(Clone, Debug, Logos, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip r"([ \t\r]|\\\n)+")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[a-z][a-z0-9_]*", |lexer| ascii(lexer.slice()))]
    Name(Text),
    #[regex("ibase|obase|last|history", |lexer| ascii(lexer.slice()))]
    #[token(".", |_| Text::new_static("last"))]
    Predefined(Text),
    #[regex("length|sqrt|read|random", |lexer| ascii(lexer.slice()))]
    Builtin(Text),
    #[regex(r"[0-9A-Z]+(\.[0-9A-Z]*)?|\.[0-9A-Z]+", |lexer| ascii(lexer.slice()))]
    Number(Text),
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)e[+-]?[0-9]+", |lexer| ascii(lexer.slice()))]
    Scientific(Text),
    String(Box<[u8]>),
    #[token("\n")]
    Newline,
    #[regex(r"(?-u)#[^\n]*\n", allow_greedy = true)]
    LineComment,
    /// An `else` with the separators before it.
    LateElse,

    // The lexer acts on these four, and the parser never sees them.
    #[token("quit")] Quit,
    #[token("\"")] OpenString,
    #[token("/*")] OpenComment,
    #[regex(r"([0-9A-Z]+(\.[0-9A-Z]*)?|\.[0-9A-Z]*)\\\n")] OpenNumber,

    #[token("auto")] Auto,
    #[token("break")] Break,
    #[token("continue")] Continue,
    #[token("define")] Define,
    #[token("else")] Else,
    #[token("for")] For,
    #[token("halt")] Halt,
    #[token("if")] If,
    #[token("limits")] Limits,
    #[token("print")] Print,
    #[token("return")] Return,
    #[token("scale")] Scale,
    #[token("void")] Void,
    #[token("warranty")] Warranty,
    #[token("while")] While,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("++")] PlusPlus,
    #[token("--")] MinusMinus,
    #[token("=")] Assign,
    #[token("+=")] PlusAssign,
    #[token("-=")] MinusAssign,
    #[token("*=")] StarAssign,
    #[token("/=")] SlashAssign,
    #[token("%=")] PercentAssign,
    #[token("^=")] CaretAssign,
    #[token("<")] Less,
    #[token("<=")] LessEqual,
    #[token(">")] Greater,
    #[token(">=")] GreaterEqual,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("!")] Bang,
    #[token("&&")] AndAnd,
    #[token("||")] OrOr,
    #[token("&")] Ampersand,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
}
