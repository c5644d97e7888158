//! The math library.

use c_bc_bytecode::Type;
use c_bc_number::math::gnu;
use c_bc_number::{Context, Decimal, Error, math};

use super::{Call, Row};
use crate::conventions::MathDigits;
use crate::fault::Fault;
use crate::slot::Datum;

pub(super) const ROWS: &[Row] = &[
    ("s", &[Type::NUMBER], Type::NUMBER, |call| call.either(math::sin, gnu::sin)),
    ("c", &[Type::NUMBER], Type::NUMBER, |call| call.either(math::cos, gnu::cos)),
    ("a", &[Type::NUMBER], Type::NUMBER, |call| call.either(math::atan, gnu::atan)),
    ("e", &[Type::NUMBER], Type::NUMBER, |call| call.either(math::exp, gnu::exp)),
    ("l", &[Type::NUMBER], Type::NUMBER, logarithm),
    ("j", &[Type::NUMBER, Type::NUMBER], Type::NUMBER, bessel),
];

type Function = fn(&Decimal, &Context) -> Result<Decimal, Error>;

impl Call<'_> {
    fn has_gnu_digits(&self) -> bool {
        self.state.conventions.math_digits == MathDigits::Gnu
    }

    fn either(&self, exact: Function, gnu: Function) -> Result<Datum, Fault> {
        self.apply(if self.has_gnu_digits() { gnu } else { exact })
    }

    fn apply(&self, function: Function) -> Result<Datum, Fault> {
        Ok(Datum::Number(function(self.number(0), self.state.context())?))
    }
}

fn logarithm(call: &mut Call<'_>) -> Result<Datum, Fault> {
    if call.state.conventions.logarithm_is_total && *call.number(0) <= Decimal::ZERO {
        return call.apply(|_, context| {
            let power = Decimal::from(10).pow(&i64::from(context.scale().get()).into(), context)?;
            Decimal::ONE.sub(&power, context)?.div(&Decimal::ONE, context)
        });
    }
    call.either(math::ln, gnu::ln)
}

fn bessel(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let function = if call.has_gnu_digits() { gnu::bessel } else { math::bessel };
    Ok(Datum::Number(function(call.number(0), call.number(1), call.state.context())?))
}
