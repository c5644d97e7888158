//! C-BC text.

#![no_main]

use c_bc::Dialect;

libfuzzer_sys::fuzz_target!(|text: &[u8]| fuzz::calculator::run_text(Dialect::cbc(), text));

libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
    fuzz::words::mutate(bytes, size, most, seed)
});
