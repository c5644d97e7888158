//! The values of C's numbers, characters and strings.

use std::iter::Peekable;
use std::str::Chars;

use crate::decode::Encoding;
use crate::types::Type;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i128),
    Float(Float),
}

/// A float constant at both widths: rounding twice could miss the nearest `float32`.
#[derive(Clone, Copy, Debug)]
pub struct Float {
    pub single: f32,
    pub double: f64,
    /// `float32` if the suffix `f` asks for it.
    pub prefers: Option<Type>,
}

/// What stands between quotes.
#[derive(Clone, Debug, Default)]
pub struct Text(Vec<Piece>);

#[derive(Clone, Copy, Debug)]
enum Piece {
    Character(char),
    /// One element, given by its number.
    Code(u16),
    /// A byte outside ASCII, in a file whose encoding is unknown.
    Byte(u8),
}

impl Text {
    pub fn joined(parts: Vec<Self>) -> Self {
        Self(parts.into_iter().flat_map(|part| part.0).collect())
    }

    pub fn has_unknown_characters(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Byte(_)))
    }

    /// UTF-16 for `bits16`, else UTF-8. An escape may give a number that a byte cannot hold.
    pub fn elements(&self, ty: Type) -> Vec<u16> {
        let mut elements = Vec::new();
        for piece in &self.0 {
            match *piece {
                Piece::Code(code) => elements.push(code),
                Piece::Byte(byte) => elements.push(byte.into()),
                Piece::Character(it) if ty == Type::Bits16 => {
                    elements.extend_from_slice(it.encode_utf16(&mut [0; 2]));
                }
                Piece::Character(it) => {
                    elements.extend(it.encode_utf8(&mut [0; 4]).bytes().map(u16::from));
                }
            }
        }
        elements
    }
}

pub fn number(written: &str) -> Result<Number, String> {
    let text = written.to_ascii_lowercase();
    let malformed = || format!("`{written}` is neither a number nor a name");
    let hex = text.strip_prefix("0x");
    if text.contains(['.', if hex.is_some() { 'p' } else { 'e' }]) {
        return float(&text).map(Number::Float).ok_or_else(malformed);
    }

    let (digits, radix) = match hex {
        Some(digits) => (digits, 16),
        None => (&*text, if text.starts_with('0') { 8 } else { 10 }),
    };
    let (digits, suffix) = digits.split_at(digits.find(['u', 'l']).unwrap_or(digits.len()));
    let is_suffix = matches!(suffix, "" | "u" | "l" | "ul" | "lu" | "ll" | "ull" | "llu");
    if !is_suffix || digits.is_empty() || !digits.chars().all(|it| it.is_digit(radix.max(10))) {
        return Err(malformed());
    }
    if radix == 8 && digits.contains(['8', '9']) {
        return Err("a number that begins with 0 is octal, and has no digit 8 or 9".to_owned());
    }
    let value = u64::from_str_radix(digits, radix);
    value
        .map(|it| Number::Integer(it.into()))
        .map_err(|_| "this number needs more than 64 bits".to_owned())
}

fn float(text: &str) -> Option<Float> {
    let digits = text.strip_suffix(['f', 'l']).unwrap_or(text);
    let (single, double) = match digits.strip_prefix("0x") {
        Some(hex) => (hex_float(hex, Type::Float32)? as f32, hex_float(hex, Type::Float64)?),
        None => (digits.parse().ok()?, digits.parse().ok()?),
    };
    Some(match text.ends_with('f') {
        true => Float { single, double: single.into(), prefers: Some(Type::Float32) },
        false => Float { single, double, prefers: None },
    })
}

/// `1.8p3`, rounded once to the digits that `ty` has at that size.
fn hex_float(text: &str, ty: Type) -> Option<f64> {
    let (digits, exponent) = text.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut mantissa = 0_u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if mantissa >> 100 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            mantissa |= u128::from(digit != 0);
            exponent += 4;
        }
    }

    let (precision, max_exponent) = ty.precision_and_max_exponent();
    let top = exponent + i64::from(u128::BITS - mantissa.leading_zeros());
    let last_place = top.max((3 - max_exponent).into()) - i64::from(precision);
    if exponent < last_place {
        let dropped = (last_place - exponent).min(120);
        let is_odd = mantissa >> dropped & 1;
        mantissa = (mantissa + (1 << (dropped - 1)) - 1 + is_odd) >> dropped;
        exponent = last_place;
    }
    // In two steps, since the whole power of two need not be a normal float.
    let power = |exponent: i64| f64::from_bits(((exponent.min(1023) + 1023) as u64) << 52);
    Some(mantissa as f64 * power(exponent / 2) * power(exponent - exponent / 2))
}

pub fn text(inside: &str, encoding: Encoding) -> Result<Text, String> {
    let mut pieces = Vec::new();
    let mut rest = inside.chars().peekable();
    while let Some(character) = rest.next() {
        match character {
            '\\' => pieces.extend(escape(&mut rest)?),
            '\u{80}'.. if encoding == Encoding::Unknown => {
                pieces.push(Piece::Byte(character as u8))
            }
            _ => pieces.push(Piece::Character(character)),
        }
    }
    Ok(Text(pieces))
}

/// What follows a backslash. The end of a line gives nothing.
fn escape(rest: &mut Peekable<Chars<'_>>) -> Result<Option<Piece>, String> {
    let code = |value: u32| {
        let piece = u16::try_from(value).map(|code| Some(Piece::Code(code)));
        piece.map_err(|_| "an escape here needs more than 16 bits".to_owned())
    };
    if let (value, 1..) = digits(rest, 8, 3) {
        return code(value);
    }
    let character = match rest.next().unwrap_or('\n') {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        same @ ('\\' | '\'' | '"' | '?') => same,
        'x' => match digits(rest, 16, usize::MAX) {
            (_, 0) => return Err(r"`\x` needs hexadecimal digits".to_owned()),
            (value, _) => return code(value),
        },
        letter @ ('u' | 'U') => {
            let wanted = if letter == 'u' { 4 } else { 8 };
            let (value, count) = digits(rest, 16, wanted);
            char::from_u32(value).filter(|_| count == wanted).ok_or_else(|| {
                format!(r"`\{letter}` needs {wanted} hexadecimal digits that name a character")
            })?
        }
        '\n' => return Ok(None),
        '\r' if rest.next_if_eq(&'\n').is_some() => return Ok(None),
        other => return Err(format!(r"`\{}` is no escape of C", other.escape_debug())),
    };
    Ok(Some(Piece::Character(character)))
}

/// The value of up to `most` digits, and how many there were.
fn digits(rest: &mut Peekable<Chars<'_>>, radix: u32, most: usize) -> (u32, usize) {
    let (mut value, mut count) = (0_u32, 0);
    while count < most
        && let Some(digit) = rest.peek().and_then(|it| it.to_digit(radix))
    {
        rest.next();
        value = value.saturating_mul(radix).saturating_add(digit);
        count += 1;
    }
    (value, count)
}
