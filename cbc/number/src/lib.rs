//! The numbers of C-BC: decimals, complex numbers and Galois fields.
