//! The ways from one string to another, and what must be the same on all that meet.

use std::cmp::Reverse;

use c_bc_syntax::Span;

use super::Verifier;
use super::stack::NodeId;
use crate::body::{Cases, Exit, Label, LocalId, Op, Test};
use crate::text::form::{Ending, Name, Target};
use crate::text::link::{Checked, refuse};
use crate::types::Type;

/// A visit that is under way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Visit {
    gives: Type,
    /// The innermost of the visitor's locals that its strings can name.
    pub base: Option<LocalId>,
}

/// How things stand as a string begins, apart from the value that it may receive.
#[derive(Clone, Copy)]
struct State {
    waiting: Option<NodeId>,
    innermost: Option<LocalId>,
    visit: Option<Visit>,
}

/// What is known of the ways into one string.
pub struct Way {
    sees: Option<u32>,
    state: Option<State>,
    /// The values that it is given, while its type is yet to be inferred from them.
    arms: Vec<(Type, Span)>,
    pub is_begun: bool,
}

impl Way {
    pub fn new(sees: Option<u32>) -> Self {
        Self { sees, state: None, arms: Vec::new(), is_begun: false }
    }

    pub fn waiting(&self) -> Option<NodeId> {
        self.state?.waiting
    }
}

/// A jump out of an expression, from its `_n,` or `E` on. It leaves the stack to the strings that
/// still need it.
#[derive(Clone, Copy)]
pub struct Leaving {
    /// How many values go on waiting, unless it escapes from visits.
    height: Option<usize>,
    /// The innermost local when it began.
    from: Option<LocalId>,
    /// Whether the top value came after that local, and so can be returned.
    is_top_free: bool,
}

impl Verifier<'_, '_> {
    pub(super) fn begin(&mut self) -> Checked {
        let way = &mut self.ways[self.current.index()];
        let (Some(state), arms) = (way.state, std::mem::take(&mut way.arms)) else { return Ok(()) };
        way.is_begun = true;
        if way.sees.is_some() {
            self.body.visited.push((self.current, state.innermost));
        }
        if !self.stack.return_to(state.waiting) {
            return self.fail("an earlier string has taken a value that waits for this one");
        }
        self.visit = state.visit;
        self.restore_locals(state.innermost)?;
        if let Some(&(first, _)) = arms.first() {
            let common =
                |ty: Type, it: Type| ty.common(it, &self.linker.symbols.types).unwrap_or(ty);
            let typed = arms.iter().map(|it| it.0).filter(|&it| it != Type::ZERO);
            let ty = typed.reduce(common).unwrap_or_else(|| common(first, first));
            self.body.strings[self.current.index()].receives = Some(ty);
            for (arm, span) in arms {
                self.span = span;
                self.require(arm, ty, RECEIVED)?;
            }
        }
        self.body.strings[self.current.index()].receives.map_or(Ok(()), |ty| self.push(ty))
    }

    fn label(&self, Target { number, span }: Target) -> Checked<Label> {
        let missing = || refuse(span, format!("there is no string {number}"));
        self.labels.get(&number).map_or_else(missing, |&label| Ok(label))
    }

    fn state(&self) -> State {
        State { waiting: self.stack.top(), innermost: self.locals.innermost(), visit: self.visit }
    }

    fn receives(&self, label: Label) -> bool {
        self.body.strings[label.index()].receives.is_some()
            || !self.ways[label.index()].arms.is_empty()
    }

    pub(super) fn end(&mut self, ending: &Ending) -> Checked<Exit> {
        Ok(match (ending, self.leaving.take()) {
            (Ending::Jump(next), leaving) => {
                let next = self.label(*next)?;
                match leaving {
                    Some(leaving) => self.jump_out(next, leaving)?,
                    None => self.jump(next)?,
                }
                Exit::Jump(next)
            }
            (_, Some(_)) => return self.fail(ONLY_A_JUMP),
            (&Ending::Branch(then, otherwise), None) => {
                let (then, otherwise) = (self.label(then)?, self.label(otherwise)?);
                self.pop_condition()?;
                self.stack.freeze();
                self.go_bare(then)?;
                self.go_bare(otherwise)?;
                Exit::Branch { then, otherwise }
            }
            (Ending::Switch(cases, default), None) => self.switch(cases, *default)?,
            (&Ending::Visit { callee, then }, None) => self.begin_visit(callee, then)?,
            (Ending::Back, None) => self.go_back()?,
            (Ending::Halt, None) => Exit::Halt,
        })
    }

