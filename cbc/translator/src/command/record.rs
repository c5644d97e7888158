//! Structures and unions: their types, and their members.

use c_bc_bytecode::{Member, Op, Type};
use c_bc_syntax::{Complaint, RecordKind, Span, Storage, Text};
use foldhash::HashSet;

use super::Command;
use super::locals::{Name, Sense};

/// A record whose members are being read.
pub(super) struct OpenRecord {
    kind: RecordKind,
    /// Its type, if it has a name.
    named: Option<Type>,
    span: Span,
    members: Vec<Member>,
    /// Their names, and which are arrays.
    taken: HashSet<(Text, bool)>,
    /// That of the declaration which it stands in.
    storage: Option<Storage>,
}

impl Command<'_> {
    /// The type that `struct tag` means. If there is none, one whose members are yet to come.
    pub(super) fn tagged(&mut self, kind: RecordKind, tag: &Text) -> Type {
        let known = match self.locals.find(&Name::Tag(tag.clone())) {
            Some((Sense::Tag(ty), _)) => Some(ty),
            _ => self.scopes.tag(tag),
        };
        match known {
            Some(ty) if self.symbols.types.record(ty).is_some_and(|it| it.kind == kind) => ty,
            Some(ty) => {
                self.complain(format!("`{tag}` is already the name of `{}`", self.describe(ty)))
            }
            None => self.add_tag(kind, tag),
        }
    }

    fn add_tag(&mut self, kind: RecordKind, tag: &Text) -> Type {
        let ty = self.symbols.types.add_record(kind, Some(tag.clone()));
        match self.is_inside() {
            true => self.locals.declare(Name::Tag(tag.clone()), Sense::Tag(ty), self.span, None),
            false => self.scopes.add_tag(tag, ty),
        }
        ty
    }

    pub(super) fn begin_record(&mut self, kind: RecordKind, tag: Option<&Text>) {
        let named = tag.map(|tag| {
            match self.is_inside() && !self.is_declared_here(&Name::Tag(tag.clone())) {
                true => self.add_tag(kind, tag),
                false => self.tagged(kind, tag),
            }
        });
        let (span, storage) = (self.span, self.storage.take());
        self.frame.records.push(OpenRecord {
            kind,
            named,
            span,
            members: Vec::new(),
            taken: HashSet::default(),
            storage,
        });
        self.base = Type::NUMBER;
    }

    pub(super) fn field(&mut self) {
        let Some(declared) = self.unwind_in_list() else { return };
        let ty = self.variable_type(
            &declared,
            "a member cannot be a function; write `(*f)()` for a pointer to one",
        );
        let key = (declared.name.clone(), self.symbols.types.element(ty).is_some());
        let Some(record) = self.frame.records.last_mut() else { return self.malformed() };
        record.members.push(Member { name: declared.name.clone(), ty });
        if !record.taken.insert(key) {
            self.complain_at(
                declared.span,
                format!("there are two members called `{}`", declared.name),
            );
        }
    }

    pub(super) fn end_record(&mut self) {
        let Some(OpenRecord { kind, named, span, members, storage, .. }) = self.frame.records.pop()
        else {
            return self.malformed();
        };
        self.storage = storage;
        self.base = match named.map(|ty| (ty, self.symbols.types.record(ty))) {
            _ if members.is_empty() => {
                self.complain_at(span, "a structure or a union needs a member")
            }
            None => self.symbols.types.nameless_record(kind, members.into()),
            Some((ty, Some(record))) if record.members.is_empty() => {
                self.scopes.set_members(ty, members.into(), self.symbols);
                ty
            }
            Some((ty, Some(record))) if *record.members != *members => {
                self.complain_at(span, format!("`{}` already has other members", self.describe(ty)))
            }
            Some((ty, _)) => ty,
        };
    }

    /// `ty`, unless it is a record whose members are not known.
    pub(super) fn complete(&mut self, ty: Type, span: Span) -> Type {
        match self.symbols.types.record(ty) {
            Some(record) if record.members.is_empty() => self.complain_at(
                span,
                format!("the members of `{}` are not known here", self.describe(ty)),
            ),
            _ => ty,
        }
    }

    pub(super) fn member(&mut self, name: &Text, is_array: bool) {
        let (own_span, whole) = (self.span, self.pop());
        let types = &self.symbols.types;
        let found = types.record(whole.ty).and_then(|record| {
            let place = record.place(name, is_array)?;
            Some((place, record.members[place as usize].ty))
        });
        let ty = match (found, types.record(whole.ty)) {
            (Some((place, ty)), _) => {
                whole.load.into_iter().for_each(|load| self.frame.code.patch(load, Op::Nothing));
                self.emit(Op::Member(place));
                ty
            }
            (None, Some(record)) => {
                let [this, other] = [is_array, !is_array]
                    .map(|it| if it { format!("{name}[]") } else { name.to_string() });
                let error = Complaint::error(
                    own_span,
                    format!("`{}` has no member `{this}`", self.describe(whole.ty)),
                );
                let has_other = record.place(name, !is_array).is_some();
                self.report(if has_other {
                    error.with_help(format!("it has `{other}`"))
                } else {
                    error
                })
            }
            (None, None) => {
                let message = format!(
                    "only a structure or a union has members, not {}",
                    self.describe(whole.ty)
                );
                let error = Complaint::error(whole.span, message);
                let is_pointer =
                    types.target(whole.ty).is_some_and(|it| types.record(it).is_some());
                self.report(if is_pointer {
                    error.with_help(format!("write `->{name}`"))
                } else {
                    error
                })
            }
        };
        self.push_part(ty, whole.load.is_none()).load.take_if(|_| is_array);
    }
}
