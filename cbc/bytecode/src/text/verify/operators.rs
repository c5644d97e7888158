//! What each operator takes from the stack, and what it leaves.

use c_bc_syntax::Relation;

use super::Verifier;
use super::flow::ONLY_A_JUMP;
use super::stack::{Nature, Value};
use crate::body::Op;
use crate::text::form::{Operator, TypeName};
use crate::text::link::Checked;
use crate::types::Type;

impl Verifier<'_, '_> {
    pub(super) fn operator(&mut self, operator: &Operator) -> Checked {
        match (operator, self.leaving) {
            (Operator::Leave(name), Some(leaving)) => self.leave_on_the_way(name, leaving),
            (_, Some(_)) => self.fail(ONLY_A_JUMP),
            (Operator::Plain(op), _) => {
                self.emit(op.clone());
                self.plain(op)
            }
            (Operator::Use(space, name, reach), _) => self.mention(*space, name, reach),
            (Operator::Call { function, arguments, returns }, _) => {
                self.call(function, *arguments, returns.as_ref())
            }
            (Operator::Function(name), _) => self.point_to(name),
            (Operator::Capture(index), _) => self.capture(*index),
            (Operator::Compute(name), _) => self.compute(name),
            (Operator::Spawn(name), _) => self.spawn(name),
            (Operator::Pack(count, ty), _) => self.pack(*count, ty.as_ref()),
            (Operator::Bind(field), _) => self.bind(field),
            (Operator::Leave(name), _) => self.leave(name),
            (Operator::Floor, _) => self.make_wait(),
            (Operator::Abandon(height), _) => self.begin_leaving(Some(*height as usize)),
            (Operator::Escape, _) => self.begin_leaving(None),
            (Operator::Receive, _) => self.receive(),
        }
    }

    fn plain(&mut self, op: &Op) -> Checked {
        let result = match *op {
            Op::Zero => Type::ZERO,
            Op::Truth(_) | Op::Number(_) => Type::NUMBER,
            Op::Word(_) => Type::WORD,
            Op::String(_) => Type::STRING,
            Op::Galois(_) => Type::GALOIS,
            Op::Index => return self.index(),
            Op::Member(place) => return self.member(place),
            Op::Load => return self.load(),
            Op::Duplicate => return self.duplicate(),
            Op::Store => {
                let (value, place) = (self.pop()?, self.pop_place()?);
                self.require(value, place, "the value assigned").map(|()| place)?
            }
            Op::Drop => return self.pop().map(drop),
            Op::Negate => match self.pop_value()? {
                Type::ZERO => Type::NUMBER,
                ty => self.applies(ty.is_arithmetic(), ty)?,
            },
            Op::Not => self.pop_condition().map(|()| Type::NUMBER)?,
            Op::Arithmetic(operator) => {
                let (right, left) = (self.pop_value()?, self.pop_value()?);
                let result = self.linker.symbols.types.of_arithmetic(operator, left, right);
                result.map_or_else(|| self.misfit(left, right), Ok)?
            }
            Op::Compare(relation) => self.compare(relation)?,
            Op::Step(_) => {
                let ty = self.pop_place()?;
                self.applies(ty.is_arithmetic() || self.is_pointer(ty), ty)?
            }
            Op::New | Op::Free => {
                let ty = self.pop_place()?;
                self.applies(self.is_pointer(ty), ty)?
            }
            Op::Read => {
                let ty = self.pop_place()?;
                self.applies(ty.is_scalar(), ty).map(|_| Type::NUMBER)?
            }
            Op::Write => self.pop_writable().map(|()| Type::NUMBER)?,
            Op::Print => return self.pop_writable(),
            Op::Spread => {
                let ty = self.pop()?;
                self.applies(self.linker.is_array(ty), ty)?;
                return self.push_as(ty, Nature::Spread);
            }
            Op::CallPointer { arguments } => self.call_pointer(arguments)?,
            Op::Unpack(ref parts) => self.unpack(parts)?,
            Op::Fill => {
                let (list, array) = (self.pop()?, self.pop()?);
                self.applies(self.linker.is_array(array), array)?;
                self.require(list, array, "the new contents").map(|()| Type::ZERO)?
            }
            Op::Pause | Op::Kill | Op::Resume { sends: false } => return self.on_signal(),
            Op::Resume { sends: true } => return self.pop_value().and_then(|_| self.on_signal()),
            _ => return self.fail("a compiled file cannot hold this operator"),
        };
        self.push(result)
    }

    fn is_pointer(&self, ty: Type) -> bool {
        self.linker.symbols.types.target(ty).is_some()
    }

    /// `ty`, if the operator `does` apply to it.
    fn applies(&self, does: bool, ty: Type) -> Checked<Type> {
        if does {
            Ok(ty)
        } else {
            self.fail(format!("this does not apply to {}", self.describe(ty)))
        }
    }

    fn misfit(&self, left: Type, right: Type) -> Checked<Type> {
        self.fail(format!(
            "this does not apply to {} and {}",
            self.describe(left),
            self.describe(right)
        ))
    }

