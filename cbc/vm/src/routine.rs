//! A lowered function or command, and its constants.

use std::collections::BTreeSet;
use std::rc::Rc;

use c_bc_bytecode::{Definition, Text, VariableId};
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

/// A place in the byte code at which a thread may come to wait.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    /// A call or a pause, by the position of its operator.
    Operator(usize),
    /// The computing of an element, likewise, and by how many that operator has had before.
    Computation(usize, usize),
    /// The visit that ends this string.
    Visit(u32),
}

/// What it takes to move the threads that wait in a routine to another lowering of its byte code.
#[derive(Default)]
pub(crate) struct Layout {
    pub definition: Option<Rc<Definition>>,
    /// In ascending order of address.
    pub sites: Vec<(Address, Site)>,
    /// The variables that it takes not to be watched.
    pub plain: BTreeSet<VariableId>,
    /// Three instructions that report an error, for a thread whose site is gone.
    pub lost: Address,
}

impl Layout {
    pub fn site(&self, at: Address) -> Option<Site> {
        let found = self.sites.binary_search_by_key(&at.0, |(address, _)| address.0);
        found.ok().map(|position| self.sites[position].1)
    }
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
    /// The most that its blocks and operands put on a stack of the dump.
    pub(crate) transient: usize,
    /// There is one if the program has threads.
    pub(crate) layout: Option<Box<Layout>>,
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
