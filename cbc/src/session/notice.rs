//! What `limits` and `warranty` print.

use c_bc_number::{MAX_DIGITS, Scale};
use c_bc_syntax::Notice;
use c_bc_vm::Conventions;

const WARRANTY: &str = concat!(
    "cbc ",
    env!("CARGO_PKG_VERSION"),
    "\nIt may be used under the MIT licence or the Apache License 2.0, and comes with no warranty.\n"
);

pub(super) fn text(notice: Notice, conventions: &Conventions) -> String {
    match notice {
        Notice::Warranty => WARRANTY.into(),
        // The labels are GNU bc's. Strings, exponents and names have no limit of their own, so
        // those lines give figures that are safe to rely on.
        Notice::Limits => [
            ("BC_BASE_MAX", u64::from(conventions.max_obase)),
            ("BC_DIM_MAX", conventions.max_index.into()),
            ("BC_SCALE_MAX", Scale::MAX.get().into()),
            ("BC_STRING_MAX", i32::MAX.unsigned_abs().into()),
            ("MAX Exponent", i64::MAX.unsigned_abs()),
            ("Number of vars", u16::MAX.into()),
            ("MAX Digits", MAX_DIGITS.into()),
        ]
        .map(|(label, limit)| format!("{label:15} = {limit}\n"))
        .concat(),
    }
}
