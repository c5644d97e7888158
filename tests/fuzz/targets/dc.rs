//! dc text.

#![no_main]

use c_bc::{Dialect, Mode};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    fuzz::calculator::run(Dialect::dc(), Mode::Run, text);
});
