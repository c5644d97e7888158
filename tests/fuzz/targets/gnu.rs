//! GNU bc text, and now and then the same as POSIX bc.

#![no_main]

use c_bc::Dialect;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let dialect = if text.len().is_multiple_of(7) { Dialect::posix() } else { Dialect::gnu() };
    fuzz::calculator::run_text(dialect, text);
});
