//! The tokens and grammars of C-BC and its dialects.
