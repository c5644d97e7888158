//! The static types, interned so that a type of any depth is one word.

mod spelling;

use std::collections::BTreeMap;
use std::rc::Rc;

use c_bc_syntax::{Arithmetic, BaseType, RecordKind, Text};

/// A static type. Two are the same type exactly when they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Type(u32);

const BASIC: [&str; 12] = [
    "number",
    "complex",
    "galois",
    "string",
    "number",
    "void",
    "unknown",
    "word",
    "quaternion",
    "a brace value",
    "signal",
    "void",
];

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
    pub const WORD: Self = Self(7);
    pub const QUATERNION: Self = Self(8);
    /// The type of a brace value, until it is known where that goes.
    pub const BRACES: Self = Self(9);
    pub const SIGNAL: Self = Self(10);
    /// The type of an expression that never has a value, because it jumps away.
    pub const NEVER: Self = Self(11);
    pub const NUMBER_ARRAY: Self = Self(12);
    pub const WORD_ARRAY: Self = Self(13);

    /// Whether it is a number, or something that is held as one.
    pub fn is_number(self) -> bool {
        matches!(self, Self::NUMBER | Self::ZERO | Self::WORD)
    }

    pub fn is_arithmetic(self) -> bool {
        self.is_number() || matches!(self, Self::COMPLEX | Self::QUATERNION | Self::GALOIS)
    }

    pub fn is_scalar(self) -> bool {
        self.is_arithmetic() || self == Self::STRING
    }

    fn rank(self) -> Option<usize> {
        [Self::WORD, Self::NUMBER, Self::COMPLEX, Self::QUATERNION]
            .iter()
            .position(|&it| it == self)
    }

    /// Whether every value of this type is also one of `wanted`.
    pub fn widens_to(self, wanted: Self, types: &Types) -> bool {
        self == wanted
            || self == Self::ZERO && types.element(wanted).is_none()
            || self.rank().zip(wanted.rank()).is_some_and(|(from, to)| from < to)
            || types.alternative(wanted, self).is_some()
    }

    /// Whether a value of this type may stand where `wanted` is required.
    pub fn converts_to(self, wanted: Self, types: &Types) -> bool {
        self.widens_to(wanted, types) || (self, wanted) == (Self::NUMBER, Self::WORD)
    }

    /// The type that both widen to, if there is one.
    pub fn common(self, other: Self, types: &Types) -> Option<Self> {
        if self == Self::ZERO && other == Self::ZERO {
            Some(Self::NUMBER)
        } else if self.widens_to(other, types) {
            Some(other)
        } else {
            other.widens_to(self, types).then_some(self)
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
            BaseType::Signal => Self::SIGNAL,
            BaseType::Word => Self::WORD,
            BaseType::Quaternion => Self::QUATERNION,
            _ => Self::NUMBER,
        }
    }
}

/// The type of a function.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signature {
    pub parameters: Vec<Type>,
    /// Whether the last parameter is an array that gathers the remaining arguments.
    pub gathers: bool,
    pub returns: Type,
}

impl Signature {
    /// The parameters that take one argument each.
    pub fn fixed(&self) -> &[Type] {
        &self.parameters[..self.parameters.len() - usize::from(self.gathers)]
    }

    /// The type of the argument at `position`.
    pub fn wanted(&self, position: usize, types: &Types) -> Option<Type> {
        let gathered = || types.element(*self.parameters.last().filter(|_| self.gathers)?);
        self.fixed().get(position).copied().or_else(gathered)
    }

