//! The inner loop: integers, elements that exist, jumps and ordinary calls.
//!
//! Other numbers cost a call of a function. Anything else ends the loop with nothing changed, and
//! `outer` carries out that one instruction in full.
#![allow(unsafe_code)]

mod moves;
mod quick;

use std::cmp::Ordering;
use std::hint::cold_path;
use std::sync::atomic::{self, AtomicBool};

use c_bc_number::{Base, Decimal, Error, Interrupt, Scale};

pub(super) use self::moves::copy_value;
use self::moves::{assign, replace_cold, restore};
use self::quick::{inline, integer};
use super::arithmetic::{Arithmetic, Stop};
use super::code::Code;
use super::dump::{Dump, Frame, Saved};
use super::heap::{Array, Heap};
use super::instruction::Instruction::*;
use super::instruction::{Access, Address, Binary, Move, Part};
use super::routine::Routine;
use super::slot::{NumberSlot, ValueSlot};
use super::state::State;
use super::value::{Pointer, Value};
use crate::names::VariableId;

/// Every dialect allows the subscripts below this.
const SAFE_LENGTH: usize = 1 << 24;

impl State {
    #[inline(always)]
    pub(super) fn run_inner(&mut self, code: &Code, start: Address) -> (Address, Stop) {
        let Self { banks, dump, heap, functions, arithmetic, ibase, interrupt, .. } = self;
        let parts = Parts { values: &mut banks.values, heap, functions, ibase: *ibase, interrupt };
        run(code, start, &mut banks.numbers, dump, arithmetic, parts)
    }
}

/// The parts of the state that only some instructions use.
struct Parts<'a> {
    values: &'a mut [Value],
    heap: &'a mut Heap,
    functions: &'a [Routine],
    ibase: Base,
    interrupt: &'a Interrupt,
}

