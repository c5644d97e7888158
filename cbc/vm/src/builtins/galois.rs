//! Choosing the finite field, and converting between its elements and arrays of coefficients.

use c_bc_bytecode::Type;
use c_bc_number::{Decimal, Field, FieldError, Galois};

use super::{Call, Row, integer};
use crate::fault::Fault;
use crate::slot::Datum;
use crate::value::Value;

pub(super) const ROWS: &[Row] = &[
    ("field", &[Type::NUMBER, Type::NUMBER, Type::NUMBER_ARRAY], Type::NUMBER, field),
    ("gal_p", &[], Type::NUMBER, |call| integer(call.field().base())),
    ("gal_m", &[], Type::NUMBER, |call| integer(call.field().degree() as i64)),
    ("gal_gx", &[Type::NUMBER_ARRAY], Type::NUMBER, |call| call.spell(call.field().residue(), 0)),
    ("gal_set", &[Type::NUMBER, Type::NUMBER_ARRAY], Type::GALOIS, gal_set),
    ("gal_get", &[Type::GALOIS, Type::NUMBER_ARRAY], Type::NUMBER, gal_get),
];

impl Call<'_> {
    fn field(&self) -> &Field {
        &self.state.field
    }

    /// The elements of an array argument, by subscript.
    fn elements(&mut self, position: usize) -> Result<impl Fn(usize) -> Decimal + use<>, Fault> {
        if let &Value::Array(array) = self.value(position)
            && self.state.heap.get(array).is_some_and(|it| it.rule.is_some())
        {
            return Err(Fault::Uncomputed);
        }
        let list = self.state.listed(&self.value(position).clone())?;
        Ok(move |index| list.get(index).number().clone())
    }

    /// Stores the coefficients of `element` in an array argument, and gives their count.
    fn spell(&mut self, element: Galois, position: usize) -> Result<Datum, Fault> {
        for (index, coefficient) in (0..).zip(self.field().coefficients(&element)) {
            let place = self.state.element_of(self.value(position), Some(index))?;
            self.state.put(&place, Datum::Number(i64::from(coefficient).into()))?;
        }
        integer(self.field().degree() as i64)
    }
}

fn field(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let elements = call.elements(2)?;
    let made = Field::new(call.number(0), call.number(1), elements);
    integer(match made {
        Ok(field) => {
            call.state.set_field(field);
            0
        }
        Err(FieldError::NotPrime) => 3,
        Err(FieldError::BaseTooLarge) => 4,
        Err(FieldError::Reducible) => 5,
        Err(FieldError::OrderTooLarge) => 7,
        Err(FieldError::DegreeTooSmall) => 8,
    })
}

fn gal_set(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let degree = call.number(0).trunc();
    let powers = (0..).take_while(|&power| Decimal::from(power as i64) <= degree);
    let elements = call.elements(1)?;
    Ok(Datum::Value(Value::Galois(call.field().element(powers.map(elements)))))
}

fn gal_get(call: &mut Call<'_>) -> Result<Datum, Fault> {
    call.spell(*call.value(0).galois(), 1)
}
