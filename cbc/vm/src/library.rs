//! The functions that are there unless a program has its own of the same name.
//!
//! A name may have several rows. A call means the first whose parameters its arguments widen to, so
//! the narrower types come first. Nothing is made of them until a program calls one.

mod elementary;
mod exact;
mod strings;
mod typed;

use std::rc::Rc;

use c_bc_bytecode::{Argument, Signature, Type, Types};
use c_bc_number::{Context, Decimal, Error};

use crate::conventions::Vocabulary;
use crate::fault::Fault;
use crate::slot::{Datum, Slot};
use crate::state::State;
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parameter {
    Of(Type),
    /// No narrower type, since an older built-in of the same name takes those.
    Only(Type),
    AnyArray,
    /// Anything that `<-` takes.
    Writable,
}

const NUMBER: Parameter = Parameter::Of(Type::NUMBER);

type Body = fn(&mut Call<'_>) -> Result<Datum, Fault>;

pub(crate) struct Row {
    /// How a call is written, such as `round(x, places)`. It begins with the name.
    form: &'static str,
    parameters: &'static [Parameter],
    /// What any further arguments may be.
    rest: Option<Parameter>,
    pub returns: Type,
    body: Body,
}

const fn row(
    form: &'static str,
    parameters: &'static [Parameter],
    returns: Type,
    body: Body,
) -> Row {
    Row { form, parameters, rest: None, returns, body }
}

/// A row that gives a number.
const fn numeric(form: &'static str, parameters: &'static [Parameter], body: Body) -> Row {
    row(form, parameters, Type::NUMBER, body)
}

/// The rows of a dialect.
fn all_rows(vocabulary: Vocabulary) -> impl Iterator<Item = &'static Row> {
    let tables: &[&[Row]] = match vocabulary {
        Vocabulary::Posix => &[],
        Vocabulary::Gnu => &[exact::ROWS, elementary::ROWS],
        Vocabulary::Cbc => &[exact::ROWS, elementary::ROWS, typed::ROWS, strings::ROWS],
    };
    tables.iter().copied().flatten()
}

/// The rows for `name`.
fn rows(vocabulary: Vocabulary, name: &str) -> impl Iterator<Item = &'static Row> {
    let is_named =
        move |row: &&Row| row.form.strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
    all_rows(vocabulary).filter(is_named)
}

/// The names of a dialect's library, some of them more than once.
pub fn library_names(vocabulary: Vocabulary) -> impl Iterator<Item = &'static str> {
    all_rows(vocabulary).map(Row::name)
}

/// The row that a call means.
pub(crate) fn find(
    vocabulary: Vocabulary,
    name: &str,
    arguments: &[Argument],
    types: &Types,
) -> Option<&'static Row> {
    rows(vocabulary, name).find(|row| row.takes(arguments, types))
}

/// The type of `name`, if it has one fixed type. Later rows that only leave arguments out do not count.
pub(crate) fn signature(vocabulary: Vocabulary, name: &str) -> Option<Rc<Signature>> {
    let mut rows = rows(vocabulary, name);
    let only = rows.next().filter(|first| {
        first.rest.is_none() && rows.all(|row| first.parameters.starts_with(row.parameters))
    })?;
    let fixed =
        |parameter: &Parameter| if let Parameter::Of(ty) = parameter { Some(*ty) } else { None };
    let parameters = only.parameters.iter().map(fixed).collect::<Option<_>>()?;
    Some(Rc::new(Signature { parameters, gathers: false, returns: only.returns }))
}

/// What to say of a call of `name`, which the program has not defined.
pub(crate) fn undefined(vocabulary: Vocabulary, name: &str) -> Fault {
    match forms(vocabulary, name) {
        None => Fault::Undefined(name.into()),
        Some(forms) => Fault::Misfit { name: name.into(), forms: forms.into() },
    }
}

/// The ways to call `name`, if there are any.
pub(crate) fn forms(vocabulary: Vocabulary, name: &str) -> Option<String> {
    let form = |row: &Row| format!("`{} {}`", Types::default().describe(row.returns), row.form);
    rows(vocabulary, name).map(form).reduce(|all, form| format!("{all} or {form}"))
}

impl Row {
    /// The same with any number of further arguments.
    const fn gathering(self, rest: Parameter) -> Self {
        Self { rest: Some(rest), ..self }
    }

