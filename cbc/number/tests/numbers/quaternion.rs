//! Quaternions, against exact arithmetic on integers.

use c_bc_number::{Complex, Decimal, Error, Quaternion};
use dashu_int::IBig;
use proptest::prelude::*;

use crate::support::{Model, at_scale, number, seeded, ten_to};

type Exact = [IBig; 4];

fn times([a, b, c, d]: &Exact, [e, f, g, h]: &Exact) -> Exact {
    [
        a * e - b * f - c * g - d * h,
        a * f + b * e + c * h - d * g,
        a * g - b * h + c * e + d * f,
        a * h + b * g - c * f + d * e,
    ]
}

fn conjugate_and_norm([a, b, c, d]: &Exact) -> (Exact, IBig) {
    ([a.clone(), -b, -c, -d], a * a + b * b + c * c + d * d)
}

fn quaternion(mantissas: &Exact, scale: u32) -> Quaternion {
    Quaternion::new(mantissas.clone().map(|mantissa| Model { mantissa, scale }.decimal()))
}

fn exacts() -> impl Strategy<Value = Exact> {
    let part = prop_oneof![Just(0), -3..4i64, -2000..2000i64, any::<i64>()].prop_map(IBig::from);
    prop::array::uniform4(part).prop_filter("zero", |parts| parts.iter().any(|x| !x.is_zero()))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn products_and_quotients(p in exacts(), q in exacts(), places in 0..9u32, scale in 0..40u32) {
        let (left, right) = (quaternion(&p, places), quaternion(&q, places));
        let product = left.mul(&right, &at_scale(2 * places)).unwrap();
        assert_eq!(product, quaternion(&times(&p, &q), 2 * places));
        let (conjugate, norm) = conjugate_and_norm(&q);
        let quotient = left.div(&right, &at_scale(scale)).unwrap();
        for (above, part) in times(&p, &conjugate).into_iter().zip(quotient.parts()) {
            Model::ratio(above, norm.clone(), scale).assert_is(part);
        }
    }

    #[test]
    fn negative_powers_are_true(q in exacts(), places in 0..9u32, n in 1..30u32, scale in 0..40u32) {
        let exact = (1..n).fold(q.clone(), |power, _| times(&power, &q));
        let (conjugate, norm) = conjugate_and_norm(&exact);
        let power = quaternion(&q, places).pow(&(-i64::from(n)).into(), &at_scale(scale)).unwrap();
        for (above, part) in conjugate.into_iter().zip(power.parts()) {
            Model::ratio(above * ten_to(places * n), norm.clone(), scale).assert_is(part);
        }
    }
}

#[test]
fn zero_has_no_inverse() {
    let (one, context) = (Quaternion::from(Decimal::ONE), at_scale(5));
    assert_eq!(one.div(&Quaternion::ZERO, &context), Err(Error::DivisionByZero));
    assert_eq!(Quaternion::ZERO.pow(&(-2).into(), &context), Err(Error::DivisionByZero));
}

#[test]
fn a_modulus_is_the_root_of_exact_squares() {
    let z = Complex::new(number("1.5"), number("-2"));
    assert_eq!(format!("{:?}", z.abs(&at_scale(0)).unwrap()), "2.5");
    let q = Quaternion::new(["1", "1", "-1", "2"].map(number));
    assert_eq!(format!("{:?}", q.abs(&at_scale(5)).unwrap()), "2.64575");
}
