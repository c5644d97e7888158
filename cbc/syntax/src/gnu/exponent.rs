//! Numbers such as `4.5e-04`, which other programs print and GNU bc refuses.

use crate::Text;
use crate::scan::ascii;

/// The constant is spelled out in full, so its exponent costs memory.
const LARGEST: usize = 1_000_000;

/// How many bytes at the start of `text` are an exponent.
pub(super) fn length(text: &[u8]) -> usize {
    let ([b'e', b'+' | b'-', digits @ ..] | [b'e', digits @ ..]) = text else { return 0 };
    match digits.iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => 0,
        count => text.len() - digits.len() + count,
    }
}

/// The same digits with no exponent, and the point moved instead.
pub(super) fn spell_out(constant: &str) -> Result<Text, String> {
    let (mantissa, exponent) = constant.split_once('e').unwrap_or((constant, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let places = exponent.trim_start_matches(['+', '-']).parse().ok();
    let places: usize = places
        .filter(|&places| places <= LARGEST)
        .ok_or_else(|| format!("an exponent after `e` is at most {LARGEST}; use `10 ^ n`"))?;
    let mut digits = [whole, fraction].concat().into_bytes();
    let point = if exponent.starts_with('-') {
        digits.splice(..0, std::iter::repeat_n(b'0', places.saturating_sub(whole.len())));
        whole.len().saturating_sub(places)
    } else {
        digits.resize(digits.len().max(whole.len() + places), b'0');
        whole.len() + places
    };
    if point < digits.len() {
        digits.insert(point, b'.');
    }
    Ok(ascii(&digits))
}
