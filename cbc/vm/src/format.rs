//! `format`: C's `sprintf`, for numbers of any size.

mod directive;
mod numeral;
#[cfg(test)]
mod tests;

use c_bc_number::{Context, Decimal};

use self::directive::{Amount, Conversion, Directive};
use crate::characters;
use crate::fault::Fault;

/// The values after the format.
pub(crate) trait Arguments {
    fn count(&self) -> usize;

    /// The value, if it is a number or a word.
    fn number(&self, position: usize) -> Option<Decimal>;

    /// What `str` would give.
    fn text(&mut self, position: usize) -> Result<Vec<u8>, Fault>;
}

/// The text, with its escapes as they were written. It may take `room` bytes.
pub(crate) fn format(
    mut template: &[u8],
    arguments: &mut impl Arguments,
    room: usize,
    context: &Context,
) -> Result<Vec<u8>, Fault> {
    let mut formatter = Formatter { out: Vec::new(), arguments, used: 0, room, context };
    while !template.is_empty() {
        let (plain, rest) = template.split_at(plain_length(template));
        formatter.append(plain)?;
        template = match rest {
            [] => rest,
            [b'%', b'%', rest @ ..] => formatter.append(b"%").map(|()| rest)?,
            _ => {
                let directive = Directive::parse(rest)?;
                formatter.convert(&directive)?;
                &rest[directive.text.len()..]
            }
        };
    }
    match (formatter.used, formatter.arguments.count()) {
        (used, given) if used < given => {
            let values = if used == 1 { "value" } else { "values" };
            Err(misuse(format!("the format takes {used} {values}, and is given {given}")))
        }
        _ => Ok(formatter.out),
    }
}

/// How many bytes come before the first `%` that is not part of an escape.
fn plain_length(template: &[u8]) -> usize {
    let mut at = 0;
    while template.get(at).is_some_and(|&byte| byte != b'%') {
        at += 1 + usize::from(template[at] == b'\\');
    }
    at.min(template.len())
}

fn misuse(words: String) -> Fault {
    Fault::Described(words.into())
}

/// The text of a value. Its runs of zeros may be too long to exist, so they are only counted.
#[derive(Default)]
struct Field {
    sign: &'static str,
    leading_zeros: usize,
    body: Vec<u8>,
    trailing_zeros: usize,
    exponent: String,
}

struct Formatter<'a, A> {
    out: Vec<u8>,
    arguments: &'a mut A,
    used: usize,
    room: usize,
    context: &'a Context,
}

impl<A: Arguments> Formatter<'_, A> {
    fn convert(&mut self, directive: &Directive<'_>) -> Result<(), Fault> {
        self.context.interrupt().check()?;
        let width = self.amount(directive.width, directive)?.unwrap_or(0);
        let precision = self.amount(directive.precision, directive)?;
        let precision = precision.filter(|&it| it >= 0).map(magnitude);
        let (mut field, fills_with_zeros) = match directive.conversion {
            Conversion::Text => {
                let position = self.next(directive)?;
                let mut body = self.arguments.text(position)?;
                if let Some(most) = precision {
                    body.truncate(characters::prefix(&body, most).0.len());
                }
                (Field { body, ..Field::default() }, false)
            }
            Conversion::Numeral(style) => {
                let value = self.number(directive)?;
                let field =
                    numeral::field(&value, style, directive.flags, precision, self.context)?;
                (field, directive.flags.zeros && !(style.is_whole() && precision.is_some()))
            }
        };
        let beside_body = (field.sign.len() + field.exponent.len())
            .saturating_add(field.leading_zeros)
            .saturating_add(field.trailing_zeros);
        let filled = characters::prefix(&field.body, magnitude(width)).1;
        let spare = magnitude(width).saturating_sub(beside_body.saturating_add(filled));
        self.reserve(spare.saturating_add(beside_body).saturating_add(field.body.len()))?;
        let (mut before, mut after) = (0, 0);
        match (directive.flags.left || width < 0, fills_with_zeros) {
            (true, _) => after = spare,
            (false, true) => field.leading_zeros += spare,
            (false, false) => before = spare,
        }
        self.repeat(b' ', before);
        self.out.extend_from_slice(field.sign.as_bytes());
        self.repeat(b'0', field.leading_zeros);
        self.out.extend_from_slice(&field.body);
        self.repeat(b'0', field.trailing_zeros);
        self.out.extend_from_slice(field.exponent.as_bytes());
        self.repeat(b' ', after);
        Ok(())
    }

    /// The position of the next argument.
    fn next(&mut self, directive: &Directive<'_>) -> Result<usize, Fault> {
        if self.used == self.arguments.count() {
            return Err(misuse(format!("the format has no value for `{directive}`")));
        }
        self.used += 1;
        Ok(self.used - 1)
    }

    fn number(&mut self, directive: &Directive<'_>) -> Result<Decimal, Fault> {
        let position = self.next(directive)?;
        self.arguments.number(position).ok_or_else(|| {
            let nth = position + 2;
            misuse(format!("`{directive}` needs a number, and argument {nth} is not one"))
        })
    }

    fn amount(&mut self, amount: Amount, directive: &Directive<'_>) -> Result<Option<i64>, Fault> {
        Ok(match amount {
            Amount::Absent => None,
            Amount::Written(count) => Some(count),
            Amount::Star => {
                let value = self.number(directive)?;
                if value != value.trunc() {
                    return Err(misuse(format!("the `*` of `{directive}` needs a whole number")));
                }
                Some(value.to_i64().unwrap_or(if value.is_negative() {
                    i64::MIN
                } else {
                    i64::MAX
                }))
            }
        })
    }

    fn reserve(&mut self, bytes: usize) -> Result<(), Fault> {
        if self.out.len().saturating_add(bytes) > self.room {
            return Err(Fault::OutOfMemory);
        }
        Ok(self.out.try_reserve(bytes)?)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.reserve(bytes.len()).map(|()| self.out.extend_from_slice(bytes))
    }

    fn repeat(&mut self, byte: u8, count: usize) {
        self.out.resize(self.out.len() + count, byte);
    }
}

fn magnitude(amount: i64) -> usize {
    usize::try_from(amount.unsigned_abs()).unwrap_or(usize::MAX)
}
