//! Between words and `dashu`'s numbers, whose own words may be narrower.

use std::borrow::Cow;

use dashu_int::UBig;

#[cfg(target_pointer_width = "64")]
#[inline]
pub(crate) fn to_ubig(words: &[u64]) -> UBig {
    UBig::from_words(words)
}

#[cfg(target_pointer_width = "64")]
#[inline]
pub(crate) fn from_ubig(value: &UBig) -> Cow<'_, [u64]> {
    Cow::Borrowed(value.as_words())
}

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn to_ubig(words: &[u64]) -> UBig {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    UBig::from_le_bytes(&bytes)
}

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn from_ubig(value: &UBig) -> Cow<'_, [u64]> {
    let prepend = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
    value.to_le_bytes().chunks(8).map(|chunk| chunk.iter().rfold(0, prepend)).collect()
}
