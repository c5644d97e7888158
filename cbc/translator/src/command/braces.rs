//! Brace values. Their items are translated as they come, and get their types from where they go.

use c_bc_bytecode::{Label, Member, Op, Type};
use c_bc_syntax::{RecordKind, Span};

use super::Command;
use super::builder::Position;
use super::operand::{Form, Operand, UntypedId};

/// How deep the targets of an assignment may nest.
const MOST_NESTED: usize = 32;

/// Something that waits for its type.
#[derive(Clone)]
pub(super) enum Untyped {
    /// With the blank that becomes a `B`.
    Braces { items: Vec<Operand>, blank: Position, span: Span },
    /// A choice among brace values.
    Arms { arms: Vec<Operand>, join: Label },
}

impl Command<'_> {
    pub(super) fn braces(&mut self, count: usize) {
        let (span, items) = (self.span, self.pop_several(count, Self::pop));
        let blank = self.emit(Op::Nothing);
        self.push_untyped(Untyped::Braces { items, blank, span });
    }

    pub(super) fn push_untyped(&mut self, untyped: Untyped) {
        let id = (!self.tainted).then_some(UntypedId(self.untyped.len()));
        self.untyped.push(untyped);
        self.push(Type::BRACES, Form::Other).untyped = id;
    }

    /// Gives any brace values among `operands` the type of one that is none.
    pub(super) fn match_braces(&mut self, operands: &mut [Operand]) {
        let Some(ty) = operands.iter().map(|it| it.ty).find(|&it| it != Type::BRACES) else {
            return;
        };
        for operand in operands {
            if let Some(untyped) =
                operand.untyped.take_if(|_| self.symbols.types.record(ty).is_some())
            {
                self.give_type(untyped, ty);
                operand.ty = ty;
            }
        }
    }

    pub(super) fn give_type(&mut self, untyped: UntypedId, ty: Type) {
        let mut waiting = vec![(untyped, ty)];
        while let Some((id, ty)) = waiting.pop() {
            let (parts, wanted) = match self.untyped[id.0].clone() {
                Untyped::Braces { items, blank, span } => {
                    self.frame.code.patch(blank, Op::Pack { ty, count: items.len() as u32 });
                    let wanted = self.item_types(ty, items.len(), span);
                    (items, wanted)
                }
                Untyped::Arms { arms, join } => {
                    self.frame.code.receive(join, ty);
                    let wanted = vec![ty; arms.len()];
                    (arms, wanted)
                }
            };
            for (number, (part, wanted)) in (1..).zip(parts.into_iter().zip(wanted)) {
                self.premises.extend(part.premise);
                match part.untyped {
                    Some(inner) => waiting.push((inner, wanted)),
                    None => self.require_typed(part, wanted, || {
                        format!("item {number} of this brace value")
                    }),
                }
            }
        }
    }

    /// The types of the first `count` parts of `ty`.
    fn item_types(&mut self, ty: Type, count: usize, span: Span) -> Vec<Type> {
        let (types, name) = (&self.symbols.types, self.describe(ty));
        let message = match (types.element(ty), types.record(ty)) {
            (Some(element), _) => return vec![self.complete(element, span); count],
            (_, Some(record)) if record.is_union() && count > 1 => {
                format!("a brace value for `{name}` has one item, for its first member")
            }
            (_, Some(record)) => match record.members.get(..count) {
                Some(members) => return members.iter().map(|member| member.ty).collect(),
                None if record.members.len() == 1 => format!("`{name}` has 1 member, not {count}"),
                None => format!("`{name}` has {} members, not {count}", record.members.len()),
            },
            _ if ty == Type::ERROR => return Vec::new(),
            _ => format!("a brace value makes an array or a structure, not {name}"),
        };
        self.complain_at(span, message);
        Vec::new()
    }

    /// `{a, b} = value`
    pub(super) fn take_apart(&mut self, targets: UntypedId, mut value: Operand) {
        if let Some(untyped) = value.untyped {
            value.ty = self.type_of_targets(targets, Some(untyped), MOST_NESTED);
            self.give_type(untyped, value.ty);
        }
        let mut parts = Vec::new();
        self.find_parts(targets, value.ty, &mut Vec::new(), &mut parts);
        self.produce(Op::Unpack(parts.into()), value.ty, Form::Other).only_assigns = true;
    }

    /// The targets in braces, unless they are something else or nest too deep.
    fn targets(&mut self, id: UntypedId, room: usize) -> Option<(Vec<Operand>, Span)> {
        match self.untyped[id.0].clone() {
            Untyped::Braces { items, span, .. } if room > 0 && !items.is_empty() => {
                return Some((items, span));
            }
            Untyped::Braces { items, .. } if items.is_empty() => {
                self.complain("there is nothing to assign to")
            }
            Untyped::Braces { .. } => {
                self.complain(format!("targets nest more than {MOST_NESTED} deep"))
            }
            Untyped::Arms { .. } => self.complain("cannot assign to a choice"),
        };
        None
    }

    /// A structure with a member for each target, which the brace value `source` is to make.
    fn type_of_targets(&mut self, id: UntypedId, source: Option<UntypedId>, room: usize) -> Type {
        let Some((targets, _)) = self.targets(id, room) else { return Type::ERROR };
        let items = match source.map(|it| &self.untyped[it.0]) {
            Some(Untyped::Braces { items, .. }) => items.clone(),
            _ => Vec::new(),
        };
        let member = |(number, target): (usize, Operand)| Member {
            name: format!("_{number}").into(),
            ty: match (target.untyped, items.get(number - 1)) {
                (None, _) => target.ty,
                (Some(_), Some(item)) if self.symbols.types.record(item.ty).is_some() => item.ty,
                (Some(inner), item) => {
                    self.type_of_targets(inner, item.and_then(|it| it.untyped), room - 1)
                }
            },
        };
        let members = (1..).zip(targets).map(member).collect();
        self.symbols.types.nameless_record(RecordKind::Structure, members)
    }

    fn find_parts(
        &mut self,
        id: UntypedId,
        ty: Type,
        path: &mut Vec<u32>,
        parts: &mut Vec<Box<[u32]>>,
    ) {
        let Some((targets, span)) = self.targets(id, MOST_NESTED - path.len()) else { return };
        let members =
            self.symbols.types.record(ty).filter(|it| !it.is_union()).map(|it| it.members.clone());
        let Some(members) = members.filter(|it| it.len() >= targets.len()) else {
            let (count, found) = (targets.len(), self.describe(ty));
            self.complain_at(
                span,
                format!("this takes apart a structure of at least {count} members, not {found}"),
            );
            return;
        };
        for (place, (target, member)) in (0..).zip(targets.into_iter().zip(&*members)) {
            path.push(place);
            if let Some(inner) = target.untyped {
                self.find_parts(inner, member.ty, path, parts);
            } else if member
                .ty
                .converts_to(self.place(target, Op::Nothing, "assign to").ty, &self.symbols.types)
            {
                parts.push(path[..].into());
            } else {
                let (wanted, found) = (self.describe(target.ty), self.describe(member.ty));
                let message = format!(
                    "this has type {wanted}, but the member `{}` has type {found}",
                    member.name
                );
                self.complain_at(target.span, message);
            }
            path.pop();
        }
    }
}