    /// Checks that `callee` is given as many arguments as it takes.
    pub fn check_count(&self, callee: &str, given: usize) -> Result<(), String> {
        let wanted = self.fixed().len();
        if given == wanted || self.gathers && given > wanted {
            return Ok(());
        }
        let (least, plural) =
            (if self.gathers { "at least " } else { "" }, if wanted == 1 { "" } else { "s" });
        Err(format!("{callee} takes {least}{wanted} argument{plural}, not {given}"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub name: Text,
    pub ty: Type,
}

/// A structure or a union.
#[derive(Clone)]
pub struct Record {
    pub kind: RecordKind,
    pub tag: Option<Text>,
    /// Empty while it is only known by name.
    pub members: Rc<[Member]>,
    /// By name, and by whether it is an array.
    places: BTreeMap<(Text, bool), u32>,
    /// For each type among the members, the place of its member unless it has several.
    sole: BTreeMap<Type, Option<u32>>,
    holds_signal: bool,
}

impl Record {
    pub fn is_union(&self) -> bool {
        self.kind == RecordKind::Union
    }

    pub fn place(&self, name: &Text, is_array: bool) -> Option<u32> {
        self.places.get(&(name.clone(), is_array)).copied()
    }
}

enum Shape {
    Basic(&'static str),
    Pointer(Type),
    Array(Type),
    /// A pointer to a function.
    Function(Rc<Signature>),
    Record(Box<Record>),
}

struct Node {
    shape: Shape,
    pointer: Option<Type>,
    array: Option<Type>,
}

/// Every type met so far.
pub struct Types {
    nodes: Vec<Node>,
    functions: BTreeMap<Rc<Signature>, Type>,
    /// Records with no name are told apart by whether they are unions, and by their members.
    nameless: BTreeMap<(bool, Rc<[Member]>), Type>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types =
            Self { nodes: Vec::new(), functions: BTreeMap::new(), nameless: BTreeMap::new() };
        BASIC.into_iter().for_each(|name| _ = types.add(Shape::Basic(name)));
        types.array_of(Type::NUMBER);
        types.array_of(Type::WORD);
        types
    }
}

impl Types {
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

    /// A pointer to a function.
    pub fn function_of(&mut self, signature: Rc<Signature>) -> Type {
        self.functions.get(&signature).copied().unwrap_or_else(|| {
            let ty = self.add(Shape::Function(signature.clone()));
            self.functions.insert(signature, ty);
            ty
        })
    }

    /// That of the function, if `ty` is a pointer to one.
    pub fn signature(&self, ty: Type) -> Option<&Rc<Signature>> {
        match &self.node(ty).shape {
            Shape::Function(signature) => Some(signature),
            _ => None,
        }
    }

    /// A record that has no members yet.
    pub fn add_record(&mut self, kind: RecordKind, tag: Option<Text>) -> Type {
        self.add(Shape::Record(Box::new(Record {
            kind,
            tag,
            members: Rc::default(),
            places: BTreeMap::new(),
            sole: BTreeMap::new(),
            holds_signal: false,
        })))
    }

    pub fn set_members(&mut self, ty: Type, members: Rc<[Member]>) {
        let key = |member: &Member| (member.name.clone(), self.element(member.ty).is_some());
        let places = members.iter().map(key).zip(0..).collect();
        let holds_signal = members.iter().any(|member| self.holds_signal(member.ty));
        if let Shape::Record(record) = &mut self.nodes[ty.0 as usize].shape {
            record.sole.clear();
            for (place, member) in (0..).zip(&*members) {
                record.sole.entry(member.ty).and_modify(|it| *it = None).or_insert(Some(place));
            }
            (record.members, record.places, record.holds_signal) = (members, places, holds_signal);
        }
    }

    pub fn nameless_record(&mut self, kind: RecordKind, members: Rc<[Member]>) -> Type {
        let key = (kind == RecordKind::Union, members.clone());
        self.nameless.get(&key).copied().unwrap_or_else(|| {
            let ty = self.add_record(kind, None);
            self.set_members(ty, members);
            self.nameless.insert(key, ty);
            ty
        })
    }

    pub fn record(&self, ty: Type) -> Option<&Record> {
        match &self.node(ty).shape {
            Shape::Record(record) => Some(record),
            _ => None,
        }
    }

    /// The one member of exactly the type `held`, if `union` is a union that has just one.
    pub fn alternative(&self, union: Type, held: Type) -> Option<u32> {
        let held = if held == Type::ZERO { Type::NUMBER } else { held };
        *self
            .record(union)
            .filter(|it| it.is_union() && self.element(held).is_none())?
            .sole
            .get(&held)?
    }

    /// Whether it is a signal, or a record with one that is in no array.
    pub fn holds_signal(&self, ty: Type) -> bool {
        ty == Type::SIGNAL || self.record(ty).is_some_and(|it| it.holds_signal)
    }

    /// Whether `<-` takes values of this type.
    pub fn is_writable(&self, ty: Type) -> bool {
        ty.is_scalar() || self.record(ty).is_some()
    }

    /// The type of `left operator right`, if it has one.
    pub fn of_arithmetic(&self, operator: Arithmetic, left: Type, right: Type) -> Option<Type> {
        use Arithmetic::{Add, Power, Remainder, Subtract};

        let is_pointer = |ty| self.target(ty).is_some();
        let common = left.common(right, self);
        match operator {
            _ if left.is_number() && right.is_number() => common,
            Remainder => None,
            Power => (left.is_arithmetic() && right.is_number()).then_some(left),
            Add | Subtract if is_pointer(left) && right.is_number() => Some(left),
            Add if left.is_number() && is_pointer(right) => Some(right),
            Subtract if is_pointer(left) && left == right => Some(Type::NUMBER),
            Add if common == Some(Type::STRING) => common,
            _ => common.filter(|ty| ty.is_arithmetic()),
        }
    }
}
