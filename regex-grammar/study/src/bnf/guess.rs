//! Tells the dialects apart.
//!
//! The hard case is `::=`, after which `( E )` may be three tokens or a group. It is taken for EBNF
//! when the signs that EBNF would use stand bare, and something shows that tokens would not.

use super::Dialect;
use super::extended::reads_well;
use super::word::{Kind, Word, lines};

/// `None` if the text has no rule in any of them.
pub fn guess(text: &str, is_named_ebnf: bool) -> Option<Dialect> {
    let lines = lines(text, true);
    // ISO's names may be several words, so its rules may have no head that is seen here.
    let words = || lines.iter().flat_map(|line| &line.words);
    let arrow = lines.iter().find_map(|line| Some(line.head?[1].text));
    let arrow = arrow.or_else(|| words().find(|it| it.kind == Kind::Arrow).map(|it| it.text))?;
    let has = |signs: &[&str]| words().any(|word| signs.contains(&word.text));
    let pairs = || lines.iter().flat_map(|line| line.words.windows(2));

    let extended = if arrow == "=" { Dialect::Iso } else { Dialect::W3c };
    let has_quotes = words().any(|word| word.kind == Kind::Quoted);
    let has_operators = has(&["(", "[", "{", "*", "+", "?", "#", ".", "…"]);
    let has_postfix =
        lines.iter().any(|line| (1..line.words.len()).any(|at| is_postfix(&line.words[at - 1..])));
    let is_ended = words().last().is_some_and(|last| [";", "."].contains(&last.text));
    let has_actions = words()
        .any(|it| it.text.strip_prefix('y').is_some_and(|it| it.starts_with(char::is_numeric)));
    let mut heads: Vec<_> = lines.iter().filter_map(|line| Some(line.head?[0].text)).collect();
    heads.sort_unstable();
    let repeats_a_head = heads.windows(2).any(|pair| pair[0] == pair[1]);
    let has_range = pairs()
        .any(|pair| pair[0].text == "[" && pair[0].touches(&pair[1]) && is_range(pair[1].text));

    let is_sum =
        arrow == "=" && !is_ended && !has_postfix && !words().any(|it| it.kind == Kind::Bar);
    if is_sum && (has_actions || has(&["+"]) && !repeats_a_head) {
        return Some(Dialect::Paper);
    }
    let is_plain = !has_quotes && !has_postfix && !has_range;
    let is_extended = match arrow {
        "=" if is_ended && (has_quotes || has(&[",", "{", "["])) => true,
        _ if is_named_ebnf && (!is_plain || reads_well(text, extended)) => true,
        _ if is_plain => false,
        _ if has_quotes && (has_postfix || has_range) => true,
        _ => (has_operators || is_ended) && reads_well(text, extended),
    };
    Some(if is_extended { extended } else { Dialect::Textbook })
}

/// Whether `words` begin as `item* ` or `)+ ` does. `S -> SS+ | a` has only capitals before it.
fn is_postfix(words: &[Word]) -> bool {
    let [operand, mark, rest @ ..] = words else { return false };
    let is_long = operand.kind == Kind::Name
        && operand.text.len() > 2
        && operand.text.contains(char::is_lowercase);
    let is_operand = is_long
        || [")", "]"].contains(&operand.text)
        || matches!(operand.kind, Kind::Quoted | Kind::Bracketed);
    is_operand
        && ["*", "+", "?"].contains(&mark.text)
        && operand.touches(mark)
        && rest.first().is_none_or(|next| !mark.touches(next) || next.text == ")")
}

fn is_range(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        [b'a', b'-', b'f' | b'z', ..]
            | [b'A', b'-', b'F' | b'Z', ..]
            | [b'0' | b'1', b'-', b'1'..=b'9', ..]
    )
}
