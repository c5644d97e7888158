//! The notation of `grammar!`, alone or inside Rust.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let is_rust = text.windows(8).any(|it| it == b"grammar!");
    fuzz::toolkit::study(if is_rust { "case.rs" } else { "case.rxg" }, &[None], text);
});
