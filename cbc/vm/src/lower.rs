//! From byte code to instructions that name their operands.
//!
//! The byte code's stack is followed at compile time. Pushing a variable or a constant emits
//! nothing: the operator that uses it names its slot. A result goes to the temporary for its depth,
//! or straight to the variable that it is assigned to. So `&x d &i l * s ,` is one instruction.

mod binding;
mod call;
mod compound;
mod computed;
mod flow;
mod fuse;
mod liveness;
mod operator;
mod place;
mod route;
mod stack;
mod switch;
mod threads;
mod visit;

use std::rc::Rc;

use c_bc_bytecode::{Body, Definition, FunctionId, Op, Span, Symbols, Text, Type};
use c_bc_number::Field;

use self::flow::Flow;
use self::liveness::Liveness;
use self::stack::{Entry, Hold, Operand, Stack};
use crate::code::Code;
use crate::conventions::Vocabulary;
use crate::dump::Marks;
use crate::general::General;
use crate::instruction::{Address, Instruction, Manner};
use crate::linker::{Linker, Remnant};
use crate::routine::{Constants, Layout, Routine};
use crate::slot::{Banks, NumberSlot, Slot};
use crate::switch::Tables;
use crate::value::Value;

/// What lowering reads and adds to.
pub(crate) struct Target<'a> {
    pub symbols: &'a mut Symbols,
    pub linker: &'a mut Linker,
    pub banks: &'a mut Banks,
    pub tables: &'a mut Tables,
    pub code: &'a mut Code,
    pub vocabulary: Vocabulary,
}

/// Appends the code of a command.
pub(crate) fn command(body: &Body, target: Target<'_>) -> Routine {
    Lowerer::new(body, None, target).finish()
}

/// Appends the code of a function, and tells the linker what that code rests on.
pub(crate) fn function(
    function: FunctionId,
    definition: &Rc<Definition>,
    target: Target<'_>,
) -> Routine {
    let remnant = target.linker.remnant(function).cloned();
    let is_command = remnant.as_ref().is_some_and(|it| it.is_command);
    let mut lowerer = Lowerer::new(&definition.body, (!is_command).then_some(definition), target);
    (lowerer.function, lowerer.remnant) = (Some(function), remnant);
    lowerer.layout.iter_mut().for_each(|layout| layout.definition = Some(definition.clone()));
    lowerer.prologue(definition);
    lowerer.finish()
}

struct Lowerer<'a> {
    body: &'a Body,
    /// The function being lowered, unless it is a command.
    definition: Option<&'a Definition>,
    /// The function that the code is for, which may be a remnant of that one or of a command.
    function: Option<FunctionId>,
    remnant: Option<Remnant>,
    layout: Option<Box<Layout>>,
    /// The position that follows the operator being lowered.
    position: usize,
    symbols: &'a mut Symbols,
    linker: &'a mut Linker,
    banks: &'a mut Banks,
    tables: &'a mut Tables,
    code: &'a mut Code,
    vocabulary: Vocabulary,
    /// Where the routine begins, and where it goes on once its parameters are bound.
    start: Address,
    entry: Address,
    /// Where the current string begins.
    string_start: Address,
    /// The last place at which a jump may arrive, so that nothing earlier can be changed.
    last_join: Address,
    stack: Stack,
    flow: Flow,
    liveness: Liveness,
    /// What a return undoes, and what each local of a block does with those around it.
    epilogue: Marks,
    bound: Vec<Marks>,
    constants: Constants,
    span: Span,
}

impl<'a> Lowerer<'a> {
    fn new(
        body: &'a Body,
        definition: Option<&'a Definition>,
        Target { symbols, linker, banks, tables, code, vocabulary }: Target<'a>,
    ) -> Self {
        Self {
            body,
            definition,
            function: None,
            remnant: None,
            layout: linker.has_threads.then(Box::default),
            position: 0,
            start: code.end(),
            entry: code.end(),
            tables,
            vocabulary,
            string_start: code.end(),
            last_join: code.end(),
            stack: Stack::new(body, linker.has_computed),
            flow: Flow::new(body),
            liveness: definition.map(Liveness::of).unwrap_or_default(),
            epilogue: Marks::default(),
            bound: Vec::new(),
            constants: Constants::default(),
            span: Span::default(),
            symbols,
            linker,
            banks,
            code,
        }
    }

    fn finish(mut self) -> Routine {
        self.count_block_locals();
        self.strings();
        self.end_layout();
        let is_saving =
            |it: &&mut Instruction| matches!(it, Instruction::Save(_) | Instruction::SaveValue(_));
        let saves = self.code.since(self.start).iter_mut().filter(is_saving).count();
        let bound_first = self.definition.map_or(0, |it| it.parameters().len() + it.auto_count);
        fuse::fuse(self.code.since(self.start));
        self.code.seal();
        let mut routine = Routine::new(self.start, self.entry, self.code.end(), self.constants);
        (routine.transient, routine.layout) =
            (saves + self.body.locals.len() - bound_first, self.layout);
        routine
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.push(instruction, self.span);
    }

    fn emit_general(&mut self, general: General) {
        self.code.push_general(general, self.span);
    }

    fn operators(&mut self, ops: &[(Op, Span)]) {
        for (position, (op, span)) in ops.iter().enumerate() {
            (self.span, self.position) = (*span, self.position + 1);
            let wanted = !matches!(ops.get(position + 1), Some((Op::Drop, _)));
            self.operator(op, wanted);
        }
    }