    pub(super) fn pop_condition(&mut self) -> Checked {
        let ty = self.pop_value()?;
        if self.linker.symbols.types.record(ty).is_some() {
            return self.fail(format!("{} is neither true nor false", self.describe(ty)));
        }
        Ok(())
    }

    fn pop_writable(&mut self) -> Checked {
        let ty = self.pop_value()?;
        self.applies(self.linker.symbols.types.is_writable(ty), ty).map(drop)
    }

    fn compare(&mut self, relation: Relation) -> Checked<Type> {
        let (right, left) = (self.pop_value()?, self.pop_value()?);
        let is_ordered = |ty: Type| ty.is_number() || ty == Type::STRING || self.is_pointer(ty);
        let needs_order = !matches!(relation, Relation::Equal | Relation::NotEqual);
        match left.common(right, &self.linker.symbols.types) {
            Some(ty) if is_ordered(ty) || !needs_order => Ok(Type::NUMBER),
            _ => self.misfit(left, right),
        }
    }

    fn index(&mut self) -> Checked {
        let (subscript, Value { ty, nature }) = (self.pop_value()?, self.pop_any()?);
        self.require_exactly(subscript, Type::NUMBER, "a subscript")?;
        match (self.linker.symbols.types.element(ty), nature) {
            (Some(element), Nature::Plain) => self.push_address(element, Nature::Plain),
            (Some(element), Nature::TransientArray) => {
                self.push_address(element, Nature::TransientAddress)
            }
            (Some(_), _) => self.fail("only a call takes a spread array"),
            (None, _) => self.fail(format!("`:` takes an array, not {}", self.describe(ty))),
        }
    }

    /// The type of the member of `whole` at `place`.
    fn member_type(&self, whole: Type, place: u32) -> Checked<Type> {
        match self.linker.symbols.types.record(whole).and_then(|it| it.members.get(place as usize))
        {
            Some(member) => Ok(member.ty),
            None => self.fail(format!("{} has no member .{place}", self.describe(whole))),
        }
    }

    fn member(&mut self, place: u32) -> Checked {
        let Value { ty, nature } = self.pop_any()?;
        let target = self.linker.symbols.types.target(ty);
        let member = self.member_type(target.unwrap_or(ty), place)?;
        let nature = match nature {
            _ if target.is_none() => Nature::TransientAddress,
            Nature::Plain if self.linker.is_array(member) => Nature::ArrayAddress,
            _ => nature,
        };
        self.push_address(member, nature)
    }

    fn load(&mut self) -> Checked {
        let address = self.pop_any()?;
        let ty = self.target_of(address.ty)?;
        let is_transient = address.nature == Nature::TransientAddress && self.linker.is_array(ty);
        self.push_as(ty, if is_transient { Nature::TransientArray } else { Nature::Plain })
    }

    /// The machine brings the address back from the dump, so it is no longer the one that waited.
    fn duplicate(&mut self) -> Checked {
        if self.stack.is_duplicated() {
            return self.fail("`d` has kept this address once already");
        }
        let address = self.pop()?;
        let ty = self.target_of(address)?;
        self.applies(!self.linker.is_array(ty), ty)?;
        self.stack.add(Value { ty: address, nature: Nature::Plain }, None);
        self.push(ty)
    }

    fn pack(&mut self, count: u32, written: Option<&TypeName>) -> Checked {
        let ty = written.map_or(Ok(Type::NUMBER_ARRAY), |it| self.linker.value_type(it))?;
        let types = &self.linker.symbols.types;
        let element =
            types.element(ty).map(|it| self.linker.complete(it, self.span)).transpose()?;
        self.applies(element.is_some() || types.record(ty).is_some(), ty)?;
        if count > 1 && types.record(ty).is_some_and(|it| it.is_union()) {
            return self.fail("a union is made from one value, for its first member");
        }
        for place in (0..count).rev() {
            let (item, wanted) =
                (self.pop()?, element.map_or_else(|| self.member_type(ty, place), Ok)?);
            self.require(item, wanted, &format!("item {}", place + 1))?;
        }
        self.emit(Op::Pack { ty, count });
        self.push(ty)
    }

    fn unpack(&mut self, parts: &[Box<[u32]>]) -> Checked<Type> {
        let whole = self.pop_value()?;
        for path in parts.iter().rev() {
            let part = path.iter().try_fold(whole, |ty, &place| {
                self.applies(
                    self.linker.symbols.types.record(ty).is_some_and(|it| !it.is_union()),
                    ty,
                )?;
                self.member_type(ty, place)
            })?;
            let place = self.pop_place()?;
            self.require(part, place, "the member assigned")?;
        }
        Ok(whole)
    }

    fn on_signal(&mut self) -> Checked {
        let signal = self.pop_value()?;
        self.require_exactly(signal, Type::SIGNAL, "this")?;
        self.make_wait()
    }

    fn receive(&mut self) -> Checked {
        let Some(address) = self.stack.peek() else {
            return self.fail("`V` takes its type from the address that it is to be stored at");
        };
        let ty = self.target_of(address.ty)?;
        self.emit(Op::Receive(ty));
        self.push(ty)
    }
}
