//! The functions that are built in. Each is one row of a table.

mod galois;
mod math;
mod system;

use std::error::Error;

use c_bc_number::{self as number, Context, Decimal};
use c_bc_syntax::Text;

use super::fault::Fault;
use super::instruction::{Function, Part, Primitive};
use super::slot::{Datum, Slot};
use super::state::State;
use super::value::Value;
use crate::dialect::Vocabulary;
use crate::host::Host;
use crate::names::{Builtin, Names, Signature};
use crate::types::Type;

/// A function from numbers to a number that comes from outside this crate.
pub(crate) type Native =
    Box<dyn Fn(&[Decimal], &Context) -> Result<Decimal, Box<dyn Error + Send + Sync>>>;

/// A call of a built-in, whose arguments have the types that its row gives.
struct Call<'a> {
    arguments: &'a [Slot],
    state: &'a mut State,
    host: &'a mut dyn Host,
}

impl Call<'_> {
    fn number(&self, position: usize) -> &Decimal {
        match self.arguments[position] {
            Slot::Number(slot) => &self.state.banks.numbers[slot],
            Slot::Value(_) => unreachable!("argument {position} is declared a number"),
        }
    }

    fn value(&self, position: usize) -> &Value {
        match self.arguments[position] {
            Slot::Value(slot) => &self.state.banks.values[slot],
            Slot::Number(_) => unreachable!("argument {position} is not declared a number"),
        }
    }
}

type Body = fn(&mut Call<'_>) -> Result<Datum, Fault>;

/// A name, the types of the parameters and of the result, and what it does.
type Row = (&'static str, &'static [Type], Type, Body);

/// The same for a function that lowering turns into an instruction.
type PrimitiveRow = (&'static str, &'static [Type], Type, Primitive);

const POSIX: &[PrimitiveRow] = &[
    ("sqrt", &[Type::NUMBER], Type::NUMBER, Primitive::Apply(Function::Root)),
    ("scale", &[Type::NUMBER], Type::NUMBER, Primitive::Apply(Function::Scale)),
    ("length", &[Type::NUMBER], Type::NUMBER, Primitive::Apply(Function::Length)),
];

const COMPLEX: &[PrimitiveRow] = &[
    ("comp", &[Type::NUMBER, Type::NUMBER], Type::COMPLEX, Primitive::Compose),
    ("re", &[Type::COMPLEX], Type::NUMBER, Primitive::Extract(Part::Real)),
    ("im", &[Type::COMPLEX], Type::NUMBER, Primitive::Extract(Part::Imaginary)),
];

const GNU: &[Row] = &[("read", &[], Type::NUMBER, read), ("random", &[], Type::NUMBER, random)];

fn integer(value: impl Into<i64>) -> Result<Datum, Fault> {
    Ok(Datum::Number(Decimal::from_i64(value.into())))
}

fn read(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let number = call.state.read_number(call.host)?;
    call.state.skip_character();
    number.map(Datum::Number).ok_or(Fault::NoNumber)
}

fn random(call: &mut Call<'_>) -> Result<Datum, Fault> {
    integer(call.state.random.get_or_insert_default().next())
}

enum Entry {
    Own(Body),
    Native(Native),
}

/// A place in the table of [`Builtins`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct EntryId(u32);

/// How the machine carries out a built-in function.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Primitive(Primitive),
    Call(EntryId),
}

/// The built-in functions that are called.
pub(super) struct Builtins(Vec<Entry>);

impl Builtins {
    pub fn new(vocabulary: Vocabulary, names: &mut Names) -> Self {
        let (primitives, tables): (&[&[PrimitiveRow]], &[&[Row]]) = match vocabulary {
            Vocabulary::Posix => (&[POSIX], &[]),
            Vocabulary::Gnu => (&[POSIX], &[GNU]),
            Vocabulary::Cbc => (&[POSIX, COMPLEX], &[galois::ROWS, system::ROWS]),
        };
        for &(name, parameters, returns, primitive) in primitives.iter().copied().flatten() {
            let signature = Signature { parameters: parameters.into(), returns };
            let builtin = Builtin { action: Action::Primitive(primitive), redefinable: false };
            names.provide(&name.into(), signature, builtin);
        }
        let mut builtins = Self(Vec::new());
        tables.iter().for_each(|table| builtins.declare(table, false, names));
        builtins
    }

    pub fn declare_math_library(&mut self, names: &mut Names) {
        self.declare(math::ROWS, true, names);
    }

    fn declare(&mut self, table: &[Row], redefinable: bool, names: &mut Names) {
        for &(name, parameters, returns, body) in table {
            let signature = Signature { parameters: parameters.into(), returns };
            names.provide(&name.into(), signature, self.add(Entry::Own(body), redefinable));
        }
    }

    pub fn provide(&mut self, names: &mut Names, name: &Text, arity: usize, function: Native) {
        let signature = Signature { parameters: vec![Type::NUMBER; arity], returns: Type::NUMBER };
        names.provide(name, signature, self.add(Entry::Native(function), true));
    }

    fn add(&mut self, entry: Entry, redefinable: bool) -> Builtin {
        self.0.push(entry);
        Builtin { action: Action::Call(EntryId(self.0.len() as u32 - 1)), redefinable }
    }

    pub fn call(
        &self,
        entry: EntryId,
        arguments: &[Slot],
        state: &mut State,
        host: &mut dyn Host,
    ) -> Result<Datum, Fault> {
        let mut call = Call { arguments, state, host };
        match &self.0[entry.0 as usize] {
            Entry::Own(body) => body(&mut call),
            Entry::Native(function) => {
                let numbers: Vec<_> =
                    (0..arguments.len()).map(|n| call.number(n).clone()).collect();
                function(&numbers, call.state.context()).map(Datum::Number).map_err(|error| {
                    error
                        .downcast::<number::Error>()
                        .map_or_else(Fault::Native, |own| (*own).into())
                })
            }
        }
    }
}
