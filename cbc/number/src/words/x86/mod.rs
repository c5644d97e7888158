//! What x86-64 processors can do quicker than the portable code, which tests hold it against.

#![allow(unsafe_code)]

mod rows;
pub(super) mod sums;
mod transform;

pub(super) use self::rows::Adx;
pub(super) use self::transform::Transform;
