//! How large a program may be. Past any of these it gets an error.

/// Levels of an expression, and unfinished constructs around any one token.
pub const NESTING: usize = 10_000;

/// The compiler's own stack, which bears [`NESTING`] in an unoptimised build. Under `cmm run` the
/// program inherits it.
pub const CALL_STACK_BYTES: usize = 512 << 20;

/// Parameters, arguments or results in one list.
pub const VALUES: usize = 1_000;

/// All `data` together, so that code reaches it with 32-bit offsets.
pub const DATA_BYTES: usize = 1 << 30;

/// Elements of `data` that start as addresses. Each costs a relocation.
pub const ADDRESSES_IN_DATA: usize = 1 << 22;

/// The `stack` directives of one procedure.
pub const FRAME_BYTES: usize = 1 << 26;

/// A page: loaders promise no more.
pub const ALIGNMENT: usize = 4096;
