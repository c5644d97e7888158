//! The stack, as far as it is known before anything runs.
//!
//! The machine follows one stack through all the strings in turn, and moves a value that waits to
//! the dump at the first call or branch. So two ways into a string agree only if the very same values
//! wait on both, and are *frozen*: a branch or a floor has put them where they will stay.

use super::Verifier;
use crate::body::{Floor, Label};
use crate::text::link::Checked;
use crate::types::Type;

/// What may be done with a value, beyond what its type says. An address has the type of a pointer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    Plain,
    /// An array that stands for its elements, which only a call takes.
    Spread,
    /// The address of a whole array, which can only be loaded.
    ArrayAddress,
    /// An address in a record that no variable holds, which can only lead to a load.
    TransientAddress,
    /// An array that has been loaded through one.
    TransientArray,
}

#[derive(Clone, Copy)]
pub struct Value {
    pub ty: Type,
    pub nature: Nature,
}

/// One value, as one operator has left it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NodeId(usize);

struct Node {
    value: Value,
    /// How many values there are, up to this one.
    height: usize,
    /// The string and the position at which it is the top, unless `d` has covered it at once.
    made: Option<(Label, usize)>,
    has_floor: bool,
}

#[derive(Default)]
pub struct Stack {
    nodes: Vec<Node>,
    live: Vec<NodeId>,
    frozen: usize,
}

impl Stack {
    pub fn height(&self) -> usize {
        self.live.len()
    }

    /// The top of the lowest `height` values.
    pub fn at(&self, height: usize) -> Option<NodeId> {
        self.live[..height].last().copied()
    }

    pub fn top(&self) -> Option<NodeId> {
        self.at(self.height())
    }

    pub fn peek(&self) -> Option<Value> {
        self.top().map(|it| self.nodes[it.0].value)
    }

    pub fn height_of(&self, top: Option<NodeId>) -> usize {
        top.map_or(0, |it| self.nodes[it.0].height)
    }

    pub fn is_frozen(&self) -> bool {
        self.frozen == self.height()
    }

    pub fn freeze(&mut self) {
        self.frozen = self.height();
    }

    /// Goes back to when `top` was the top. Tells whether it is still there.
    pub fn return_to(&mut self, top: Option<NodeId>) -> bool {
        self.live.truncate(self.height_of(top));
        self.freeze();
        self.top() == top
    }

    /// Whether the top is an address that `d` has kept.
    pub fn is_duplicated(&self) -> bool {
        self.top().is_some_and(|it| self.nodes[it.0].made.is_none())
    }

    /// A floor has the number of the values beneath it, so one hides another only once that is gone.
    pub fn floor_on(&self, top: Option<NodeId>) -> Floor {
        Floor(self.height_of(top.filter(|it| self.nodes[it.0].has_floor)) as u32)
    }

    /// Where each floor is to be laid, in order.
    pub fn floors(&self) -> impl Iterator<Item = ((Label, usize), Floor)> {
        let laid = self.nodes.iter().filter(|it| it.has_floor);
        laid.filter_map(|it| Some((it.made?, Floor(it.height as u32))))
    }

    pub fn add(&mut self, value: Value, made: Option<(Label, usize)>) {
        self.live.push(NodeId(self.nodes.len()));
        self.nodes.push(Node { value, height: self.live.len(), made, has_floor: false });
    }
}

impl Verifier<'_, '_> {
    /// Pushes the result of the operator that has just been emitted.
    pub(super) fn push_as(&mut self, ty: Type, nature: Nature) -> Checked {
        self.linker.complete(ty, self.span)?;
        self.stack.add(Value { ty, nature }, Some((self.current, self.body.ops.len())));
        Ok(())
    }

    pub(super) fn push(&mut self, ty: Type) -> Checked {
        self.push_as(ty, Nature::Plain)
    }

    pub(super) fn push_address(&mut self, ty: Type, nature: Nature) -> Checked {
        let pointer = self.linker.symbols.types.pointer_to(ty);
        self.push_as(pointer, nature)
    }

    pub(super) fn lay_floor(&mut self, top: Option<NodeId>) -> Checked<Floor> {
        if let Some(node) = top.map(|it| &mut self.stack.nodes[it.0]) {
            if node.made.is_none() {
                return self.fail("the address that `d` has kept cannot wait without its value");
            }
            node.has_floor = true;
        }
        Ok(self.stack.floor_on(top))
    }

    /// Makes all that is on the stack wait in the dump, while statements run.
    pub(super) fn make_wait(&mut self) -> Checked {
        self.stack.freeze();
        self.lay_floor(self.stack.top()).map(drop)
    }

    /// Takes the top, whatever it is.
    pub(super) fn pop_any(&mut self) -> Checked<Value> {
        let Some(value) = self.stack.peek() else {
            return self.fail("there are too few values on the stack for this");
        };
        if let Some(name) = self.local_above(self.stack.height()) {
            return self
                .fail(format!("this takes a value from before `S{name}`: put `L{name}` first"));
        }
        self.stack.live.pop();
        self.stack.frozen = self.stack.frozen.min(self.stack.height());
        Ok(value)
    }

    pub(super) fn pop_argument(&mut self) -> Checked<Value> {
        match self.pop_any()? {
            Value { nature: Nature::ArrayAddress, .. } => {
                self.fail("the address of a whole array can only be loaded")
            }
            Value { nature: Nature::TransientAddress, .. } => {
                self.fail("a part of a record that no variable holds can only be loaded")
            }
            value => Ok(value),
        }
    }

    /// Takes a value, an array, or what a void function leaves.
    pub(super) fn pop(&mut self) -> Checked<Type> {
        match self.pop_argument()? {
            Value { nature: Nature::Spread, .. } => self.fail("only a call takes a spread array"),
            value => Ok(value.ty),
        }
    }

    pub(super) fn pop_value(&mut self) -> Checked<Type> {
        match self.pop()? {
            Type::VOID => self.fail("a void function has no value to use"),
            ty if self.linker.is_array(ty) => {
                self.fail("this takes no array; `0 :` makes a pointer")
            }
            ty => Ok(ty),
        }
    }

    /// Takes an address that may be stored through, and gives the type of what it leads to.
    pub(super) fn pop_place(&mut self) -> Checked<Type> {
        let ty = self.pop()?;
        self.target_of(ty)
    }

    pub(super) fn target_of(&self, ty: Type) -> Checked<Type> {
        match self.linker.symbols.types.target(ty) {
            Some(target) => self.linker.complete(target, self.span),
            None => self.fail(format!("this takes an address, not {}", self.describe(ty))),
        }
    }

    /// Checks that `found` may stand where `wanted` is required; `role` says where that is.
    pub(super) fn require(&self, found: Type, wanted: Type, role: &str) -> Checked {
        self.demand(found.converts_to(wanted, &self.linker.symbols.types), found, wanted, role)
    }

    /// Likewise where the machine does not convert.
    pub(super) fn require_exactly(&self, found: Type, wanted: Type, role: &str) -> Checked {
        self.demand(
            found == wanted || found.is_number() && wanted == Type::NUMBER,
            found,
            wanted,
            role,
        )
    }

    fn demand(&self, fits: bool, found: Type, wanted: Type, role: &str) -> Checked {
        if fits {
            return Ok(());
        }
        let (wanted, found) = (self.describe(wanted), self.describe(found));
        self.fail(format!("{role} must have type {wanted}, not {found}"))
    }
}