/// The busiest parts are arguments of their own, which tells the compiler that they do not overlap.
#[inline(never)]
fn run(
    code: &Code,
    start: Address,
    numbers: &mut [Decimal],
    dump: &mut Dump,
    arithmetic: &mut Arithmetic,
    Parts { values, heap, functions, ibase, interrupt }: Parts<'_>,
) -> (Address, Stop) {
    let (mut cursor, mut numbers) = code.open(start, numbers);
    let interrupt: &AtomicBool = interrupt.as_ref();

    macro_rules! number {
        ($slot:expr) => {
            // SAFETY: every use below takes the slot from an instruction that `cursor` has yielded.
            unsafe { numbers.get($slot) }
        };
    }
    macro_rules! advance {
        () => {
            // SAFETY: the arm of each barrier ends in `continue` or `return` without coming here.
            unsafe { cursor.advance() }
        };
    }
    macro_rules! stop {
        ($why:expr) => {{
            cold_path();
            return (cursor.address(), $why);
        }};
    }
    macro_rules! or_decline {
        ($option:expr) => {{
            let Some(value) = $option else { stop!(Stop::Declined) };
            value
        }};
    }
    macro_rules! attempt {
        ($result:expr) => {
            if let Err(why) = $result {
                stop!(why);
            }
        };
    }
    // Every loop and every recursion passes through here.
    macro_rules! poll {
        () => {
            if interrupt.load(atomic::Ordering::Relaxed) {
                stop!(Stop::Failed(Error::Interrupted));
            }
        };
    }
    macro_rules! jump {
        ($target:expr) => {{
            poll!();
            // SAFETY: the target is that of an instruction that `cursor` has yielded.
            unsafe { cursor.jump($target) };
            continue;
        }};
    }

    // The next four are given their first operand if it is a small integer. `compute` and `load`
    // give their result in the same way.
    macro_rules! compute {
        ($operation:ident, $binary:ident) => {
            compute!($operation, $binary, number!($binary.left).as_i64())
        };
        ($operation:ident, $binary:ident, $left:expr) => {
            if let Some(left) = $left
                && let Some(right) = number!($binary.right).as_i64()
                && let Some(result) = integer::$operation(left, right, arithmetic.context.scale())
            {
                number!($binary.to).set_i64(result);
                Some(result)
            } else {
                cold_path();
                if let Some(left) = number!($binary.left).inline()
                    && let Some(right) = number!($binary.right).inline()
                    && let Some(result) =
                        inline::$operation(left, right, arithmetic.context.scale())
                {
                    number!($binary.to).set_inline(result);
                } else {
                    attempt!(arithmetic.$operation(numbers.all(), $binary));
                }
                None
            }
        };
    }
    macro_rules! order {
        ($operands:ident, $left:expr) => {
            if let Some(left) = $left
                && let Some(right) = number!($operands.right).as_i64()
            {
                left.cmp(&right)
            } else {
                compare(numbers.all(), $operands.left, $operands.right)
            }
        };
    }
    macro_rules! find {
        ($access:ident) => {
            find!($access, number!($access.index).as_i64())
        };
        ($access:ident, $index:expr) => {{
            let index = or_decline!($index);
            or_decline!(find(heap, &values[$access.array], index))
        }};
    }
    macro_rules! load {
        ($access:ident) => {
            load!($access, number!($access.index).as_i64())
        };
        ($access:ident, found $place:expr) => {{
            let (array, index) = $place;
            let elsewhere = || {
                cold_path();
                array
                    .numbers
                    .beyond_dense(index, const { &Decimal::ZERO })
                    .filter(|_| index < SAFE_LENGTH)
            };
            let element = or_decline!(array.numbers.dense.get(index).or_else(elsewhere));
            assign(number!($access.slot), element);
            element.as_i64()
        }};
        ($access:ident, $index:expr) => {
            load!($access, found find!($access, $index))
        };
    }
    macro_rules! row {
        ($access:ident) => {{
            let (array, index) = find!($access);
            let Some(&Value::Array(row)) = array.values.dense.get(index) else {
                stop!(Stop::Declined)
            };
            match &mut values[$access.slot] {
                Value::Array(old) => *old = row,
                other => replace_cold(other, Value::Array(row)),
            }
            row
        }};
    }
    // Goes on to the second of a fused pair, if the first has given a small integer.
    macro_rules! then {
        ($first:expr, $second:pat, $result:ident => $rest:expr) => {
            if let $result @ Some(_) = $first {
                next!($second);
                _ = $rest;
            }
        };
        ($first:expr, JumpIf) => {
            then!($first, JumpIf(orders, branch), left => if orders.include(order!(branch, left)) {
                jump!(branch.target)
            })
        };
        ($first:expr, Load) => {
            then!($first, Load(access), index => load!(access, index))
        };
        ($first:expr, $second:ident, $operation:ident) => {
            then!($first, $second(binary), left => compute!($operation, binary, left))
        };
    }

    macro_rules! copy {
        ($to:expr, $from:expr) => {
            match number!($from).inline() {
                Some(value) => number!($to).set_inline(value),
                None => moves::copy_large(numbers.all(), $to, $from),
            }
        };
    }
    macro_rules! bind {
        ($binding:ident) => {{
            if is_full(&dump.numbers) {
                stop!(Stop::Declined);
            }
            let Move { to: slot, from } = *$binding;
            if let Some(new) = number!(from).inline()
                && let Some(old) = number!(slot).inline()
            {
                number!(slot).set_inline(new);
                dump.numbers.push(Saved { content: old.into(), slot });
            } else {
                moves::bind_large(&mut dump.numbers, numbers.all(), *$binding);
            }
        }};
    }
    macro_rules! call {
        ($function:ident) => {{
            let routine = &functions[$function.index()];
            if routine.base != Some(ibase) || is_full(&dump.frames) {
                stop!(Stop::Declined);
            }
            let frame = Frame { function: *$function, call: cursor.address(), ibase };
            dump.frames.push(frame);
            cursor.go_to(routine.entry);
            poll!();
            continue;
        }};
    }
    // Goes on to the next instruction without a dispatch.
    macro_rules! next {
        ($instruction:pat) => {
            advance!();
            let $instruction = cursor.get() else { unfused() };
        };
    }
    macro_rules! jump_if {
        ($branch:ident, $relation:tt) => {
            jump_if!($branch, $relation, number!($branch.left).as_i64())
        };
        ($branch:ident, $relation:tt, $left:expr) => {
            if let Some(left) = $left
                && let Some(right) = number!($branch.right).as_i64()
            {
                if left $relation right {
                    jump!($branch.target);
                }
            } else if compare(numbers.all(), $branch.left, $branch.right) $relation Ordering::Equal {
                jump!($branch.target);
            }
        };
    }
    macro_rules! count {
        ($binary:ident, $relation:tt) => {{
            // `to` is also the left operand, so one test of it serves to read and to write.
            let (counter, step) = ($binary.to, number!($binary.right).as_i64());
            let sum = number!(counter).as_i64().zip(step).and_then(|(a, b)| a.checked_add(b));
            if let Some(sum) = sum {
                number!(counter).set_i64(sum);
                next!(JumpIf(_, branch));
                jump_if!(branch, $relation, Some(sum));
            } else {
                cold_path();
                attempt!(arithmetic.add(numbers.all(), $binary));
            }
        }};
    }
    macro_rules! bind_call {
        ($binding:ident) => {{
            bind!($binding);
            next!(Call(function));
            call!(function);
        }};
    }
    macro_rules! give_back {
        ($from:ident, $bound:ident) => {{
            if dump.frames.len() <= dump.disturbed {
                stop!(Stop::Declined);
            }
            let frame = or_decline!(dump.frames.pop());
            copy!(NumberSlot::RESULT, *$from);
            for _ in 0..*$bound {
                restore(&mut dump.numbers, numbers.all());
            }
            cursor.go_to(frame.call.following());
            continue;
        }};
    }

    loop {
        match cursor.get() {
            Copy(Move { to, from }) => copy!(*to, *from),
            Negate(operands) => match number!(operands.from).as_i64().and_then(i64::checked_neg) {
                Some(negated) => number!(operands.to).set_i64(negated),
                None => attempt!(arithmetic.negate(numbers.all(), *operands)),
            },
            Add(binary) => _ = compute!(add, binary),
            Subtract(binary) => _ = compute!(subtract, binary),
            Multiply(binary) => _ = compute!(multiply, binary),
            Divide(binary) => _ = compute!(divide, binary),
            Remainder(binary) => _ = compute!(remainder, binary),
            Power(binary) => {
                // An exponent with decimal places may call for a warning.
                let exponent = or_decline!(number!(binary.right).as_i64());
                let base = number!(binary.left).as_i64();
                match base.and_then(|base| integer::power(base, exponent)) {
                    Some(power) => number!(binary.to).set_i64(power),
                    None => attempt!(arithmetic.power(numbers.all(), binary)),
                }
            }
            Apply(function, operands) => {
                attempt!(arithmetic.apply(*function, numbers.all(), *operands));
            }
            Rescale(slot) => {
                let places = or_decline!(number!(*slot).as_i64());
                let scale = or_decline!(Scale::new(places.cast_unsigned()).ok());
                // A local of that name is an ordinary variable.
                if dump.innermost(VariableId::SCALE).is_none() {
                    arithmetic.context.set_scale(scale);
                }
            }
            Compare(orders, binary) => {
                let holds = orders.include(order!(binary, number!(binary.left).as_i64()));
                number!(binary.to).set_i64(holds.into());
            }

            Jump(target) => jump!(*target),
            JumpIf(orders, branch) => {
                if orders.include(order!(branch, number!(branch.left).as_i64())) {
                    jump!(branch.target);
                }
            }
            JumpIfLess(branch) => jump_if!(branch, <),
            JumpIfAtMost(branch) => jump_if!(branch, <=),
            JumpIfEqual(branch) => jump_if!(branch, ==),
            JumpIfUnequal(branch) => jump_if!(branch, !=),

            Load(access) => _ = load!(access),
            Store(access) => {
                let (array, index) = find!(access);
                assign(or_decline!(array.numbers.dense.get_mut(index)), number!(access.slot));
            }
            Row(access) => _ = row!(access),
            Locate(access) => {
                let (_, index) = find!(access);
                or_decline!(locate(values, access, index));
            }

            CopyValue(operands) => copy_value(values, *operands),
            LoadValue(access) => {
                let (array, index) = find!(access);
                values[access.slot].assign(or_decline!(array.values.dense.get(index)));
            }
            StoreValue(access) => {
                let (array, index) = find!(access);
                let new = &values[access.slot];
                // A row has owners to count.
                if matches!(new, Value::Array(_)) {
                    stop!(Stop::Declined);
                }
                or_decline!(array.values.dense.get_mut(index)).assign(new);
            }
            Complex(operation, binary) => attempt!(arithmetic.complex(*operation, values, binary)),
            Galois(operation, binary) => attempt!(arithmetic.galois(*operation, values, binary)),
            CompareValues(orders, Binary { to, left, right }) => {
                let holds = orders.admit(values[*left].order(&values[*right]));
                number!(*to).set_i64(holds.into());
            }
            Compose(operands) => moves::compose(values, numbers.all(), operands),
            Extract(part, Move { to, from }) => {
                let complex = values[*from].complex();
                let source = match part {
                    Part::Real => complex.re(),
                    Part::Imaginary => complex.im(),
                };
                assign(number!(*to), source);
            }

            Save(Move { to, from }) => {
                if is_full(&dump.numbers) {
                    stop!(Stop::Declined);
                }
                dump.numbers.push(Saved { content: number!(*from).clone(), slot: *to });
            }
            Restore => restore(&mut dump.numbers, numbers.all()),
            Bind(binding) => bind!(binding),
            SaveValue(operands) | BindValue(operands) => {
                if is_full(&dump.values) {
                    stop!(Stop::Declined);
                }
                let binds = matches!(cursor.get(), BindValue(_));
                moves::save_value(&mut dump.values, values, *operands, binds);
            }
            RestoreValues(count) => moves::restore_values(&mut dump.values, values, *count),
            Call(function) => call!(function),
            Return { from, bound } => give_back!(from, bound),

            General(_) => return (cursor.address(), Stop::Declined),

            AddAdd(binary) => then!(compute!(add, binary), Add, add),
            AddRemainder(binary) => then!(compute!(add, binary), Remainder, remainder),
            AddJumpIf(binary) => then!(compute!(add, binary), JumpIf),
            CountBelow(binary) => count!(binary, <),
            CountUpTo(binary) => count!(binary, <=),
            AddLoad(binary) => then!(compute!(add, binary), Load),
            SubtractJumpIf(binary) => then!(compute!(subtract, binary), JumpIf),
            SubtractLoad(binary) => then!(compute!(subtract, binary), Load),
            MultiplyAdd(binary) => then!(compute!(multiply, binary), Add, add),
            MultiplyRemainder(binary) => then!(compute!(multiply, binary), Remainder, remainder),
            MultiplyJumpIf(binary) => then!(compute!(multiply, binary), JumpIf),
            RemainderJumpIf(binary) => then!(compute!(remainder, binary), JumpIf),
            LoadAdd(access) => then!(load!(access), Add, add),
            LoadMultiply(access) => then!(load!(access), Multiply, multiply),
            LoadJumpIf(access) => then!(load!(access), JumpIf),
            RowLoad(access) => {
                let row = Value::Array(row!(access));
                next!(Load(access));
                let index = or_decline!(number!(access.index).as_i64());
                load!(access, found or_decline!(find(heap, &row, index)));
            }
            BindBind(first) => {
                bind!(first);
                next!(Bind(second));
                bind!(second);
            }
            BindCall(binding) => bind_call!(binding),
            AddCall(binary) => {
                compute!(add, binary);
                next!(BindCall(binding));
                bind_call!(binding);
            }
            SubtractCall(binary) => {
                compute!(subtract, binary);
                next!(BindCall(binding));
                bind_call!(binding);
            }
            AddReturn(binary) => {
                compute!(add, binary);
                next!(Return { from, bound });
                give_back!(from, bound);
            }
        }
        advance!();
    }
}

