//! Each operation is the exact rational result, truncated to the scale that bc's rules name.

use c_bc_number::{Context, Decimal, Error, RootScale};
use dashu_int::ops::{Abs, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use proptest::prelude::*;

use crate::support::{Model, at_scale, models, number, scales, seeded, ten_to};

type InPlace = fn(&mut Decimal, &Decimal, &Context) -> Result<(), Error>;

/// Checks an update both of digits that are its own and of digits that a copy shares.
fn assert_in_place(expected: &Model, update: InPlace, a: &Model, b: &Model, context: &Context) {
    let (mut alone, original) = (a.decimal(), a.decimal());
    let mut shared = original.clone();
    for target in [&mut alone, &mut shared] {
        update(target, &b.decimal(), context).unwrap();
        expected.assert_is(target);
    }
    a.assert_is(&original);
}

fn power(base: &Model, exponent: i64, scale: u32) -> Model {
    let count = exponent.unsigned_abs() as usize;
    let (above, below) = (base.mantissa.pow(count), base.unit().pow(count));
    if exponent < 0 {
        Model::ratio(below, above, scale)
    } else {
        let scale = (base.scale * count as u32).min(scale.max(base.scale));
        Model::ratio(above, below, scale)
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn sums_and_order(a in models(), mut b in models(), same_scale: bool) {
        if same_scale {
            b.scale = a.scale;
        }
        let (x, y, context) = (a.decimal(), b.decimal(), at_scale(0));
        let (left, right) = (&a.mantissa * b.unit(), &b.mantissa * a.unit());
        let over_both = |top| Model::ratio(top, a.unit() * b.unit(), a.scale.max(b.scale));
        let (sum, difference) = (over_both(&left + &right), over_both(&left - &right));
        sum.assert_is(&x.add(&y, &context).unwrap());
        difference.assert_is(&x.sub(&y, &context).unwrap());
        assert_in_place(&sum, Decimal::add_assign, &a, &b, &context);
        assert_in_place(&difference, Decimal::sub_assign, &a, &b, &context);
        assert_eq!(x.cmp(&y), left.cmp(&right));
    }

    #[test]
    fn order_of_neighbours_at_different_scales(a in models(), extra in scales(), step in -1..=1i32) {
        let b = Model { mantissa: &a.mantissa * ten_to(extra) + step, scale: a.scale + extra };
        assert_eq!(b.decimal().cmp(&a.decimal()), step.cmp(&0));
    }

    #[test]
    fn products(a in models(), b in models(), scale in scales()) {
        let context = at_scale(scale);
        let kept = (a.scale + b.scale).min(scale.max(a.scale).max(b.scale));
        let product = Model::ratio(&a.mantissa * &b.mantissa, a.unit() * b.unit(), kept);
        product.assert_is(&a.decimal().mul(&b.decimal(), &context).unwrap());
        assert_in_place(&product, Decimal::mul_assign, &a, &b, &context);
        let x = a.decimal();
        power(&a, 2, scale).assert_is(&x.mul(&x, &context).unwrap());
    }

    /// An estimated quotient is most easily wrong next to a multiple of the power of ten.
    #[test]
    fn products_next_to_a_boundary(
        bytes: [u8; 24],
        bits in 1..=192usize,
        places in 1..90u32,
        step in -1..=1i32,
    ) {
        let mantissa = IBig::from(UBig::from_le_bytes(&bytes) >> (192 - bits));
        let a = Model { mantissa, scale: places };
        for distance in [IBig::ONE, a.unit() / (&a.mantissa + 1)] {
            let b = Model { mantissa: a.unit() + step * distance, scale: places };
            let product = Model::ratio(&a.mantissa * &b.mantissa, a.unit() * b.unit(), places);
            product.assert_is(&a.decimal().mul(&b.decimal(), &at_scale(0)).unwrap());
        }
    }

    #[test]
    fn a_triple_replaces_any_value(old in models(), a in models(), cancels: bool) {
        let Some(triple) = a.decimal().triple() else { return Ok(()) };
        let (new, expected) = match triple.checked_sub(triple).filter(|_| cancels) {
            Some(zero) => (zero, Model { mantissa: IBig::ZERO, ..a }),
            None => (triple, a),
        };
        let (mut alone, original) = (old.decimal(), old.decimal());
        for target in [&mut alone, &mut original.clone()] {
            target.set_triple(new);
            expected.assert_is(target);
        }
        old.assert_is(&original);
    }

    #[test]
    fn quotients_and_remainders(a in models(), b in models(), scale in scales()) {
        let (mut x, y, context) = (a.decimal(), b.decimal(), at_scale(scale));
        if y.is_zero() {
            assert_eq!(x.div(&y, &context), Err(Error::DivisionByZero));
            assert_eq!(x.rem(&y, &context), Err(Error::DivisionByZero));
            assert_eq!(x.div_assign(&y, &context), Err(Error::DivisionByZero));
            a.assert_is(&x);
            return Ok(());
        }
        let quotient = Model::ratio(&a.mantissa * b.unit(), &b.mantissa * a.unit(), scale);
        quotient.assert_is(&x.div(&y, &context).unwrap());
        assert_in_place(&quotient, Decimal::div_assign, &a, &b, &context);
        let unit = b.unit() * quotient.unit();
        let left_over = &a.mantissa * &unit - &b.mantissa * &quotient.mantissa * a.unit();
        let remainder = Model::ratio(left_over, unit * a.unit(), a.scale.max(scale + b.scale));
        remainder.assert_is(&x.rem(&y, &context).unwrap());
    }

    #[test]
    fn roots(a in models(), scale in scales(), near_square in prop::option::of(-1..=1)) {
        let mantissa = match near_square {
            Some(step) => (a.mantissa.pow(2) + IBig::from(step)).abs(),
            None => a.mantissa.abs(),
        };
        let a = Model { mantissa, ..a };
        let kept = scale.max(a.scale);
        let radicand = (&a.mantissa * ten_to(2 * kept - a.scale)).unsigned_abs();
        let root = Model { mantissa: radicand.sqrt().into(), scale: kept };
        root.assert_is(&a.decimal().sqrt(&at_scale(scale)).unwrap());
    }

    #[test]
    fn properties_of_one_number(a in models()) {
        let x = a.decimal();
        a.assert_is(&x);
        Model { mantissa: -&a.mantissa, ..a }.assert_is(&-&x);
        let whole = Model::ratio(a.mantissa.clone(), a.unit(), 0);
        whole.assert_is(&x.trunc());
        assert_eq!(x.to_i64(), i64::try_from(&whole.mantissa).ok());
        let digits = whole.text().trim_start_matches(['-', '0']).len();
        assert_eq!(x.length(), digits as u64 + u64::from(a.scale));
    }

    #[test]
    fn small_powers(a in models(), exponent in -6..12i64, scale in scales()) {
        let actual = a.decimal().pow(&exponent.into(), &at_scale(scale));
        if a.mantissa.is_zero() && exponent < 0 {
            assert_eq!(actual, Err(Error::DivisionByZero));
        } else {
            power(&a, exponent, scale).assert_is(&actual.unwrap());
        }
    }

    #[test]
    fn long_powers_of_numbers_near_one(
        offset in -99..99i32,
        places in 2..12u32,
        zeros in 0..8u32,
        exponent in -900..900i64,
        scale in scales(),
    ) {
        let mantissa = (ten_to(places) + offset) * ten_to(zeros);
        let a = Model { mantissa, scale: places + zeros };
        let actual = a.decimal().pow(&exponent.into(), &at_scale(scale)).unwrap();
        power(&a, exponent, scale).assert_is(&actual);
    }
}

#[test]
fn powers_too_long_to_write_out_in_full() {
    // The inexact values are from PARI/GP.
    for (base, exponent, scale, expected) in [
        ("1.000000000001", "1000000000000", 20, "2.71828182845768609444"),
        ("1.000000000001", "-1000000000000", 20, "0.36787944117162626131"),
        ("1.000", "1000000000000", 5, "1.00000"),
        ("-1.0", "-1000000000001", 2, "-1.00"),
        ("-1", "9223372036854775807", 0, "-1"),
        ("0.5", "1000000000000", 3, "0.000"),
        ("2", "-1000000000000", 3, "0.000"),
        ("0.0", "1000000000000", 3, "0.000"),
        ("1.1", "10.9", 0, "2.5"),
    ] {
        let power = number(base).pow(&number(exponent), &at_scale(scale));
        assert_eq!(format!("{:?}", power.unwrap()), expected, "{base}^{exponent}");
    }
}

#[test]
fn roots_of_zero_one_and_negative_numbers() {
    let root = |text, rule| number(text).sqrt_with(rule, &at_scale(3));
    for (text, uniform, bare) in
        [("0.0", "0.000", "0"), ("1.00", "1.000", "1"), ("4", "2.000", "2.000")]
    {
        assert_eq!(format!("{:?}", root(text, RootScale::Uniform).unwrap()), uniform);
        assert_eq!(format!("{:?}", root(text, RootScale::BareZeroAndOne).unwrap()), bare);
    }
    assert_eq!(root("-0.001", RootScale::Uniform), Err(Error::NegativeRoot));
}
