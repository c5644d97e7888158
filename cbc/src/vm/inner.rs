//! The inner loop: integers, elements that exist, jumps and ordinary calls.
//!
//! Other numbers cost a call of a function. Anything else ends the loop with nothing changed, and
//! `outer` carries out that one instruction in full.

use std::cmp::Ordering;
use std::hint::cold_path;
use std::mem;

use c_bc_number::{Base, Context, Decimal, Error, live_bytes};

use super::dump::{Dump, Frame};
use super::heap::{Array, Heap};
use super::instruction::{Address, Binary, Branch, Instruction};
use super::routine::Routine;
use super::slot::{self, NumberSlot};
use super::state::State;
use super::value::{Value, holds};

/// Why the inner loop stopped at an instruction.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// It has not been carried out.
    Declined,
    /// It is done, but numbers may now hold too much memory.
    Crowded,
    Failed(Error),
}

impl State {
    #[inline(always)]
    pub(super) fn run_inner(&mut self, code: &[Instruction], start: Address) -> (Address, Stop) {
        let Self { banks, dump, heap, functions, arithmetic, ibase, .. } = self;
        let parts = Parts { values: &mut banks.values, heap, functions, ibase: *ibase };
        run(code, start, &mut banks.numbers, dump, arithmetic, parts)
    }
}

/// The parts of the state that only some instructions use.
struct Parts<'a> {
    values: &'a mut [Value],
    heap: &'a mut Heap,
    functions: &'a [Routine],
    ibase: Base,
}

