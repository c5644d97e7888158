//! Finding the end of a string, in which brackets nest and nothing escapes.

/// How many brackets are open.
#[derive(Clone, Copy)]
pub(crate) struct Brackets(usize);

impl Brackets {
    pub const ONE: Self = Self(1);

    /// How much of `text` it takes to close them all, or else those that are open after it.
    pub fn close(mut self, text: &[u8]) -> Result<usize, Self> {
        for (at, byte) in text.iter().enumerate() {
            match byte {
                b'[' => self.0 += 1,
                b']' if self.0 == 1 => return Ok(at + 1),
                b']' => self.0 -= 1,
                _ => {}
            }
        }
        Err(self)
    }
}
