//! The numbers of tokens.

/// The number of a token. One past a grammar's last stands for anything that is not its token.
pub type Kind = u16;

/// The end of the input.
pub(crate) const END: Kind = 0;
/// The `error` symbol.
pub(crate) const ERROR: Kind = 1;
/// A token of the user's own that never reaches the parser.
pub const SKIPPED: Kind = Kind::MAX - 1;
