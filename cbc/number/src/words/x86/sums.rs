//! Sums and differences whose carry stays in its flag, which a compiled loop saves and restores.
//!
//! Each changes as many words of `target` as `other` has, and returns the carry or borrow.

use std::arch::asm;

macro_rules! step {
    ($operation:literal, $first:literal, $second:literal, $offset:literal) => {
        concat!(
            "mov {word}, [",
            $first,
            " + ",
            $offset,
            "]\n",
            $operation,
            " {word}, [",
            $second,
            " + ",
            $offset,
            "]\n",
            "mov [{target} + ",
            $offset,
            "], {word}",
        )
    };
}

macro_rules! chain {
    ($name:ident, $operation:literal, $first:literal, $second:literal) => {
        #[inline]
        pub fn $name(target: &mut [u64], other: &[u64]) -> bool {
            let target = &mut target[..other.len()];
            let carry: u8;
            // SAFETY: both slices have `other.len()` words. The first loop passes `len % 4` of them
            // and the second four for each of `len / 4`; neither is entered with a count of zero.
            unsafe {
                asm!(
                    // This also clears the carry, which `lea`, `dec` and `jrcxz` leave alone.
                    "test {singles}, {singles}",
                    "jz 3f",
                    "2:",
                    step!($operation, $first, $second, 0),
                    "lea {target}, [{target} + 8]",
                    "lea {other}, [{other} + 8]",
                    "dec {singles}",
                    "jnz 2b",
                    "3:",
                    "jrcxz 5f",
                    "4:",
                    step!($operation, $first, $second, 0),
                    step!($operation, $first, $second, 8),
                    step!($operation, $first, $second, 16),
                    step!($operation, $first, $second, 24),
                    "lea {target}, [{target} + 32]",
                    "lea {other}, [{other} + 32]",
                    "dec rcx",
                    "jnz 4b",
                    "5:",
                    "setc {carry}",
                    target = inout(reg) target.as_mut_ptr() => _,
                    other = inout(reg) other.as_ptr() => _,
                    singles = inout(reg) other.len() % 4 => _,
                    inout("rcx") other.len() / 4 => _,
                    word = out(reg) _,
                    carry = lateout(reg_byte) carry,
                    options(nostack),
                );
            }
            carry != 0
        }
    };
}

chain!(add, "adc", "{target}", "{other}");
chain!(sub, "sbb", "{target}", "{other}");
chain!(sub_from, "sbb", "{other}", "{target}");
