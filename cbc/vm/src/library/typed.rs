//! The functions of words, arrays, complex numbers and quaternions, `odigits` and `exit`.

use c_bc_bytecode::Type;
use c_bc_number::{Error, Quaternion};

use super::Parameter::{self, AnyArray, Of, Only};
use super::{Call, NUMBER, Row, numeric, row};
use crate::fault::Fault;
use crate::slot::Datum;
use crate::value::Value;

const COMPLEX: Parameter = Of(Type::COMPLEX);
const QUATERNION: Parameter = Of(Type::QUATERNION);

pub(super) const ROWS: &[Row] = &[
    row("word(x)", &[NUMBER], Type::WORD, |call| {
        call.state.to_word(&call.number(0).trunc()).map(Datum::Number)
    }),
    numeric("count(a[])", &[AnyArray], |call| {
        Ok(Datum::Number((call.state.count_of(call.value(0))? as i64).into()))
    }),
    row("quat(a, b, c, d)", &[NUMBER; 4], Type::QUATERNION, |call| {
        let parts = std::array::from_fn(|position| call.number(position).clone());
        Ok(Datum::Value(Value::of_quaternion(Quaternion::new(parts))))
    }),
    numeric("re(q)", &[Only(Type::QUATERNION)], part::<0>),
    numeric("im(q)", &[Only(Type::QUATERNION)], part::<1>),
    numeric("jm(q)", &[QUATERNION], part::<2>),
    numeric("km(q)", &[QUATERNION], part::<3>),
    row("conj(z)", &[COMPLEX], Type::COMPLEX, |call| {
        Ok(Datum::Value(Value::Complex(call.value(0).complex().conj())))
    }),
    row("conj(q)", &[QUATERNION], Type::QUATERNION, |call| {
        Ok(Datum::Value(Value::of_quaternion(call.value(0).quaternion().conj())))
    }),
    numeric("abs(z)", &[COMPLEX], |call| {
        call.give(call.value(0).complex().abs(call.state.context()))
    }),
    numeric("abs(q)", &[QUATERNION], |call| {
        call.give(call.value(0).quaternion().abs(call.state.context()))
    }),
    row("exit()", &[], Type::VOID, |_| Err(Fault::Exit)),
    row("odigits(least)", &[NUMBER], Type::VOID, odigits),
];

fn part<const N: usize>(call: &mut Call<'_>) -> Result<Datum, Fault> {
    Ok(Datum::Number(call.value(0).quaternion().parts()[N].clone()))
}

/// Whether `least` is too low for `obase` is seen at output, so the two may be set in either order.
fn odigits(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let least = call.whole(0, "least")?;
    if !(1 - i64::from(call.state.conventions.max_obase)..=0).contains(&least) {
        return Err(Error::DigitsWithoutZero.into());
    }
    call.state.settings.least_digit = least;
    Ok(Datum::Value(Value::Zero))
}
