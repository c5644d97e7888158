//! The limit: the two-state machine that the generator derives, written by hand to read bytes itself.
//! Like a generated parser it is safe Rust, has an explicit stack, and refuses wrong text.

use super::{Span, divide};

/// What waits on the stack for an operand. A later one binds at least as tightly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Sign {
    Open,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
}

/// It does all that our grammar does.
pub fn with_spans(faults: &mut Vec<Span>, text: &str) -> Option<i64> {
    sum(text.as_bytes(), |at| at, |a, b, start, end| divide(a, b, Span::new(start, end), faults))
}

/// It is spared the spans.
pub fn bare(text: &str) -> Option<i64> {
    sum(text.as_bytes(), |_| (), |a, b, (), ()| a.checked_div(b).unwrap_or(0))
}

/// `place` makes what is kept of an offset.
fn sum<P: Copy>(
    text: &[u8],
    place: impl Fn(usize) -> P,
    mut divide: impl FnMut(i64, i64, P, P) -> i64,
) -> Option<i64> {
    let mut stack: Vec<(Sign, i64, P)> = Vec::new();
    let (mut at, mut total) = (0, 0_i64);
    loop {
        // Before an operand.
        let Some(&byte) = text.get(at) else { return stack.is_empty().then_some(total) };
        let mut start = place(at);
        at += 1;
        let mut value = match byte {
            b'0'..=b'9' => i64::from(byte - b'0'),
            b' ' | b'\n' => continue,
            b'(' | b'-' => {
                stack.push((if byte == b'(' { Sign::Open } else { Sign::Negate }, 0, start));
                continue;
            }
            _ => return None,
        };
        while let Some(digit @ b'0'..=b'9') = text.get(at) {
            value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
            at += 1;
        }

        // After an operand.
        let mut end = place(at);
        loop {
            let mut byte = *text.get(at)?;
            while let b' ' | b'\n' = byte {
                at += 1;
                byte = *text.get(at)?;
            }
            at += 1;
            let loosest = if let b'*' | b'/' = byte { Sign::Multiply } else { Sign::Add };
            while let Some((sign, left, from)) = stack.pop_if(|top| top.0 >= loosest) {
                start = from;
                value = match sign {
                    Sign::Add => left.wrapping_add(value),
                    Sign::Subtract => left.wrapping_sub(value),
                    Sign::Multiply => left.wrapping_mul(value),
                    Sign::Divide => divide(left, value, start, end),
                    Sign::Negate | Sign::Open => value.wrapping_neg(),
                };
            }
            let sign = match byte {
                b'+' => Sign::Add,
                b'-' => Sign::Subtract,
                b'*' => Sign::Multiply,
                b'/' => Sign::Divide,
                b')' => {
                    (start, end) = (stack.pop()?.2, place(at));
                    continue;
                }
                b';' if stack.is_empty() => {
                    total = total.wrapping_add(value);
                    break;
                }
                _ => return None,
            };
            stack.push((sign, value, start));
            break;
        }
        while let Some(b' ' | b'\n') = text.get(at) {
            at += 1;
        }
    }
}
