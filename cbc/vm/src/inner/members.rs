//! The instructions on the members of structures.

use c_bc_number::Decimal;

use super::core::{Core, Step, number, or_decline};
use super::elements::find;
use super::moves::assign;
use crate::instruction::{Access, Field, Move};
use crate::slot::{NumberSlot, ValueSlot};
use crate::value::Value;

impl Core<'_> {
    #[inline(always)]
    pub(super) fn member(&mut self, field: Field, operands: &Move<ValueSlot, NumberSlot>) {
        let member = self.values[operands.from].cell(field.place.into());
        assign(number(&mut self.numbers, operands.to), member.number());
    }

    #[inline(always)]
    pub(super) fn set_member(
        &mut self,
        field: Field,
        operands: &Move<NumberSlot, ValueSlot>,
    ) -> Step {
        set(&mut self.values[operands.to], field, number(&mut self.numbers, operands.from))
    }

    #[inline(always)]
    pub(super) fn load_member(&mut self, field: Field, access: &Access) -> Step {
        let index = self.integer(access.index);
        let (array, index) = find(self.heap, &self.values[access.array], index)?;
        let member = or_decline(array.values.dense.get(index))?.cell(field.place.into());
        assign(number(&mut self.numbers, access.slot), member.number());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load_member_value(&mut self, field: Field, access: &Access<ValueSlot>) -> Step {
        let index = self.integer(access.index);
        let Self { heap, values, .. } = self;
        let (array, index) = find(heap, &values[access.array], index)?;
        values[access.slot]
            .assign(or_decline(array.values.dense.get(index))?.cell(field.place.into()));
        Ok(())
    }

    /// A structure that exists has been assigned, so the array's count stands.
    #[inline(always)]
    pub(super) fn store_member(&mut self, field: Field, access: &Access) -> Step {
        let index = self.integer(access.index);
        let (array, index) = find(self.heap, &self.values[access.array], index)?;
        set(
            or_decline(array.values.dense.get_mut(index))?,
            field,
            number(&mut self.numbers, access.slot),
        )
    }
}

/// It is declined unless the structure has cells of its own.
#[inline(always)]
fn set(structure: &mut Value, field: Field, new: &Decimal) -> Step {
    let Value::Record(record) = structure else { return or_decline(None) };
    or_decline(record.own_cells().and_then(|cells| cells.get_mut(usize::from(field.place))))?
        .set_number(new);
    Ok(())
}

#[inline(never)]
pub(super) fn member_value(
    values: &mut [Value],
    field: Field,
    &Move { to, from }: &Move<ValueSlot>,
) {
    values[to] = values[from].cell(field.place.into()).clone();
}
