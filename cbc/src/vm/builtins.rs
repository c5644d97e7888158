//! The functions that are built in. Each is one row of a table.

mod complex;
mod galois;
mod math;
mod system;

use std::error::Error;

use c_bc_number::{self as number, Context, Decimal};
use c_bc_syntax::Text;

use super::fault::Fault;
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

const POSIX: &[Row] = &[
    ("sqrt", &[Type::NUMBER], Type::NUMBER, sqrt),
    ("scale", &[Type::NUMBER], Type::NUMBER, scale),
    ("length", &[Type::NUMBER], Type::NUMBER, length),
];

const GNU: &[Row] = &[("read", &[], Type::NUMBER, read), ("random", &[], Type::NUMBER, random)];

fn integer(value: impl Into<i64>) -> Result<Datum, Fault> {
    Ok(Datum::Number(Decimal::from_i64(value.into())))
}

fn sqrt(call: &mut Call<'_>) -> Result<Datum, Fault> {
    let (rule, context) = (call.state.conventions.root_scale, call.state.context());
    Ok(Datum::Number(call.number(0).sqrt_with(rule, context)?))
}

fn scale(call: &mut Call<'_>) -> Result<Datum, Fault> {
    integer(call.number(0).scale().get())
}

fn length(call: &mut Call<'_>) -> Result<Datum, Fault> {
    integer(call.number(0).length().max(call.state.conventions.least_length).cast_signed())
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

/// What each [`Builtin`] stands for.
pub(super) struct Builtins(Vec<Entry>);

impl Builtins {
    pub fn new(vocabulary: Vocabulary, names: &mut Names) -> Self {
        let tables: &[&[Row]] = match vocabulary {
            Vocabulary::Posix => &[POSIX],
            Vocabulary::Gnu => &[POSIX, GNU],
            Vocabulary::Cbc => &[POSIX, complex::ROWS, galois::ROWS, system::ROWS],
        };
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
        Builtin { index: self.0.len() as u32 - 1, redefinable }
    }

    pub fn call(
        &self,
        builtin: Builtin,
        arguments: &[Slot],
        state: &mut State,
        host: &mut dyn Host,
    ) -> Result<Datum, Fault> {
        let mut call = Call { arguments, state, host };
        match &self.0[builtin.index as usize] {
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
