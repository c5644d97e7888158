//! Complex numbers.

use c_bc_number::{Complex, Error};
use dashu_int::IBig;
use proptest::prelude::*;

use crate::support::{Model, at_scale, models, number, scales, seeded, ten_to};

fn complex(text: &str) -> Complex {
    let (re, im) = text.split_once(' ').unwrap();
    Complex::new(number(re), number(im))
}

#[test]
fn each_part_has_the_scale_that_its_formula_gives() {
    for (scale, left, operator, right, expected) in [
        (0, "1.50 2", '+', "1 0.125", "2.50 2.125"),
        (0, "1.50 2", '-', "1.5 3", "0.00 -1"),
        // 2.2 - 0.2, where the exact 2.25 - 0.27 would give 1.9.
        (0, "1.5 0.3", '*', "1.5 0.9", "2.0 1.7"),
        (5, "1.5 0.3", '*', "1.5 0.9", "1.98 1.80"),
        (3, "3 -2", '/', "-1 5", "-0.500 -0.500"),
        (2, "1 0", '/', "0.15 0", "6.66 0.00"),
        (4, "1 1", '/', "0.001 0.001", "1000.0000 0.0000"),
        (4, "0.015 0", '^', "-2", "4444.4444 0.0000"),
        (0, "0.001 0.001", '^', "-2", "0 -500000"),
        (2, "0.0 1.0", '^', "-1000000000001", "0.00 -1.00"),
        (3, "1.000000000001 0", '^', "-1000000000000", "0.367 0.000"),
        (0, "1.1 0", '^', "10", "2.2 0.0"),
        (0, "3 -2", '^', "5.9", "-597 -122"),
        (0, "0 0", '^', "0", "1 0"),
        (4, "1 2", '^', "-2", "-0.1200 -0.1600"),
        (0, "0 1", '^', "9223372036854775807", "0 -1"),
        (1, "0.5 0.5", '^', "1000000000000", "0.0 0.0"),
        (2, "1 1", '^', "-1000000000000", "0.00 0.00"),
    ] {
        let (left, context) = (complex(left), at_scale(scale));
        let result = match operator {
            '+' => left.add(&complex(right), &context),
            '-' => left.sub(&complex(right), &context),
            '*' => left.mul(&complex(right), &context),
            '/' => left.div(&complex(right), &context),
            _ => left.pow(&number(right), &context),
        };
        let result = result.unwrap();
        assert_eq!(format!("{:?} {:?}", result.re(), result.im()), expected);
    }
}

#[test]
fn what_has_no_value_is_an_error() {
    let context = at_scale(5);
    assert_eq!(Complex::ONE.div(&Complex::ZERO, &context), Err(Error::DivisionByZero));
    for (base, exponent, error) in [
        ("0 0", "-1", Error::DivisionByZero),
        ("0.5 0.5", "-1000000000000", Error::TooManyDigits),
        ("1 1", "1000000001", Error::TooManyDigits),
        ("1.00001 0.001", "1000000000000000000", Error::TooManyDigits),
        ("1 1", "9223372036854775808", Error::ExponentTooLarge),
    ] {
        assert_eq!(complex(base).pow(&number(exponent), &context), Err(error));
    }
    context.interrupt().raise();
    assert_eq!(complex("2 1").pow(&1000.into(), &context), Err(Error::Interrupted));
}

fn complexes() -> impl Strategy<Value = Complex> {
    (models(), models()).prop_map(|(re, im)| Complex::new(re.decimal(), im.decimal()))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_quotient_is_the_true_value_truncated(
        parts in [models(), models(), models(), models()], scale in scales(),
    ) {
        let places = parts.iter().map(|part| part.scale).max().unwrap();
        let [a, b, c, d] = parts.each_ref().map(|it| &it.mantissa * ten_to(places - it.scale));
        let norm = &c * &c + &d * &d;
        prop_assume!(!norm.is_zero());
        let [w, x, y, z] = parts.each_ref().map(Model::decimal);
        let quotient = Complex::new(w, x).div(&Complex::new(y, z), &at_scale(scale)).unwrap();
        Model::ratio(&a * &c + &b * &d, norm.clone(), scale).assert_is(quotient.re());
        Model::ratio(b * c - a * d, norm, scale).assert_is(quotient.im());
    }

    #[test]
    fn a_negative_power_is_the_true_value_truncated(
        a in -1500..1500, b in -1500..1500, coarseness in 0..4u32, places in 0..6u32,
        count in 1..120u32, scale in 0..30u32,
    ) {
        let [a, b] = [a, b].map(|part| IBig::from(part) / ten_to(coarseness) * ten_to(coarseness));
        prop_assume!(!a.is_zero() || !b.is_zero());
        let step = |(re, im): (IBig, IBig), _| (&re * &a - &im * &b, re * &b + im * &a);
        let (re, im) = (0..count).fold((IBig::ONE, IBig::ZERO), step);
        let (norm, unit) = (&re * &re + &im * &im, ten_to(places * count));
        let [a, b] = [a, b].map(|mantissa| Model { mantissa, scale: places }.decimal());
        let power = Complex::new(a, b).pow(&(-i64::from(count)).into(), &at_scale(scale)).unwrap();
        Model::ratio(re * &unit, norm.clone(), scale).assert_is(power.re());
        Model::ratio(-im * unit, norm, scale).assert_is(power.im());
    }

    #[test]
    fn the_field_laws_hold_when_nothing_is_truncated(
        a in complexes(), b in complexes(), c in complexes(),
    ) {
        let context = &at_scale(1600);
        let add = |a: &Complex, b: &Complex| a.add(b, context).unwrap();
        let mul = |a: &Complex, b: &Complex| a.mul(b, context).unwrap();
        prop_assert_eq!(mul(&a, &b), mul(&b, &a));
        prop_assert_eq!(mul(&mul(&a, &b), &c), mul(&a, &mul(&b, &c)));
        prop_assert_eq!(mul(&a, &add(&b, &c)), add(&mul(&a, &b), &mul(&a, &c)));
        prop_assert_eq!(a.sub(&b, context), Ok(add(&a, &-&b)));
        prop_assert_eq!(a.pow(&3.into(), context), Ok(mul(&a, &mul(&a, &a))));
        if !b.is_zero() {
            prop_assert_eq!(mul(&a, &b).div(&b, context), Ok(a));
        }
    }
}
