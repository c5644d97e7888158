//! The name spaces of variables, arrays and functions, and what is known about each name.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use c_bc_syntax::Text;
use foldhash::HashMap;

use crate::bytecode::Definition;
use crate::dialect::{Dialect, Vocabulary};
use crate::source::Site;
use crate::types::{Type, Types};
use crate::vm::Action;

/// A name in the space of variables or in that of arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableId(pub u32);

impl VariableId {
    pub const IBASE: Self = Self(0);
    pub const OBASE: Self = Self(1);
    pub const SCALE: Self = Self(2);
    pub const LAST: Self = Self(3);
    pub const LAST_COMPLEX: Self = Self(4);
    pub const LAST_GALOIS: Self = Self(5);
    pub const LAST_STRING: Self = Self(6);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether the machine acts on an assignment to the global of this name.
    pub fn is_setting(self) -> bool {
        self.0 <= Self::SCALE.0
    }
}

const PREDEFINED: [(&str, Type); 7] = [
    ("ibase", Type::NUMBER),
    ("obase", Type::NUMBER),
    ("scale", Type::NUMBER),
    ("last", Type::NUMBER),
    ("lastc", Type::COMPLEX),
    ("lastg", Type::GALOIS),
    ("lasts", Type::STRING),
];

/// A name in the space of functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FunctionId(pub u32);

impl FunctionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    Variables,
    Arrays,
}

/// How a global came by its type.
#[derive(Clone)]
pub(crate) enum Origin {
    Predefined,
    Declared(Site),
    Used(Site),
}

#[derive(Clone)]
pub(crate) struct Global {
    pub ty: Type,
    pub origin: Origin,
}

impl Global {
    /// Its type and where that was settled, to follow "it is".
    pub fn describe(&self, types: &Types) -> String {
        let ty = types.describe(self.ty);
        match &self.origin {
            Origin::Predefined => format!("predefined as {ty}"),
            Origin::Declared(site) => format!("declared {ty} at {site}"),
            Origin::Used(site) => format!("{ty} by its first use at {site}"),
        }
    }
}

/// The types that a name has been given as a local.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LocalTypes {
    None,
    One(Type),
    Several,
}

pub(crate) struct Variable {
    pub name: Text,
    pub space: Space,
    pub global: Option<Global>,
    locals: LocalTypes,
    addressed: bool,
    contested: bool,
    /// The functions whose lowered code mentions it.
    pub users: BTreeSet<FunctionId>,
}

impl Variable {
    /// The name as a declaration writes it.
    pub fn spelling(&self) -> String {
        match self.space {
            Space::Variables => self.name.to_string(),
            Space::Arrays => format!("{}[]", self.name),
        }
    }

    /// Whether some local of this name differs in type from the global, so that a function which
    /// uses it without declaring it may meet the wrong one.
    pub fn is_contested(&self) -> bool {
        self.contested
    }

    /// Whether calls must record each binding of this name, for pointers or type checks to find.
    pub fn is_watched(&self) -> bool {
        self.addressed || self.contested
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub parameters: Vec<Type>,
    pub returns: Type,
}

impl Signature {
    pub fn describe(&self, name: &str, types: &Types) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(|&ty| types.describe(ty)).collect();
        format!("{} {name}({})", types.describe(self.returns), parameters.join(", "))
    }
}

/// A function that the machine provides.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin {
    pub action: Action,
    /// Whether a program may define the name anew, as it may those of the math library.
    pub redefinable: bool,
}

#[derive(Clone, Default)]
pub(crate) enum Implementation {
    #[default]
    Missing,
    Builtin(Builtin),
    Defined(Rc<Definition>),
}

pub(crate) struct Function {
    pub name: Text,
    pub signature: Option<Rc<Signature>>,
    pub implementation: Implementation,
    /// The functions whose lowered code calls it.
    pub callers: BTreeSet<FunctionId>,
}

/// Every name met so far.
pub(crate) struct Names {
    pub types: Types,
    variables: Vec<Variable>,
    functions: Vec<Function>,
    variable_ids: [HashMap<Text, VariableId>; 2],
    function_ids: HashMap<Text, FunctionId>,
    /// The functions whose lowered code is missing, or rests on something that has changed.
    pub stale: BTreeSet<FunctionId>,
}

