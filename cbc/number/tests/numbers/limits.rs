//! Refusals and interruption.

use std::thread;

use c_bc_number::{Decimal, Error, MAX_DIGITS, Scale, live_bytes};

use crate::support::{at_scale, number};

#[test]
fn scales_past_the_limit_are_refused() {
    assert_eq!(Scale::new(MAX_DIGITS.into()), Ok(Scale::MAX));
    assert_eq!(Scale::new(u64::from(MAX_DIGITS) + 1), Err(Error::ScaleTooLarge));
    assert_eq!(Scale::new(1 << 40), Err(Error::ScaleTooLarge));
}

#[test]
fn results_past_the_limit_are_refused_before_any_work() {
    let context = at_scale(MAX_DIGITS);
    // Any long step would notice this and fail in another way.
    context.interrupt().raise();
    for (base, exponent, error) in [
        ("2", "1000000000000", Error::TooManyDigits),
        ("10", "100000001", Error::TooManyDigits),
        ("0.5", "-1000000000000", Error::TooManyDigits),
        ("1.000001", "9223372036854775807", Error::TooManyDigits),
        ("1", "9223372036854775808", Error::ExponentTooLarge),
    ] {
        assert_eq!(number(base).pow(&number(exponent), &context), Err(error));
    }
    let (million, half) = (Decimal::from(1_000_000), number("0.5"));
    let long_zero = Decimal::ZERO.div(&million, &context).unwrap();
    assert_eq!(million.add(&long_zero, &context), Err(Error::TooManyDigits));
    assert_eq!(million.div(&half, &context), Err(Error::TooManyDigits));
    assert_eq!(million.rem(&half, &context), Err(Error::ScaleTooLarge));
    assert_eq!(million.sqrt(&context), Err(Error::TooManyDigits));
    assert!(long_zero < half && long_zero == Decimal::ZERO);
    assert_eq!(long_zero.to_i64(), Some(0));
}

#[test]
fn long_operations_obey_the_flag() {
    let context = at_scale(10_000_000);
    context.interrupt().raise();
    let (two, three) = (Decimal::from(2), Decimal::from(3));
    assert_eq!(three.pow(&10_000_000.into(), &context), Err(Error::Interrupted));
    assert_eq!(two.sqrt(&context), Err(Error::Interrupted));
    assert_eq!(two.div(&three, &context), Err(Error::Interrupted));
    assert_eq!(two.rem(&three, &context), Err(Error::Interrupted));
}

#[test]
fn a_flag_raised_by_another_thread_stops_a_power() {
    let context = at_scale(0);
    let interrupt = context.interrupt().clone();
    let raiser = thread::spawn(move || interrupt.raise());
    let power = Decimal::from(3).pow(&200_000_000.into(), &context);
    assert_eq!(power.err(), Some(Error::Interrupted));
    raiser.join().unwrap();
}

#[test]
fn steps_long_enough_to_be_watched_give_the_right_value() {
    let context = at_scale(0);
    let power = |base: i64, exponent: i64| Decimal::from(base).pow(&exponent.into(), &context);
    let (large, small) = (power(6, 1_700_001).unwrap(), power(6, 1_000).unwrap());
    let quotient = large.div(&small, &context).unwrap();
    assert!(quotient.mul(&small, &context).unwrap() == large);
    let modulus = 1_000_000_007_i64;
    let expected = (0..1_699_001).fold(1, |residue, _| residue * 6 % modulus);
    assert_eq!(quotient.rem(&modulus.into(), &context), Ok(expected.into()));
}

#[test]
fn a_short_result_does_not_keep_the_room_of_a_long_operand() {
    let (context, before) = (at_scale(0), live_bytes());
    let bytes = |count: i64| Decimal::from(255).pow(&count.into(), &context).unwrap();
    let remainder = bytes(9000).sub(&Decimal::ONE, &context).unwrap().rem(&bytes(1000), &context);
    let mut quotient = bytes(9000);
    quotient.div_assign(&bytes(8000), &context).unwrap();
    assert!((2000..2600).contains(&(live_bytes() - before)));
    assert_eq!(remainder, quotient.sub(&Decimal::ONE, &context));
}

#[test]
fn live_bytes_follow_the_digits_held() {
    let (context, before) = (at_scale(0), live_bytes());
    let mut value = Decimal::from(256).pow(&1000.into(), &context).unwrap();
    let copy = value.clone();
    assert!((1000..1200).contains(&(live_bytes() - before)));
    drop(copy);
    for _ in 0..1000 {
        value.mul_assign(&256.into(), &context).unwrap();
    }
    assert!((2000..4200).contains(&(live_bytes() - before)));
    value.set_i64(1);
    assert_eq!(live_bytes(), before);
}
