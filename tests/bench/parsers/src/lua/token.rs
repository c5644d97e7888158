//! The example's patterns, for logos.

use logos::{FilterResult, Lexer, Logos};

use super::lexical::long_bracket;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n\v\f]+")]
#[logos(skip(r"(?-u)--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'a> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a [u8]),
    #[regex(r"(?i-u)(0x([0-9a-f.]|p[-+]?)*|\.?[0-9]([0-9a-f.]|e[-+])*)[a-z_]?")]
    Numeral(&'a [u8]),
    #[regex(r#"(?s-u)"([^"\\\r\n]|\\(z\s*|\r\n|\n\r|.))*""#)]
    #[regex(r#"(?s-u)'([^'\\\r\n]|\\(z\s*|\r\n|\n\r|.))*'"#)]
    Quoted(&'a [u8]),
    #[regex(r"(--)?\[=*\[", long)]
    Long(&'a [u8]),
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or,
    #[token("repeat")] Repeat, #[token("return")] Return, #[token("then")] Then,
    #[token("true")] True, #[token("until")] Until, #[token("while")] While,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("//")] Slashes, #[token("%")] Percent, #[token("^")] Caret, #[token("#")] Hash,
    #[token("&")] Ampersand, #[token("~")] Tilde, #[token("|")] Bar,
    #[token("<<")] ShiftLeft, #[token(">>")] ShiftRight,
    #[token("==")] Equal, #[token("~=")] Unequal, #[token("<=")] AtMost, #[token(">=")] AtLeast,
    #[token("<")] Less, #[token(">")] Greater, #[token("=")] Assign,
    #[token("(")] OpenParen, #[token(")")] CloseParen, #[token("{")] OpenBrace,
    #[token("}")] CloseBrace, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token("::")] Colons, #[token(";")] Semicolon, #[token(":")] Colon, #[token(",")] Comma,
    #[token(".")] Dot, #[token("..")] Concat, #[token("...")] Varargs,
}

/// A long string, or a long comment, which is skipped.
fn long<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> FilterResult<&'a [u8], ()> {
    let Some(length) = long_bracket(lexer.slice(), lexer.remainder()) else {
        return FilterResult::Error(());
    };
    lexer.bump(length);
    match lexer.slice() {
        [b'-', ..] => FilterResult::Skip,
        string => FilterResult::Emit(string),
    }
}
