//! Numbers as a program writes them. Their value depends on the input base when they run.

use std::cell::RefCell;

use c_bc_number::{Base, Context, Decimal, Error, FaceValue, FractionScale, Inline, LiteralRules};

const RULES: LiteralRules =
    LiteralRules { face_value: FaceValue::LoneDigit, fraction_scale: FractionScale::DigitCount };

/// The value that a number had when it last ran, and the base that gave it.
#[derive(Default)]
pub(crate) struct Literal(RefCell<Option<(Base, Decimal)>>);

impl Literal {
    /// The value, if it is short and has been read in `base` already.
    #[inline(always)]
    pub fn inline(&self, base: Base) -> Option<Inline> {
        self.0.borrow().as_ref().filter(|known| known.0 == base)?.1.inline()
    }

    pub fn read(&self, text: &[u8], base: Base, context: &Context) -> Result<Decimal, Error> {
        if let Some((_, value)) = self.0.borrow().as_ref().filter(|known| known.0 == base) {
            return Ok(value.clone());
        }
        let value = match text.strip_prefix(b"_") {
            Some(rest) => -&magnitude(without_blanks(rest), base, context)?,
            None => magnitude(text, base, context)?,
        };
        self.0.replace(Some((base, value.clone())));
        Ok(value)
    }
}

/// What follows the blanks that may stand between a sign and its digits.
pub(crate) fn without_blanks(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count()..]
}

fn magnitude(text: &[u8], base: Base, context: &Context) -> Result<Decimal, Error> {
    if matches!(text, b"" | b".") {
        Ok(Decimal::ZERO)
    } else if text.iter().filter_map(|&byte| value_of(byte)).all(|digit| digit < base.get()) {
        Decimal::parse(text, base, RULES, context)
    } else {
        Decimal::parse(&carried(text, base), base, RULES, context)
    }
}

fn value_of(digit: u8) -> Option<u32> {
    char::from(digit).to_digit(16)
}

/// The same number in digits below `base`. In dc a digit always has its face value, so `1F` in base
/// ten is `25`.
fn carried(text: &[u8], base: Base) -> Vec<u8> {
    let split = |sum: u32| (b"0123456789ABCDEF"[(sum % base.get()) as usize], sum / base.get());
    let (mut digits, mut carry) = (Vec::new(), 0);
    for &byte in text.iter().rev() {
        let digit;
        (digit, carry) = value_of(byte).map_or((byte, carry), |value| split(value + carry));
        digits.push(digit);
    }
    while carry > 0 {
        let digit;
        (digit, carry) = split(carry);
        digits.push(digit);
    }
    digits.reverse();
    digits
}
