//! The environment variables that bc and dc read.

use std::env::var_os;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::Dialect;
use crate::dialect::Family;
use crate::host::os_string;

/// The arguments that go before those of the command line. Spaces part them, and nothing quotes.
pub(super) fn arguments() -> Vec<OsString> {
    let text = var_os("BC_ENV_ARGS").unwrap_or_default();
    text.as_encoded_bytes()
        .split(|&byte| byte == b' ')
        .filter(|word| !word.is_empty())
        .map(os_string)
        .collect()
}

pub(super) fn is_posixly_correct() -> bool {
    var_os("POSIXLY_CORRECT").is_some()
}

/// The terminals that the line editor gives up on. Its own way to read them is deaf to Ctrl-C.
pub(super) fn is_terminal_dumb() -> bool {
    let is_dumb =
        |term: OsString| ["dumb", "cons25", "emacs"].iter().any(|it| term.eq_ignore_ascii_case(it));
    var_os("TERM").is_some_and(is_dumb)
}

pub(super) fn wants_colour() -> bool {
    !is_terminal_dumb() && var_os("NO_COLOR").is_none_or(|text| text.is_empty())
}

pub(super) fn apply_line_length(dialect: Dialect) -> Dialect {
    let length = match dialect.family {
        Family::Bc => line_length(),
        Family::Dc => dc_line_length(),
    };
    length.into_iter().fold(dialect, Dialect::with_line_length)
}

/// The same from `DC_LINE_LENGTH`, which counts the backslash, and must be all one integer of C.
fn dc_line_length() -> Option<Option<NonZeroUsize>> {
    let text = var_os("DC_LINE_LENGTH")?.into_string().ok()?.to_ascii_lowercase();
    let text = text.trim().strip_prefix('+').unwrap_or(text.trim());
    let (digits, radix) = match text.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (text, if text.starts_with('0') { 8 } else { 10 }),
    };
    match if text.is_empty() { 0 } else { i32::from_str_radix(digits, radix).ok()? } {
        0 => Some(None),
        columns => NonZeroUsize::new(usize::try_from(columns).ok()? - 1).map(Some),
    }
}

/// What Debian's dc runs before all else, if it exists.
pub(super) fn dc_start_file() -> Option<PathBuf> {
    let home = var_os("HOME").filter(|home| !home.is_empty())?;
    Some(PathBuf::from(home).join(".dcrc")).filter(|path| path.is_file())
}

/// The characters before a backslash, if `BC_LINE_LENGTH` overrides the dialect's. As in GNU bc, it
/// counts the backslash and the newline, and is read as far as it is a number.
fn line_length() -> Option<Option<NonZeroUsize>> {
    let text = var_os("BC_LINE_LENGTH")?.to_string_lossy().trim_start().to_owned();
    let digits = text
        .strip_prefix(['+', '-'])
        .unwrap_or(&text)
        .chars()
        .map_while(|digit| digit.to_digit(10));
    match digits.fold(0_usize, |sum, digit| sum.saturating_mul(10).saturating_add(digit as usize)) {
        0 => Some(None),
        _ if text.starts_with('-') => None,
        columns => NonZeroUsize::new(columns.saturating_sub(2)).map(Some),
    }
}

/// Where the command `name` keeps the lines typed at its prompt.
pub(super) fn history_path(name: &str) -> Option<PathBuf> {
    match var_os(format!("{}_HISTORY", name.to_uppercase())) {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => std::env::home_dir().map(|home| home.join(format!(".{name}_history"))),
    }
}
