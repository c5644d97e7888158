//! Compiled files, after their first line.

#![no_main]

use c_bc::{Dialect, Mode};

libfuzzer_sys::fuzz_target!(|items: &[u8]| {
    let mode = if items.len().is_multiple_of(8) { Mode::ListBytecode } else { Mode::Run };
    fuzz::calculator::run(Dialect::cbc(), mode, &[b"cbc-bytecode 1\n", items].concat());
});

libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
    fuzz::words::mutate(bytes, size, most, seed)
});
