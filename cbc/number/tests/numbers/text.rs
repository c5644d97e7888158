//! Reading and writing in every base, under both families of conventions.

use c_bc_number::{
    Base, Decimal, Error, FaceValue, Format, FractionScale, LargeDigits, LastDigit, Letters,
    LiteralRules,
};
use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};
use proptest::prelude::*;

use crate::support::{Model, at_scale, magnitudes, models, number, seeded};

const C_BC_RULES: LiteralRules =
    LiteralRules { face_value: FaceValue::LoneDigit, fraction_scale: FractionScale::Equivalent };
const GNU_RULES: LiteralRules = LiteralRules {
    face_value: FaceValue::LoneIntegerDigit,
    fraction_scale: FractionScale::DigitCount,
};
const C_BC_FORMAT: Format = Format {
    letters: Letters::Lower,
    leading_zero: true,
    last_digit: LastDigit::RoundHalfUp,
    large_digits: LargeDigits::SpacePadded,
};
const GNU_FORMAT: Format = Format {
    letters: Letters::Upper,
    leading_zero: false,
    last_digit: LastDigit::Truncate,
    large_digits: LargeDigits::ZeroPadded,
};

fn read(text: &str, base: u32, rules: LiteralRules) -> Result<Decimal, Error> {
    Decimal::parse(text.as_bytes(), Base::new(base).unwrap(), rules, &at_scale(0))
}

fn written(value: &Decimal, base: u32, format: Format) -> String {
    let (mut out, base) = (b"x=".to_vec(), Base::new(base).unwrap());
    value.write(&mut out, base, format, &at_scale(0)).unwrap();
    String::from_utf8(out.strip_prefix(b"x=").unwrap().to_vec()).unwrap()
}

#[test]
fn literals() {
    for (text, base, c_bc, gnu) in [
        ("A", 2, "10", "10"),
        ("0A", 10, "9", "10"),
        ("A.", 10, "9", "10"),
        ("A.5", 10, "9.5", "9.5"),
        ("A.5", 8, "7.6", "10.6"),
        ("FF", 8, "63", "63"),
        ("1E3", 10, "193", "193"),
        ("zZ", 36, "1295", "1295"),
        ("007", 10, "7", "7"),
        ("0.00", 10, "0.00", "0.00"),
        (".8", 16, "0.50", "0.5"),
        (".1", 16, "0.06", "0.0"),
        (".11", 2, "0.7", "0.75"),
    ] {
        for (rules, expected) in [(C_BC_RULES, c_bc), (GNU_RULES, gnu)] {
            let value = read(text, base, rules).unwrap();
            assert_eq!(format!("{value:?}"), expected, "{text} in base {base}");
        }
    }
}

#[test]
fn malformed_text() {
    for text in ["", ".", "1.2.3", "-1", "1 2", "1_000", "\u{661}"] {
        assert_eq!(read(text, 10, GNU_RULES), Err(Error::Malformed), "{text}");
    }
    for text in ["-", "--1", "1e3", "A"] {
        assert_eq!(text.parse::<Decimal>(), Err(Error::Malformed), "{text}");
    }
}

#[test]
fn formats() {
    for (text, base, c_bc, gnu) in [
        ("-0.50", 10, "-0.50", "-.50"),
        ("0.001", 10, "0.001", ".001"),
        ("0.000", 10, "0", "0"),
        ("0.000", 17, "0", "0"),
        ("0.5", 2, "0.1000", ".1000"),
        ("0.1", 16, "0.2", ".1"),
        ("0.9", 3, "0.220", ".220"),
        ("-10.75", 16, "-a.c0", "-A.C0"),
        ("-18", 17, "-1  1", "- 01 01"),
        ("1.50", 17, "1.  8  9", " 01.08 08"),
        ("0.5", 17, "0.  9", ".08"),
        ("10203.0004", 100, "1  2  3.  0  4", " 01 02 03.00 04"),
        ("2147483648", 2147483647, "1          1", " 0000000001 0000000001"),
    ] {
        assert_eq!(written(&number(text), base, C_BC_FORMAT), c_bc);
        assert_eq!(written(&number(text), base, GNU_FORMAT), gnu);
    }
}

#[test]
fn long_numbers_keep_every_digit() {
    for digits in (300..700).step_by(19).chain([5_000, 40_001]) {
        for text in ["9".repeat(digits), format!("1{}", "0".repeat(digits))] {
            let value = number(&text);
            assert_eq!(value.to_string(), text);
            assert_eq!(value.length(), text.len() as u64);
        }
    }
    let power = Decimal::from(7).pow(&100_000.into(), &at_scale(0)).unwrap();
    let expected = IBig::from(7).pow(100_000);
    for base in [3, 8, 10, 12, 16] {
        let text = expected.in_radix(base).to_string();
        assert_eq!(written(&power, base.into(), C_BC_FORMAT), text);
        assert_eq!(read(&text, base.into(), C_BC_RULES).as_ref(), Ok(&power));
    }
}

#[test]
fn numbers_long_enough_for_threads_and_reciprocals_keep_every_digit() {
    let power = Decimal::from(7).pow(&300_000.into(), &at_scale(0)).unwrap();
    assert!(power.to_string() == IBig::from(7).pow(300_000).to_string());
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn reading(whole in magnitudes(), fraction in magnitudes(), base in 2..=36u8) {
        let digits = fraction.in_radix(base).to_string();
        let text = format!("{}.{digits}", whole.in_radix(base));
        let unit = IBig::from(base).pow(digits.len());
        let equivalent = (&unit - 1u8).to_string().len();
        for (rules, scale) in [(C_BC_RULES, equivalent), (GNU_RULES, digits.len())] {
            Model::ratio(&whole * &unit + &fraction, unit.clone(), scale as u32)
                .assert_is(&read(&text, base.into(), rules).unwrap());
        }
    }

    #[test]
    fn writing(a in models(), base in prop_oneof![2..=16u32, 17..300u32, 17..=Base::MAX.get()]) {
        let text = written(&a.decimal(), base, GNU_FORMAT);
        if a.mantissa.is_zero() {
            assert_eq!(text, "0");
            return Ok(());
        }
        let digits_of = |text: &str| -> Vec<u32> {
            match base {
                ..=16 => text.chars().map(|digit| digit.to_digit(base).unwrap()).collect(),
                _ => text.split_whitespace().map(|digit| digit.parse().unwrap()).collect(),
            }
        };
        let unsigned = text.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let (whole, fraction) = (digits_of(whole), digits_of(fraction));
        assert_eq!(text.starts_with('-'), a.mantissa < IBig::ZERO);
        assert_ne!(whole.first(), Some(&0));
        let unit = IBig::from(base).pow(fraction.len());
        assert!(unit >= a.unit() && &unit / base < a.unit());
        let value = whole.iter().chain(&fraction).fold(IBig::ZERO, |sum, digit| sum * base + digit);
        assert_eq!(value.unsigned_abs(), ((&a.mantissa).abs() * unit / a.unit()).unsigned_abs());
    }
}
