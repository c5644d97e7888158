//! Types as text.

use std::cell::Cell;

use super::{Record, Shape, Signature, Type, Types};

/// How many levels of a type a message spells out.
const LEVELS_SHOWN: usize = 8;
/// How deep the parameters of parameters, or the members of members, are spelt.
const NESTING_SHOWN: usize = 3;
/// After so many parts, further parameters and members are not spelt. With `typeof`, a short text can
/// name a type of millions.
const PARTS_SHOWN: usize = 1000;

impl Types {
    /// The type in words, such as `array of pointer to number`.
    pub fn describe(&self, mut ty: Type) -> String {
        let mut words = String::new();
        for _ in 0..LEVELS_SHOWN {
            let (word, inner) = match self.node(ty).shape {
                Shape::Pointer(target) => ("pointer to ", target),
                Shape::Array(element) => ("array of ", element),
                _ => return words + &self.spell(ty),
            };
            words += word;
            ty = inner;
        }
        words + "..."
    }

    /// The type as a declaration with no name, such as `number *[]`.
    pub fn spell(&self, ty: Type) -> String {
        self.declaration(ty, "", NESTING_SHOWN, &Cell::new(0))
    }

    fn declaration(&self, mut ty: Type, name: &str, nesting: usize, parts: &Cell<usize>) -> String {
        if parts.get() > PARTS_SHOWN {
            return "...".into();
        }
        let (mut before, mut after) = (Vec::new(), String::new());
        let base = loop {
            parts.update(|it| it + 1);
            match &self.node(ty).shape {
                Shape::Basic(word) => break (*word).to_owned(),
                Shape::Record(record) => break self.spell_record(record, nesting, parts),
                Shape::Pointer(target) if self.element(*target).is_some() => {
                    before.push("(*");
                    after += ")";
                    ty = *target;
                }
                Shape::Pointer(target) => {
                    before.push("*");
                    ty = *target;
                }
                Shape::Array(element) => {
                    after += "[]";
                    ty = *element;
                }
                Shape::Function(signature) => {
                    before.push("(*");
                    let spell = |ty| {
                        nesting
                            .checked_sub(1)
                            .map_or("...".into(), |it| self.declaration(ty, "", it, parts))
                    };
                    after += &format!(")({})", signature.list(spell));
                    ty = signature.returns;
                }
            }
        };
        let declarator = String::from_iter(before.into_iter().rev()) + name + &after;
        if declarator.is_empty() { base } else { format!("{base} {declarator}") }
    }

    fn spell_record(&self, record: &Record, nesting: usize, parts: &Cell<usize>) -> String {
        let word = if record.is_union() { "union" } else { "struct" };
        match (&record.tag, nesting.checked_sub(1)) {
            (Some(tag), _) => format!("{word} {tag}"),
            (None, None) => format!("{word} {{ ... }}"),
            (None, Some(nesting)) => {
                let members = record
                    .members
                    .iter()
                    .map(|it| self.declaration(it.ty, &it.name, nesting, parts));
                format!("{word} {{ {} }}", Vec::from_iter(members).join("; "))
            }
        }
    }
}

impl Signature {
    pub fn describe(&self, name: &str, types: &Types) -> String {
        format!("{} {name}({})", types.describe(self.returns), self.list(|ty| types.describe(ty)))
    }

    fn list(&self, spell: impl Fn(Type) -> String) -> String {
        let mut parameters = Vec::from_iter(self.parameters.iter().map(|&ty| spell(ty)));
        parameters
            .last_mut()
            .filter(|_| self.gathers)
            .into_iter()
            .for_each(|it| it.insert_str(0, "..."));
        parameters.join(", ")
    }
}