/// Points to element `index` of an array that has been found.
#[inline(never)]
fn locate(values: &mut [Value], access: &Access<ValueSlot>, index: usize) -> Option<()> {
    let (Value::Array(array) | Value::Pointer(Pointer::Element { array, .. })) =
        values[access.array]
    else {
        return None;
    };
    let index = (index < SAFE_LENGTH).then_some(index as u32)?;
    match &mut values[access.slot] {
        Value::Pointer(old) => *old = Pointer::Element { array, index },
        other => replace_cold(other, Value::Pointer(Pointer::Element { array, index })),
    }
    Some(())
}

#[cold]
#[inline(never)]
fn compare(numbers: &[Decimal], left: NumberSlot, right: NumberSlot) -> Ordering {
    numbers[left].cmp(&numbers[right])
}

#[inline(always)]
fn is_full<T>(stack: &Vec<T>) -> bool {
    stack.len() == stack.capacity()
}

/// An array and a position, which for a negative subscript is past any end.
#[inline(always)]
fn find<'a>(heap: &'a mut Heap, array: &Value, index: i64) -> Option<(&'a mut Array, usize)> {
    let (array, index) = match array {
        Value::Array(array) => (*array, index),
        other => {
            cold_path();
            let Value::Pointer(Pointer::Element { array, index: start }) = other else {
                return None;
            };
            (*array, index.checked_add((*start).into())?)
        }
    };
    Some((heap.get_mut(array)?, usize::try_from(index.cast_unsigned()).ok()?))
}

#[cold]
fn unfused() -> ! {
    unreachable!("the first of a fused pair is followed by its second")
}
