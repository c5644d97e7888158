//! Values other than numbers.

mod address;
mod closure;
mod compound;
mod signal;
mod string;

use std::cmp::Ordering;
use std::mem;
use std::rc::Rc;

use c_bc_number::{Complex, Decimal, Error, Galois, Interrupt, Quaternion};

pub(crate) use self::address::{BindingId, Handle, Inside, Pointer, Step};
pub(crate) use self::closure::{Closure, Orphans};
pub(crate) use self::compound::{List, Record};
pub(crate) use self::signal::{Message, Signal, Waiter};
pub(crate) use self::string::{Bytes, Str};
use crate::account::Counted;

/// A value in the second bank, or in a cell of a record. Its type is known to the instruction that
/// uses it.
#[derive(Clone, Debug, Default)]
pub(crate) enum Value {
    /// The zero of any type: the empty string, the null pointer, a row not yet made.
    #[default]
    Zero,
    /// Only a cell holds one.
    Number(Decimal),
    Complex(Complex),
    Quaternion(Rc<Counted<Quaternion>>),
    Galois(Galois),
    Array(Handle),
    Pointer(Pointer),
    /// As an array, it is the member whose first element it points to.
    Inside(Rc<Counted<Inside>>),
    Function(Rc<Counted<Closure>>),
    String(Str),
    Record(Record),
    List(List),
    Signal(Signal),
}

impl Value {
    pub fn string(text: Vec<u8>) -> Self {
        if text.is_empty() { Self::Zero } else { Self::String(Str::new(text, false)) }
    }

    #[inline(always)]
    pub fn set_number(&mut self, new: &Decimal) {
        // A small integer is copied a word at a time, as it was written.
        match (new.as_i64(), self) {
            (Some(integer), Self::Number(old)) => old.set_i64(integer),
            (Some(integer), other) => other.set(Self::Number, Decimal::from_i64(integer)),
            (None, Self::Number(old)) => *old = new.clone(),
            (None, other) => other.set(Self::Number, new.clone()),
        }
    }

    pub fn of_quaternion(quaternion: Quaternion) -> Self {
        Self::Quaternion(Counted::shared(quaternion, 0))
    }

    /// A number or a complex number, as a quaternion.
    pub fn to_quaternion(&self) -> Self {
        let (re, im) = match self {
            Self::Complex(complex) => (complex.re().clone(), complex.im().clone()),
            other => (other.number().clone(), Decimal::ZERO),
        };
        Self::of_quaternion(Quaternion::new([re, im, Decimal::ZERO, Decimal::ZERO]))
    }

    #[inline(always)]
    pub fn number(&self) -> &Decimal {
        match self {
            Self::Number(number) => number,
            _ => const { &Decimal::ZERO },
        }
    }

    pub fn quaternion(&self) -> &Quaternion {
        match self {
            Self::Quaternion(quaternion) => quaternion,
            _ => const { &Quaternion::ZERO },
        }
    }

    #[inline(always)]
    pub fn complex(&self) -> &Complex {
        match self {
            Self::Complex(complex) => complex,
            _ => const { &Complex::ZERO },
        }
    }

    #[inline(always)]
    pub fn galois(&self) -> &Galois {
        match self {
            Self::Galois(galois) => galois,
            _ => &Galois::ZERO,
        }
    }

