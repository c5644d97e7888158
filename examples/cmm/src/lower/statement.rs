//! A procedure's body, and the flow of control within it.

use anyhow::Result;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{
    Block, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Value, types,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::Switch;

use super::convention::{carrier, in_registers, result_carriers, signature};
use super::{Body, Lowering, machine_type};
use crate::operation::Relation;
use crate::program::{Arm, Condition, Expression, ProcedureId, Statement};
use crate::types::Kind;

/// The stack pointer's own alignment. A frame that needs more is given room to find it.
const STACK_ALIGNMENT: usize = 16;

impl Lowering<'_> {
    /// The function of a procedure, which holds all the `members` of its loop.
    pub fn function(&mut self, members: &[ProcedureId]) -> Result<()> {
        let procedure = &self.program.procedures[self.procedure];
        let parameters: Vec<_> = procedure.parameters.iter().copied().map(carrier).collect();
        let arguments = self.enter(signature(
            CallConv::Tail,
            &parameters,
            in_registers(&result_carriers(procedure)),
        ));
        for id in members {
            let start = self.builder.create_block();
            for ty in &self.program.procedures[*id].parameters {
                self.builder.append_block_param(start, machine_type(*ty));
            }
            self.starts.push((*id, start));
        }
        self.jump_to(self.procedure, &arguments);
        self.starts.clone().into_iter().try_for_each(|(id, start)| self.procedure(id, start))
    }

    fn procedure(&mut self, id: ProcedureId, start: Block) -> Result<()> {
        let procedure = &self.program.procedures[id];
        let locals = procedure.locals.values();
        self.body = Body {
            locals: locals.map(|ty| self.builder.declare_var(machine_type(*ty))).collect(),
            targets: (0..procedure.target_count).map(|_| self.builder.create_block()).collect(),
            frame: procedure.frame,
            slot: None,
        };
        self.builder.switch_to_block(start);
        let arguments = self.builder.block_params(start).to_vec();
        for (local, argument) in self.body.locals.values().zip(arguments) {
            self.builder.def_var(*local, argument);
        }
        self.statements(&procedure.body)?;
        self.return_native(&[])
    }

    pub fn frame_address(&mut self, offset: usize) -> Value {
        let frame = self.body.frame;
        let slack = frame.alignment - STACK_ALIGNMENT;
        let slot = *self.body.slot.get_or_insert_with(|| {
            let (size, shift) = ((frame.size.max(1) + slack) as u32, STACK_ALIGNMENT.ilog2() as u8);
            self.builder.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                size,
                shift,
            ))
        });
        let mut base = self.builder.ins().stack_addr(types::I64, slot, slack as i32);
        if slack > 0 {
            base = self.builder.ins().band_imm_s(base, -(frame.alignment as i64));
        }
        self.builder.ins().iadd_imm_s(base, offset as i64)
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<()> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<()> {
        match statement {
            Statement::Assign(register, value) => {
                let value = self.expression(value)?;
                self.assign(*register, value)?;
            }
            Statement::Store { address, value } => {
                let (address, value) = (self.expression(address)?, self.expression(value)?);
                self.builder.ins().store(MemFlagsData::new(), value, address, 0);
            }
            Statement::If(condition, then, otherwise) => {
                let holds = self.condition(condition)?;
                let [if_so, if_not] = [(); 2].map(|()| self.builder.create_block());
                self.builder.ins().brif(holds, if_so, [], if_not, []);
                self.branches([(if_so, &then[..]), (if_not, &otherwise[..])])?;
            }
            Statement::Switch { value, arms, default } => self.switch(value, arms, default)?,
            Statement::Target(target) => self.fall_into(self.body.targets[*target]),
            Statement::Goto(target) => _ = self.builder.ins().jump(self.body.targets[*target], []),
            Statement::Call(convention, call, targets) => self.call(*convention, call, targets)?,
            Statement::Jump(call) => self.jump(call)?,
            Statement::Return(values) => {
                let values = self.expressions(values)?;
                self.return_native(&values)?;
            }
        }
        if let Statement::Goto(_) | Statement::Jump(_) | Statement::Return(_) = statement {
            let unreachable = self.builder.create_block();
            self.builder.switch_to_block(unreachable);
        }
        Ok(())
    }

    fn fall_into(&mut self, block: Block) {
        self.builder.ins().jump(block, []);
        self.builder.switch_to_block(block);
    }

    /// Fills each block with its statements, and goes on where they all meet.
    fn branches<'s>(
        &mut self,
        branches: impl IntoIterator<Item = (Block, &'s [Statement])>,
    ) -> Result<()> {
        let end = self.builder.create_block();
        for (block, statements) in branches {
            self.builder.switch_to_block(block);
            self.statements(statements)?;
            self.builder.ins().jump(end, []);
        }
        self.builder.switch_to_block(end);
        Ok(())
    }

    fn switch(&mut self, value: &Expression, arms: &[Arm], default: &[Statement]) -> Result<()> {
        let value = self.expression(value)?;
        let mut switch = Switch::new();
        let mut branches = Vec::new();
        for arm in arms {
            let block = self.builder.create_block();
            arm.cases.iter().for_each(|case| switch.set_entry((*case).into(), block));
            branches.push((block, &arm.body[..]));
        }
        let otherwise = self.builder.create_block();
        branches.push((otherwise, default));
        switch.emit(&mut self.builder, value, otherwise);
        self.branches(branches)
    }

    fn condition(&mut self, condition: &Condition) -> Result<Value> {
        use FloatCC::*;
        let (left, right) = (self.expression(&condition.left)?, self.expression(&condition.right)?);
        let (signed, ordered, unordered) = match condition.relation {
            Relation::Equal => (IntCC::Equal, Equal, UnorderedOrEqual),
            // As in C, a NaN differs from everything.
            Relation::NotEqual => (IntCC::NotEqual, NotEqual, NotEqual),
            Relation::Less => (IntCC::SignedLessThan, LessThan, UnorderedOrLessThan),
            Relation::LessOrEqual => {
                (IntCC::SignedLessThanOrEqual, LessThanOrEqual, UnorderedOrLessThanOrEqual)
            }
            Relation::Greater => (IntCC::SignedGreaterThan, GreaterThan, UnorderedOrGreaterThan),
            Relation::GreaterOrEqual => {
                (IntCC::SignedGreaterThanOrEqual, GreaterThanOrEqual, UnorderedOrGreaterThanOrEqual)
            }
        };
        let (flags, ins) = (condition.flags, self.builder.ins());
        Ok(match condition.left.ty.kind() {
            Kind::Bits => {
                ins.icmp(if flags.unsigned { signed.unsigned() } else { signed }, left, right)
            }
            Kind::Float => ins.fcmp(if flags.unordered { unordered } else { ordered }, left, right),
        })
    }
}
