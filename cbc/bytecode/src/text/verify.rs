//! Turns the strings of a function or a command into a [`Body`] that the machine can trust.
//!
//! Each string is followed once, after some string that leads to it, with the types on the stack and
//! the locals that are bound. Every other way in must agree with the first. What the text leaves
//! unsaid comes out of the same pass: the types of uses and calls, what a string receives, the
//! floors, and the order of the strings.

mod calls;
mod flow;
mod locals;
mod operators;
mod stack;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use c_bc_syntax::Span;

use self::flow::{Leaving, Visit, Way};
use self::locals::Locals;
use self::stack::Stack;
use super::form::Line;
use super::link::{Checked, Linker, refuse};
use crate::body::{Body, Continuation, Exit, Floor, Label, Local, Op};
use crate::source::Site;
use crate::symbols::FunctionId;
use crate::types::Type;

/// What the code of a function begins with.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub function: FunctionId,
    pub returns: Type,
    /// Its parameters, and then its autos.
    pub locals: &'a [Local],
}

struct Verifier<'a, 'b> {
    linker: &'a mut Linker<'b>,
    /// A command has none.
    header: Option<Header<'a>>,
    /// Where it begins, for the globals that it is the first to use.
    site: Site,
    body: Body,
    labels: BTreeMap<u32, Label>,
    /// What is known of each string, by label.
    ways: Vec<Way>,
    /// The strings that can be followed next. Those with the most on the stack come first, since to
    /// begin any other loses that. The rest keep the order of the text.
    ready: BinaryHeap<(usize, Reverse<u32>)>,
    current: Label,
    stack: Stack,
    locals: Locals,
    visit: Option<Visit>,
    leaving: Option<Leaving>,
    /// That of the operator or the exit that is being checked.
    span: Span,
}

pub fn verify(
    lines: &[Line],
    header: Option<Header<'_>>,
    site: Site,
    linker: &mut Linker<'_>,
) -> Checked<Body> {
    let size = lines.iter().map(|line| 1 + line.operators.len()).sum();
    let mut verifier = Verifier {
        linker,
        header,
        site,
        body: Body::default(),
        labels: BTreeMap::from([(0, Label::END)]),
        ways: Vec::new(),
        ready: BinaryHeap::new(),
        current: Label::END,
        stack: Stack::default(),
        locals: Locals::new(size),
        visit: None,
        leaving: None,
        span: lines[0].label.span,
    };
    verifier.add_string(None, None);
    lines.iter().try_for_each(|line| verifier.add_line(line))?;
    header.iter().flat_map(|it| it.locals).try_for_each(|&it| verifier.add_own_local(it))?;
    verifier.go_bare(Label::START)?;
    while let Some((_, Reverse(label))) = verifier.ready.pop() {
        verifier.follow(Label(label), &lines[label as usize - 1])?;
    }
    match lines.iter().zip(&verifier.ways[1..]).find(|(_, way)| !way.is_begun) {
        Some((line, _)) => refuse(line.label.span, "nothing leads to this string"),
        None => Ok(verifier.finish()),
    }
}

impl Verifier<'_, '_> {
    fn fail<T>(&self, message: impl Into<String>) -> Checked<T> {
        refuse(self.span, message)
    }

    fn describe(&self, ty: Type) -> String {
        self.linker.describe(ty)
    }

    fn emit(&mut self, op: Op) {
        self.body.ops.push((op, self.span));
    }

    /// The operators of the current string so far.
    fn emitted(&mut self) -> &mut [(Op, Span)] {
        &mut self.body.ops[self.body.strings[self.current.index()].ops.start..]
    }

    fn add_string(&mut self, receives: Option<Type>, sees: Option<u32>) {
        let (exit, span, floor) = (Exit::Halt, Span::default(), Floor::GROUND);
        self.body.strings.push(Continuation { ops: 0..0, exit, span, receives, floor });
        self.ways.push(Way::new(sees));
    }

    fn add_line(&mut self, Line { label, receives, sees, .. }: &Line) -> Checked {
        match self.labels.insert(label.number, Label(self.ways.len() as u32)) {
            Some(Label::END) => return refuse(label.span, "0 is the end, and has no string"),
            Some(_) => return refuse(label.span, "there is already a string with this label"),
            None => {}
        }
        let receives = receives.as_ref().map(|it| self.linker.value_type(it)).transpose()?;
        self.add_string(receives, *sees);
        Ok(())
    }

    fn follow(&mut self, label: Label, line: &Line) -> Checked {
        (self.current, self.span) = (label, line.label.span);
        self.body.order.push(label);
        self.body.strings[label.index()].ops.start = self.body.ops.len();
        self.begin()?;
        for (operator, span) in &line.operators {
            self.span = *span;
            self.operator(operator)?;
        }
        self.span = line.ending.1;
        let exit = self.end(&line.ending.0)?;
        let string = &mut self.body.strings[label.index()];
        (string.ops.end, string.exit, string.span) = (self.body.ops.len(), exit, self.span);
        Ok(())
    }

    /// Lays the floors, each where the value beneath it was made.
    fn finish(self) -> Body {
        let Self { mut body, stack, ways, .. } = self;
        let (mut plain, mut floors) =
            (std::mem::take(&mut body.ops).into_iter(), stack.floors().peekable());
        for &label in &body.order {
            let (start, string) = (body.ops.len(), &body.strings[label.index()]);
            for position in string.ops.start..=string.ops.end {
                let op = if position < string.ops.end { plain.next() } else { None };
                let span = op.as_ref().map_or(string.span, |(_, span)| *span);
                while let Some((_, floor)) = floors.next_if(|(made, _)| *made == (label, position))
                {
                    body.ops.push((Op::Floor(floor), span));
                }
                body.ops.extend(op);
            }
            // The machine makes plain jumps of `&&` and `||` if it knows their 0 for a truth value.
            if let (Exit::Jump(next), [(op @ Op::Zero, _)]) = (string.exit, &mut body.ops[start..])
                && body.strings[next.index()].receives == Some(Type::NUMBER)
            {
                *op = Op::Truth(false);
            }
            let string = &mut body.strings[label.index()];
            string.ops = start..body.ops.len();
            string.floor = stack.floor_on(ways[label.index()].waiting());
        }
        body
    }
}
