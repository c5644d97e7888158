//! From a file's bytes to its text.

use anyhow::{Result, bail};

/// What a file's characters are, and so how its strings turn back into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Unicode,
    /// Some code page. Each character of the text stands for one byte.
    Unknown,
}

pub fn decode(bytes: &[u8]) -> Result<(String, Encoding)> {
    let (bytes, damage) = regex_grammar_decode::decode(bytes);
    if let Some(damage) = damage {
        let line = bytes[..damage.offset].split(|&byte| byte == b'\n').count();
        bail!("it begins as {}, but line {line} is not", damage.encoding);
    }
    let (mut text, encoding) = match String::from_utf8(bytes) {
        Ok(text) => (text, Encoding::Unicode),
        Err(other) => {
            (other.as_bytes().iter().copied().map(char::from).collect(), Encoding::Unknown)
        }
    };
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    Ok((text, encoding))
}
