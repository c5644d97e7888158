//! The dialects beside the real GNU bc and GNU dc, on seeded random programs.

mod bc;
mod dc;
mod support;
