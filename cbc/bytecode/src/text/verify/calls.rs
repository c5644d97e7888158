//! The operators that name or call a function.
//!
//! The machine checks a call again when it links it, since the callee may be defined later. It takes
//! on trust a pointer's type, and the function of a thread or of a computed array.

use std::rc::Rc;

use super::Verifier;
use super::stack::{Nature, Value};
use crate::action::Standing;
use crate::body::{Meaning, Op};
use crate::environment::Argument;
use crate::symbols::{FunctionId, Space};
use crate::text::form::{Name, Reach, TypeName};
use crate::text::link::Checked;
use crate::types::{Signature, Type};

impl Verifier<'_, '_> {
    fn pop_arguments(&mut self, count: u32) -> Checked<Vec<Argument>> {
        let mut arguments = Vec::new();
        for _ in 0..count {
            let Value { ty, nature } = self.pop_argument()?;
            if ty == Type::VOID {
                return self.fail("a void function has no value to use");
            }
            let element =
                self.linker.symbols.types.element(ty).filter(|_| nature == Nature::Spread);
            arguments.push(Argument { ty: element.unwrap_or(ty), is_spread: element.is_some() });
        }
        arguments.reverse();
        Ok(arguments)
    }

    /// From the first that is spread on, that is left to the machine.
    fn check_arguments(
        &self,
        callee: &str,
        signature: &Signature,
        arguments: &[Argument],
    ) -> Checked {
        let plain = arguments.iter().take_while(|it| !it.is_spread).count();
        if plain == arguments.len() {
            signature.check_count(callee, plain).or_else(|why| self.fail(why))?;
        }
        for (position, argument) in arguments[..plain].iter().enumerate() {
            if let Some(wanted) = signature.wanted(position, &self.linker.symbols.types) {
                self.require(
                    argument.ty,
                    wanted,
                    &format!("argument {} of {callee}", position + 1),
                )?;
            }
        }
        Ok(())
    }

    fn check_no_captures(&self, function: FunctionId) -> Checked {
        if self.linker.captures.contains_key(&function) {
            return self.fail("this function has captures, so it is only called through a pointer");
        }
        Ok(())
    }

    /// A call that states its type is never one of the library, whatever that comes to hold.
    pub(super) fn call(
        &mut self,
        name: &Name,
        count: Option<u32>,
        stated: Option<&TypeName>,
    ) -> Checked {
        let function = self.linker.function(name)?;
        self.check_no_captures(function)?;
        let known = self.linker.namespace.signature(function);
        let Some(count) = count.or(known.as_ref().map(|it| it.parameters.len() as u32)) else {
            let name = &name.text;
            return self
                .fail(format!("`{name}` is not declared, so count its arguments: `x{name}(1)`"));
        };
        let arguments = self.pop_arguments(count)?;
        let is_open =
            known.is_none() || self.linker.namespace.standing(function) == Standing::Fixed;
        let fit =
            || self.linker.environment.fit(&name.text, &arguments, &self.linker.symbols.types);
        let fit = (is_open && stated.is_none()).then(fit).flatten();
        let returns = match (fit, known.filter(|_| stated.is_none())) {
            (Some(returns), _) => returns,
            (None, Some(signature)) => {
                self.check_arguments(&format!("`{}`", name.text), &signature, &arguments)?;
                signature.returns
            }
            (None, None) => self.linker.result_type(stated)?,
        };
        self.emit(Op::Call { function, arguments: count, returns, in_library: fit.is_some() });
        self.push(returns)
    }

    pub(super) fn call_pointer(&mut self, count: u32) -> Checked<Type> {
        let (arguments, callee) = (self.pop_arguments(count)?, self.pop_value()?);
        let Some(signature) = self.linker.symbols.types.signature(callee) else {
            return self
                .fail(format!("`X` calls a pointer to a function, not {}", self.describe(callee)));
        };
        self.check_arguments("this function", signature, &arguments).map(|()| signature.returns)
    }

    fn standing(&self, function: FunctionId) -> Standing {
        match self.header {
            Some(header) if header.function == function => Standing::Defined,
            _ => self.linker.namespace.standing(function),
        }
    }

    pub(super) fn point_to(&mut self, name: &Name) -> Checked {
        let function = self.linker.function(name)?;
        let is_own = matches!(self.standing(function), Standing::Missing | Standing::Defined);
        let Some(signature) = self.linker.namespace.signature(function).filter(|_| is_own) else {
            return self
                .fail(format!("`{}` must be a declared function, and not a built-in", name.text));
        };
        let captures = self.linker.captures.get(&function).cloned().unwrap_or_default();
        self.pop_exactly(&captures, "capture")?;
        let find = || self.linker.symbols.types.function_of(signature);
        let ty = *self.linker.pointers.entry(function).or_insert_with(find);
        self.emit(Op::Function { function, ty, captures: captures.len() as u32 });
        self.push(ty)
    }

    fn pop_exactly(&mut self, types: &[Type], role: &str) -> Checked {
        types.iter().enumerate().rev().try_for_each(|(position, &wanted)| {
            let found = self.pop()?;
            self.require_exactly(found, wanted, &format!("{role} {}", position + 1))
        })
    }

    pub(super) fn capture(&mut self, index: u32) -> Checked {
        let captures = self.header.and_then(|it| self.linker.captures.get(&it.function));
        let Some(&ty) = captures.and_then(|it| it.get(index as usize)) else {
            return self.fail(format!("there is no capture {index} here"));
        };
        self.emit(Op::Capture { index, ty });
        self.push_address(
            ty,
            if self.linker.is_array(ty) { Nature::ArrayAddress } else { Nature::Plain },
        )
    }

    /// That of a function which the machine enters by itself, and so must have code.
    fn entered(&self, function: FunctionId) -> Checked<Rc<Signature>> {
        self.check_no_captures(function)?;
        match self.linker.namespace.signature(function) {
            Some(it) if self.standing(function) == Standing::Defined && !it.gathers => Ok(it),
            _ => self.fail("this takes a function that has been defined, with no `...`"),
        }
    }

    pub(super) fn spawn(&mut self, name: &Name) -> Checked {
        let function = self.linker.function(name)?;
        let signature = self.entered(function)?;
        self.require_exactly(signature.returns, Type::VOID, "the function of a thread")?;
        self.pop_exactly(&signature.parameters, "argument")?;
        self.emit(Op::Spawn { function, arguments: signature.parameters.len() as u32 });
        self.make_wait()
    }

    pub(super) fn compute(&mut self, name: &Name) -> Checked {
        let Some(&(Op::Function { function, .. }, _)) = self.emitted().last() else {
            return self
                .fail("`K` comes straight after the `&f()` that is to compute the elements");
        };
        let (signature, array) =
            (self.entered(function)?, self.resolve(Space::Arrays, name, &Reach::Nearest)?);
        self.pop()?;
        if array.meaning != Meaning::Global || self.stack.height() > 0 {
            return self.fail("`K` is a statement of a command, and takes a global");
        }
        let types = &self.linker.symbols.types;
        let subscripted = |ty, &it| types.element(ty).filter(|_| it == Type::NUMBER);
        if signature.parameters.iter().try_fold(array.ty, subscripted) != Some(signature.returns) {
            return self
                .fail("the function must take a number for each subscript, and give an element");
        }
        self.emit(Op::Compute(array));
        Ok(())
    }
}
