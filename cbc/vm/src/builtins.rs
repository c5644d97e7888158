//! The functions that are built in. Each is one row of a table.

mod galois;
mod math;
mod system;

use std::error::Error;
use std::rc::Rc;

use c_bc_bytecode::{Signature, Text, Type};
use c_bc_number::{self as number, Context, Decimal};

use crate::conventions::Vocabulary;
use crate::fault::Fault;
use crate::instruction::{Function, Part, Primitive};
use crate::slot::{Datum, Slot};
use crate::state::State;
use crate::value::Value;
use crate::world::World;

/// A function from numbers to a number that comes from outside this crate.
pub type Native = dyn Fn(&[Decimal], &Context) -> Result<Decimal, Box<dyn Error + Send + Sync>>;

/// A call of a built-in, whose arguments have the types that its row gives.
struct Call<'a> {
    arguments: &'a [Slot],
    state: &'a mut State,
    world: &'a mut dyn World,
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
    let number = call.state.read_number(call.world)?;
    call.state.input.skip_character();
    number.map(Datum::Number).ok_or(Fault::NoNumber)
}

fn random(call: &mut Call<'_>) -> Result<Datum, Fault> {
    integer(call.state.random.get_or_insert_default().next())
}

/// A built-in function that is called.
#[derive(Clone)]
pub(crate) struct Callee(Kind);

#[derive(Clone)]
enum Kind {
    Own(Body),
    Native(Rc<Native>),
}

/// How the machine carries out a built-in function.
#[derive(Clone)]
pub(crate) enum Action {
    Primitive(Primitive),
    Call(Callee),
}

/// A function that the machine can provide.
#[derive(Clone)]
pub struct Builtin {
    pub name: Text,
    pub signature: Rc<Signature>,
    pub(crate) action: Action,
}

impl Builtin {
    fn new(name: &str, parameters: &[Type], returns: Type, action: Action) -> Self {
        let signature =
            Rc::new(Signature { parameters: parameters.into(), gathers: false, returns });
        Self { name: name.into(), signature, action }
    }

    fn of_row(&(name, parameters, returns, body): &Row) -> Self {
        Self::new(name, parameters, returns, Action::Call(Callee(Kind::Own(body))))
    }

    /// Those that a dialect always has.
    pub fn all_of(vocabulary: Vocabulary) -> impl Iterator<Item = Self> {
        let (primitives, tables): (&[&[PrimitiveRow]], &[&[Row]]) = match vocabulary {
            Vocabulary::Posix => (&[POSIX], &[]),
            Vocabulary::Gnu => (&[POSIX], &[GNU]),
            Vocabulary::Cbc => (&[POSIX, COMPLEX], &[galois::ROWS, system::ROWS]),
        };
        let primitive = |&(name, parameters, returns, primitive): &PrimitiveRow| {
            Self::new(name, parameters, returns, Action::Primitive(primitive))
        };
        let primitives = primitives.iter().copied().flatten().map(primitive);
        primitives.chain(tables.iter().copied().flatten().map(Self::of_row))
    }

    /// `s c a l e j`
    pub fn math_library() -> impl Iterator<Item = Self> {
        math::ROWS.iter().map(Self::of_row)
    }

    /// A function of `arity` numbers that is written in Rust.
    pub fn native(name: &str, arity: usize, function: Rc<Native>) -> Self {
        let action = Action::Call(Callee(Kind::Native(function)));
        Self::new(name, &vec![Type::NUMBER; arity], Type::NUMBER, action)
    }
}

impl Callee {
    pub(crate) fn call(
        &self,
        arguments: &[Slot],
        state: &mut State,
        world: &mut dyn World,
    ) -> Result<Datum, Fault> {
        let mut call = Call { arguments, state, world };
        match &self.0 {
            Kind::Own(body) => body(&mut call),
            Kind::Native(function) => {
                let numbers = Vec::from_iter((0..arguments.len()).map(|n| call.number(n).clone()));
                function(&numbers, call.state.context()).map(Datum::Number).map_err(|error| {
                    error
                        .downcast::<number::Error>()
                        .map_or_else(Fault::Native, |own| (*own).into())
                })
            }
        }
    }
}
