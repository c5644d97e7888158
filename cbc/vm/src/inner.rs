//! The inner loop: integers, elements that exist, jumps and ordinary calls.
//!
//! Other numbers cost a call of a function. Anything else ends the loop with nothing changed, and
//! `outer` carries out that one instruction in full.
//!
//! Every method of [`Core`] is inlined into one function, so that its fields live in registers.

mod calls;
mod common;
mod core;
mod elements;
mod members;
mod moves;
mod numbers;
mod pairs;
mod quick;

use std::cmp::Ordering;
use std::convert::Infallible;

use c_bc_number::Decimal;

pub(crate) use self::common::post;
use self::core::{Core, Parts, Step, declined, or_decline};
pub(crate) use self::moves::copy_value;
use self::quick::{Difference, Product, Quotient, Residue, Sum};
use crate::arithmetic::{Arithmetic, Stop};
use crate::code::Code;
use crate::dump::Dump;
use crate::heap::Heap;
use crate::instruction::Instruction::*;
use crate::instruction::{Address, Binary, Move};
use crate::state::{Settings, State};
use crate::thread::Thread;
use crate::value::Value;

impl State {
    #[inline(always)]
    pub(crate) fn run_inner(&mut self, code: &Code, start: Address) -> (Address, Stop) {
        let Self { banks, heap, functions, field, conventions, interrupt, .. } = self;
        let (Thread { dump, mail, .. }, Settings { context, ibase, .. }) =
            (&mut *self.thread, &mut self.settings);
        let arithmetic = &mut Arithmetic {
            context,
            code,
            tables: &self.tables.all,
            field,
            conventions,
            allowance: self.allowance,
        };
        let interrupt = interrupt.as_ref();
        let parts = &mut Parts {
            functions,
            bindings: &self.bindings,
            temporaries: &banks.temporaries,
            mail,
            allowance: self.allowance_of_values,
            ibase: *ibase,
            interrupt,
        };
        run(start, &mut banks.numbers, &mut banks.values, heap, dump, arithmetic, parts)
    }
}

/// The busiest parts are arguments of their own, which tells the compiler that they do not overlap.
#[inline(never)]
fn run<'a>(
    start: Address,
    numbers: &'a mut [Decimal],
    values: &'a mut [Value],
    heap: &'a mut Heap,
    dump: &'a mut Dump,
    arithmetic: &'a mut Arithmetic<'a>,
    parts: &'a mut Parts<'a>,
) -> (Address, Stop) {
    let mut core = Core::new(start, numbers, values, heap, dump, arithmetic, parts);
    let Err(stop) = core.run();
    (core.address(), stop)
}

/// For an instruction that goes on to the next by itself.
macro_rules! moved {
    ($step:expr) => {{
        $step?;
        continue;
    }};
}

