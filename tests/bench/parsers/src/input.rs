//! The inputs. How well the processor predicts branches moves the ratios, so both ends are timed.

use anyhow::Result;
use fastrand::Rng;

use crate::rows::Rows;

const SIZE: usize = 8 << 20;

/// Each kind of input, and the least bytes before it repeats itself.
const KINDS: [(&str, usize); 2] = [("random", SIZE), ("repeated", 1 << 10)];

/// Compares on each kind of text that can be made from what `draw` appends.
pub fn for_each(
    rows: &Rows,
    draw: fn(&mut Rng, &mut String),
    compare: fn(&Rows, &str) -> Result<()>,
) -> Result<()> {
    for (name, period) in KINDS {
        let (mut rng, mut text) = (Rng::with_seed(1), String::new());
        while text.len() < period {
            draw(&mut rng, &mut text);
        }
        compare(&rows.under(name), &text.repeat(SIZE.div_ceil(text.len())))?;
    }
    Ok(())
}
