//! What an operation takes besides its operands, and the limits it works within.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

/// The most digits a number may have, counting both sides of the point.
///
/// The test is made on an estimate, before the work, so a result one digit longer may pass.
pub const MAX_DIGITS: u32 = 100_000_000;

/// A number of decimal places, at most [`Scale::MAX`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scale(pub(crate) u32);

impl Scale {
    /// No decimal places.
    pub const ZERO: Self = Self(0);
    /// The most decimal places a number may have.
    pub const MAX: Self = Self(MAX_DIGITS);

    /// The scale of `places` decimal places, or [`Error::ScaleTooLarge`].
    pub const fn new(places: u64) -> Result<Self, Error> {
        if places <= Self::MAX.0 as u64 {
            Ok(Self(places as u32))
        } else {
            Err(Error::ScaleTooLarge)
        }
    }

    /// The number of places.
    #[inline]
    pub const fn get(self) -> u32 {
        self.0
    }
}

/// A flag that stops long computations. Clones share it, so another thread can raise it.
///
/// Operations only read the flag: it stays raised until [`clear`](Self::clear) is called.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Asks computations to stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets computations run again.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether computations have been asked to stop.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Fails with [`Error::Interrupted`] if the flag is raised.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        if self.is_raised() { Err(Error::Interrupted) } else { Ok(()) }
    }
}

/// The flag itself, for a loop that reads it at every round.
impl AsRef<AtomicBool> for Interrupt {
    #[inline]
    fn as_ref(&self) -> &AtomicBool {
        &self.0
    }
}

/// Adopts a flag that something else sets, such as a signal handler.
impl From<Arc<AtomicBool>> for Interrupt {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// The flag itself, for something else to set.
impl From<Interrupt> for Arc<AtomicBool> {
    fn from(interrupt: Interrupt) -> Self {
        interrupt.0
    }
}

/// The scale that inexact results are truncated to, and the flag that stops long operations.
#[derive(Clone, Debug, Default)]
pub struct Context {
    scale: Scale,
    interrupt: Interrupt,
}

impl Context {
    /// A context of scale zero that obeys `interrupt`.
    pub fn new(interrupt: Interrupt) -> Self {
        Self { scale: Scale::ZERO, interrupt }
    }

    /// bc's `scale`.
    #[inline]
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// Sets bc's `scale`.
    #[inline]
    pub fn set_scale(&mut self, scale: Scale) {
        self.scale = scale;
    }

    /// The same flag, at a scale of `places`.
    pub(crate) fn at(&self, places: u64) -> Result<Self, Error> {
        Ok(Self { scale: Scale::new(places)?, interrupt: self.interrupt.clone() })
    }

    /// The flag that long operations watch.
    #[inline]
    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }
}
