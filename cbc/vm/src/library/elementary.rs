//! The functions that give the true value, truncated to `scale`.

use c_bc_number::math;

use super::{NUMBER, Row, numeric};

pub(super) const ROWS: &[Row] = &[
    numeric("pi()", &[], |call| call.give(math::pi(call.state.context()))),
    numeric("pow(x, y)", &[NUMBER; 2], |call| call.binary(math::pow)),
    numeric("atan2(y, x)", &[NUMBER; 2], |call| call.binary(math::atan2)),
    numeric("exp(x)", &[NUMBER], |call| call.unary(math::exp)),
    numeric("ln(x)", &[NUMBER], |call| call.unary(math::ln)),
    numeric("log2(x)", &[NUMBER], |call| call.unary(math::log2)),
    numeric("log10(x)", &[NUMBER], |call| call.unary(math::log10)),
    numeric("sin(x)", &[NUMBER], |call| call.unary(math::sin)),
    numeric("cos(x)", &[NUMBER], |call| call.unary(math::cos)),
    numeric("tan(x)", &[NUMBER], |call| call.unary(math::tan)),
    numeric("asin(x)", &[NUMBER], |call| call.unary(math::asin)),
    numeric("acos(x)", &[NUMBER], |call| call.unary(math::acos)),
    numeric("atan(x)", &[NUMBER], |call| call.unary(math::atan)),
    numeric("sinh(x)", &[NUMBER], |call| call.unary(math::sinh)),
    numeric("cosh(x)", &[NUMBER], |call| call.unary(math::cosh)),
    numeric("tanh(x)", &[NUMBER], |call| call.unary(math::tanh)),
];
