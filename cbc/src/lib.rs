//! C-BC, a typed bc with complex numbers, Galois fields and pointers.

#![allow(dead_code)]

mod bytecode;
mod dialect;
mod names;
mod source;
mod types;
