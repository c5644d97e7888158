//! A value as the pieces that are written for it: `{1, {2, 3}}` has three numbers among its text.

use c_bc_bytecode::{Type, Types};

use crate::value::Value;

pub(crate) enum Piece {
    Text(&'static str),
    Scalar(Value, Type),
}

enum Task {
    Whole(Value, Type),
    /// The parts of a structure or an array, from this one on.
    Parts(Value, Type, usize),
}

pub(crate) struct Pieces<'a> {
    types: &'a Types,
    tasks: Vec<Task>,
}

impl<'a> Pieces<'a> {
    pub fn new(value: Value, ty: Type, types: &'a Types) -> Self {
        Self { types, tasks: vec![Task::Whole(value, ty)] }
    }

    fn part(&self, whole: &Value, ty: Type, position: usize) -> Option<(Value, Type)> {
        match (self.types.record(ty), whole) {
            (Some(record), _) => {
                Some((whole.cell(position as u32).clone(), record.members.get(position)?.ty))
            }
            (None, Value::List(list)) if position < list.count() => {
                Some((list.get(position).clone(), self.types.element(ty)?))
            }
            (None, _) => None,
        }
    }
}

impl Iterator for Pieces<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        loop {
            match self.tasks.pop()? {
                Task::Whole(value, ty) if ty.is_scalar() => return Some(Piece::Scalar(value, ty)),
                Task::Whole(value, ty) => match self.types.record(ty) {
                    Some(union) if union.is_union() => {
                        let held = union.members.get(value.alternative() as usize);
                        self.tasks.extend(
                            held.map(|member| Task::Whole(value.cell(1).clone(), member.ty)),
                        );
                    }
                    None if self.types.element(ty).is_none() => {
                        return Some(Piece::Text(if matches!(value, Value::Zero) {
                            "0"
                        } else {
                            "&"
                        }));
                    }
                    _ => {
                        self.tasks.push(Task::Parts(value, ty, 0));
                        return Some(Piece::Text("{"));
                    }
                },
                Task::Parts(whole, ty, position) => {
                    let Some((part, part_type)) = self.part(&whole, ty, position) else {
                        return Some(Piece::Text("}"));
                    };
                    self.tasks.extend([
                        Task::Parts(whole, ty, position + 1),
                        Task::Whole(part, part_type),
                    ]);
                    if position > 0 {
                        return Some(Piece::Text(", "));
                    }
                }
            }
        }
    }
}
