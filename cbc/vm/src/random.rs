//! The numbers of GNU bc's `random()`, which are the same in every run.
//!
//! They come from an additive lagged Fibonacci generator, as the GNU C library sets it up when it
//! is given no seed.

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;

pub(crate) struct Random {
    terms: [u32; LONG_LAG],
    oldest: usize,
}

impl Random {
    /// A number below `2^31`.
    pub fn next(&mut self) -> u32 {
        let recent = self.terms[(self.oldest + LONG_LAG - SHORT_LAG) % LONG_LAG];
        let term = self.terms[self.oldest].wrapping_add(recent);
        self.terms[self.oldest] = term;
        self.oldest = (self.oldest + 1) % LONG_LAG;
        term >> 1
    }
}

impl Default for Random {
    fn default() -> Self {
        // Park and Miller's generator gives the first terms.
        let mut seed = 1;
        let terms = [(); LONG_LAG].map(|()| {
            let next = seed * 16807 % ((1 << 31) - 1);
            std::mem::replace::<u64>(&mut seed, next) as u32
        });
        let mut random = Self { terms, oldest: SHORT_LAG };
        (0..10 * LONG_LAG).for_each(|_| _ = random.next());
        random
    }
}
