//! The functions of strings.

use c_bc_bytecode::Type;
use c_bc_number::{Decimal, Error};

use super::Parameter::{self, Of, Only, Writable};
use super::{Call, NUMBER, Row, numeric, row};
use crate::characters::{self, Index};
use crate::fault::Fault;
use crate::format::{self, Arguments};
use crate::heap::Array;
use crate::pieces::{Piece, Pieces};
use crate::slot::Datum;
use crate::value::Value;

const STRING: Parameter = Of(Type::STRING);
const WORDS: Parameter = Of(Type::WORD_ARRAY);

pub(super) const ROWS: &[Row] = &[
    numeric("length(s)", &[Only(Type::STRING)], |call| Ok(count(call.indexed(Index::length)))),
    row("substr(s, from, n)", &[STRING, NUMBER, NUMBER], Type::STRING, |call| {
        let (from, length) = (call.size(1, "from")?, call.size(2, "n")?);
        Ok(string(call.indexed(|index, text| index.slice(text, from, length).to_vec())))
    }),
    numeric("find(s, t)", &[STRING; 2], |call| {
        let found = characters::find(&call.value(0).text(), &call.value(1).text());
        Ok(found.map_or(Datum::Number((-1).into()), count))
    }),
    numeric("codes(s, word w[])", &[STRING, WORDS], codes),
    row("chars(word w[], n)", &[WORDS, NUMBER], Type::STRING, chars),
    row("str(x)", &[Writable], Type::STRING, |call| call.written(0).map(string)),
    numeric("num(s)", &[STRING], num),
    row("format(f, ...)", &[STRING], Type::STRING, |call| {
        let (template, room) = (call.value(0), call.state.room());
        let context = call.state.context().clone();
        format::format(&template.text(), call, room, &context).map(string)
    })
    .gathering(Writable),
];

fn count(count: usize) -> Datum {
    Datum::Number((count as i64).into())
}

fn string(text: Vec<u8>) -> Datum {
    Datum::Value(Value::string(text))
}

impl Call<'_> {
    /// Looks at the first argument.
    fn indexed<T>(&self, look: impl FnOnce(&mut Index, &[u8]) -> T) -> T {
        match self.value(0) {
            Value::String(text) => text.indexed(look),
            _ => look(&mut Index::default(), &[]),
        }
    }

    /// An argument that is a position or a count.
    fn size(&self, position: usize, what: &str) -> Result<usize, Fault> {
        match self.whole(position, what)? {
            ..0 => Err(self.needs(&format!("`{what}` to be 0 or more"))),
            size => Ok(size.try_into().unwrap_or(usize::MAX)),
        }
    }
}

impl Arguments for Call<'_> {
    fn count(&self) -> usize {
        self.arguments.len() - 1
    }

    fn number(&self, position: usize) -> Option<Decimal> {
        match &self.arguments[position + 1] {
            (Datum::Number(number), _) => Some(number.clone()),
            // A union stands for the member that it holds.
            (Datum::Value(value), ty) => {
                match Pieces::new(value.clone(), *ty, self.types).next()? {
                    Piece::Scalar(held, ty) if ty.is_number() => Some(held.number().clone()),
                    _ => None,
                }
            }
        }
    }

    fn text(&mut self, position: usize) -> Result<Vec<u8>, Fault> {
        self.written(position + 1)
    }
}

fn codes(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let mut stored = 0;
    for code in characters::codes(&call.value(0).text()) {
        call.state.interrupt.check()?;
        let place = call.state.element_of(call.value(1), Some(stored))?;
        call.state.put(&place, Datum::Number(i64::from(code).into()))?;
        stored += 1;
    }
    Ok(Datum::Number(stored.into()))
}

fn chars(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let (length, mut text) = (call.size(1, "n")?, Vec::new());
    if length > call.state.room() {
        return Err(Fault::OutOfMemory);
    }
    for index in 0..length as i64 {
        call.state.interrupt.check()?;
        let code = match call.value(0) {
            &Value::Array(array) if is_uncomputed(call.state.heap.get(array), index as usize) => {
                return Err(call.needs("the elements of a computed array to have been read"));
            }
            Value::List(list) => list.get(index as usize).number().clone(),
            array => call.state.fetch_number(&call.state.element_of(array, Some(index))?)?,
        };
        code.as_i64().and_then(|code| characters::push(code, &mut text)).ok_or_else(|| {
            let words = format!("element {index} is {code}, which is not the code of a character");
            Fault::Described(words.into())
        })?;
    }
    Ok(string(text))
}

fn is_uncomputed(array: Option<&Array>, index: usize) -> bool {
    array.and_then(|it| it.rule.as_ref()).is_some_and(|rule| !rule.knows(index))
}

fn num(call: &mut Call<'_>) -> Result<Datum, Fault> {
    /// How many characters of the string a message shows.
    const SHOWN: usize = 40;
    let text = call.value(0).text();
    let (negative, constant) = match &*text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    };
    let read = if is_constant(constant) {
        call.state.read_constant(constant)
    } else {
        Err(Error::Malformed)
    };
    if read == Err(Error::Malformed) {
        let head = characters::prefix(&text, SHOWN).0;
        let more = if head.len() < text.len() { "..." } else { "" };
        let shown = String::from_utf8_lossy(head).replace(char::is_control, "\u{FFFD}");
        return Err(Fault::Described(format!("\"{shown}{more}\" is not a number").into()));
    }
    call.give(read.map(|number| if negative { -&number } else { number }))
}

/// Whether each letter is one that a constant may have there. The numbers would take any as a digit.
fn is_constant(text: &[u8]) -> bool {
    let end =
        text.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'A'..=b'F' | b'.' | b'\''));
    match text.split_at(end.unwrap_or(text.len())) {
        (_, []) | (b"0", [b'x', ..]) => true,
        ([_, ..], [b'e', b'+' | b'-', digits @ ..] | [b'e', digits @ ..]) => {
            !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}
