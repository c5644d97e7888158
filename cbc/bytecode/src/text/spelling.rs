//! What the tokens of a compiled file stand for, where the grammar alone does not say.

use std::fmt::Write;

use c_bc_syntax::{Relation, Span, Step, Text};

use super::form::{Ending, Field, Name, Operator, Position, Target, TypeName};
use crate::body::{Op, Test};
use crate::types::Type;

pub const BASIC_TYPES: [(&str, Type); 8] = [
    ("number", Type::NUMBER),
    ("word", Type::WORD),
    ("complex", Type::COMPLEX),
    ("quaternion", Type::QUATERNION),
    ("galois", Type::GALOIS),
    ("string", Type::STRING),
    ("signal", Type::SIGNAL),
    ("void", Type::VOID),
];

/// What stands in parentheses after an operator.
pub enum Arguments {
    Count(u32),
    Paths(Vec<Box<[u32]>>),
}

pub fn ascii(text: &[u8]) -> Text {
    String::from_utf8_lossy(text).into()
}

pub fn count(digits: &[u8]) -> Result<u32, String> {
    ascii(digits).parse().map_err(|_| "this number is too large".into())
}

pub fn position(text: &[u8], span: Span) -> Result<Position, String> {
    let colon = text.iter().position(|&it| it == b':').unwrap_or_default();
    match (count(&text[1..colon])?, count(&text[colon + 1..])?) {
        (0, _) | (_, 0) => Err("lines and columns count from 1".into()),
        (line, column) => Ok(Position { span, line, column }),
    }
}

/// A string is its text as the source had it, escapes and all, so a backslash cannot serve here too.
/// A byte that may not stand between quotes stands outside them: `"two"#0A"lines"`.
pub fn quote(bytes: &[u8]) -> String {
    let (mut text, mut is_open) = (String::from('"'), true);
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().chars().map(|it| match it {
            '"' | '\0'..='\x1f' | '\x7f' => Err(it as u8),
            _ => Ok(it),
        });
        for piece in valid.chain(chunk.invalid().iter().map(|&byte| Err(byte))) {
            if std::mem::replace(&mut is_open, piece.is_ok()) != piece.is_ok() {
                text.push('"');
            }
            match piece {
                Ok(character) => text.push(character),
                Err(byte) => _ = write!(text, "#{byte:02X}"),
            }
        }
    }
    text.extend(is_open.then_some('"'));
    text
}

pub fn unquote(text: &[u8]) -> Box<[u8]> {
    let mut bytes = Vec::new();
    for (number, piece) in text.split(|&it| it == b'"').enumerate() {
        if number % 2 == 1 {
            bytes.extend_from_slice(piece);
        } else {
            bytes.extend(piece.chunks(3).flat_map(|it| u8::from_str_radix(&ascii(&it[1..]), 16)));
        }
    }
    bytes.into()
}

pub fn bare(digits: &[u8]) -> Result<Op, String> {
    match digits {
        b"0" => Ok(Op::Zero),
        b"1" => Ok(Op::Truth(true)),
        _ => Err("a constant other than 0 and 1 stands in brackets, as `[2]`".into()),
    }
}

const SIGNED: &str = "only the constant of a case has a sign: put `n` after this one";

pub fn constant(text: &[u8]) -> Result<Op, String> {
    match text {
        [_, b'-', ..] => Err(SIGNED.into()),
        [_, digits @ .., _, b'w'] if digits.iter().any(|it| b".-".contains(it)) => {
            Err("a word is a whole number".into())
        }
        [_, digits @ .., _, b'w'] => Ok(Op::Word(ascii(digits))),
        _ => Ok(Op::Number(ascii(&text[1..text.len() - 1]))),
    }
}

pub fn galois(text: &[u8]) -> Result<Op, String> {
    match text {
        [_, b'-', ..] => Err(SIGNED.into()),
        _ => Ok(Op::Galois(ascii(&text[1..text.len() - 1]))),
    }
}

pub fn case(relation: Option<Relation>, text: &[u8]) -> Result<Test, String> {
    match (relation.unwrap_or(Relation::Equal), text) {
        (Relation::NotEqual, _) => Err("a case cannot test for `#`".into()),
        (relation, [_, digits @ .., b']']) => Ok(Test::Number(relation, ascii(digits))),
        _ => Err("the constant of a case has no `w`".into()),
    }
}

