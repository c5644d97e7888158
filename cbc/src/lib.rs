//! C-BC, a typed bc with complex numbers, Galois fields and pointers.
