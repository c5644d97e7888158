//! What patterns cannot say about Lua's tokens: where a long bracket ends, and what a token means.

use std::borrow::Cow;
use std::fmt;

use super::tree::{Attribute, Expr};

/// A token that has the right outline and no meaning.
#[derive(Debug)]
pub enum Fault {
    Number,
    Escape,
    Attribute,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "malformed number",
            Self::Escape => "invalid escape in this string",
            Self::Attribute => "an attribute is `const` or `close`",
        })
    }
}

/// The length of `rest` up to the end of the bracket that has as many `=` as `opening`.
pub fn long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opening.iter().filter(|&&byte| byte == b'=').count();
    let mut at = 0;
    loop {
        at += rest[at..].iter().position(|&byte| byte == b']')? + 1;
        let signs = run(&rest[at..], |byte| byte == b'=').len();
        at += signs;
        if signs == level && rest.get(at) == Some(&b']') {
            return Some(at + 1);
        }
    }
}

pub fn attribute(word: &[u8]) -> Result<Attribute, Fault> {
    match word {
        b"const" => Ok(Attribute::Const),
        b"close" => Ok(Attribute::Close),
        _ => Err(Fault::Attribute),
    }
}

pub fn number(numeral: &[u8]) -> Result<Expr<'static>, Fault> {
    let value = match numeral {
        [b'0', b'x' | b'X', digits @ ..] => str::from_utf8(digits).ok().and_then(hexadecimal),
        // A decimal integer that is too large is a float.
        _ => match integer(numeral, 10) {
            Some(value) => Some(Expr::Integer(value)),
            None => str::from_utf8(numeral).ok().and_then(|it| it.parse().ok()).map(Expr::Float),
        },
    };
    value.ok_or(Fault::Number)
}

fn integer(digits: &[u8], radix: u32) -> Option<i64> {
    let append = |value: i64, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    };
    digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())
}

fn hexadecimal(text: &str) -> Option<Expr<'static>> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.chars().chain(fraction.chars()).map(|digit| digit.to_digit(16));
    let digits = digits.collect::<Option<Vec<_>>>().filter(|digits| !digits.is_empty())?;
    if whole == text {
        // A hexadecimal integer that is too large wraps around.
        return Some(Expr::Integer(digits.iter().fold(0, |it, &digit| it << 4 | i64::from(digit))));
    }
    let (mut bits, mut power) = (0_u64, exponent.parse::<f64>().ok()?);
    for digit in digits {
        if bits >> 60 == 0 {
            bits = bits << 4 | u64::from(digit);
        } else {
            // Past what a float holds, a digit can only break a tie in rounding.
            (bits, power) = (bits | u64::from(digit != 0), power + 4.0);
        }
    }
    // In two steps, since the power of two may be out of range where the product is not.
    let power = (power - 4.0 * fraction.len() as f64).clamp(-2000.0, 2000.0) as i32;
    let value = bits as f64 * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2);
    (!exponent.contains(['.', 'e', 'E'])).then_some(Expr::Float(value))
}

pub fn quoted_string(token: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        value.extend(&rest[..at]);
        rest = escape(&rest[at + 1..], &mut value).ok_or(Fault::Escape)?;
    }
    value.extend(rest);
    Ok(value.into())
}

/// Appends the meaning of the escape that `text` begins with, and gives what follows it.
fn escape<'a>(text: &'a [u8], value: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (byte, length) = match *text.first()? {
        b'a' => (0x07, 1),
        b'b' => (0x08, 1),
        b't' => (0x09, 1),
        b'n' => (0x0A, 1),
        b'v' => (0x0B, 1),
        b'f' => (0x0C, 1),
        b'r' => (0x0D, 1),
        itself @ (b'\\' | b'"' | b'\'') => (itself, 1),
        b'\r' | b'\n' => (b'\n', line_end(text)),
        b'x' => (integer(text.get(1..3)?, 16)?.try_into().ok()?, 3),
        b'0'..=b'9' => {
            let digits = run(&text[..text.len().min(3)], |byte| byte.is_ascii_digit());
            (integer(digits, 10)?.try_into().ok()?, digits.len())
        }
        b'z' => {
            let blanks = run(&text[1..], |byte| matches!(byte, b' ' | b'\t'..=b'\r'));
            return Some(&text[1 + blanks.len()..]);
        }
        b'u' => {
            let inside = text.strip_prefix(b"u{")?;
            let digits = run(inside, |byte| byte.is_ascii_hexdigit());
            push_utf8(integer(digits, 16)?.try_into().ok()?, value);
            return inside[digits.len()..].strip_prefix(b"}");
        }
        _ => return None,
    };
    value.push(byte);
    Some(&text[length..])
}

/// Lua's UTF-8 goes up to 31 bits, which is past what a `char` holds.
fn push_utf8(code: i32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let following = (code.ilog2() - 1) / 5;
    value.push(0xFF << (7 - following) | (code >> (6 * following)) as u8);
    value.extend((0..following).rev().map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3F));
}

/// A line end just after the opening is dropped, and every other becomes `\n`.
pub fn long_string(token: &[u8]) -> Cow<'_, [u8]> {
    let bracket = run(&token[1..], |byte| byte == b'=').len() + 2;
    let inside = &token[bracket..token.len() - bracket];
    let mut rest = &inside[line_end(inside)..];
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some(&byte) = rest.first() {
        value.push(if byte == b'\r' { b'\n' } else { byte });
        rest = &rest[line_end(rest).max(1)..];
    }
    value.into()
}

/// The length of the line end that `text` begins with, if any.
fn line_end(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

fn run(text: &[u8], belongs: impl Fn(u8) -> bool) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| belongs(byte)).count()]
}
