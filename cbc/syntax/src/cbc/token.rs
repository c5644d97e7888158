//! The tokens of C-BC. The longest match wins.

use logos::Logos;

use crate::Text;
use crate::scan::ascii;

#[derive(Clone, Debug, Logos, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\x0b\x0c\r]+")]
#[logos(skip(r"(?-u)(//|#)[^\n]*", allow_greedy = true))]
#[logos(subpattern digit = "[0-9A-F]'?")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[a-z_][A-Za-z0-9_]*", |lexer| ascii(lexer.slice()))]
    Name(Text),
    #[regex(r"((?&digit)+(\.(?&digit)*)?|\.(?&digit)+)(e[-+]?[0-9]+)?", |lexer| ascii(lexer.slice()))]
    #[regex("0x[0-9A-Fa-f]+", |lexer| ascii(lexer.slice()))]
    Number(Text),
    #[token("0", priority = 3)]
    Zero,
    #[regex(r"\$[ \t]*[0-9A-F]+([ \t]+[0-9A-F]+)*([ \t]*\$)?", |lexer| coefficients(lexer.slice()))]
    Galois(Text),
    #[regex(r"\.[a-z_][A-Za-z0-9_]*", |lexer| ascii(&lexer.slice()[1..]), priority = 3)]
    Member(Text),
    String(Box<[u8]>),
    #[token("\n")]
    Newline,

    // The lexer acts on these three, and the parser never sees them.
    #[token("\"")] OpenString,
    #[token("/*")] OpenComment,
    #[regex("=/[*/]")] AssignBeforeComment,

    #[token("auto")] Auto,
    #[token("break")] Break,
    #[token("complex")] ComplexType,
    #[token("continue")] Continue,
    #[token("define")] Define,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("for")] For,
    #[token("free")] Free,
    #[token("galois")] GaloisType,
    #[token("goto")] Goto,
    #[token("halt")] Halt,
    #[token("if")] If,
    #[token("include")] Include,
    #[token("log")] Log,
    #[token("new")] New,
    #[token("number")] NumberType,
    #[token("quit")] Quit,
    #[token("return")] Return,
    #[token("string")] StringType,
    #[token("while")] While,

    // The grammar takes these for names wherever a name can stand.
    #[token("extern")] Extern,
    #[token("kill")] Kill,
    #[token("pause")] Pause,
    #[token("quaternion")] QuaternionType,
    #[token("resume")] Resume,
    #[token("signal")] SignalType,
    #[token("spawn")] Spawn,
    #[token("static")] Static,
    #[token("struct")] Struct,
    #[token("switch")] Switch,
    #[token("typeof")] TypeOf,
    #[token("union")] Union,
    #[token("void")] VoidType,
    #[token("word")] WordType,

    // `layout` makes these of others, by where they stand.
    Case,
    Default,
    OpenValue,
    DefineOperand,

    #[token(".")] Last,
    #[token(".n")] LastNumber,
    #[token(".c")] LastComplex,
    #[token(".g")] LastGalois,
    #[token(".s")] LastString,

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
    #[token("/=")] #[token("=/")] SlashAssign,
    #[token("%=")] #[token("=%")] PercentAssign,
    #[token("^=")] #[token("=^")] CaretAssign,
    /// The `=` of `=+`, `=-` or `=*`. The sign follows as a token of its own.
    #[regex("=[-+*]")] AssignBeforeSign,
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
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("@")] At,
    #[token("...")] Ellipsis,
    #[token("<-")] LeftArrow,
    #[token("->")] RightArrow,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
}

/// A Galois constant without its dollar signs, and with one space wherever it has blanks.
fn coefficients(constant: &[u8]) -> Text {
    let groups = constant.split(|byte| !byte.is_ascii_hexdigit()).filter(|group| !group.is_empty());
    ascii(&groups.collect::<Vec<_>>().join(&b' '))
}
