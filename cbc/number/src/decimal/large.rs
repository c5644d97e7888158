//! The storage of decimals that are too long to be inline.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use super::{Decimal, Inline, Repr};

/// `words / 10^scale` with a sign. Words go from least to most significant, the last is not zero,
/// and zero is never negative.
#[derive(Default)]
pub(super) struct Large {
    pub(super) negative: bool,
    pub(super) scale: u32,
    pub(super) words: Vec<u64>,
}

impl Large {
    #[inline]
    fn bytes(&self) -> usize {
        /// The reference counts and the allocator's own records.
        const OVERHEAD: usize = 48;
        OVERHEAD + size_of::<Self>() + self.words.capacity() * size_of::<u64>()
    }

    /// A quotient or a remainder is made in the room of a longer number.
    #[inline]
    pub(super) fn release_slack(&mut self) {
        let (length, capacity) = (self.words.len(), self.words.capacity());
        if capacity > SPARE_WORDS && capacity > length + length / 8 {
            self.words.shrink_to_fit();
        }
    }

    /// Restores the invariants after an operation, and gives the inline form if there is one.
    #[inline]
    fn settle(&mut self) -> Option<Inline> {
        while self.words.pop_if(|top| *top == 0).is_some() {}
        self.negative &= !self.words.is_empty();
        let magnitude = match self.words[..] {
            [] => 0,
            [low] => u128::from(low),
            [low, high] => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        Inline::with_sign(self.negative, magnitude, self.scale)
    }
}

/// How many freed values wait to be used again, and the most words each may hold. At fifty or a
/// hundred places, the allocator would otherwise cost more than the arithmetic.
const SPARE_COUNT: usize = 16;
const SPARE_WORDS: usize = 128;

thread_local! {
    static SPARES: RefCell<Vec<Rc<Large>>> = const { RefCell::new(Vec::new()) };
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// About how much heap memory the decimals of this thread hold, so that a caller can set a limit.
pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// A counted reference to a [`Large`].
#[derive(Clone)]
pub(super) struct Shared(Rc<Large>);

impl Shared {
    /// The decimal whose magnitude `fill` writes into an empty vector. It may leave zeros on top.
    #[inline(always)]
    pub(super) fn build(negative: bool, scale: u32, fill: impl FnOnce(&mut Large)) -> Decimal {
        let spare = SPARES.try_with(|spares| spares.borrow_mut().pop());
        let mut shared = spare.ok().flatten().unwrap_or_default();
        let large = Rc::get_mut(&mut shared).expect("nothing refers to a spare");
        (large.negative, large.scale) = (negative, scale);
        large.words.clear();
        fill(large);
        let inline = large.settle();
        large.release_slack();
        LIVE_BYTES.set(LIVE_BYTES.get() + large.bytes());
        let shared = Self(shared);
        Decimal(inline.map_or(Repr::Large(shared), Repr::Inline))
    }

    /// The storage of `target`, if it is large and nothing shares it. The caller must keep the
    /// invariants, and the capacity of the words.
    #[inline(always)]
    pub(super) fn unique(target: &mut Decimal) -> Option<&mut Large> {
        match &mut target.0 {
            Repr::Large(Self(shared)) => Rc::get_mut(shared),
            Repr::Inline(_) => None,
        }
    }

    /// Lets `update` change the digits of `target`, if it is large and nothing shares them.
    /// `update` gives `None` if it declines, and so does this.
    #[inline(always)]
    pub(super) fn update(
        target: &mut Decimal,
        update: impl FnOnce(&mut Large) -> Option<()>,
    ) -> Option<()> {
        let large = Self::unique(target)?;
        let others = LIVE_BYTES.get() - large.bytes();
        update(large)?;
        LIVE_BYTES.set(others + large.bytes());
        if let Some(value) = large.settle() {
            target.0 = Repr::Inline(value);
        }
        Some(())
    }
}

impl Deref for Shared {
    type Target = Large;

    #[inline]
    fn deref(&self) -> &Large {
        &self.0
    }
}

impl Drop for Shared {
    #[inline]
    fn drop(&mut self) {
        // By value, so that the decimal being dropped need not have an address.
        #[inline(never)]
        fn retire(last: Rc<Large>) {
            LIVE_BYTES.set(LIVE_BYTES.get() - last.bytes());
            if last.words.capacity() <= SPARE_WORDS {
                // This fails only while the thread ends, when spares are of no use.
                let _ = SPARES.try_with(|spares| {
                    let mut spares = spares.borrow_mut();
                    if spares.len() < SPARE_COUNT {
                        spares.push(last);
                    }
                });
            }
        }
        if Rc::strong_count(&self.0) == 1 {
            retire(Rc::clone(&self.0));
        }
    }
}
