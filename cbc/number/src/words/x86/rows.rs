//! Rows by `mulx`, `adcx` and `adox`.
//!
//! A row that is added to a sum has two chains of carries. These instructions keep each in a flag
//! of its own, which the compiler never does. Counting would disturb the flags, so the assembly is
//! one straight run of steps, and a shorter row jumps into it.

use std::arch::{asm, is_x86_feature_detected};
use std::sync::LazyLock;

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub struct Adx(());

const RUN: usize = 32;

/// The step at label `2n` has `n` words left, and takes the one that far from the end. Two
/// registers take turns to hold the high half of a product for the next step.
macro_rules! steps {
    ($addend:ident, $carried:literal, $high:literal;) => {
        ""
    };
    ($addend:ident, $carried:literal, $high:literal; $left:literal $($later:literal)*) => {
        concat!(
            "2", $left, ":\n",
            "mulx ", $high, ", {low}, [{source} + 128 - 8 * ", $left, "]\n",
            "adcx {low}, ", $carried, "\n",
            $addend!($left),
            "mov [{target} + 128 - 8 * ", $left, "], {low}\n",
            steps!($addend, $high, $carried; $($later)*)
        )
    };
}

macro_rules! plus_target {
    ($left:literal) => {
        concat!("adox {low}, [{target} + 128 - 8 * ", $left, "]\n")
    };
}

macro_rules! plus_nothing {
    ($left:literal) => {
        ""
    };
}

/// Reads `$length` words at `$source` and `$target`, writes those at `$target`, and touches no
/// other data. The table of jumps has an entry for each `$length` from zero to [`RUN`].
macro_rules! run {
    ($($operands:tt),*) => {
        run!($($operands),*; 32 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17
            16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1)
    };
    ($addend:tt, $target:tt, $source:tt, $length:tt, $factor:tt, $carry:tt; $($left:literal)*) => {
        asm!(
            "lea {low}, [rip + 3f]",
            "movsxd {high}, dword ptr [{low} + 4 * {skipped}]",
            "add {low}, {high}",
            "mov {high}, {carry}",
            // This also clears both flags.
            "xor {skipped:e}, {skipped:e}",
            "notrack jmp {low}",
            ".balign 4",
            "3:",
            $(concat!(".long 2", $left, "f - 3b"),)*
            ".long 20f - 3b",
            steps!($addend, "{carry}", "{high}"; $($left)*),
            "20:",
            "adcx {carry}, {skipped}",
            "adox {carry}, {skipped}",
            // From 16 words before the end, every offset fits in a byte.
            target = in(reg) $target.wrapping_add($length).wrapping_sub(16),
            source = in(reg) $source.wrapping_add($length).wrapping_sub(16),
            skipped = inout(reg) RUN - $length => _,
            in("rdx") $factor,
            carry = inout(reg) $carry,
            high = out(reg) _,
            low = out(reg) _,
            options(nostack),
        )
    };
}

impl Adx {
    #[inline]
    pub fn detect() -> Option<Self> {
        static FOUND: LazyLock<bool> =
            LazyLock::new(|| is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2"));
        FOUND.then_some(Self(()))
    }

    #[inline(always)]
    pub fn add_mul(self, sum: &mut [u64], words: &[u64], factor: u64) -> u64 {
        let sum = &mut sum[..words.len()];
        if words.len() <= RUN {
            return self.add_run(sum, words, factor, 0);
        }
        let runs = sum.chunks_mut(RUN).zip(words.chunks(RUN));
        runs.fold(0, |carry, (sum, words)| self.add_run(sum, words, factor, carry))
    }

    #[inline(always)]
    fn add_run(self, sum: &mut [u64], words: &[u64], factor: u64, mut carry: u64) -> u64 {
        let (target, source, length) = (sum.as_mut_ptr(), words.as_ptr(), words.len());
        assert!(length == sum.len() && length <= RUN);
        // SAFETY: `self` proves the instructions. Both slices have `length` words, at most `RUN`.
        unsafe { run!(plus_target, target, source, length, factor, carry) }
        carry
    }

    #[inline]
    pub fn double_and_add_squares(self, sum: &mut [u64], words: &[u64]) {
        let sum = &mut sum[..2 * words.len()];
        // SAFETY: `self` proves the instructions. Each of `words.len()` rounds passes one word of
        // `words` and two of `sum`, which has twice as many.
        unsafe {
            asm!(
                // This clears both flags, which `lea` and `jrcxz` leave alone.
                "xor edx, edx",
                "2:",
                "jrcxz 3f",
                "mov rdx, [{words}]",
                "mulx {high}, {low}, rdx",
                "mov rdx, [{sum}]",
                "adcx rdx, rdx",
                "adox rdx, {low}",
                "mov [{sum}], rdx",
                "mov rdx, [{sum} + 8]",
                "adcx rdx, rdx",
                "adox rdx, {high}",
                "mov [{sum} + 8], rdx",
                "lea {words}, [{words} + 8]",
                "lea {sum}, [{sum} + 16]",
                "lea rcx, [rcx - 1]",
                "jmp 2b",
                "3:",
                sum = inout(reg) sum.as_mut_ptr() => _,
                words = inout(reg) words.as_ptr() => _,
                inout("rcx") words.len() => _,
                out("rdx") _,
                high = out(reg) _,
                low = out(reg) _,
                options(nostack),
            );
        }
    }

    pub fn mul(self, words: &mut [u64], factor: u64) -> u64 {
        let mut carry = 0u64;
        for run in words.chunks_mut(RUN) {
            let (words, length) = (run.as_mut_ptr(), run.len());
            // SAFETY: `self` proves the instructions. The chunk has `length` words, at most `RUN`.
            unsafe { run!(plus_nothing, words, words, length, factor, carry) }
        }
        carry
    }
}
