//! The `grammar!` macro. Use it through the `regex-grammar` crate.

use proc_macro::TokenStream;

/// Derives a parser from equations and defines it as a module.
///
/// The crate's front page has an example, and the project's `docs/notation.md` the whole notation.
#[proc_macro]
pub fn grammar(notation: TokenStream) -> TokenStream {
    regex_grammar_generator::expand(notation.into()).into()
}
