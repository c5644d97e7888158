//! Tests of the numbers through their public interface.

mod arithmetic;
mod complex;
mod constants;
mod fields;
mod gnu;
mod library;
mod limits;
mod math;
mod pari;
mod quaternion;
mod reference;
mod support;
mod text;
