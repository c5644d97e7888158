//! The types that programs use, and the names that have each.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Number,
    Word,
    Complex,
    Quaternion,
    Galois,
    Text,
    Signal,
    /// `struct p`, of scalars.
    Plain,
    /// `struct r`, with a member of every kind.
    Rich,
    Union,
    ToNumber,
    ToText,
    ToRich,
    NumberFunction,
    PlainFunction,
}

use Type::*;

impl Type {
    #[rustfmt::skip]
    pub const ALL: [Self; 15] = [
        Number, Word, Complex, Quaternion, Galois, Text, Signal, Plain, Rich, Union,
        ToNumber, ToText, ToRich, NumberFunction, PlainFunction,
    ];

    pub fn prefix(self) -> &'static str {
        ["n", "w", "c", "q", "g", "s", "k", "p", "r", "u", "pn", "ps", "pr", "fn", "fp"]
            [self as usize]
    }

    /// The first is also the name of an array, and the second of an array of arrays.
    pub fn variables(self) -> [String; 3] {
        [0, 1, 2].map(|index| format!("{}{index}", self.prefix()))
    }

    pub fn base(self) -> &'static str {
        match self {
            Number | ToNumber | NumberFunction => "number",
            Word => "word",
            Complex => "complex",
            Quaternion => "quaternion",
            Galois => "galois",
            Text | ToText => "string",
            Signal => "signal",
            Plain | PlainFunction => "struct p",
            Rich | ToRich => "struct r",
            Union => "union u",
        }
    }

    pub fn declarator(self, inner: &str) -> String {
        match self {
            ToNumber | ToText | ToRich => format!("*{inner}"),
            NumberFunction => format!("(*{inner})(x)"),
            PlainFunction => format!("(*{inner})(struct p x)"),
            _ => inner.into(),
        }
    }

    pub fn declare(self, inner: &str) -> String {
        format!("{} {}", self.base(), self.declarator(inner))
    }

    pub fn function_head(self) -> String {
        let (prefix, [first, ..]) = (self.prefix(), self.variables());
        self.declare(&format!("f_{prefix}({}, n1)", self.declare(&first)))
    }

    pub fn computed_head(self) -> String {
        self.declare(&format!("c_{}[n0]", self.prefix()))
    }

    pub fn gathering_head(self) -> String {
        let (prefix, [first, ..]) = (self.prefix(), self.variables());
        let elements = self.declarator(&format!("{first}[]"));
        self.declare(&format!("v_{prefix}({} ...{elements})", self.base()))
    }

    pub fn pointer(self) -> Option<Self> {
        [ToNumber, ToText, ToRich].into_iter().find(|it| it.target() == Some(self))
    }

    pub fn target(self) -> Option<Self> {
        match self {
            ToNumber => Some(Number),
            ToText => Some(Text),
            ToRich => Some(Rich),
            _ => None,
        }
    }

    /// The records that have a member of this type. `#` stands for a subscript.
    pub fn members(self) -> &'static [(Self, &'static str)] {
        match self {
            Number => &[(Plain, "x"), (Rich, "a[#]"), (Union, "n")],
            Word => &[(Plain, "w")],
            Complex => &[(Union, "z")],
            Text => &[(Plain, "s"), (Rich, "t[#]"), (Union, "s")],
            Signal => &[(Rich, "g")],
            Plain => &[(Rich, "p"), (Union, "p")],
            Union => &[(Rich, "u")],
            ToNumber => &[(Rich, "q")],
            ToRich => &[(Rich, "next")],
            NumberFunction => &[(Rich, "f")],
            _ => &[],
        }
    }

    pub fn is_printable(self) -> bool {
        matches!(self, Number | Word | Complex | Quaternion | Galois | Text | Plain | Union)
    }
}
