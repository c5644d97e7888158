//! The math library.

use c_bc_bytecode::Type;
use c_bc_number::{Context, Decimal, Error, math};

use super::{Call, Row};
use crate::fault::Fault;
use crate::slot::Datum;

pub(super) const ROWS: &[Row] = &[
    ("s", &[Type::NUMBER], Type::NUMBER, |call| call.apply(math::sin)),
    ("c", &[Type::NUMBER], Type::NUMBER, |call| call.apply(math::cos)),
    ("a", &[Type::NUMBER], Type::NUMBER, |call| call.apply(math::atan)),
    ("e", &[Type::NUMBER], Type::NUMBER, |call| call.apply(math::exp)),
    ("l", &[Type::NUMBER], Type::NUMBER, logarithm),
    ("j", &[Type::NUMBER, Type::NUMBER], Type::NUMBER, bessel),
];

impl Call<'_> {
    fn apply(
        &self,
        function: fn(&Decimal, &Context) -> Result<Decimal, Error>,
    ) -> Result<Datum, Fault> {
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
    call.apply(math::ln)
}

fn bessel(call: &mut Call<'_>) -> Result<Datum, Fault> {
    Ok(Datum::Number(math::bessel(call.number(0), call.number(1), call.state.context())?))
}