    fn jump(&mut self, next: Label) -> Checked {
        // A string that is empty may be passed by, and a value that it hands on would be lost.
        let is_empty = self.emitted().is_empty() && self.stack.is_frozen();
        if next == Label::END {
            if self.header.is_some_and(|it| it.returns == Type::VOID) && self.stack.height() == 0 {
                self.emit(Op::Zero);
                self.push(Type::ZERO)?;
            }
            if self.take_result()? && is_empty {
                self.emit(Op::Nothing);
            }
            return self.arrive(next, self.state());
        }
        // The first arm of a choice jumps over the others.
        let is_first_arm = self.ways[next.index()].state.is_none()
            && !self.stack.is_frozen()
            && next.0 != self.current.0 + 1;
        if is_first_arm || self.receives(next) {
            let value = self.pop()?;
            match self.body.strings[next.index()].receives {
                Some(wanted) => self.require(value, wanted, RECEIVED)?,
                None if value == Type::VOID => {
                    return self.fail("a void function has no value to use");
                }
                None => self.ways[next.index()].arms.push((value, self.span)),
            }
            if is_empty {
                self.emit(Op::Nothing);
            }
        }
        if !self.stack.is_frozen() {
            self.make_wait()?;
        }
        self.arrive(next, self.state())
    }

    /// Takes the value that is returned, and tells whether there is one.
    fn take_result(&mut self) -> Checked<bool> {
        let Some(header) = self.header else { return Ok(false) };
        if self.stack.height() == 0 {
            return self.fail("a function leaves its value on the stack when it goes to 0");
        }
        let value = self.pop()?;
        self.require(value, header.returns, "the value returned").map(|()| true)
    }

    /// Goes to `label` with no value for it.
    pub(super) fn go_bare(&mut self, label: Label) -> Checked {
        self.check_bare(label)?;
        self.arrive(label, self.state())
    }

    fn check_bare(&self, label: Label) -> Checked {
        if self.receives(label) || label == Label::END && self.header.is_some() {
            return self.fail("this leads to a string that receives a value, and gives it none");
        }
        Ok(())
    }

    fn arrive(&mut self, label: Label, mut state: State) -> Checked {
        if let Some(count) = self.ways[label.index()].sees {
            let is_idle = |it: &Visit| it.base == state.innermost && state.waiting.is_none();
            let Some(visit) = state.visit.filter(is_idle) else {
                return self.fail("only a visit, or a jump in place of its `<`, leads to `sees`");
            };
            state.innermost = self.seen(count as usize)?;
            state.visit = Some(Visit { base: state.innermost, ..visit });
        }
        let way = &mut self.ways[label.index()];
        let first = match (label, way.state) {
            (Label::END, _) => State { waiting: None, innermost: None, visit: None },
            (_, Some(first)) => first,
            (_, None) => {
                way.state = Some(state);
                self.ready.push((self.stack.height_of(state.waiting), Reverse(label.0)));
                return Ok(());
            }
        };
        if way.is_begun {
            // The machine may come to this string before any that it does not pass by leads to it.
            self.lay_floor(state.waiting)?;
        }
        self.fail(match label {
            Label::END if state.visit.is_some() => {
                "a visit ends with `<`, or with `E` before a jump"
            }
            Label::END if state.waiting.is_some() => "this leaves a value on the stack",
            Label::END if state.innermost.is_some() => "this leaves a local that no `L` has undone",
            _ if state.visit != first.visit => {
                "this way into the string is in another visit than the first"
            }
            _ if state.waiting != first.waiting => {
                "this way into the string has another stack than the first"
            }
            _ if state.innermost != first.innermost => {
                "this way into the string has other locals than the first"
            }
            _ => return Ok(()),
        })
    }

    fn switch(&mut self, written: &[(Test, Target)], default: Target) -> Checked<Exit> {
        let (subject, default, whole) = (self.pop_value()?, self.label(default)?, self.span);
        self.stack.freeze();
        let mut cases = Vec::new();
        for (test, target) in written {
            let union = self.linker.symbols.types.record(subject).filter(|it| it.is_union());
            let fits = match *test {
                Test::Number(..) => subject.is_number(),
                Test::Galois(_) => subject == Type::GALOIS,
                Test::String(_) => subject == Type::STRING,
                Test::Member(place) => union.is_some_and(|it| (place as usize) < it.members.len()),
            };
            self.span = target.span;
            if !fits {
                return self.fail(format!(
                    "this case does not fit a switch on {}",
                    self.describe(subject)
                ));
            }
            let label = self.label(*target)?;
            self.go_bare(label)?;
            cases.push((test.clone(), label));
        }
        self.span = whole;
        self.go_bare(default)?;
        self.body.switches.push(Cases { cases, default });
        Ok(Exit::Switch(self.body.switches.len() - 1))
    }

