//! Tests of the numbers through their public interface.

mod arithmetic;
mod limits;
mod support;
mod text;