impl Core<'_> {
    #[inline(always)]
    fn run(&mut self) -> Step<Infallible> {
        loop {
            match self.instruction() {
                Copy(Move { to, from }) => self.copy(*to, *from),
                Negate(operands) => self.negate(operands)?,
                Add(binary) => _ = self.compute::<Sum>(binary)?,
                Subtract(binary) => _ = self.compute::<Difference>(binary)?,
                Multiply(binary) => _ = self.compute::<Product>(binary)?,
                Divide(binary) => _ = self.compute::<Quotient>(binary)?,
                Remainder(binary) => _ = self.compute::<Residue>(binary)?,
                Power(binary) => self.power(binary)?,
                Apply(function, operands) => {
                    self.arithmetic.apply(*function, self.numbers.all(), *operands)?
                }
                Rescale(slot) => self.rescale(*slot)?,
                ToWord(Move { to, from }) => {
                    let word = or_decline(self.integer(*from))?;
                    self.number(*to).set_i64(word);
                }
                Compare(orders, binary) => self.compare(orders, binary),

                Jump(target) => moved!(self.jump(*target)),
                JumpIf(orders, branch) => {
                    moved!(self.branch(branch, |order| orders.include(order)))
                }
                JumpIfLess(branch) => moved!(self.branch(branch, Ordering::is_lt)),
                JumpIfAtMost(branch) => moved!(self.branch(branch, Ordering::is_le)),
                JumpIfEqual(branch) => moved!(self.branch(branch, Ordering::is_eq)),
                JumpIfUnequal(branch) => moved!(self.branch(branch, Ordering::is_ne)),
                Switch(subject, table) => moved!(self.switch(*subject, *table)),
                SwitchValue(subject, table) => moved!(self.switch_value(*subject, *table)),
                SkipIfKnown { array, index, count } => {
                    moved!(self.skip_if_known(*array, *index, *count))
                }

                LoadIfKnown(count, access) => moved!(self.load_if_known(access, *count)),

                Load(access) => _ = self.load(access)?,
                Store(access) => self.store(access)?,
                Row(access) => _ = self.row(access)?,
                Locate(access) => self.locate(access)?,

                Member(field, operands) => self.member(*field, operands),
                MemberValue(field, operands) => {
                    members::member_value(self.values, *field, operands)
                }
                SetMember(field, operands) => self.set_member(*field, operands)?,
                LoadMember(field, access) => self.load_member(*field, access)?,
                LoadMemberValue(field, access) => self.load_member_value(*field, access)?,
                StoreMember(field, access) => self.store_member(*field, access)?,

                Join(binary) => or_decline(moves::join(self.values, binary))?,
                CopyValue(operands) => copy_value(self.values, *operands),
                Awaken(slot) => {
                    or_decline(matches!(self.values[*slot], Value::Signal(_)).then_some(()))?
                }
                LoadValue(access) => self.load_value(access)?,
                StoreValue(access) => self.store_value(access)?,
                Complex(operation, binary) => {
                    self.arithmetic.complex(*operation, self.values, binary)?
                }
                Galois(operation, binary) => {
                    self.arithmetic.galois(*operation, self.values, binary)?
                }
                CompareValues(orders, Binary { to, left, right }) => {
                    let order = self.values[*left].order(&self.values[*right]);
                    self.number(*to).set_i64(orders.admit(order).into());
                }
                Compose(operands) => moves::compose(self.values, self.numbers.all(), operands),
                Extract(part, operands) => self.extract(*part, operands),

                Save(operands) => self.save(operands)?,
                Restore => self.restore(1),
                RestoreSeveral(count) => self.restore(*count as usize),
                Bind(binding) => self.bind(binding)?,
                SaveValue(operands) => self.save_value(*operands, false)?,
                BindValue(operands) => self.save_value(*operands, true)?,
                RestoreValues(count) => {
                    moves::restore_values(&mut self.dump.values, self.values, *count)
                }
                HoldRow(slot) => self.hold_row(*slot)?,
                ReleaseRows(count) => self.dump.release(*count, self.heap),
                Call { function, bound } => moved!(self.call(*function, *bound)),
                PassOne { saved } => moved!(self.pass_and_call::<1>(*saved)),
                PassTwo { saved } => moved!(self.pass_and_call::<2>(*saved)),
                PassThree { saved } => moved!(self.pass_and_call::<3>(*saved)),
                PassFour { saved } => moved!(self.pass_and_call::<4>(*saved)),
                Argument(_) => unreachable!("an argument is a part of the instruction before it"),
                Compute { array, index } => moved!(self.compute_element(*array, *index)),
                CallPointer(slot) => moved!(self.call_pointer(*slot)),
                Return(from) => moved!(self.give_back(*from)),

                General(_) => return Err(declined()),
                Common(index) => self.common(*index)?,

                AddAdd(binary) => self.compute_twice::<Sum, Sum>(binary)?,
                AddRemainder(binary) => self.compute_twice::<Sum, Residue>(binary)?,
                MultiplyAdd(binary) => self.compute_twice::<Product, Sum>(binary)?,
                MultiplyRemainder(binary) => self.compute_twice::<Product, Residue>(binary)?,
                MultiplyAddRemainder(binary) => self.multiply_add_and_reduce(binary)?,
                DivideAdd(binary) => self.compute_twice::<Quotient, Sum>(binary)?,
                RemainderAdd(binary) => self.compute_twice::<Residue, Sum>(binary)?,
                AddJumpIf(binary) => moved!(self.compute_and_branch::<Sum>(binary)),
                SubtractJumpIf(binary) => moved!(self.compute_and_branch::<Difference>(binary)),
                MultiplyJumpIf(binary) => moved!(self.compute_and_branch::<Product>(binary)),
                RemainderJumpIf(binary) => moved!(self.compute_and_branch::<Residue>(binary)),
                CountBelow(binary) => moved!(self.count(binary, Ordering::is_lt)),
                CountUpTo(binary) => moved!(self.count(binary, Ordering::is_le)),
                AddLoad(binary) => self.compute_and_load::<Sum>(binary)?,
                SubtractLoad(binary) => self.compute_and_load::<Difference>(binary)?,
                LoadAdd(access) => self.load_and_compute::<Sum>(access)?,
                LoadMultiply(access) => self.load_and_compute::<Product>(access)?,
                LoadJumpIf(access) => moved!(self.load_and_branch(access)),
                RowLoad(access) => self.row_and_load(access)?,
                BindBind(first) => self.bind_twice(first)?,
                AddCall(binary) => moved!(self.compute_and_call::<Sum>(binary)),
                SubtractCall(binary) => moved!(self.compute_and_call::<Difference>(binary)),
                AddReturn(binary) => moved!(self.add_and_give_back(binary)),
            }
            self.advance();
        }
    }
}
