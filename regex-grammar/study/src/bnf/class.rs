//! W3C's classes of characters, such as `[^a-z#x20]`, as regular expressions.

use super::rules::Shape;

/// The class whose text between the brackets is `inside`; `None` if it has no meaning.
pub fn class(inside: &str) -> Option<Shape> {
    let (negation, mut rest) = match inside.strip_prefix('^') {
        Some(rest) if !rest.is_empty() => ("^", rest),
        _ => ("", inside),
    };
    let mut members = String::new();
    while !rest.is_empty() {
        let first = character(&mut rest)?;
        members += &escape(first);
        if let Some(after) = rest.strip_prefix('-').filter(|it| !it.is_empty()) {
            rest = after;
            members += &format!("-{}", escape(character(&mut rest).filter(|&last| last >= first)?));
        }
    }
    let (written, regex) = (format!("[{inside}]"), format!("[{negation}{members}]"));
    (!members.is_empty()).then_some(Shape::Class { written, regex })
}

pub fn range(first: char, last: char) -> Option<Shape> {
    let (written, regex) =
        (format!("[{first}-{last}]"), format!("[{}-{}]", escape(first), escape(last)));
    (first <= last).then_some(Shape::Class { written, regex })
}

/// `#x20` by itself.
pub fn code(text: &str) -> Option<Shape> {
    let regex = format!("[{}]", escape(character(&mut { text })?));
    Some(Shape::Class { written: text.to_owned(), regex })
}

pub fn escape(character: char) -> String {
    match character {
        '"' => r"\x22".to_owned(),
        // `[:` would begin a named class.
        ':' => r"\:".to_owned(),
        '!'..='~' => regex_syntax::escape(&character.to_string()),
        _ => format!(r"\x{{{:X}}}", u32::from(character)),
    }
}

/// W3C has no escapes, but `\t`, `\n` and `\r` are never meant as two characters.
fn character(rest: &mut &str) -> Option<char> {
    if let Some(after) =
        rest.strip_prefix("#x").filter(|it| it.starts_with(|it: char| it.is_ascii_hexdigit()))
    {
        *rest = after.trim_start_matches(|it: char| it.is_ascii_hexdigit());
        let code = u32::from_str_radix(&after[..after.len() - rest.len()], 16).ok()?;
        // A range may end among the surrogates, which no text has.
        return char::from_u32(code).or((code <= 0xDFFF).then_some('\u{D7FF}'));
    }
    for (escape, meant) in [(r"\t", '\t'), (r"\n", '\n'), (r"\r", '\r'), (r"\\", '\\')] {
        if let Some(after) = rest.strip_prefix(escape) {
            *rest = after;
            return Some(meant);
        }
    }
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}
