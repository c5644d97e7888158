//! The characters of a string, which keeps its escapes as they were written.
//!
//! A character is one of Unicode's, a byte that is not UTF-8, or a backslash with either after it.
//! Its *code* is its number in Unicode. A stray byte has `0xDC00` more than its value, as in
//! Python: no character has such a number, so the codes of any string lead back to its bytes.

mod index;

use std::borrow::Cow;

pub(crate) use self::index::Index;

const STRAY: u32 = 0xDC00;

/// The most bytes that one character takes.
const LONGEST: usize = 5;

/// The code and the length in bytes of the first character.
#[inline]
pub(crate) fn first(text: &[u8]) -> Option<(u32, usize)> {
    match *text {
        [b'\\', letter @ ..0x80, ..] => Some((escaped(letter).into(), 2)),
        [b'\\', _, ..] => unescaped(&text[1..]).map(|(code, length)| (code, length + 1)),
        _ => unescaped(text),
    }
}

/// What a backslash before `letter` stands for in C-BC.
pub(crate) fn escaped(letter: u8) -> u8 {
    match letter {
        b'v' => 0x0b,
        b'e' => 0x1b,
        _ => control(letter).unwrap_or(letter),
    }
}

/// The control characters that every dialect has a letter for.
pub(crate) fn control(letter: u8) -> Option<u8> {
    Some(match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 0x0c,
        b'r' => b'\r',
        _ => return None,
    })
}

/// By Unicode's table of well-formed sequences. A call into `std` for each character would take
/// several times as long.
#[inline(always)]
fn unescaped(text: &[u8]) -> Option<(u32, usize)> {
    let length = match *text {
        [] => return None,
        [byte @ ..0x80, ..] => return Some((byte.into(), 1)),
        [0xC2..=0xDF, 0x80..0xC0, ..] => 2,
        [0xE0, 0xA0..0xC0, 0x80..0xC0, ..]
        | [0xED, 0x80..0xA0, 0x80..0xC0, ..]
        | [0xE1..=0xEC | 0xEE..=0xEF, 0x80..0xC0, 0x80..0xC0, ..] => 3,
        [0xF0, 0x90..0xC0, 0x80..0xC0, 0x80..0xC0, ..]
        | [0xF1..=0xF3, 0x80..0xC0, 0x80..0xC0, 0x80..0xC0, ..]
        | [0xF4, 0x80..0x90, 0x80..0xC0, 0x80..0xC0, ..] => 4,
        [stray, ..] => return Some((STRAY + u32::from(stray), 1)),
    };
    let append = |code: u32, byte: &u8| code << 6 | u32::from(byte & 0x3F);
    Some((text[1..length].iter().fold((text[0] & 0x7F >> length).into(), append), length))
}

pub(crate) fn codes(mut text: &[u8]) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let (code, length) = first(text)?;
        text = &text[length..];
        Some(code)
    })
}

/// The first `count` characters, or all if there are fewer, and how many that is.
pub(crate) fn prefix(text: &[u8], count: usize) -> (&[u8], usize) {
    const BLOCK: usize = 16;
    let is_plain = |block: &&[u8; BLOCK]| {
        block.iter().fold(true, |plain, &byte| plain & byte.is_ascii() & (byte != b'\\'))
    };
    let plain = text.as_chunks().0.iter().take(count / BLOCK).take_while(is_plain).count() * BLOCK;
    let (mut end, mut taken) = (plain, plain);
    while taken < count
        && let Some((_, length)) = first(&text[end..])
    {
        (end, taken) = (end + length, taken + 1);
    }
    (&text[..end], taken)
}

pub(crate) fn count(text: &[u8]) -> usize {
    prefix(text, usize::MAX).1
}

/// Appends the character that has this code, or gives `None` if none has.
pub(crate) fn push(code: i64, out: &mut Vec<u8>) -> Option<()> {
    let code = u32::try_from(code).ok()?;
    match char::from_u32(code) {
        Some('\\') => out.extend_from_slice(br"\\"),
        Some(character) => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => out.push(u8::try_from(code.checked_sub(STRAY)?).ok().filter(|it| !it.is_ascii())?),
    }
    Some(())
}

/// Doubles a lone backslash at the end, which would make an escape of whatever came next.
pub(crate) fn close(text: &mut Vec<u8>) {
    if text.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1 {
        text.push(b'\\');
    }
}

/// The position at which the characters of `wanted` first occur, however either is written.
pub(crate) fn find(text: &[u8], wanted: &[u8]) -> Option<usize> {
    let text = uniform(text);
    let start = memchr::memmem::find(&text, &uniform(wanted))?;
    Some(text[..start].iter().filter(|&&byte| !is_continuation(byte)).count())
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The text with one spelling for each character, none of which is part of another's.
fn uniform(text: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr(b'\\', text).is_none() && str::from_utf8(text).is_ok() {
        return text.into();
    }
    let mut out = Vec::with_capacity(text.len());
    for code in codes(text) {
        match char::from_u32(code) {
            Some(character) => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            // Nothing in UTF-8 begins with `0xC0` or `0xC1`.
            None => out.extend([0xC0 | (code >> 6 & 1) as u8, 0x80 | (code & 0x3F) as u8]),
        }
    }
    out.into()
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::conventions::Escapes;
    use crate::instruction::Manner;
    use crate::output::expand;

    /// Whole characters, pieces of them, and backslashes in any place.
    pub fn random_text(most: usize, rng: &mut fastrand::Rng) -> Vec<u8> {
        let whole = ["a", "n", "\n", "\\", "é", "€", "𝄞"].map(str::as_bytes);
        let pieces = [&whole[..], &[b"\xC3", b"\xA9", b"\xF0\x9D", b"\x84\x9E", b"\xFF"]].concat();
        let pieces = &pieces[..rng.usize(1..=pieces.len())];
        (0..rng.usize(..=most)).flat_map(|_| *rng.choice(pieces).unwrap()).copied().collect()
    }

    #[test]
    fn codes_lead_back_to_what_is_written() {
        let written = |text: &[u8]| {
            let mut out = Vec::new();
            expand(text, Escapes::Cbc, Manner::Item, &mut out);
            out
        };
        let rng = &mut fastrand::Rng::with_seed(1993);
        for _ in 0..5000 {
            let (text, mut again) = (random_text(9, rng), Vec::new());
            codes(&text).for_each(|code| push(code.into(), &mut again).unwrap());
            assert_eq!(written(&again), written(&text), "{}", text.escape_ascii());
        }
    }

    #[test]
    fn utf_8_is_read_as_std_reads_it() {
        let edges = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
        for (lead, rest) in (0x80..=0xFF).flat_map(|lead| (0..512).map(move |rest| (lead, rest))) {
            let text = [lead, edges[rest >> 6], edges[rest >> 3 & 7], edges[rest & 7]];
            let expected = match text.utf8_chunks().next().unwrap().valid().chars().next() {
                Some(character) => (character.into(), character.len_utf8()),
                None => (STRAY + u32::from(lead), 1),
            };
            assert_eq!(first(&text), Some(expected));
        }
    }

    #[test]
    fn find_matches_whole_characters() {
        let rng = &mut fastrand::Rng::with_seed(1993);
        for _ in 0..20_000 {
            let (text, wanted) = (random_text(12, rng), random_text(2, rng));
            let (all, part) = (Vec::from_iter(codes(&text)), Vec::from_iter(codes(&wanted)));
            let expected = (0..=all.len()).find(|&start| all[start..].starts_with(&part));
            assert_eq!(find(&text, &wanted), expected);
        }
    }
}
