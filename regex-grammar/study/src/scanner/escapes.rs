//! `\xNN`, by which the input of a grammar with `input bytes` can hold what cannot be typed.

use regex_grammar_generator::grammar::lexicon::Input;

pub const CAVEAT: &str = r"each `\xNN` was read as one byte";

pub fn decode(text: &str, input: Input) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, after @ ..] = rest {
        if let ([b'\\', b'x', high, low, after @ ..], Input::Bytes) = (rest, input)
            && let (Some(high), Some(low)) = (digit(*high), digit(*low))
        {
            bytes.push((16 * high + low) as u8);
            rest = after;
        } else {
            bytes.push(*first);
            rest = after;
        }
    }
    bytes
}

/// What [`decode`] turns into `bytes`.
pub fn encode(bytes: &[u8], input: Input) -> String {
    if input == Input::Text {
        return String::from_utf8_lossy(bytes).into_owned();
    }
    let escaped = bytes.iter().enumerate().map(|(at, &byte)| match byte {
        b' '..=b'~' if !bytes[at..].starts_with(br"\x") => char::from(byte).to_string(),
        _ => format!(r"\x{byte:02x}"),
    });
    escaped.collect()
}