    /// Lowers one operator. `wanted` says whether its value is used.
    fn operator(&mut self, op: &Op, wanted: bool) {
        match *op {
            Op::Zero => self.push_fixed(Type::ZERO, NumberSlot::ZERO),
            Op::Truth(false) => self.push_fixed(Type::NUMBER, NumberSlot::ZERO),
            Op::Truth(true) => self.push_fixed(Type::NUMBER, NumberSlot::ONE),
            Op::Tested => self.push_tested(),
            Op::Number(ref digits) => self.number(digits),
            Op::Word(ref digits) => self.word(digits),
            Op::String(ref text) => self.string_constant(text),
            Op::Galois(ref digits) => self.galois(digits),
            Op::Address(used) => self.address(used),
            Op::Array(used) => self.array(used),
            Op::Index => self.index(),
            Op::Decay => {
                self.push_fixed(Type::NUMBER, NumberSlot::ZERO);
                self.index();
            }
            Op::Nothing => {}
            Op::Load => self.load(),
            Op::Duplicate => self.duplicate(),
            Op::Store => self.store(wanted),
            Op::Drop => _ = self.pop(),
            Op::Negate => self.negate(),
            Op::Not => self.not(),
            Op::Arithmetic(operator) => self.arithmetic(operator),
            Op::Compare(relation) => self.compare(relation),
            Op::Step(step) => self.step(step, wanted),
            Op::New => self.allocation(|to, place| General::New { to, place }),
            Op::Free => self.allocation(|to, place| General::Free { to, place }),
            Op::Read => self.read(),
            Op::Write => {
                self.write(Manner::Item);
                self.push_fixed(Type::NUMBER, NumberSlot::ONE);
            }
            Op::Print => self.write(Manner::Statement),
            Op::Call { function, arguments, returns, in_library } => {
                self.call(function, arguments, returns, in_library)
            }
            Op::CallPointer { arguments } => self.call_pointer(arguments),
            Op::Spread => {
                let array = self.pop();
                self.stack.entries.push(Entry::Operand(Operand { is_spread: true, ..array }));
            }
            Op::Function { function, ty, captures } => self.closure(function, ty, captures),
            Op::Capture { index, ty } => self.capture(index, ty),
            Op::Compute(array) => self.set_rule(array),
            Op::Member(place) => self.member(place),
            Op::Pack { ty, count } => self.pack(ty, count),
            Op::Unpack(ref parts) => self.unpack(parts),
            Op::Fill => self.fill(),
            Op::Bind(local) => self.bind_in_block(local),
            Op::Leave { from, to, keeps } => self.leave_blocks(from, to, keeps),
            Op::Floor(floor) => self.lay_floor(floor),
            Op::Abandon { floor, keeps } => self.abandon(floor, keeps),
            Op::Escape { to, keeps } => self.escape(to, keeps),
            Op::Spawn { function, arguments } => self.spawn(function, arguments),
            Op::Pause => self.pause(),
            Op::Receive(ty) => {
                let to = self.push_result(ty);
                self.emit_general(General::Receive { to, ty });
            }
            Op::Resume { sends } => self.resume(sends),
            Op::Kill => {
                let signal = self.pop_signal();
                self.emit_general(General::Kill(signal));
            }
        }
    }

    fn word(&mut self, digits: &Text) {
        /// A constant of so many digits fits a word in any base.
        const SHORT: usize = 12;

        self.number(digits);
        let mut constant = self.pop();
        if digits.len() > SHORT || digits.contains('e') {
            constant = self.convert(constant, Type::WORD);
        }
        self.push(Type::WORD, constant.slot, constant.hold);
    }

    fn string_constant(&mut self, text: &[u8]) {
        let slot = self.banks.add_value_constant();
        self.banks.values[slot] = Value::string(text.to_vec());
        self.constants.fixed.push(Slot::Value(slot));
        self.push(Type::STRING, Slot::Value(slot), Hold::Fixed);
    }

    /// A slot that holds `number` whatever `ibase` is.
    fn fixed(&mut self, number: u32) -> NumberSlot {
        NumberSlot::of_small(number).unwrap_or_else(|| {
            let slot = self.banks.add_constant();
            self.banks.numbers[slot].set_i64(number.into());
            self.constants.fixed.push(Slot::Number(slot));
            slot
        })
    }

    fn number(&mut self, digits: &Text) {
        if let Some(digit) = NumberSlot::of_digit(digits) {
            return self.push_fixed(Type::NUMBER, digit);
        }
        let slot = self.banks.add_constant();
        self.constants.numbers.push((slot, digits.clone()));
        // An assignment to `ibase` changes what the slot holds.
        self.push(Type::NUMBER, Slot::Number(slot), Hold::Borrowed);
    }

    fn galois(&mut self, digits: &Text) {
        if Field::default().parse(digits.as_bytes()).is_err() {
            self.emit_general(General::Refuse("this is not a Galois constant".into()));
        }
        let slot = self.banks.add_value_constant();
        self.constants.galois.push((slot, digits.clone()));
        // A change of field changes what the slot holds.
        self.push(Type::GALOIS, Slot::Value(slot), Hold::Borrowed);
    }
}
