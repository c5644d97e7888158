//! Which locals are bound, and so what a name means.
//!
//! The locals of blocks and the values that wait share the dump, so they must come and go in order.

use std::collections::BTreeMap;

use c_bc_syntax::Text;

use super::Verifier;
use super::stack::Nature;
use crate::body::{Local, LocalId, Meaning, Op, Use};
use crate::symbols::{Global, Origin, Space, VariableId};
use crate::text::form::{Field, Name, Reach};
use crate::text::link::{Checked, refuse};
use crate::types::Type;

/// How a local of a block was bound.
#[derive(Clone, Default)]
pub struct Binding {
    name: Text,
    /// How many locals of blocks there are, up to this one.
    level: usize,
    /// How many values wait beneath it.
    pub height: usize,
    pub is_in_visit: bool,
    /// The greatest level, up to its own, of one that hides a variable of another type.
    clash: usize,
}

pub struct Locals {
    bindings: Vec<Binding>,
    /// Those of blocks that are bound, outermost first.
    bound: Vec<LocalId>,
    visible: BTreeMap<VariableId, Vec<LocalId>>,
    /// How many more may be bound again as strings begin. It keeps the time linear.
    allowance: usize,
}

impl Locals {
    /// For code of `size` operators.
    pub fn new(size: usize) -> Self {
        let (bindings, bound, visible) = Default::default();
        Self { bindings, bound, visible, allowance: 64 * size }
    }

    pub fn innermost(&self) -> Option<LocalId> {
        self.bound.last().copied()
    }

    pub fn binding(&self, id: LocalId) -> &Binding {
        &self.bindings[id.index()]
    }

    fn is_bound(&self, id: LocalId) -> bool {
        self.bound.get(self.binding(id).level - 1) == Some(&id)
    }

    fn find(&self, variable: VariableId) -> Option<LocalId> {
        self.visible.get(&variable)?.last().copied()
    }
}

impl Verifier<'_, '_> {
    fn add_local(&mut self, local: Local, binding: Binding) -> LocalId {
        self.body.locals.push(local);
        self.locals.bindings.push(binding);
        LocalId(self.body.locals.len() as u32 - 1)
    }

    /// A parameter or an auto.
    pub(super) fn add_own_local(&mut self, local: Local) -> Checked {
        let id = self.add_local(local, Binding::default());
        if self.locals.visible.insert(local.variable, vec![id]).is_some() {
            let name = self.linker.symbols[local.variable].spelling();
            return refuse(local.span, format!("`{name}` is declared twice in this function"));
        }
        Ok(())
    }

    fn show(&mut self, id: LocalId) {
        self.locals.bound.push(id);
        self.locals.visible.entry(self.body.locals[id.index()].variable).or_default().push(id);
    }

    fn hide_innermost(&mut self) {
        let variable = self.locals.bound.pop().map(|it| self.body.locals[it.index()].variable);
        variable.and_then(|it| self.locals.visible.get_mut(&it)?.pop());
    }

    /// Makes `innermost` and those around it the ones that are bound.
    pub(super) fn restore_locals(&mut self, innermost: Option<LocalId>) -> Checked {
        let (mut missing, mut common) = (Vec::new(), innermost);
        while let Some(id) = common.filter(|&it| !self.locals.is_bound(it)) {
            missing.push(id);
            common = self.body.locals[id.index()].outer;
        }
        match self.locals.allowance.checked_sub(missing.len()) {
            Some(left) => self.locals.allowance = left,
            None => return self.fail("the strings of each block must stand closer together"),
        }
        while self.locals.innermost() != common {
            self.hide_innermost();
        }
        missing.into_iter().rev().for_each(|id| self.show(id));
        Ok(())
    }

    /// The innermost local, unless it was bound before the current visit began.
    pub(super) fn own_innermost(&self) -> Option<LocalId> {
        self.locals.innermost().filter(|&it| Some(it) != self.visit.and_then(|it| it.base))
    }

    /// The name of a local that has been bound while `height` values waited.
    pub(super) fn local_above(&self, height: usize) -> Option<&Text> {
        let binding = self.locals.binding(self.own_innermost()?);
        (binding.height >= height).then_some(&binding.name)
    }

    /// The innermost of the outermost `count` locals. The others still hide what has their names.
    pub(super) fn seen(&self, count: usize) -> Checked<Option<LocalId>> {
        let Some(seen) = self.locals.bound.get(..count) else {
            return self
                .fail(format!("that string sees {count} locals of blocks, and there are fewer"));
        };
        let clash = self.locals.innermost().map_or(0, |it| self.locals.binding(it).clash);
        if clash > count {
            let name = &self.locals.binding(self.locals.bound[clash - 1]).name;
            return self.fail(format!("that string would take `{name}` for one of another type"));
        }
        Ok(seen.last().copied())
    }

