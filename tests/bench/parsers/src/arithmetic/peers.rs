//! rust-peg and winnow, each with its own precedence climbing. They are spared the spans.

use winnow::ascii::digit1;
use winnow::combinator::{
    Infix, Prefix, delimited, dispatch, expression, fail, peek, repeat, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, take_while};

use super::number;

peg::parser! {
    pub grammar by_peg() for str {
        pub rule sum() -> i64
            = _ values:(value:expr() ";" _ { value })* { values.into_iter().fold(0, i64::wrapping_add) }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            a:(@) "/" _ b:@ { a.checked_div(b).unwrap_or(0) }
            --
            "-" _ a:(@) { a.wrapping_neg() }
            --
            digits:$(['0'..='9']+) _ { number(digits) }
            "(" _ value:expr() ")" _ { value }
        }

        rule _ = quiet!{[' ' | '\n']*}
    }
}

type Parsed<T> = Result<T, EmptyError>;

pub fn by_winnow(text: &str) -> i64 {
    let sum = repeat(0.., terminated(expr, ';')).fold(|| 0, i64::wrapping_add);
    terminated(sum, blanks).parse(text).unwrap()
}

fn blanks(input: &mut &str) -> Parsed<()> {
    take_while(0.., [' ', '\n']).void().parse_next(input)
}

fn expr(input: &mut &str) -> Parsed<i64> {
    let operand = dispatch! {peek(any);
        '(' => delimited('(', expr, ')'),
        _ => digit1.map(number),
    };
    let prefix = dispatch! {any;
        '-' => Prefix(5, |_, a: i64| Ok(a.wrapping_neg())),
        _ => fail,
    };
    let infix = dispatch! {any;
        '+' => Infix::Left(1, |_, a: i64, b| Ok(a.wrapping_add(b))),
        '-' => Infix::Left(1, |_, a: i64, b| Ok(a.wrapping_sub(b))),
        '*' => Infix::Left(3, |_, a: i64, b| Ok(a.wrapping_mul(b))),
        '/' => Infix::Left(3, |_, a: i64, b| Ok(a.checked_div(b).unwrap_or(0))),
        _ => fail,
    };
    blanks(input)?;
    let expression = expression(terminated(operand, blanks));
    expression.prefix(terminated(prefix, blanks)).infix(terminated(infix, blanks)).parse_next(input)
}
