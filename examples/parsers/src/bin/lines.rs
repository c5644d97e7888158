//! Adds up sums as they are typed, with a lexer of its own: `cargo run -p parsers --bin lines`.
//! A sum may go on over several lines, and an error spoils only the line that it is in.

use regex_grammar::Span;
use regex_grammar::logos::{self, Logos};

/// It borrows nothing, so each line can be dropped once it is fed.
#[derive(Logos)]
#[logos(crate = logos, skip "[ \t]+")]
enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex("[-+()\n]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

regex_grammar::grammar! {
    mod sums;

    tokens Token {
        number: f64 = Token::Number(number) as "a number",
        "+" = Token::Sign('+'), "-" = Token::Sign('-'),
        "(" = Token::Sign('('), ")" = Token::Sign(')'),
        newline = Token::Sign('\n') as "the end of the line",
    }

    left "+" "-";

    pub Session = Line*;

    Line
        = sum:Sum newline { println!("{sum}") }
        | newline
        | error newline;

    Sum: f64
        = number
        | a:Sum "+" newline* b:Sum @"+" { a + b }
        | a:Sum "-" newline* b:Sum @"-" { a - b }
        | "(" newline* Sum newline* ")";
}

fn main() -> std::io::Result<()> {
    let mut parser = sums::Parser::session();
    for (line, number) in std::io::stdin().lines().zip(1..) {
        let line = line? + "\n";
        for token in Token::lexer(&line).spanned() {
            if let Err(error) = parser.feed(token) {
                let Span { start, .. } = error.span();
                eprintln!("{number}:{}: {}", line[..start].chars().count() + 1, error.message());
            }
        }
    }
    if let Err(error) = parser.finish() {
        eprintln!("{}", error.message());
    }
    Ok(())
}
