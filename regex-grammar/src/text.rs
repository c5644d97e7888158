//! What a generated lexer reads, and a place to keep it.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Deref, ops::Range};

use typed_arena::Arena;

/// Keeps the text of tokens for a parser that is fed text, so that the caller can reuse its buffer.
///
/// Only the tokens whose text the grammar uses are copied. All is freed when this is dropped.
#[derive(Default)]
pub struct Texts(Arena<u8>);

impl Texts {
    /// A store with nothing in it.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }
}

impl fmt::Debug for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Texts").field("bytes", &self.0.len()).finish()
    }
}

/// `str`, or `[u8]` after `input bytes;`.
pub trait Input: 'static {
    type Buffer: Default + Deref<Target = Self>;

    const IS_UTF8: bool;

    fn bytes(&self) -> &[u8];
    fn slice(&self, range: Range<usize>) -> &Self;
    fn keep<'a>(&self, texts: &'a Texts) -> &'a Self;
    fn append_to(&self, buffer: &mut Self::Buffer);
    fn drop_front(buffer: &mut Self::Buffer, length: usize);
}

impl Input for str {
    type Buffer = String;

    const IS_UTF8: bool = true;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    fn keep<'a>(&self, texts: &'a Texts) -> &'a Self {
        texts.0.alloc_str(self)
    }

    fn append_to(&self, buffer: &mut String) {
        buffer.push_str(self);
    }

    fn drop_front(buffer: &mut String, length: usize) {
        buffer.drain(..length);
    }
}

impl Input for [u8] {
    type Buffer = Vec<u8>;

    const IS_UTF8: bool = false;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    fn keep<'a>(&self, texts: &'a Texts) -> &'a Self {
        texts.0.alloc_extend(self.iter().copied())
    }

    fn append_to(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self);
    }

    fn drop_front(buffer: &mut Vec<u8>, length: usize) {
        buffer.drain(..length);
    }
}