/// The busiest parts are arguments of their own, which tells the compiler that they do not overlap.
#[inline(never)]
fn run(
    code: &[Instruction],
    start: Address,
    numbers: &mut [Decimal],
    dump: &mut Dump,
    arithmetic: &Arithmetic,
    Parts { values, heap, functions, ibase }: Parts<'_>,
) -> (Address, Stop) {
    let interrupt = arithmetic.context.interrupt();
    let mut at = start.index();

    macro_rules! stop {
        ($why:expr) => {{
            cold_path();
            return (Address(at as u32), $why);
        }};
    }
    macro_rules! or_decline {
        ($option:expr) => {{
            let Some(value) = $option else { stop!(Stop::Declined) };
            value
        }};
    }
    // Every loop and every recursion passes through here.
    macro_rules! jump {
        ($target:expr) => {{
            if interrupt.is_raised() {
                stop!(Stop::Failed(Error::Interrupted));
            }
            at = $target.index();
            continue;
        }};
    }
    macro_rules! compute {
        ($binary:expr, $quick:expr, $slow:ident) => {{
            let binary: &Binary = $binary;
            let quick = integers(numbers, binary.left, binary.right);
            if let Some(result) = quick.and_then(|(left, right)| $quick(left, right)) {
                numbers[binary.to].set_i64(result);
            } else {
                cold_path();
                if let Err(why) = arithmetic.$slow(numbers, binary) {
                    stop!(why);
                }
            }
        }};
    }
    macro_rules! branch {
            ($branch:expr, $relation:tt) => {{
                let Branch { left, right, target } = $branch;
                let taken = match integers(numbers, *left, *right) {
                    Some((left, right)) => left $relation right,
                    None => compare(&numbers[*left], &numbers[*right]) $relation Ordering::Equal,
                };
                if taken {
                    jump!(target);
                }
            }};
        }
    macro_rules! step {
            ($step:expr, $branch:expr, $relation:tt) => {{
                let Branch { left, right, target } = $branch;
                if let Some((count, step)) = integers(numbers, *left, *$step)
                    && let Some(count) = count.checked_add(step)
                {
                    numbers[*left].set_i64(count);
                    if let Some(limit) = numbers[*right].as_i64() {
                        if count $relation limit {
                            jump!(target);
                        }
                        at += 1;
                    }
                } else if let Err(why) =
                    arithmetic.add(numbers, &Binary { to: *left, left: *left, right: *$step })
                {
                    stop!(why);
                }
            }};
        }
    macro_rules! call {
        ($function:expr, $bind:expr) => {{
            let routine = &functions[$function.index()];
            if routine.base != Some(ibase) || is_full(&dump.frames) {
                stop!(Stop::Declined);
            }
            if interrupt.is_raised() {
                stop!(Stop::Failed(Error::Interrupted));
            }
            $bind;
            let return_to = Address(at as u32 + 1);
            dump.frames.push(Frame { function: *$function, return_to, ibase });
            at = routine.entry.index();
            continue;
        }};
    }
    macro_rules! bind {
        ($slot:expr, $from:expr) => {{
            if is_full(&dump.numbers) {
                stop!(Stop::Declined);
            }
            let new = numbers[*$from].clone();
            dump.numbers.push((*$slot, mem::replace(&mut numbers[*$slot], new)));
        }};
    }
    macro_rules! restore {
        () => {
            if let Some((slot, number)) = dump.numbers.pop() {
                assign(&mut numbers[slot], number);
            }
        };
    }

    loop {
        match &code[at] {
            Instruction::Copy { to, from } => copy(numbers, *to, *from),
            Instruction::Negate { to, from } => {
                match numbers[*from].as_i64().and_then(i64::checked_neg) {
                    Some(negated) => numbers[*to].set_i64(negated),
                    None => {
                        if let Err(why) = arithmetic.negate(numbers, *to, *from) {
                            stop!(why);
                        }
                    }
                }
            }
            Instruction::Add(binary) => compute!(binary, i64::checked_add, add),
            Instruction::Subtract(binary) => compute!(binary, i64::checked_sub, subtract),
            Instruction::Multiply(binary) => compute!(binary, i64::checked_mul, multiply),
            Instruction::Divide(binary) => {
                compute!(binary, arithmetic.at_scale_zero(i64::checked_div), divide);
            }
            Instruction::Remainder(binary) => {
                compute!(binary, arithmetic.at_scale_zero(i64::checked_rem), remainder);
            }
            Instruction::Compare(relation, Binary { to, left, right }) => {
                let order = match integers(numbers, *left, *right) {
                    Some((left, right)) => left.cmp(&right),
                    None => compare(&numbers[*left], &numbers[*right]),
                };
                numbers[*to].set_i64(holds(*relation, Some(order)).into());
            }

            Instruction::Jump(target) => jump!(target),
            Instruction::JumpIfLess(branch) => branch!(branch, <),
            Instruction::JumpIfLessOrEqual(branch) => branch!(branch, <=),
            Instruction::JumpIfEqual(branch) => branch!(branch, ==),
            Instruction::JumpIfNotEqual(branch) => branch!(branch, !=),
            Instruction::StepIfLess(step, branch) => step!(step, branch, <),
            Instruction::StepIfLessOrEqual(step, branch) => step!(step, branch, <=),

            Instruction::Load { to, array, index } => {
                let (array, index) = or_decline!(find(heap, &values[*array], &numbers[*index]));
                let element = or_decline!(array.numbers.dense.get(index)).clone();
                assign(&mut numbers[*to], element);
            }
            Instruction::Store { array, index, from } => {
                let (array, index) = or_decline!(find(heap, &values[*array], &numbers[*index]));
                assign(or_decline!(array.numbers.dense.get_mut(index)), numbers[*from].clone());
            }
            Instruction::Row { to, array, index } => {
                let (array, index) = or_decline!(find(heap, &values[*array], &numbers[*index]));
                let Some(&Value::Array(row)) = array.values.dense.get(index) else {
                    stop!(Stop::Declined)
                };
                match &mut values[*to] {
                    Value::Array(old) => *old = row,
                    other => *other = Value::Array(row),
                }
            }

            Instruction::Save { slot, from } => {
                if is_full(&dump.numbers) {
                    stop!(Stop::Declined);
                }
                dump.numbers.push((*slot, numbers[*from].clone()));
            }
            Instruction::Restore => restore!(),
            Instruction::Bind { slot, from } => bind!(slot, from),
            Instruction::Call(function) => call!(function, {}),
            Instruction::BindAndCall { slot, from, function } => {
                call!(function, bind!(slot, from));
            }
            Instruction::Return { from, bound } => {
                if dump.frames.len() <= dump.disturbed {
                    stop!(Stop::Declined);
                }
                let frame = or_decline!(dump.frames.pop());
                copy(numbers, NumberSlot::RESULT, *from);
                for _ in 0..*bound {
                    restore!();
                }
                at = frame.return_to.index();
                continue;
            }

            Instruction::General(_) => return (Address(at as u32), Stop::Declined),
        }
        at += 1;
    }
}