    pub(super) fn bind(&mut self, field: &Field) -> Checked {
        let ((variable, ty), value) = (self.linker.field(field)?, self.pop()?);
        if value != Type::ZERO {
            self.require(value, ty, &format!("the first value of `{}`", field.name.text))?;
        }
        self.make_wait()?;
        let (outer, level) = (self.locals.innermost(), self.locals.bound.len() + 1);
        let hidden = self.locals.find(variable).map(|it| self.body.locals[it.index()].ty);
        // In a function, the machine checks each use that may mean a global.
        let global =
            self.linker.symbols[variable].global.as_ref().filter(|_| self.header.is_none());
        let hidden = hidden.or(global.map(|it| it.ty));
        let binding = Binding {
            name: field.name.text.clone(),
            level,
            height: self.stack.height(),
            is_in_visit: self.visit.is_some(),
            clash: match hidden {
                Some(other) if other != ty => level,
                _ => outer.map_or(0, |it| self.locals.binding(it).clash),
            },
        };
        let id =
            self.add_local(Local { variable, ty, span: self.span, copied: false, outer }, binding);
        self.show(id);
        self.emit(Op::Bind(id));
        Ok(())
    }

    /// Ends the innermost local, which must be `name`, and gives it.
    pub(super) fn unbind(&mut self, name: &Name, innermost: Option<LocalId>) -> Checked<LocalId> {
        match innermost.map(|it| (it, &self.locals.binding(it).name)) {
            Some((id, own)) if *own == name.text => {
                self.hide_innermost();
                Ok(id)
            }
            Some((_, own)) => {
                self.fail(format!("the innermost local is `{own}`, so `L{own}` comes first"))
            }
            None => self.fail("there is no local of a block to undo here"),
        }
    }

    pub(super) fn leave(&mut self, name: &Name) -> Checked {
        let innermost = self.own_innermost();
        let above = innermost.map_or(0, |it| self.stack.height() - self.locals.binding(it).height);
        if above > 1 {
            return self.fail("at most one value can outlast a local that was bound before it");
        }
        let kept = (above == 1).then(|| self.pop()).transpose()?;
        let (from, keeps) = (self.unbind(name, innermost)?, kept.is_some());
        let to = self.locals.innermost();
        match self.emitted().last_mut() {
            Some((Op::Leave { to: end, keeps: kept, .. }, _)) if *kept == keeps => *end = to,
            _ => self.emit(Op::Leave { from, to, keeps }),
        }
        kept.map_or(Ok(()), |ty| self.push(ty))
    }

    /// What `name` means here. One that was never declared becomes a global of numbers.
    pub(super) fn resolve(&mut self, space: Space, name: &Name, reach: &Reach) -> Checked<Use> {
        let variable = self.linker.variable(space, name)?;
        let meaning = match (reach, self.locals.find(variable)) {
            _ if space == Space::Signals => {
                return Ok(Use { variable, ty: Type::SIGNAL, meaning: Meaning::Global });
            }
            (Reach::Inherited(written), _) => {
                let ty = self.linker.value_type(written)?;
                if self.linker.is_array(ty) != (space == Space::Arrays) {
                    return self.fail("an array takes `;`, and any other variable `&`");
                }
                return Ok(Use { variable, ty, meaning: Meaning::Inherited });
            }
            (Reach::Nearest, Some(id)) => {
                let ty = self.body.locals[id.index()].ty;
                return Ok(Use { variable, ty, meaning: Meaning::Local(id) });
            }
            (Reach::Nearest, None) if self.header.is_some() => Meaning::Free,
            (Reach::Nearest, None) => Meaning::Global,
            (Reach::Outermost, _) => Meaning::Outermost,
        };
        let ty = match &self.linker.symbols[variable].global {
            Some(global) => global.ty,
            None if name.private().is_some() => {
                return self.fail(format!("`{}` has not been declared", name.text));
            }
            None => {
                let ty = if space == Space::Arrays { Type::NUMBER_ARRAY } else { Type::NUMBER };
                let origin = Origin::Used(self.site.clone());
                self.linker.declare_global(variable, Global { ty, origin }, self.span)?;
                ty
            }
        };
        Ok(Use { variable, ty, meaning })
    }

    pub(super) fn mention(&mut self, space: Space, name: &Name, reach: &Reach) -> Checked {
        let used = self.resolve(space, name, reach)?;
        if space == Space::Arrays {
            self.emit(Op::Array(used));
            return self.push(used.ty);
        }
        self.emit(Op::Address(used));
        self.push_address(used.ty, Nature::Plain)
    }
}
