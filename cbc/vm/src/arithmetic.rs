//! The inner loop's arithmetic on everything but small integers.

use c_bc_number::{Context, Decimal, Error, Field, Triple, live_bytes};

use crate::code::Code;
use crate::conventions::Conventions;
use crate::instruction::{Binary, Function, Move, Operation};
use crate::slot::{self, ValueSlot};
use crate::switch::Table;
use crate::value::Value;

/// Why the inner loop stopped at an instruction.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// It has not been carried out.
    Declined,
    /// It is done, but numbers may now hold too much memory.
    Crowded,
    Failed(Error),
    WordOverflow,
}

pub(crate) struct Arithmetic<'a> {
    pub context: &'a mut Context,
    pub code: &'a Code,
    pub tables: &'a [Table],
    pub field: &'a Field,
    pub conventions: &'a Conventions,
    /// How many bytes numbers may hold before memory must be counted.
    pub allowance: usize,
}

/// Defines an operation, which works in place when its result replaces its left operand.
macro_rules! operation {
    ($name:ident, $pure:ident $(, $in_place:ident)?) => {
        #[inline(never)]
        pub fn $name(&self, numbers: &mut [Decimal], binary: &Binary) -> Result<(), Stop> {
            let Binary { to, left, right } = *binary;
            $(if to == left
                && !numbers[to].is_inline()
                && let Some([target, source]) = slot::pair(numbers, to, right)
            {
                target.$in_place(source, self.context).map_err(Stop::Failed)?;
                return self.count(target);
            })?
            let result = numbers[left].$pure(&numbers[right], self.context);
            numbers[to] = result.map_err(Stop::Failed)?;
            self.count(&numbers[to])
        }
    };
}

/// Defines an operation that tries three words before it turns to `$long`.
macro_rules! triple_operation {
    ($name:ident, $long:ident, $quick:expr) => {
        #[inline(never)]
        pub fn $name(&self, numbers: &mut [Decimal], binary: &Binary) -> Result<(), Stop> {
            if let Some(left) = numbers[binary.left].triple()
                && let Some(right) = numbers[binary.right].triple()
                && let Some(result) = $quick(left, right, self.context.scale())
            {
                let target = &mut numbers[binary.to];
                target.set_triple(result);
                return self.count(target);
            }
            self.$long(numbers, binary)
        }
    };
}

impl Arithmetic<'_> {
    triple_operation!(add, add_long, |left, right, _| Triple::checked_add(left, right));
    triple_operation!(subtract, subtract_long, |left, right, _| Triple::checked_sub(left, right));
    triple_operation!(multiply, multiply_long, Triple::checked_mul);

    operation!(add_long, add, add_assign);
    operation!(subtract_long, sub, sub_assign);
    operation!(multiply_long, mul, mul_assign);
    operation!(divide, div, div_assign);
    operation!(remainder, rem);
    operation!(power, pow);

    #[inline(never)]
    pub fn apply(
        &self,
        function: Function,
        numbers: &mut [Decimal],
        Move { to, from }: Move,
    ) -> Result<(), Stop> {
        let argument = &numbers[from];
        let count = match function {
            Function::Scale => argument.scale().get().into(),
            Function::Length => argument.length().max(self.conventions.least_length),
            Function::Root => {
                let root = argument.sqrt_with(self.conventions.root_scale, self.context);
                numbers[to] = root.map_err(Stop::Failed)?;
                return self.count(&numbers[to]);
            }
        };
        numbers[to].set_i64(count.cast_signed());
        Ok(())
    }

    #[inline(never)]
    pub fn negate(&self, numbers: &mut [Decimal], Move { to, from }: Move) -> Result<(), Stop> {
        numbers[to] = -&numbers[from];
        self.count(&numbers[to])
    }

    #[inline(never)]
    pub fn complex(
        &self,
        operation: Operation,
        values: &mut [Value],
        binary: &Binary<ValueSlot>,
    ) -> Result<(), Stop> {
        let (left, right) = (values[binary.left].complex(), values[binary.right].complex());
        let result = match operation {
            Operation::Add => left.add(right, self.context),
            Operation::Subtract => left.sub(right, self.context),
            Operation::Multiply => left.mul(right, self.context),
            Operation::Divide => left.div(right, self.context),
        };
        let result = result.map_err(Stop::Failed)?;
        let counted = self.count(result.re()).and(self.count(result.im()));
        match &mut values[binary.to] {
            Value::Complex(old) => *old = result,
            other => *other = Value::Complex(result),
        }
        counted
    }

    #[inline(never)]
    pub fn galois(
        &self,
        operation: Operation,
        values: &mut [Value],
        binary: &Binary<ValueSlot>,
    ) -> Result<(), Stop> {
        let (left, right) = (values[binary.left].galois(), values[binary.right].galois());
        let result = match operation {
            Operation::Add => self.field.add(left, right),
            Operation::Subtract => self.field.sub(left, right),
            Operation::Multiply => self.field.mul(left, right),
            Operation::Divide => self.field.div(left, right).map_err(Stop::Failed)?,
        };
        match &mut values[binary.to] {
            Value::Galois(old) => *old = result,
            other => *other = Value::Galois(result),
        }
        Ok(())
    }

    #[inline(always)]
    fn count(&self, result: &Decimal) -> Result<(), Stop> {
        if result.is_inline() || live_bytes() <= self.allowance {
            Ok(())
        } else {
            Err(Stop::Crowded)
        }
    }
}