    fn name(&self) -> &'static str {
        self.form.split_once('(').map_or(self.form, |(name, _)| name)
    }

    pub fn parameter(&self, position: usize) -> Option<Parameter> {
        self.parameters.get(position).copied().or(self.rest)
    }

    fn takes(&self, arguments: &[Argument], types: &Types) -> bool {
        let admits = |parameter, &Argument { ty, is_spread }: &Argument| match parameter {
            // The elements of an array are passed as they are.
            Parameter::Of(wanted) if is_spread => {
                ty == wanted || (ty, wanted) == (Type::WORD, Type::NUMBER)
            }
            Parameter::Of(wanted) => ty.widens_to(wanted, types),
            Parameter::Only(wanted) => ty == wanted,
            Parameter::AnyArray => types.element(ty).is_some(),
            Parameter::Writable => types.is_writable(ty),
        };
        let Some(first) = arguments.iter().position(|it| it.is_spread) else {
            return arguments.len() >= self.parameters.len() && self.takes_front(arguments, admits);
        };
        // From the first that is spread, an argument may come to stand at any later place.
        let later = || self.parameters.iter().copied().skip(first).chain(self.rest);
        later().next().is_some()
            && self.takes_front(&arguments[..first], admits)
            && arguments[first..].iter().all(|argument| later().all(|it| admits(it, argument)))
    }

    fn takes_front(
        &self,
        arguments: &[Argument],
        admits: impl Fn(Parameter, &Argument) -> bool,
    ) -> bool {
        (0..).zip(arguments).all(|(position, argument)| {
            self.parameter(position).is_some_and(|it| admits(it, argument))
        })
    }

    pub fn call(
        &self,
        passed: &[Passed],
        state: &mut State,
        types: &Types,
    ) -> Result<Datum, Fault> {
        // Most calls have a few arguments, and should not allocate.
        let mut few = [const { (Datum::Number(Decimal::ZERO), Type::NUMBER) }; 3];
        let many;
        let arguments = match few.get_mut(..passed.len()) {
            Some(few) if !passed.iter().any(|it| it.argument.is_spread) => {
                for (argument, it) in few.iter_mut().zip(passed) {
                    *argument = (state.banks.get(it.slot), it.argument.ty);
                }
                &*few
            }
            _ => {
                many = self.gather(passed, state)?;
                &many
            }
        };
        let result = (self.body)(&mut Call { row: self, arguments, state, types })?;
        match &result {
            Datum::Number(number) if number.is_inline() => Ok(result),
            _ => state.check_memory().map(|()| result),
        }
    }

    /// The arguments, with the elements of each array that is spread.
    fn gather(&self, passed: &[Passed], state: &mut State) -> Result<Vec<(Datum, Type)>, Fault> {
        let mut arguments = Vec::with_capacity(passed.len());
        for &Passed { slot, argument: Argument { ty, is_spread } } in passed {
            match state.banks.get(slot) {
                Datum::Value(array) if is_spread => {
                    let list = state.listed(&array)?;
                    if list.count() * size_of::<(Datum, Type)>() > state.room() {
                        return Err(Fault::OutOfMemory);
                    }
                    arguments.extend(
                        (0..list.count()).map(|index| (Datum::of_cell(list.get(index), ty), ty)),
                    );
                }
                datum => arguments.push((datum, ty)),
            }
        }
        let (least, given) = (self.parameters.len(), arguments.len());
        if given < least || given > least && self.rest.is_none() {
            return Err(Fault::Described(
                format!("`{}` cannot take {given} arguments", self.form).into(),
            ));
        }
        Ok(arguments)
    }
}

/// An argument, and where it is.
pub(crate) struct Passed {
    pub slot: Slot,
    pub argument: Argument,
}

/// A call, whose arguments have the types that its row gives.
struct Call<'a> {
    row: &'a Row,
    arguments: &'a [(Datum, Type)],
    state: &'a mut State,
    types: &'a Types,
}

impl<'a> Call<'a> {
    fn number(&self, position: usize) -> &'a Decimal {
        match &self.arguments[position].0 {
            Datum::Number(number) => number,
            Datum::Value(_) => unreachable!("argument {position} is declared a number"),
        }
    }

    fn value(&self, position: usize) -> &'a Value {
        match &self.arguments[position].0 {
            Datum::Value(value) => value,
            Datum::Number(_) => unreachable!("argument {position} is not declared a number"),
        }
    }

    /// The result of a function of the first argument.
    fn unary(&self, f: fn(&Decimal, &Context) -> Result<Decimal, Error>) -> Result<Datum, Fault> {
        self.give(f(self.number(0), self.state.context()))
    }

    fn binary(
        &self,
        f: fn(&Decimal, &Decimal, &Context) -> Result<Decimal, Error>,
    ) -> Result<Datum, Fault> {
        self.give(f(self.number(0), self.number(1), self.state.context()))
    }

    fn give(&self, result: Result<Decimal, Error>) -> Result<Datum, Fault> {
        result.map(Datum::Number).map_err(|error| match error {
            Error::NotWhole => self.needs("whole numbers"),
            _ => error.into(),
        })
    }

    /// A whole argument, or the nearest `i64` to it. `what` is its name in the row's form.
    fn whole(&self, position: usize, what: &str) -> Result<i64, Fault> {
        let number = self.number(position);
        match number.as_i64() {
            Some(small) => Ok(small),
            None if number.trunc() != *number => Err(self.needs(&format!("a whole `{what}`"))),
            None if number.is_negative() => Ok(number.to_i64().unwrap_or(i64::MIN)),
            None => Ok(number.to_i64().unwrap_or(i64::MAX)),
        }
    }

    fn needs(&self, what: &str) -> Fault {
        Fault::Described(format!("`{}` needs {what}", self.row.form).into())
    }

    /// What `<-` would write for an argument, with no line split and with escapes as they stand.
    fn written(&mut self, position: usize) -> Result<Vec<u8>, Fault> {
        let (datum, ty) = &self.arguments[position];
        self.state.spell(datum.clone().into_cell(), *ty, self.types)
    }
}
