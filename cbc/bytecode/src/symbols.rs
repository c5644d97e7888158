//! The symbol table: what each number in the byte code stands for.

use std::ops::{Index, IndexMut};

use c_bc_syntax::Text;

use crate::source::Site;
use crate::types::{Type, Types};

/// A variable or an array. A local hides the global of its name for as long as it lasts, and so
/// has the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub u32);

impl VariableId {
    pub const IBASE: Self = Self(0);
    pub const OBASE: Self = Self(1);
    pub const SCALE: Self = Self(2);
    pub const LAST: Self = Self(3);
    pub const LAST_COMPLEX: Self = Self(4);
    pub const LAST_GALOIS: Self = Self(5);
    pub const LAST_STRING: Self = Self(6);
    /// The function operand that is running, through which it reaches its captures. It has no name.
    pub const SELF: Self = Self(7);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_predefined(self) -> bool {
        self.index() < PREDEFINED.len()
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
pub struct FunctionId(pub u32);

impl FunctionId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Variables,
    Arrays,
    /// The signals that no declaration has made.
    Signals,
}

/// How a new thread comes by its own instance of a global.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heritage {
    /// It is a copy of the spawner's.
    Copied,
    /// It starts as zero.
    Fresh,
}

/// How a global came by its type.
#[derive(Clone)]
pub enum Origin {
    Predefined,
    Declared(Site),
    Used(Site),
}

#[derive(Clone)]
pub struct Global {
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

pub struct Variable {
    pub name: Text,
    pub space: Space,
    pub global: Option<Global>,
    /// Whether it is in [`Symbols::per_thread`].
    pub is_per_thread: bool,
}

impl Variable {
    /// The name as a declaration writes it.
    pub fn spelling(&self) -> String {
        match self.space {
            Space::Variables | Space::Signals => self.name.to_string(),
            Space::Arrays => format!("{}[]", self.name),
        }
    }
}

/// The variables, functions and types that byte code may mention. It only grows.
pub struct Symbols {
    pub types: Types,
    variables: Vec<Variable>,
    functions: Vec<Text>,
    /// The globals of which each thread has its own.
    pub per_thread: Vec<(VariableId, Heritage)>,
}

impl Default for Symbols {
    fn default() -> Self {
        let predefined = |(name, ty): (&str, _)| Variable {
            name: name.into(),
            space: Space::Variables,
            global: Some(Global { ty, origin: Origin::Predefined }),
            is_per_thread: false,
        };
        let variables = PREDEFINED.map(predefined).into();
        let (types, functions, per_thread) = Default::default();
        let mut symbols = Self { types, variables, functions, per_thread };
        symbols.add_variable(Space::Variables, &Text::default());
        symbols
    }
}

impl Symbols {
    pub fn variables(&self) -> impl ExactSizeIterator<Item = VariableId> + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }

    pub fn functions(&self) -> impl ExactSizeIterator<Item = FunctionId> + use<> {
        (0..self.functions.len() as u32).map(FunctionId)
    }

    pub fn add_variable(&mut self, space: Space, name: &Text) -> VariableId {
        self.variables.push(Variable {
            name: name.clone(),
            space,
            global: None,
            is_per_thread: false,
        });
        VariableId(self.variables.len() as u32 - 1)
    }

    pub fn add_function(&mut self, name: &Text) -> FunctionId {
        self.functions.push(name.clone());
        FunctionId(self.functions.len() as u32 - 1)
    }
}

impl Index<VariableId> for Symbols {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }
}

impl IndexMut<VariableId> for Symbols {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.index()]
    }
}

impl Index<FunctionId> for Symbols {
    /// Its name.
    type Output = Text;

    fn index(&self, id: FunctionId) -> &Text {
        &self.functions[id.index()]
    }
}