/// `*target = new`, with the freeing of a large number kept out of line.
#[inline(always)]
fn assign(target: &mut Decimal, new: Decimal) {
    #[cold]
    #[inline(never)]
    fn replace_large(target: &mut Decimal, new: Decimal) {
        *target = new;
    }
    if target.is_inline() { *target = new } else { replace_large(target, new) }
}

#[inline(always)]
fn copy(numbers: &mut [Decimal], to: NumberSlot, from: NumberSlot) {
    let new = numbers[from].clone();
    assign(&mut numbers[to], new);
}

#[inline(always)]
fn is_full<T>(stack: &Vec<T>) -> bool {
    stack.len() == stack.capacity()
}

#[inline(always)]
fn integers(numbers: &[Decimal], left: NumberSlot, right: NumberSlot) -> Option<(i64, i64)> {
    Some((numbers[left].as_i64()?, numbers[right].as_i64()?))
}

/// An array and a position, which for a negative subscript is past any end.
#[inline(always)]
fn find<'a>(heap: &'a mut Heap, array: &Value, index: &Decimal) -> Option<(&'a mut Array, usize)> {
    let Value::Array(array) = array else { return None };
    Some((heap.get_mut(*array)?, usize::try_from(index.as_i64()?.cast_unsigned()).ok()?))
}

#[cold]
#[inline(never)]
fn compare(left: &Decimal, right: &Decimal) -> Ordering {
    left.cmp(right)
}

/// Arithmetic on numbers that are not small integers.
pub(super) struct Arithmetic {
    pub context: Context,
    /// How many bytes numbers could hold when memory was last counted.
    pub allowance: usize,
}

/// Defines an operation, which works in place when its result replaces its left operand.
macro_rules! operation {
    ($name:ident, $pure:ident $(, $in_place:ident)?) => {
        #[inline(never)]
        fn $name(&self, numbers: &mut [Decimal], binary: &Binary) -> Result<(), Stop> {
            let Binary { to, left, right } = *binary;
            $(if to == left
                && !numbers[to].is_inline()
                && let Some([target, source]) = slot::pair(numbers, to, right)
            {
                target.$in_place(source, &self.context).map_err(Stop::Failed)?;
                return self.count(target);
            })?
            let result = numbers[left].$pure(&numbers[right], &self.context);
            numbers[to] = result.map_err(Stop::Failed)?;
            self.count(&numbers[to])
        }
    };
}

impl Arithmetic {
    operation!(add, add, add_assign);
    operation!(subtract, sub, sub_assign);
    operation!(multiply, mul, mul_assign);
    operation!(divide, div, div_assign);
    operation!(remainder, rem);

    #[inline(never)]
    fn negate(
        &self,
        numbers: &mut [Decimal],
        to: NumberSlot,
        from: NumberSlot,
    ) -> Result<(), Stop> {
        numbers[to] = -&numbers[from];
        self.count(&numbers[to])
    }

    #[inline(always)]
    fn count(&self, result: &Decimal) -> Result<(), Stop> {
        if result.is_inline() || live_bytes() <= self.allowance {
            Ok(())
        } else {
            Err(Stop::Crowded)
        }
    }

    /// `operation`, so long as it is what bc means: when quotients have no decimal places.
    #[inline(always)]
    fn at_scale_zero(
        &self,
        operation: impl Fn(i64, i64) -> Option<i64>,
    ) -> impl Fn(i64, i64) -> Option<i64> {
        let whole = self.context.scale().get() == 0;
        move |left, right| if whole { operation(left, right) } else { None }
    }
}
