//! The static types, interned so that a type of any depth is one word.

use c_bc_syntax::BaseType;

/// A static type. Two are the same type exactly when they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type(u32);

impl Type {
    pub const NUMBER: Self = Self(0);
    pub const COMPLEX: Self = Self(1);
    pub const GALOIS: Self = Self(2);
    pub const STRING: Self = Self(3);
    /// The type of the constant `0`, which converts to every other.
    pub const ZERO: Self = Self(4);
    pub const VOID: Self = Self(5);
    /// The type of an expression whose fault has been reported.
    pub const ERROR: Self = Self(6);
    pub const NUMBER_ARRAY: Self = Self(7);

    /// Whether it is a number, or the constant that counts as one.
    pub fn is_number(self) -> bool {
        matches!(self, Self::NUMBER | Self::ZERO)
    }

    pub fn is_arithmetic(self) -> bool {
        self.is_number() || matches!(self, Self::COMPLEX | Self::GALOIS)
    }

    pub fn is_scalar(self) -> bool {
        self.is_arithmetic() || self == Self::STRING
    }

    /// Whether a value of this type may stand where `wanted` is required.
    pub fn converts_to(self, wanted: Self, types: &Types) -> bool {
        self == wanted
            || (self == Self::ZERO && types.element(wanted).is_none())
            || (self == Self::NUMBER && wanted == Self::COMPLEX)
    }

    /// The type that both convert to, if there is one.
    pub fn common(self, other: Self, types: &Types) -> Option<Self> {
        if self == Self::ZERO && other == Self::ZERO {
            Some(Self::NUMBER)
        } else if self.converts_to(other, types) {
            Some(other)
        } else {
            other.converts_to(self, types).then_some(self)
        }
    }
}

impl From<BaseType> for Type {
    fn from(base: BaseType) -> Self {
        match base {
            BaseType::Complex => Self::COMPLEX,
            BaseType::Galois => Self::GALOIS,
            BaseType::String => Self::STRING,
            BaseType::Void => Self::VOID,
            _ => Self::NUMBER,
        }
    }
}

#[derive(Clone, Copy)]
enum Shape {
    Basic(&'static str),
    Pointer(Type),
    Array(Type),
}

struct Node {
    shape: Shape,
    pointer: Option<Type>,
    array: Option<Type>,
}

/// Every type met so far.
pub struct Types {
    nodes: Vec<Node>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { nodes: Vec::new() };
        for name in ["number", "complex", "galois", "string", "number", "void", "unknown"] {
            types.add(Shape::Basic(name));
        }
        types.array_of(Type::NUMBER);
        types
    }
}

impl Types {
    /// How many levels of a type a message spells out.
    const LEVELS_SHOWN: usize = 8;

    fn add(&mut self, shape: Shape) -> Type {
        self.nodes.push(Node { shape, pointer: None, array: None });
        Type(self.nodes.len() as u32 - 1)
    }

    fn node(&self, ty: Type) -> &Node {
        &self.nodes[ty.0 as usize]
    }

    pub fn pointer_to(&mut self, target: Type) -> Type {
        let pointer = self.node(target).pointer.unwrap_or_else(|| self.add(Shape::Pointer(target)));
        self.nodes[target.0 as usize].pointer = Some(pointer);
        pointer
    }

    pub fn array_of(&mut self, element: Type) -> Type {
        let array = self.node(element).array.unwrap_or_else(|| self.add(Shape::Array(element)));
        self.nodes[element.0 as usize].array = Some(array);
        array
    }

    /// What `ty` points to, if it is a pointer.
    pub fn target(&self, ty: Type) -> Option<Type> {
        match self.node(ty).shape {
            Shape::Pointer(target) => Some(target),
            _ => None,
        }
    }

    /// What `ty` holds, if it is an array.
    pub fn element(&self, ty: Type) -> Option<Type> {
        match self.node(ty).shape {
            Shape::Array(element) => Some(element),
            _ => None,
        }
    }

    /// The type in words, such as `array of pointer to number`.
    pub fn describe(&self, mut ty: Type) -> String {
        let mut words = String::new();
        for _ in 0..Self::LEVELS_SHOWN {
            let (word, inner) = match self.node(ty).shape {
                Shape::Basic(name) => return words + name,
                Shape::Pointer(target) => ("pointer to ", target),
                Shape::Array(element) => ("array of ", element),
            };
            words += word;
            ty = inner;
        }
        words + "..."
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub returns: Type,
}

impl Signature {
    pub fn describe(&self, name: &str, types: &Types) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(|&ty| types.describe(ty)).collect();
        format!("{} {name}({})", types.describe(self.returns), parameters.join(", "))
    }

    /// Checks that a call of `name` has as many arguments as it takes.
    pub fn check_count(&self, name: &str, given: usize) -> Result<(), String> {
        match self.parameters.len() {
            wanted if wanted == given => Ok(()),
            1 => Err(format!("`{name}` takes 1 argument, not {given}")),
            wanted => Err(format!("`{name}` takes {wanted} arguments, not {given}")),
        }
    }
}
