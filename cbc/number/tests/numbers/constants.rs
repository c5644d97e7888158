//! Exponents, `0x` and signed digits.

use c_bc_number::{Base, Context, Decimal, Error, Format, LargeDigits, LastDigit, Letters};
use proptest::prelude::*;

use crate::support::{RULES, models, number, seeded};

const FORMAT: Format = Format {
    letters: Letters::Upper,
    leading_zero: true,
    last_digit: LastDigit::RoundHalfUp,
    large_digits: LargeDigits::SpacePadded,
};

fn read(text: &str, radix: u32) -> Result<Decimal, Error> {
    Decimal::parse_constant(text.as_bytes(), Base::new(radix).unwrap(), RULES, &Context::default())
}

fn written(value: &Decimal, radix: u32, least: i64) -> Result<String, Error> {
    let mut out = Vec::new();
    value.write_signed(&mut out, Base::new(radix).unwrap(), least, FORMAT, &Context::default())?;
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn constants_are_read() {
    for (text, radix, value) in [
        ("1e3", 10, "1000"),
        ("2.5e-3", 10, "0.0025"),
        ("1.50e+1", 10, "15.0"),
        ("0e99999999999999999999", 10, "0"),
        ("1E3", 16, "483"),
        ("0x1F", 2, "31"),
        ("0x1e5", 10, "485"),
        ("11'1'", 3, "5"),
        ("1.1'", 3, "0.6"),
        ("1'.1", 3, "-0.6"),
        ("A'", 10, "-10"),
        ("12'e2", 10, "800"),
    ] {
        assert_eq!(format!("{:?}", read(text, radix).unwrap()), value, "{text}");
    }
}

#[test]
fn bad_constants_are_refused() {
    for text in ["", "0x", "0xG", "0x1.8", "'", "1''", ".'", "1.'", "1.1'.", "1e+", "1e1.5e-"] {
        assert_eq!(read(text, 10), Err(Error::Malformed), "{text}");
    }
    assert_eq!(read("1e5", 16), Err(Error::ExponentNeedsBaseTen));
    assert_eq!(read("1e100000009", 10), Err(Error::TooManyDigits));
    assert_eq!(read("1e99999999999999999999999", 10), Err(Error::TooManyDigits));
    assert_eq!(read("1.5e-99999999999999999999999", 10), Err(Error::ScaleTooLarge));
}

#[test]
fn signed_digits_are_written() {
    for (value, radix, least, text) in [
        ("5", 3, -1, "11'1'"),
        ("-5", 3, -1, "1'11"),
        ("0.4", 3, -1, "0.111'"),
        ("0.96", 10, -4, "1.04'"),
        ("-0.001", 10, -4, "0.001'"),
        ("5", 2, -1, "-1'01'"),
        ("-5", 2, -1, "1'01'"),
        ("199.99", 100, -50, "2  0.  1'"),
    ] {
        assert_eq!(written(&number(value), radix, least).unwrap(), text);
    }
    for least in [1, -3, i64::MIN] {
        assert_eq!(written(&Decimal::ONE, 3, least), Err(Error::DigitsWithoutZero));
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn signed_digits_spell_what_ordinary_ones_do(x in models(), radix in 2..=16u32, m in 0..99u32) {
        let least = -i64::from(m % radix);
        let signed = written(&x.decimal(), radix, least).unwrap();
        let value = |text: &str| match text.strip_prefix('-') {
            Some(rest) => -&read(rest, radix).unwrap(),
            None => read(text, radix).unwrap(),
        };
        let ordinary = written(&x.decimal(), radix, 0).unwrap();
        assert_eq!(format!("{:?}", value(&signed)), format!("{:?}", value(&ordinary)));
        for (at, digit) in signed.char_indices() {
            let sign = if signed[at + 1..].starts_with('\'') { -1 } else { 1 };
            let digit = sign * i64::from(digit.to_digit(16).unwrap_or(0));
            assert!((least..least + i64::from(radix)).contains(&digit), "{signed}");
        }
    }
}
