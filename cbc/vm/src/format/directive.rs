//! Reading one directive of a format, such as `%-8.2f`.

use std::fmt::{self, Display, Formatter};

use c_bc_number::Letters;

use super::misuse;
use crate::characters;
use crate::fault::Fault;

pub(super) struct Directive<'a> {
    pub text: &'a [u8],
    pub flags: Flags,
    pub width: Amount,
    pub precision: Amount,
    pub conversion: Conversion,
}

#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub left: bool,
    pub zeros: bool,
    pub thousands: bool,
    /// What stands before a number that is not negative.
    pub plus: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Amount {
    Absent,
    Written(i64),
    Star,
}

#[derive(Clone, Copy)]
pub(super) enum Conversion {
    Numeral(Style),
    Text,
}

#[derive(Clone, Copy)]
pub(super) enum Style {
    Whole { radix: u32, letters: Letters },
    Fixed,
    Scientific,
}

impl Style {
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Whole { .. })
    }
}

impl<'a> Directive<'a> {
    /// The directive at the start of `template`, which is a `%`.
    pub fn parse(template: &'a [u8]) -> Result<Self, Fault> {
        let mut rest = &template[1..];
        let signs = take_while(&mut rest, |byte| b"-+0 ,".contains(byte));
        let width = amount(&mut rest).unwrap_or(Amount::Absent);
        let mut precision = Amount::Absent;
        if let [b'.', after @ ..] = rest {
            rest = after;
            precision = amount(&mut rest).unwrap_or(Amount::Written(0));
        }
        let letter = characters::prefix(rest, 1).0;
        let text = &template[..template.len() - rest.len() + letter.len()];
        let shown = || String::from_utf8_lossy(text).replace('\n', "\\n");
        let whole = |radix, letters| Conversion::Numeral(Style::Whole { radix, letters });
        let conversion = match letter {
            b"d" => whole(10, Letters::Lower),
            b"x" => whole(16, Letters::Lower),
            b"X" => whole(16, Letters::Upper),
            b"o" => whole(8, Letters::Lower),
            b"b" => whole(2, Letters::Lower),
            b"f" => Conversion::Numeral(Style::Fixed),
            b"e" => Conversion::Numeral(Style::Scientific),
            b"s" => Conversion::Text,
            _ => {
                let known = "%d %f %e %x %X %o %b %s, and %% for a percent sign";
                return Err(misuse(format!(
                    "`{}` is not a conversion: there are {known}",
                    shown()
                )));
            }
        };
        let has = |flag| signs.contains(&flag);
        if has(b',') && !matches!(letter, b"d" | b"f") {
            return Err(misuse(format!("`{}` has a comma, which only %d and %f take", shown())));
        }
        // As in C, the other bases take no plus sign.
        let plus = match (letter, has(b'+'), has(b' ')) {
            (b"d" | b"f" | b"e", true, _) => "+",
            (b"d" | b"f" | b"e", _, true) => " ",
            _ => "",
        };
        let flags = Flags { left: has(b'-'), zeros: has(b'0'), thousands: has(b','), plus };
        Ok(Self { text, flags, width, precision, conversion })
    }
}

impl Display for Directive<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.text.escape_ascii().fmt(f)
    }
}

fn take_while<'a>(rest: &mut &'a [u8], wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|byte| wanted(byte)).count());
    taken
}

fn amount(rest: &mut &[u8]) -> Option<Amount> {
    if let [b'*', after @ ..] = rest {
        *rest = after;
        return Some(Amount::Star);
    }
    let digits = take_while(rest, u8::is_ascii_digit).iter().map(|digit| i64::from(digit - b'0'));
    digits
        .reduce(|value, digit| value.saturating_mul(10).saturating_add(digit))
        .map(Amount::Written)
}