    fn begin_visit(&mut self, callee: Target, then: Target) -> Checked<Exit> {
        let (callee, then, bound) =
            (self.label(callee)?, self.label(then)?, self.locals.innermost());
        let way = &self.ways[then.index()];
        if callee == Label::END || then == Label::END {
            return self.fail("a visit goes to a string and comes back to one, and 0 is none");
        }
        if way.state.is_some() && self.body.strings[then.index()].receives.is_none() {
            return self
                .fail("the string that this comes back to needs `as` and the type of the value");
        }
        let gives = *self.body.strings[then.index()].receives.get_or_insert(Type::NUMBER);
        self.stack.freeze();
        self.arrive(then, self.state())?;
        self.check_bare(callee)?;
        let visit = Some(Visit { gives, base: bound });
        self.arrive(callee, State { waiting: None, innermost: bound, visit })?;
        Ok(Exit::Visit { callee, then, bound })
    }

    fn go_back(&mut self) -> Checked<Exit> {
        let Some(visit) = self.visit else {
            return self.fail("`<` ends a visit, and none is under way");
        };
        let value = self.pop()?;
        self.require_exactly(value, visit.gives, "the value of this visit")?;
        if self.stack.height() > 0 || self.own_innermost().is_some() {
            return self.fail("a visit must leave its value alone, and undo its locals");
        }
        Ok(Exit::Back)
    }

    /// `_n,` with its `height`, or else `E`.
    pub(super) fn begin_leaving(&mut self, height: Option<usize>) -> Checked {
        if height.is_none() && self.visit.is_none() {
            return self.fail("`E` ends visits, and none is under way");
        }
        let is_top_free = self.local_above(self.stack.height()).is_none();
        self.leaving = Some(Leaving { height, from: self.locals.innermost(), is_top_free });
        Ok(())
    }

    /// An `L` after one of those.
    pub(super) fn leave_on_the_way(
        &mut self,
        name: &Name,
        Leaving { height, .. }: Leaving,
    ) -> Checked {
        let innermost =
            if height.is_some() { self.own_innermost() } else { self.locals.innermost() };
        let undone = self.unbind(name, innermost)?;
        if height.is_some_and(|it| it > self.locals.binding(undone).height) {
            return self.fail("a value that goes on waiting came after this local");
        }
        Ok(())
    }

    fn jump_out(&mut self, next: Label, Leaving { height, from, is_top_free }: Leaving) -> Checked {
        let to = self.locals.innermost();
        let keeps = match next {
            Label::END if to.is_some() => {
                return self.fail("this leaves a local that no `L` has undone");
            }
            Label::END if self.header.is_some() && !is_top_free => {
                return self.fail("the value that is returned must come after the last `S`");
            }
            Label::END => self.take_result()?,
            _ => self.check_bare(next).map(|()| false)?,
        };
        let Some(height) = height else {
            if to
                .map(|it| self.locals.binding(it))
                .is_some_and(|it| it.is_in_visit || it.height > 0)
            {
                return self.fail("`E` must undo every local that was bound inside an expression");
            }
            self.emit(Op::Escape { to, keeps });
            return self.arrive(next, State { waiting: None, innermost: to, visit: None });
        };
        if height > self.stack.height() || self.local_above(height + 1).is_some() {
            return self.fail(format!("this cannot go on with {height} values and these locals"));
        }
        let waiting = self.stack.at(height);
        let floor = self.lay_floor(waiting)?;
        self.emit(Op::Abandon { floor, keeps });
        if let Some(from) = from.filter(|_| from != to) {
            self.emit(Op::Leave { from, to, keeps });
        }
        self.arrive(next, State { waiting, ..self.state() })
    }
}

const RECEIVED: &str = "the value that the next string receives";

pub const ONLY_A_JUMP: &str = "only `L` and a jump can follow `_n,` or `E`";
