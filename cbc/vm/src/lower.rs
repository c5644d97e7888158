//! From byte code to instructions that name their operands.
//!
//! The byte code's stack is followed at compile time. Pushing a variable or a constant emits
//! nothing: the operator that uses it names its slot. A result goes to the temporary for its depth,
//! or straight to the variable that it is assigned to. So `&x d &i l * s ,` is one instruction.

mod call;
mod flow;
mod fuse;
mod operator;
mod place;
mod stack;

use c_bc_bytecode::{Body, Definition, Op, Span, Symbols, Text, Type};
use c_bc_number::Field;

use self::flow::Flow;
use self::stack::{Hold, Stack};
use crate::code::Code;
use crate::general::General;
use crate::instruction::{Address, Instruction, Manner};
use crate::linker::Linker;
use crate::routine::{Constants, Routine};
use crate::slot::{Banks, NumberSlot, Slot};
use crate::value::Value;

/// What lowering reads and adds to.
pub(crate) struct Target<'a> {
    pub symbols: &'a mut Symbols,
    pub linker: &'a mut Linker,
    pub banks: &'a mut Banks,
    pub code: &'a mut Code,
}

/// Appends the code of a command.
pub(crate) fn command(body: &Body, target: Target<'_>) -> Routine {
    Lowerer::new(body, None, target).finish()
}

/// Appends the code of a function, and tells the linker what that code rests on.
pub(crate) fn function(definition: &Definition, target: Target<'_>) -> Routine {
    let mut lowerer = Lowerer::new(&definition.body, Some(definition), target);
    lowerer.prologue(definition);
    lowerer.finish()
}

struct Lowerer<'a> {
    body: &'a Body,
    /// The function being lowered, unless it is a command.
    definition: Option<&'a Definition>,
    symbols: &'a mut Symbols,
    linker: &'a mut Linker,
    banks: &'a mut Banks,
    code: &'a mut Code,
    entry: Address,
    /// Where the current string begins. A jump may arrive there, so nothing earlier can be changed.
    string_start: Address,
    stack: Stack,
    flow: Flow,
    epilogue: call::Epilogue,
    constants: Constants,
    span: Span,
}

impl<'a> Lowerer<'a> {
    fn new(
        body: &'a Body,
        definition: Option<&'a Definition>,
        Target { symbols, linker, banks, code }: Target<'a>,
    ) -> Self {
        Self {
            body,
            definition,
            entry: code.end(),
            string_start: code.end(),
            stack: Stack::new(body),
            flow: Flow::new(body),
            epilogue: call::Epilogue::default(),
            constants: Constants::default(),
            span: Span::default(),
            symbols,
            linker,
            banks,
            code,
        }
    }

    fn finish(mut self) -> Routine {
        self.strings();
        fuse::fuse(self.code.since(self.entry));
        self.code.seal();
        Routine::new(self.entry, self.code.end(), self.constants)
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.push(instruction, self.span);
    }

    fn emit_general(&mut self, general: General) {
        self.code.push_general(general, self.span);
    }

    fn operators(&mut self, ops: &[(Op, Span)]) {
        for (position, (op, span)) in ops.iter().enumerate() {
            self.span = *span;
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
            Op::String(ref text) => {
                let to = self.push_result(Type::STRING).value;
                self.emit_general(General::String { to, text: Value::string(text.to_vec()) });
            }
            Op::Galois(ref digits) => self.galois(digits),
            Op::Address(used) => self.address(used),
            Op::Array(used) => self.array(used),
            Op::Index => self.index(),
            Op::Decay => {
                self.push_fixed(Type::NUMBER, NumberSlot::ZERO);
                self.index();
            }
            Op::Nothing | Op::Expose(_) => {}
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
            Op::Call { function, arguments, returns } => self.call(function, arguments, returns),
        }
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
        let slot = self.banks.add_galois_constant();
        self.constants.galois.push((slot, digits.clone()));
        // A change of field changes what the slot holds.
        self.push(Type::GALOIS, Slot::Value(slot), Hold::Borrowed);
    }
}
