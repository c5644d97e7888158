//! The strings of a function or a command, as a compiled file has them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::iter::successors;

use super::Item;
use super::paths::Paths;
use crate::action::Standing;
use crate::body::{Body, Cases, Exit, Label, LocalId, Meaning, Op, Test, Use};
use crate::listing::Listing;
use crate::source::Excerpt;
use crate::symbols::{FunctionId, Space};
use crate::text::spelling::quote;
use crate::types::Type;

/// The locals of blocks from `innermost` outwards.
fn outwards(body: &Body, innermost: Option<LocalId>) -> impl Iterator<Item = LocalId> {
    successors(innermost, |it| body.locals[it.index()].outer)
}

impl Item<'_> {
    pub(super) fn code(&mut self, body: &Body, excerpt: &Excerpt) {
        let paths = Paths::of(body);
        let mut numbers = vec![0; body.strings.len()];
        (1..).zip(&paths.order).for_each(|(number, label)| numbers[label.index()] = number);
        let has_blocks = body.ops.iter().any(|(op, _)| matches!(op, Op::Bind(_)));
        let visited = body.visited.iter().filter(|_| has_blocks);
        let visited = BTreeMap::from_iter(visited.map(|&(label, seen)| (label.0, seen)));
        for &label in &paths.order {
            let string = &body.strings[label.index()];
            _ = write!(self.text, "\n  ({}", numbers[label.index()]);
            string.receives.into_iter().for_each(|ty| self.state_type(ty));
            if let Some(&seen) = visited.get(&label.0) {
                _ = write!(self.text, " sees {}", outwards(body, seen).count());
            }
            self.text += ": ";
            for position in string.ops.clone() {
                match body.ops[position] {
                    (Op::Nothing, _) => continue,
                    (Op::Abandon { .. }, _) if !paths.heights.contains_key(&position) => continue,
                    // No message is ever about these.
                    (Op::Zero | Op::Truth(_) | Op::Number(_) | Op::String(_), _) => {}
                    (Op::Bind(local), _) => {
                        self.position(excerpt.site(body.locals[local.index()].span))
                    }
                    (_, span) => self.position(excerpt.site(span)),
                }
                self.operator(position, body, &paths);
                self.text += " ";
            }
            self.position(excerpt.site(string.span));
            self.exit(string.exit, body, |label| numbers[label.index()]);
        }
    }

    fn operator(&mut self, position: usize, body: &Body, paths: &Paths) {
        let (context, op) = (self.context, &body.ops[position].0);
        match *op {
            Op::String(ref text) => self.text += &quote(text),
            Op::Address(used) if context.symbols[used.variable].space == Space::Signals => {
                _ = write!(self.text, "~{}", context.symbols[used.variable].name);
            }
            Op::Address(used) => self.mention("&", used),
            Op::Array(used) => self.mention(";", used),
            Op::Compute(used) => self.mention("K", used),
            Op::Call { function, arguments, returns, in_library } => {
                self.function("x", function);
                _ = write!(self.text, "({arguments})");
                if !in_library && (self.is_explicit || !self.is_known_to_give(function, returns)) {
                    self.state_type(returns);
                }
            }
            Op::Function { function, .. } => {
                self.file.mention_function(function, context);
                self.function("&", function);
                self.text += "()";
            }
            Op::Spawn { function, .. } => self.function("T", function),
            Op::Pack { ty, count } => {
                _ = write!(self.text, "B{count}");
                self.state_type(ty);
            }
            Op::Unpack(ref parts) => {
                let path = |path: &[u32]| String::from_iter(path.iter().map(|it| format!(".{it}")));
                _ = write!(
                    self.text,
                    "U({})",
                    Vec::from_iter(parts.iter().map(|it| path(it))).join(", ")
                );
            }
            Op::Bind(local) => {
                self.text += "S";
                self.field(body.locals[local.index()].variable, body.locals[local.index()].ty);
            }
            Op::Leave { from, to, .. } => {
                let undone = self.undoing(body, Some(from), to);
                self.text += undone.trim_start();
            }
            Op::Floor(_) => self.text += "_",
            Op::Abandon { .. } => _ = write!(self.text, "_{},", paths.heights[&position]),
            Op::Escape { to, .. } => {
                let undone = self.undoing(body, paths.escapes[&position], to);
                _ = write!(self.text, "E{undone}");
            }
            _ => _ = write!(self.text, "{}", Listing(op, context.symbols)),
        }
    }

    fn mention(&mut self, letter: &str, Use { variable, ty, meaning }: Use) {
        if matches!(meaning, Meaning::Global | Meaning::Free | Meaning::Outermost) {
            self.file.mention_global(variable, self.context);
        }
        let outermost = if meaning == Meaning::Outermost { "::" } else { "" };
        _ = write!(
            self.text,
            "{letter}{outermost}{}",
            self.file.names.variable(variable, self.context)
        );
        if meaning == Meaning::Inherited {
            self.state_type(ty);
        }
    }

    fn function(&mut self, letter: &str, function: FunctionId) {
        if !self.context.namespace.is_public_function(function, self.context.symbols) {
            self.file.mention_function(function, self.context);
        }
        _ = write!(self.text, "{letter}{}", self.file.names.function(function, self.context));
    }

    /// Whether a loader will find that, whatever the library of a later release holds.
    fn is_known_to_give(&self, function: FunctionId, returns: Type) -> bool {
        let namespace = self.context.namespace;
        (self.file.functions.contains(&function) || namespace.standing(function) == Standing::Fixed)
            && namespace.signature(function).is_some_and(|it| it.returns == returns)
    }

    fn undoing(&mut self, body: &Body, from: Option<LocalId>, to: Option<LocalId>) -> String {
        let undone = outwards(body, from).take_while(|&it| Some(it) != to);
        let name =
            |it: LocalId| self.file.names.variable(body.locals[it.index()].variable, self.context);
        undone.map(name).map(|name| format!(" L{name}")).collect()
    }

    fn exit(&mut self, exit: Exit, body: &Body, number: impl Fn(Label) -> u32) {
        let text = &mut self.text;
        _ = match exit {
            Exit::Jump(next) => write!(text, ":{0} {0})", number(next)),
            Exit::Branch { then, otherwise } => {
                write!(text, ":{} {})", number(then), number(otherwise))
            }
            Exit::Switch(index) => {
                let Cases { cases, default } = &body.switches[index];
                for (test, label) in cases {
                    _ = match test {
                        Test::String(bytes) => {
                            write!(text, "@{}:{} ", quote(bytes), number(*label))
                        }
                        _ => write!(text, "@{test}:{} ", number(*label)),
                    };
                }
                write!(text, "{}:{})", if cases.is_empty() { ", " } else { "" }, number(*default))
            }
            Exit::Visit { callee, then, .. } => {
                write!(text, ">{} :{1} {1})", number(callee), number(then))
            }
            Exit::Back => write!(text, "<)"),
            Exit::Halt => write!(text, ":- -)"),
        };
    }
}
