//! Making and taking apart complex numbers.

use c_bc_number::Complex;

use super::{Call, Row};
use crate::types::Type;
use crate::vm::fault::Fault;
use crate::vm::slot::Datum;
use crate::vm::value::Value;

pub(super) const ROWS: &[Row] = &[
    ("comp", &[Type::NUMBER, Type::NUMBER], Type::COMPLEX, comp),
    ("re", &[Type::COMPLEX], Type::NUMBER, re),
    ("im", &[Type::COMPLEX], Type::NUMBER, im),
];

fn comp(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let (re, im) = (call.number(0).clone(), call.number(1).clone());
    Ok(Datum::Value(Value::Complex(Complex::new(re, im))))
}

fn re(call: &mut Call<'_>) -> Result<Datum, Fault> {
    Ok(Datum::Number(call.value(0).complex().re().clone()))
}

fn im(call: &mut Call<'_>) -> Result<Datum, Fault> {
    Ok(Datum::Number(call.value(0).complex().im().clone()))
}
