//! The regex-grammar command: check a grammar and study its derivation.
