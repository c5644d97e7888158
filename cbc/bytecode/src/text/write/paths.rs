//! What the text of a body needs to know of the ways through it.

use std::collections::BTreeMap;

use crate::body::{Body, Exit, Floor, Label, LocalId, Op};

pub struct Paths {
    /// The strings that something reaches, in order. The others need not even have types.
    pub order: Vec<Label>,
    /// For the position of each `Abandon` that drops something, how many values it leaves.
    pub heights: BTreeMap<usize, usize>,
    /// For that of each `Escape`, the innermost local before it.
    pub escapes: BTreeMap<usize, Option<LocalId>>,
}

impl Paths {
    pub fn of(body: &Body) -> Self {
        let (mut is_reached, mut escapes) = (vec![false; body.strings.len()], BTreeMap::new());
        let visited =
            BTreeMap::from_iter(body.visited.iter().map(|&(label, seen)| (label.0, seen)));
        let mut waiting = vec![(Label::START, None)];
        while let Some((label, innermost)) = waiting.pop() {
            if label == Label::END || std::mem::replace(&mut is_reached[label.index()], true) {
                continue;
            }
            let mut innermost = visited.get(&label.0).copied().unwrap_or(innermost);
            for position in body.strings[label.index()].ops.clone() {
                match body.ops[position].0 {
                    Op::Bind(local) => innermost = Some(local),
                    Op::Leave { to, .. } => innermost = to,
                    Op::Escape { to, .. } => {
                        escapes.insert(position, std::mem::replace(&mut innermost, to));
                    }
                    _ => {}
                }
            }
            waiting.extend(successors(body, label).into_iter().map(|it| (it, innermost)));
        }
        let order = Vec::from_iter(body.order.iter().copied().filter(|it| is_reached[it.index()]));
        Self { heights: heights(body, &order), order, escapes }
    }
}

fn successors(body: &Body, label: Label) -> Vec<Label> {
    match body.strings[label.index()].exit {
        Exit::Jump(next) => vec![next],
        Exit::Branch { then, otherwise } => vec![then, otherwise],
        Exit::Switch(index) => {
            let switch = &body.switches[index];
            switch.cases.iter().map(|(_, label)| *label).chain([switch.default]).collect()
        }
        Exit::Visit { callee, then, .. } => vec![callee, then],
        Exit::Back | Exit::Halt => Vec::new(),
    }
}

/// Follows the height of the stack through the strings in order, as the machine does.
fn heights(body: &Body, order: &[Label]) -> BTreeMap<usize, usize> {
    let (mut starts, mut floors) = (vec![None; body.strings.len()], BTreeMap::new());
    let mut heights = BTreeMap::new();
    for &label in order {
        let (string, on) = (&body.strings[label.index()], |floors: &BTreeMap<_, _>, it: Floor| {
            floors.get(&it.0).copied().unwrap_or(0)
        });
        let mut height = starts[label.index()]
            .unwrap_or(on(&floors, string.floor) + usize::from(string.receives.is_some()));
        for position in string.ops.clone() {
            height = match body.ops[position].0 {
                Op::Floor(floor) => {
                    *floors.entry(floor.0).and_modify(|it| *it = height).or_insert(height)
                }
                Op::Abandon { floor, keeps } => {
                    let left = on(&floors, floor);
                    heights
                        .extend((height > left + usize::from(keeps)).then_some((position, left)));
                    left
                }
                Op::Escape { .. } => 0,
                ref op => height.saturating_add_signed(effect(op)),
            };
        }
        match string.exit {
            Exit::Visit { then, .. } => {
                starts[then.index()] =
                    Some(height + usize::from(body.strings[then.index()].receives.is_some()));
            }
            exit => {
                let height = height.saturating_sub(usize::from(!matches!(exit, Exit::Jump(_))));
                successors(body, label)
                    .into_iter()
                    .for_each(|it| starts[it.index()] = Some(height));
            }
        }
    }
    heights
}

/// How many more values there are after `op`.
fn effect(op: &Op) -> isize {
    match *op {
        Op::Zero | Op::Truth(_) | Op::Tested | Op::Number(_) | Op::Word(_) => 1,
        Op::String(_) | Op::Galois(_) | Op::Address(_) | Op::Array(_) => 1,
        Op::Capture { .. } | Op::Duplicate | Op::Receive(_) => 1,
        Op::Decay | Op::Nothing | Op::Load | Op::Negate | Op::Not | Op::Step(_) => 0,
        Op::New | Op::Free | Op::Read | Op::Write | Op::Spread | Op::Member(_) => 0,
        Op::Leave { .. } | Op::Floor(_) | Op::Abandon { .. } | Op::Escape { .. } => 0,
        Op::Index | Op::Store | Op::Drop | Op::Arithmetic(_) | Op::Compare(_) | Op::Print => -1,
        Op::Compute(_) | Op::Fill | Op::Bind(_) | Op::Pause | Op::Kill => -1,
        Op::Resume { sends } => -1 - isize::from(sends),
        Op::Call { arguments: count, .. }
        | Op::Function { captures: count, .. }
        | Op::Pack { count, .. } => 1 - count as isize,
        Op::CallPointer { arguments } | Op::Spawn { arguments, .. } => -(arguments as isize),
        Op::Unpack(ref parts) => -(parts.len() as isize),
    }
}
