//! The same program, as different editors save it.

use crate::{folder, on_text, printed, promised, refusal};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

#[test]
fn every_form_of_unicode_and_line_end_is_read() {
    let program = folder("right").join("2-syntax.cmm");
    let original = std::fs::read_to_string(&program).unwrap();
    for (mark, line_end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let text = [mark, &original.replace('\n', line_end)].concat();
        for bytes in [
            text.as_bytes().to_vec(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf32(&text, u32::to_le_bytes),
            utf32(&text, u32::to_be_bytes),
        ] {
            assert_eq!(printed(on_text("run", bytes, &[])), promised(&program));
        }
    }
}

#[test]
fn damaged_wide_text_is_refused_with_its_line() {
    for damage in [&[0x00, 0xD8, b' ', 0][..], b" "] {
        let bytes = [&utf16("f() {\n}", u16::to_le_bytes), damage].concat();
        assert_eq!(
            refusal(on_text("check", bytes, &[])),
            "error: cannot read program.cmm: it begins as UTF-16, but line 2 is not\n"
        );
    }
}

#[test]
fn a_file_in_a_code_page_keeps_its_bytes() {
    let program = b"/* \xff */ main() { return (bits8[\"\xe9!\" + 1] + '\xe9'); }";
    for mark in ["", "\u{feff}"] {
        let status = on_text("run", [mark.as_bytes(), program].concat(), &[]).status;
        assert_eq!(status.code(), Some((b'!'.wrapping_add(0xE9)).into()));
    }
}

#[test]
fn a_code_page_is_not_guessed() {
    let errors = refusal(on_text("check", b"f() { return (unicode('\x80')); \xa0; }", &[]));
    assert!(errors.contains("the file is not UTF-8"), "{errors}");
    assert!(errors.contains("the byte 0xA0"), "{errors}");
    let escaped = b"/* \x80 */ main() { return (unicode('\\u20ac') - unicode('a') >> 8); }";
    assert_eq!(on_text("run", escaped, &[]).status.code(), Some(0x20));
}
