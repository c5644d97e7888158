//! A lowered function or command, and its constants.

use c_bc_bytecode::Text;
use c_bc_number::{Base, Context, Decimal, Error, Field, LiteralRules};

use crate::instruction::{Address, TableId};
use crate::slot::{Banks, NumberSlot, Slot, ValueSlot};
use crate::switch::Tables;
use crate::value::Value;

/// The slots of a routine's constants, with their digits.
#[derive(Default)]
pub(crate) struct Constants {
    pub numbers: Vec<(NumberSlot, Text)>,
    pub galois: Vec<(ValueSlot, Text)>,
    /// Those that never change.
    pub fixed: Vec<Slot>,
    pub tables: Vec<TableId>,
}

/// The constants of a routine stand in their slots, read in one base and one field. When it runs
/// under another they are all replaced, so no instruction ever checks.
#[derive(Default)]
pub(crate) struct Routine {
    /// Where it begins if its parameters have been bound, and where if its arguments are in the
    /// first temporaries.
    pub(crate) entry: Address,
    pub(crate) open_entry: Address,
    /// The base that the slots now reflect.
    pub(crate) base: Option<Base>,
    /// How many instructions it has.
    pub(crate) length: usize,
    constants: Constants,
    /// The values in each base that has been left.
    earlier: Vec<(Base, Box<[Decimal]>)>,
}

impl Routine {
    pub fn new(open_entry: Address, entry: Address, end: Address, constants: Constants) -> Self {
        Self {
            entry,
            open_entry,
            length: end.index() - open_entry.index(),
            constants,
            ..Self::default()
        }
    }

    /// Puts the constants in their slots as `base` reads them.
    pub(crate) fn read_constants(
        &mut self,
        base: Base,
        rules: LiteralRules,
        context: &Context,
        numbers: &mut [Decimal],
        tables: &mut Tables,
    ) -> Result<(), Error> {
        if self.base == Some(base) {
            return Ok(());
        }
        if let Some(old) = self.base.take()
            && self.earlier.iter().all(|(known, _)| *known != old)
        {
            let values = self.constants.numbers.iter().map(|&(slot, _)| numbers[slot].clone());
            self.earlier.push((old, values.collect()));
        }
        let known = self.earlier.iter().find(|(known, _)| *known == base);
        for (position, (slot, digits)) in self.constants.numbers.iter().enumerate() {
            numbers[*slot] = match known {
                Some((_, values)) => values[position].clone(),
                None => Decimal::parse_constant(digits.as_bytes(), base, rules, context)?,
            };
        }
        self.constants.tables.iter().for_each(|id| tables.all[id.index()].refresh(numbers));
        self.base = Some(base);
        Ok(())
    }

    /// Puts the Galois constants in their slots as elements of `field`.
    pub(crate) fn read_galois_constants(&self, field: &Field, values: &mut [Value]) {
        for (slot, digits) in &self.constants.galois {
            // Lowering has refused any that is malformed.
            values[*slot] = Value::Galois(field.parse(digits.as_bytes()).unwrap_or_default());
        }
    }

    pub(crate) fn discard(self, banks: &mut Banks, tables: &mut Tables) {
        let Constants { numbers, galois, fixed, tables: own } = self.constants;
        let numbers = numbers.into_iter().map(|(slot, _)| Slot::Number(slot));
        for slot in
            numbers.chain(galois.into_iter().map(|(slot, _)| Slot::Value(slot))).chain(fixed)
        {
            match slot {
                Slot::Number(slot) => banks.remove_constant(slot),
                Slot::Value(slot) => banks.remove_value_constant(slot),
            }
        }
        own.into_iter().for_each(|id| tables.remove(id));
    }
}
