//! Writes continuation strings one after another.

use c_bc_bytecode::{Body, Cases, Continuation, Exit, Floor, Label, Local, LocalId, Op, Type};
use c_bc_syntax::Span;

/// The place of an operator that may yet be changed.
#[derive(Clone, Copy)]
pub(super) struct Position(usize);

/// The default one is a placeholder, with no string begun.
#[derive(Default)]
pub(super) struct Builder {
    body: Body,
    current: Label,
    /// That of the strings which are begun from now on.
    pub floor: Floor,
    /// The strings of the subexpressions that are visited, which come last.
    visited: Vec<Label>,
}

impl Builder {
    /// Starts afresh in the storage of `body`.
    pub fn reusing(mut body: Body) -> Self {
        body.ops.clear();
        body.strings.clear();
        body.order.clear();
        body.locals.clear();
        body.switches.clear();
        body.visited.clear();
        let mut builder = Self { body, ..Self::default() };
        builder.label();
        let start = builder.label();
        builder.begin(start);
        builder
    }

    /// A new label, whose string is yet to be written.
    pub fn label(&mut self) -> Label {
        let strings = &mut self.body.strings;
        strings.push(Continuation {
            ops: 0..0,
            exit: Exit::Halt,
            span: Span::default(),
            receives: None,
            floor: Floor::GROUND,
        });
        Label(strings.len() as u32 - 1)
    }

    pub fn declare(&mut self, local: Local) -> LocalId {
        self.body.locals.push(local);
        LocalId(self.body.locals.len() as u32 - 1)
    }

    pub fn emit(&mut self, op: Op, span: Span) -> Position {
        self.body.ops.push((op, span));
        Position(self.body.ops.len() - 1)
    }

    /// Whether nothing has been written.
    pub fn is_empty(&self) -> bool {
        self.body.ops.is_empty() && self.body.order.len() == 1
    }

    pub fn op(&self, position: Position) -> &Op {
        &self.body.ops[position.0].0
    }

    /// Makes `string`, which has ended, end in a switch.
    pub fn set_cases(&mut self, string: Label, cases: Cases) {
        self.body.strings[string.index()].exit = Exit::Switch(self.body.switches.len());
        self.body.switches.push(cases);
    }

    pub fn patch(&mut self, position: Position, op: Op) {
        self.body.ops[position.0].0 = op;
    }

    /// `:y z) (next:`
    pub fn cut(&mut self, exit: Exit, next: Label, span: Span) {
        self.end(exit, span);
        self.begin(next);
    }

    /// `:next next) (next:`
    pub fn fall_into(&mut self, next: Label, span: Span) {
        self.cut(Exit::Jump(next), next, span);
    }

    pub fn receive(&mut self, label: Label, ty: Type) {
        self.body.strings[label.index()].receives = Some(ty);
    }

    /// Sends the true side of the branch that ends `string` to `label`.
    pub fn redirect(&mut self, string: Label, label: Label) {
        match &mut self.body.strings[string.index()].exit {
            Exit::Jump(then) | Exit::Branch { then, .. } => *then = label,
            Exit::Switch(_) | Exit::Visit { .. } | Exit::Back | Exit::Halt => {}
        }
    }

    pub fn current(&self) -> Label {
        self.current
    }

    /// Whether the current string is `label`, with nothing in it yet.
    pub fn is_at_start_of(&self, label: Label) -> bool {
        self.current == label && self.body.strings[label.index()].ops.start == self.body.ops.len()
    }

    /// Ends the current string, and takes those from `first` on out of the order.
    pub fn set_aside(&mut self, first: Label, exit: Exit, next: Label, span: Span) -> Vec<Label> {
        let order = &mut self.body.order;
        let from = order.iter().rposition(|&label| label == first).unwrap_or(order.len());
        let aside = order.split_off(from);
        self.cut(exit, next, span);
        aside
    }

    /// Puts strings that were set aside after the current one, which is about to end.
    pub fn put_back(&mut self, aside: Vec<Label>) {
        self.body.order.extend(aside);
    }

    /// Notes that visits begin with `label`, where `innermost` is the innermost local.
    pub fn note_visited(&mut self, label: Label, innermost: Option<LocalId>) {
        self.body.visited.push((label, innermost));
    }

    /// `<) (next:`, for the strings from `first` on.
    pub fn end_visit(&mut self, first: Label, next: Label, span: Span) {
        let strings = self.set_aside(first, Exit::Back, next, span);
        self.visited.extend(strings);
    }

    pub fn finish(mut self, span: Span) -> Body {
        self.end(Exit::Jump(Label::END), span);
        self.body.order.append(&mut self.visited);
        self.body
    }

    fn begin(&mut self, label: Label) {
        self.current = label;
        self.body.order.push(label);
        let string = &mut self.body.strings[label.index()];
        (string.ops.start, string.floor) = (self.body.ops.len(), self.floor);
    }

    fn end(&mut self, exit: Exit, span: Span) {
        let string = &mut self.body.strings[self.current.index()];
        string.ops.end = self.body.ops.len();
        string.exit = exit;
        string.span = span;
    }
}