impl Names {
    pub fn new(dialect: &Dialect) -> Self {
        let mut names = Self {
            types: Types::new(),
            variables: Vec::new(),
            functions: Vec::new(),
            variable_ids: Default::default(),
            function_ids: HashMap::default(),
            stale: BTreeSet::new(),
        };
        for (name, ty) in PREDEFINED {
            let id = names.variable(Space::Variables, &name.into());
            names[id].global = Some(Global { ty, origin: Origin::Predefined });
            names[id].addressed = true;
            if ty != Type::NUMBER && dialect.vocabulary != Vocabulary::Cbc {
                names.variable_ids[Space::Variables as usize].remove(name);
            }
        }
        names
    }

    /// Makes `name` mean a function that is built in.
    pub fn provide(&mut self, name: &Text, signature: Signature, builtin: Builtin) {
        let id = self.function(name);
        self[id].signature = Some(Rc::new(signature));
        self[id].implementation = Implementation::Builtin(builtin);
        self.relink(id);
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub fn function_count(&self) -> usize {
        self.functions.len()
    }

    pub fn variable(&mut self, space: Space, name: &Text) -> VariableId {
        let ids = &mut self.variable_ids[space as usize];
        if let Some(&id) = ids.get(name) {
            return id;
        }
        let id = VariableId(self.variables.len() as u32);
        ids.insert(name.clone(), id);
        self.variables.push(Variable {
            name: name.clone(),
            space,
            global: None,
            locals: LocalTypes::None,
            addressed: false,
            contested: false,
            users: BTreeSet::new(),
        });
        id
    }

    pub fn function(&mut self, name: &Text) -> FunctionId {
        self.function_ids.get(name).copied().unwrap_or_else(|| self.fresh_function(name))
    }

    /// Gives `name` a new meaning, which code that was translated earlier does not see.
    pub fn fresh_function(&mut self, name: &Text) -> FunctionId {
        let id = FunctionId(self.functions.len() as u32);
        self.rename(name, id);
        self.functions.push(Function {
            name: name.clone(),
            signature: None,
            implementation: Implementation::Missing,
            callers: BTreeSet::new(),
        });
        id
    }

    /// Makes `name` mean the function `id`.
    pub fn rename(&mut self, name: &Text, id: FunctionId) {
        self.function_ids.insert(name.clone(), id);
    }

    /// Notes that the calls of `function` must be lowered again.
    pub fn relink(&mut self, function: FunctionId) {
        self.stale.extend(std::mem::take(&mut self.functions[function.index()].callers));
    }

    pub fn set_global(&mut self, id: VariableId, global: Global) {
        self[id].global = Some(global);
        self.review(id);
    }

    pub fn note_local(&mut self, id: VariableId, ty: Type) {
        let locals = &mut self[id].locals;
        *locals = match *locals {
            LocalTypes::None => LocalTypes::One(ty),
            LocalTypes::One(earlier) if earlier == ty => return,
            _ => LocalTypes::Several,
        };
        self.review(id);
    }

    pub fn note_address(&mut self, id: VariableId) {
        if !std::mem::replace(&mut self[id].addressed, true) {
            self.relower_users(id);
        }
    }

    fn review(&mut self, id: VariableId) {
        let variable = &mut self[id];
        let Some(global) = &variable.global else { return };
        let agree =
            variable.locals == LocalTypes::None || variable.locals == LocalTypes::One(global.ty);
        if !agree && !std::mem::replace(&mut variable.contested, true) {
            self.relower_users(id);
        }
    }

    fn relower_users(&mut self, id: VariableId) {
        self.stale.extend(std::mem::take(&mut self.variables[id.index()].users));
    }
}

impl Index<VariableId> for Names {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }
}

impl IndexMut<VariableId> for Names {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.index()]
    }
}

impl Index<FunctionId> for Names {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }
}

impl IndexMut<FunctionId> for Names {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.index()]
    }
}
