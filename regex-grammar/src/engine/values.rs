//! Small steps on values, which would make generated code longer if it spelt them out.

use alloc::vec::Vec;

use crate::Span;

/// What the derivation rules out, such as a pop from an empty stack.
#[cold]
pub fn impossible() -> ! {
    unreachable!("a generated parser broke its own invariants; this is a bug in regex-grammar")
}

/// Takes a binding off its stack.
#[inline(always)]
pub fn pop<T>(values: &mut Vec<T>) -> T {
    values.pop().unwrap_or_else(|| impossible())
}

/// The last bindings on a stack.
#[inline(always)]
pub fn top<T, const N: usize>(values: &mut [T]) -> &mut [T; N] {
    values.last_chunk_mut().unwrap_or_else(|| impossible())
}

#[inline(always)]
pub fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// The span of some items. Empty ones start at `usize::MAX`, so that they never win a minimum
/// and, if all are empty, the span is empty and lies after the last token.
#[inline(always)]
pub fn span(start: usize, end: usize) -> Span {
    Span::new(start.min(end), end)
}