    /// The bytes of a string.
    pub fn text(&self) -> Bytes<'_> {
        match self {
            Self::String(text) => text.bytes(),
            _ => Bytes(None),
        }
    }

    /// A cell of a record.
    #[inline(always)]
    pub fn cell(&self, place: u32) -> &Self {
        match self {
            Self::Record(record) => record.cells().get(place as usize).unwrap_or(&Self::Zero),
            _ => &Self::Zero,
        }
    }

    /// Whether it may own other values.
    #[inline]
    fn is_compound(&self) -> bool {
        matches!(self, Self::Record(_) | Self::List(_) | Self::Signal(_))
    }

    /// The place of the member that a union holds.
    pub fn alternative(&self) -> u32 {
        self.cell(0).number().as_i64().unwrap_or_default() as u32
    }

    /// Becomes a copy of `source`. The usual kinds are written only as far as they reach, which spares
    /// the processor a stall.
    #[inline(never)]
    pub fn assign(&mut self, source: &Self) {
        match (self, source) {
            (Self::Galois(old), Self::Galois(new)) => *old = *new,
            (Self::Complex(old), Self::Complex(new)) => *old = new.clone(),
            (Self::Pointer(old), Self::Pointer(new)) => *old = *new,
            (Self::String(old), Self::String(new)) => *old = new.clone(),
            (Self::Record(old), Self::Record(new)) => *old = new.clone(),
            (Self::Function(old), Self::Function(new)) => *old = new.clone(),
            (old, Self::Record(new)) => old.set(Self::Record, new.clone()),
            (old, Self::Function(new)) => old.set(Self::Function, new.clone()),
            (old, Self::Array(new)) => old.set(Self::Array, *new),
            (old, new) => *old = new.clone(),
        }
    }

    /// Takes what `source` holds, and leaves it zero.
    #[inline(always)]
    pub fn take_from(&mut self, source: &mut Self) {
        macro_rules! by_kind {
            ($($kind:ident),*) => {
                match source {
                    Self::Zero => self.set(|()| Self::Zero, ()),
                    $(Self::$kind(_) => match mem::take(source) {
                        Self::$kind(held) => self.set(Self::$kind, held),
                        impossible => mem::forget(impossible),
                    })*
                    _ => *self = mem::take(source),
                }
            };
        }

        by_kind!(Record, Function, Array);
    }

    /// Becomes a value of some `kind`, which is made where it is to lie and not copied there.
    #[inline(always)]
    pub fn set<T>(&mut self, kind: impl FnOnce(T) -> Self, content: T) {
        if !matches!(self, Self::Zero | Self::Array(_)) {
            *self = Self::Zero;
        }
        // What is left owns nothing.
        mem::forget(mem::replace(self, kind(content)));
    }

    /// The order of two values of one type that is no record, where they have one.
    #[inline(never)]
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        let is_equal = match (self, other) {
            (Self::Zero | Self::String(_), Self::Zero | Self::String(_)) => {
                return Some(self.text().cmp(&other.text()));
            }
            (Self::Pointer(_) | Self::Inside(_), _) => return Some(self.distance(other)?.cmp(&0)),
            (Self::Number(_), _) | (_, Self::Number(_)) => self.number() == other.number(),
            (Self::Complex(_), _) | (_, Self::Complex(_)) => self.complex() == other.complex(),
            (Self::Quaternion(_), _) | (_, Self::Quaternion(_)) => {
                self.quaternion() == other.quaternion()
            }
            (Self::Galois(_), _) | (_, Self::Galois(_)) => self.galois() == other.galois(),
            (Self::Function(left), Self::Function(right)) => {
                Rc::ptr_eq(left, right)
                    || left.function == right.function && left.captures.is_none()
            }
            (Self::Signal(left), Self::Signal(right)) => left.is_same(right),
            _ => false,
        };
        is_equal.then_some(Ordering::Equal)
    }

    /// `self - other`, if both are null or point into one object.
    pub fn distance(&self, other: &Self) -> Option<i64> {
        match (self, other) {
            (Self::Pointer(left), Self::Pointer(right)) => left.distance(*right),
            (Self::Inside(left), Self::Inside(right)) => left.distance(right),
            (Self::Zero, Self::Zero) => Some(0),
            _ => None,
        }
    }

    /// Whether two records are equal, member by member.
    pub fn equals(&self, other: &Self, interrupt: &Interrupt) -> Result<bool, Error> {
        let mut waiting = vec![(self, other)];
        while let Some(pair) = waiting.pop() {
            // Shared parts can make a small value stand for a vast one.
            if interrupt.is_raised() {
                return Err(Error::Interrupted);
            }
            match pair {
                (Self::Record(left), Self::Record(right)) if left.is_same(right) => {}
                (Self::List(left), Self::List(right)) if left.is_same(right) => {}
                (Self::Record(record), other) | (other, Self::Record(record)) => {
                    waiting.extend(
                        (0..).zip(record.cells()).map(|(place, cell)| (cell, other.cell(place))),
                    );
                }
                (Self::List(left), Self::List(right)) => {
                    waiting.extend(left.entries().map(|(index, cell)| (cell, right.get(index))));
                    let others =
                        right.entries().filter(|(index, _)| matches!(left.get(*index), Self::Zero));
                    waiting.extend(others.map(|(_, cell)| (cell, &Self::Zero)));
                }
                (Self::List(list), _) | (_, Self::List(list)) => {
                    waiting.extend(list.entries().map(|(_, cell)| (cell, &Self::Zero)));
                }
                (left, right) if left.order(right) != Some(Ordering::Equal) => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }
}
