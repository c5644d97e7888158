//! A parser generator that derives fast LR(1) parsers from equations.
