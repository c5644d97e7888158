//! The functions whose results do not depend on `scale`.

use c_bc_number::{Decimal, integer};

use super::{Call, NUMBER, Row, numeric};
use crate::fault::Fault;
use crate::slot::Datum;

pub(super) const ROWS: &[Row] = &[
    numeric("abs(x)", &[NUMBER], |call| call.give(Ok(call.number(0).abs()))),
    numeric("min(x, ...)", &[NUMBER], |call| best(call, Decimal::lt)).gathering(NUMBER),
    numeric("max(x, ...)", &[NUMBER], |call| best(call, Decimal::gt)).gathering(NUMBER),
    numeric("floor(x)", &[NUMBER], |call| call.unary(Decimal::floor)),
    numeric("ceil(x)", &[NUMBER], |call| call.unary(Decimal::ceil)),
    numeric("trunc(x)", &[NUMBER], |call| call.give(Ok(call.number(0).trunc()))),
    numeric("round(x, places)", &[NUMBER; 2], |call| {
        call.give(call.number(0).round(call.whole(1, "places")?, call.state.context()))
    }),
    numeric("round(x)", &[NUMBER], |call| call.unary(|x, context| x.round(0, context))),
    numeric("gcd(a, b)", &[NUMBER; 2], |call| call.binary(integer::gcd)),
    numeric("lcm(a, b)", &[NUMBER; 2], |call| call.binary(integer::lcm)),
    numeric("fact(n)", &[NUMBER], |call| call.unary(integer::factorial)),
    numeric("binom(n, k)", &[NUMBER; 2], |call| call.binary(integer::binomial)),
    numeric("modexp(b, e, m)", &[NUMBER; 3], |call| {
        let [base, exponent, modulus] = [0, 1, 2].map(|position| call.number(position));
        call.give(integer::modexp(base, exponent, modulus, call.state.context()))
    }),
    numeric("band(a, b)", &[NUMBER; 2], |call| call.binary(integer::and)),
    numeric("bor(a, b)", &[NUMBER; 2], |call| call.binary(integer::or)),
    numeric("bxor(a, b)", &[NUMBER; 2], |call| call.binary(integer::xor)),
];

/// The first argument that no other beats.
fn best(call: &Call<'_>, beats: fn(&Decimal, &Decimal) -> bool) -> Result<Datum, Fault> {
    let others = (1..call.arguments.len()).map(|position| call.number(position));
    let best = others.fold(call.number(0), |best, it| if beats(it, best) { it } else { best });
    Ok(Datum::Number(best.clone()))
}
