//! Where operands live.
//!
//! There are two banks, one of numbers and one of all other values. Every variable, constant and
//! temporary has a fixed slot in one, so an instruction names its operands and no frame pointer
//! exists. What a call would overwrite goes to the dump.

use std::ops::{Index, IndexMut};

use c_bc_bytecode::{Type, VariableId};
use c_bc_number::{Decimal, Galois};

use crate::value::Value;

/// A place in the bank of numbers, as an offset in bytes so that the inner loop need not scale it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NumberSlot(u32);

impl NumberSlot {
    pub const ZERO: Self = Self::at(0);
    pub const ONE: Self = Self::at(1);
    /// Where a function leaves its result. The slots below hold the digits `0` to `Z`.
    pub const RESULT: Self = Self::at(Self::DIGITS);
    const DIGITS: u32 = 36;
    const SIZE: u32 = size_of::<Decimal>() as u32;

    const fn at(index: u32) -> Self {
        Self(index.strict_mul(Self::SIZE))
    }

    #[inline(always)]
    pub(crate) fn offset(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        (self.0 / Self::SIZE) as usize
    }

    /// The slot that always holds `number`, if there is one.
    pub fn of_small(number: u32) -> Option<Self> {
        (number < Self::DIGITS).then(|| Self::at(number))
    }

    /// The slot of a constant of one digit, which means the same in every base.
    pub fn of_digit(text: &str) -> Option<Self> {
        let &[digit] = text.as_bytes() else { return None };
        char::from(digit).to_digit(Self::DIGITS).map(Self::at)
    }
}

/// A place in the bank of values other than numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ValueSlot(u32);

impl ValueSlot {
    pub const ZERO: Self = Self(0);
    pub const GALOIS_ONE: Self = Self(1);
    /// Where a function leaves its result.
    pub const RESULT: Self = Self(2);
    /// Where a function with captures finds itself, as it is called.
    pub const CALLEE: Self = Self(3);

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place in either bank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Number(NumberSlot),
    Value(ValueSlot),
}

/// A slot in each bank, for something whose type varies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Home {
    pub number: NumberSlot,
    pub value: ValueSlot,
}

impl Home {
    pub const ZERO: Self = Self { number: NumberSlot::ZERO, value: ValueSlot::ZERO };
    pub const RESULT: Self = Self { number: NumberSlot::RESULT, value: ValueSlot::RESULT };

    pub fn holds(self, slot: Slot) -> bool {
        slot == Slot::Number(self.number) || slot == Slot::Value(self.value)
    }
}

/// What a slot of either bank holds.
#[derive(Clone)]
pub(crate) enum Datum {
    Number(Decimal),
    Value(Value),
}

impl Datum {
    /// The same, as the cell of a record holds it.
    pub fn into_cell(self) -> Value {
        match self {
            Self::Number(number) => Value::Number(number),
            Self::Value(value) => value,
        }
    }

    /// What a cell of the type `ty` holds.
    pub fn of_cell(cell: &Value, ty: Type) -> Self {
        if ty.is_number() { Self::Number(cell.number().clone()) } else { Self::Value(cell.clone()) }
    }
}

/// The two banks, and which slot is whose.
pub(crate) struct Banks {
    pub(crate) numbers: Box<[Decimal]>,
    pub(crate) values: Box<[Value]>,
    number_count: u32,
    value_count: u32,
    variables: Vec<Home>,
    /// One for each depth of the byte code's stack.
    pub(crate) temporaries: Vec<Home>,
    spare_constants: Vec<NumberSlot>,
    spare_value_constants: Vec<ValueSlot>,
}

impl Banks {
    /// How many temporaries are emptied after each command. Few expressions use more.
    const SWEPT: usize = 16;

    pub(crate) fn new() -> Self {
        let number_count = NumberSlot::DIGITS + 1;
        Self {
            numbers: (0..i64::from(number_count)).map(Decimal::from).collect(),
            values: Box::new([Value::Zero, Value::Galois(Galois::ONE), Value::Zero, Value::Zero]),
            number_count,
            value_count: ValueSlot::CALLEE.0 + 1,
            variables: Vec::new(),
            temporaries: Vec::new(),
            spare_constants: Vec::new(),
            spare_value_constants: Vec::new(),
        }
    }

