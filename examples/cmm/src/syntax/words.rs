//! Names that are something else where they stand.
//!
//! `t` is a flag in `a +t b` and a variable in `a +t;`. `sign%` is a primitive before `(` and a
//! remainder before `2`. One token of lookahead cannot tell, so this pass does, by the neighbours.

use regex_grammar::Span;

use super::token::{Spanned, Token};
use crate::operation::Primitive;
use crate::types::Type;

pub fn settle<'a>(text: &'a str, tokens: Vec<Spanned<'a>>) -> Vec<Spanned<'a>> {
    let mut settled: Vec<Spanned<'a>> = Vec::with_capacity(tokens.len());
    let mut rest = tokens.into_iter();
    while let Some((token, span)) = rest.next() {
        let Ok(Token::Name(name)) = token else {
            settled.push((token, span));
            continue;
        };
        let ahead = rest.as_slice();
        if let Some(primitive) = Primitive::named(name)
            && let [(Ok(Token::Percent), percent), after @ ..] = ahead
            && touch(span, *percent)
            && opens_arguments(*percent, after)
        {
            settled.push((Ok(Token::Primitive(primitive)), span.to(*percent)));
            rest.next();
        } else if let [(Ok(Token::OpenParen), _), ..] = ahead
            && let Some((ty, letters)) = flagged_type(name)
        {
            let middle = span.end - letters.len();
            settled.push((Ok(Token::Type(ty)), Span::new(span.start, middle)));
            settled.push((Ok(Token::Flags(letters)), Span::new(middle, span.end)));
        } else if name == "unicode"
            && let [(Ok(Token::OpenParen), _), (constant, _), ..] = ahead
            && matches!(constant, Ok(Token::Character(_) | Token::String(_)))
        {
            settled.push((Ok(Token::Unicode), span));
        } else if are_flags(name) && stands_as_flags(text, &settled, span, ahead) {
            settled.push((Ok(Token::Flags(name)), span));
        } else {
            settled.push((token, span));
        }
    }
    settled
}

fn touch(left: Span, right: Span) -> bool {
    left.end == right.start
}

/// Which operator takes which flags is for the checker to say.
fn are_flags(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| "fhnoptuz".contains(letter))
}

/// `bits16u` as its two parts.
fn flagged_type(name: &str) -> Option<(Type, &str)> {
    let (ty, letters) = name.split_at(name.rfind(|it: char| it.is_ascii_digit())? + 1);
    Type::named(ty).zip(are_flags(letters).then_some(letters))
}

fn opens_arguments(percent: Span, after: &[Spanned<'_>]) -> bool {
    match after {
        [(Ok(Token::OpenParen), _), ..] => true,
        [(Ok(Token::Name(word)), span), (Ok(Token::OpenParen), _), ..] => {
            touch(percent, *span) && are_flags(word)
        }
        _ => false,
    }
}

/// Whether `word` touches a primitive, or touches an operator that has both operands without it.
fn stands_as_flags(text: &str, before: &[Spanned<'_>], word: Span, ahead: &[Spanned<'_>]) -> bool {
    use Token::*;
    let [.., (left, left_span), (Ok(operator), operator_span)] = before else { return false };
    if !touch(*operator_span, word) {
        return false;
    }
    match operator {
        Primitive(_) => return true,
        Plus | Minus | Star | Slash | Percent | Ampersand | Bar | Caret | ShiftLeft
        | ShiftRight => {}
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {}
        _ => return false,
    }
    let Some((Ok(next), _)) = ahead.first() else { return false };
    left.as_ref().is_ok_and(Token::ends_operand)
        && match next {
            Name(_) | Number(_) | Character(_) | String(_) | Type(_) | OpenParen | Tilde => true,
            // Both readings are expressions: `a+t-1` has a variable, and `a +t -1` a flag.
            Plus | Minus => {
                let letters = &text[word.range()];
                !touch(*left_span, *operator_span) && letters.starts_with(['f', 'h', 't', 'u'])
            }
            _ => false,
        }
}