pub fn fork(then: Target, otherwise: Target) -> Ending {
    match then.number == otherwise.number {
        true => Ending::Jump(then),
        false => Ending::Branch(then, otherwise),
    }
}

pub fn visit(
    text: &[u8],
    span: Span,
    then: Target,
    again: Option<Target>,
) -> Result<Ending, String> {
    if again.is_some_and(|it| it.number != then.number) {
        return Err("a visit comes back to one string, and cannot branch".into());
    }
    Ok(Ending::Visit { callee: Target { number: count(&text[1..])?, span }, then })
}

/// An operator that begins with a letter. The rest of the word is its name or its number.
pub fn lettered(
    word: Name,
    mut arguments: Option<Arguments>,
    mut ty: Option<TypeName>,
) -> Result<Operator, String> {
    let (letter, rest) = word.text.split_at(1);
    let name = Name { text: rest.into(), span: word.span };
    let is_named = rest.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_');
    let is_counted = !rest.is_empty() && rest.bytes().all(|it| it.is_ascii_digit());
    let operator = match (letter, &*word.text) {
        ("x", _) if is_named => {
            let given = arguments.take_if(|it| matches!(it, Arguments::Count(_)));
            let arguments = if let Some(Arguments::Count(it)) = given { Some(it) } else { None };
            Operator::Call { function: name, arguments, returns: ty.take() }
        }
        ("S", _) if is_named => Operator::Bind(Field { name, ty: ty.take() }),
        ("L", _) if is_named => Operator::Leave(name),
        ("K", _) if is_named => Operator::Compute(name),
        ("T", _) if is_named => Operator::Spawn(name),
        ("B", _) if is_counted => Operator::Pack(count(rest.as_bytes())?, ty.take()),
        ("X", _) if is_counted => {
            Operator::Plain(Op::CallPointer { arguments: count(rest.as_bytes())? })
        }
        (_, "U") => match arguments.take() {
            Some(Arguments::Paths(paths)) => Operator::Plain(Op::Unpack(paths.into())),
            _ => return Err("`U` lists the members that it stores, as `U(.0, .1)`".into()),
        },
        (_, "_") => Operator::Floor,
        (_, "E") => Operator::Escape,
        (_, "V") => Operator::Receive,
        (_, text) => {
            Operator::Plain(plain(text).ok_or_else(|| format!("there is no operator `{text}`"))?)
        }
    };
    match (arguments, ty) {
        (None, None) => Ok(operator),
        (Some(_), _) => Err(format!("these parentheses do not belong after `{}`", word.text)),
        (_, Some(_)) => Err(format!("`{}` takes no type", word.text)),
    }
}

fn plain(word: &str) -> Option<Op> {
    Some(match word {
        "l" => Op::Load,
        "d" => Op::Duplicate,
        "s" => Op::Store,
        "n" => Op::Negate,
        "A" => Op::Step(Step::PreIncrement),
        "M" => Op::Step(Step::PreDecrement),
        "a" => Op::Step(Step::PostIncrement),
        "m" => Op::Step(Step::PostDecrement),
        "N" => Op::New,
        "F" => Op::Free,
        "r" => Op::Read,
        "w" => Op::Write,
        "P" => Op::Print,
        "I" => Op::Fill,
        "W" => Op::Pause,
        "R" => Op::Resume { sends: false },
        "R1" => Op::Resume { sends: true },
        "Q" => Op::Kill,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_come_back_from_their_quotation() {
        assert_eq!(quote(b"a\\n\"\n\xff\xc3\xa9"), r###""a\n"#22#0A#FF"é""###);
        let alphabet = *b"a\"#0\\\n\0\xc3\xa9";
        for (a, b, c) in (0..9 * 9 * 9).map(|it| (it % 9, it / 9 % 9, it / 81)) {
            let bytes = [alphabet[a], alphabet[b], alphabet[c]];
            assert_eq!(*unquote(quote(&bytes).as_bytes()), bytes);
        }
    }
}