    fn add_number(&mut self) -> NumberSlot {
        NumberSlot::at(add(&mut self.numbers, &mut self.number_count))
    }

    fn add_value(&mut self) -> ValueSlot {
        ValueSlot(add(&mut self.values, &mut self.value_count))
    }

    fn add_home(&mut self) -> Home {
        Home { number: self.add_number(), value: self.add_value() }
    }

    /// Houses the first variable that has no home, if there is one among the first `count`.
    pub(crate) fn admit(&mut self, count: usize) -> Option<(VariableId, Home)> {
        let variable = VariableId(self.variables.len() as u32);
        (variable.index() < count).then(|| {
            let home = self.add_home();
            self.variables.push(home);
            (variable, home)
        })
    }

    pub fn home(&self, variable: VariableId) -> Home {
        self.variables[variable.index()]
    }

    pub fn temporary(&mut self, depth: usize) -> Home {
        while self.temporaries.len() <= depth {
            let home = self.add_home();
            self.temporaries.push(home);
        }
        self.temporaries[depth]
    }

    /// Exchanges what `home` holds with `contents`.
    #[inline]
    pub(crate) fn exchange(&mut self, home: Home, (number, value): &mut (Decimal, Value)) {
        std::mem::swap(&mut self.numbers[home.number], number);
        std::mem::swap(&mut self.values[home.value], value);
    }

    pub fn add_constant(&mut self) -> NumberSlot {
        self.spare_constants.pop().unwrap_or_else(|| self.add_number())
    }

    pub(crate) fn remove_constant(&mut self, slot: NumberSlot) {
        self.numbers[slot] = Decimal::ZERO;
        self.spare_constants.push(slot);
    }

    pub fn add_value_constant(&mut self) -> ValueSlot {
        self.spare_value_constants.pop().unwrap_or_else(|| self.add_value())
    }

    pub(crate) fn remove_value_constant(&mut self, slot: ValueSlot) {
        self.values[slot] = Value::Zero;
        self.spare_value_constants.push(slot);
    }

    /// Lets go of intermediate results, which may be large.
    pub(crate) fn sweep(&mut self) {
        for home in self.temporaries.iter().take(Self::SWEPT).chain([&Home::RESULT]) {
            self.numbers[home.number] = Decimal::ZERO;
            self.values[home.value] = Value::Zero;
        }
        self.values[ValueSlot::CALLEE] = Value::Zero;
    }

    pub(crate) fn get(&self, slot: Slot) -> Datum {
        match slot {
            Slot::Number(slot) => Datum::Number(self.numbers[slot].clone()),
            Slot::Value(slot) => Datum::Value(self.values[slot].clone()),
        }
    }

    /// Puts `datum` in the slot of `home` that suits it.
    pub(crate) fn put(&mut self, home: Home, datum: Datum) {
        match datum {
            Datum::Number(number) => self.numbers[home.number] = number,
            Datum::Value(value) => self.values[home.value] = value,
        }
    }
}

/// Takes the next slot of `bank`, of which `count` are in use.
fn add<T: Default>(bank: &mut Box<[T]>, count: &mut u32) -> u32 {
    if *count as usize == bank.len() {
        let mut larger = std::mem::take(bank).into_vec();
        larger.resize_with(2 * larger.len(), T::default);
        *bank = larger.into();
    }
    *count += 1;
    *count - 1
}

macro_rules! index_by {
    ($slot:ty, $item:ty) => {
        impl From<$slot> for usize {
            #[inline(always)]
            fn from(slot: $slot) -> Self {
                slot.index()
            }
        }

        impl Index<$slot> for [$item] {
            type Output = $item;

            #[inline(always)]
            fn index(&self, slot: $slot) -> &$item {
                &self[slot.index()]
            }
        }

        impl IndexMut<$slot> for [$item] {
            #[inline(always)]
            fn index_mut(&mut self, slot: $slot) -> &mut $item {
                &mut self[slot.index()]
            }
        }
    };
}

index_by!(NumberSlot, Decimal);
index_by!(ValueSlot, Value);

/// One number to change and another to read, unless they are the same.
#[inline(always)]
pub(crate) fn pair(
    numbers: &mut [Decimal],
    target: NumberSlot,
    source: NumberSlot,
) -> Option<[&mut Decimal; 2]> {
    numbers.get_disjoint_mut([target.index(), source.index()]).ok()
}
