//! The same equations over the shared lexer, and with a generated one.

use super::{Span, Token, divide, number};

regex_grammar::grammar! {
    pub mod of_tokens;
    context faults: Vec<Span>;

    tokens Token {
        number: i64 = Token::Number(value),
        "+" = Token::Plus, "-" = Token::Minus, "*" = Token::Star, "/" = Token::Slash,
        "(" = Token::Open, ")" = Token::Close, ";" = Token::Semicolon,
    }

    left "+" "-";
    left "*" "/";
    right negate;

    pub Sum: i64 = 1 { 0 } | sum:Sum value:Expr ";" { sum.wrapping_add(value) };

    Expr: i64
        = number
        | a:Expr "+" b:Expr  { a.wrapping_add(b) }
        | a:Expr "-" b:Expr  { a.wrapping_sub(b) }
        | a:Expr "*" b:Expr  { a.wrapping_mul(b) }
        | a:Expr "/" b:Expr  { divide(a, b, span!(), faults) }
        | "-" a:Expr @negate { a.wrapping_neg() }
        | "(" Expr ")";
}

regex_grammar::grammar! {
    pub mod of_text;
    context faults: Vec<Span>;

    skip r"[ \n]+";
    token digits = "[0-9]+";

    left "+" "-";
    left "*" "/";
    right negate;

    pub Sum: i64 = 1 { 0 } | sum:Sum value:Expr ";" { sum.wrapping_add(value) };

    Expr: i64
        = n:digits           { number(n) }
        | a:Expr "+" b:Expr  { a.wrapping_add(b) }
        | a:Expr "-" b:Expr  { a.wrapping_sub(b) }
        | a:Expr "*" b:Expr  { a.wrapping_mul(b) }
        | a:Expr "/" b:Expr  { divide(a, b, span!(), faults) }
        | "-" a:Expr @negate { a.wrapping_neg() }
        | "(" Expr ")";
}
