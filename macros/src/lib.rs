//! The procedural half of the `grammar!` macro. Use it through the `regex-grammar` crate.

use proc_macro::TokenStream;
use regex_grammar_generator::codegen::Options;

/// Expands a grammar, after one token that names the `regex-grammar` crate.
#[proc_macro]
pub fn grammar(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter();
    let options =
        Options { root: TokenStream::from_iter(tokens.next()).into(), ..Options::default() };
    regex_grammar_generator::expand(TokenStream::from_iter(tokens).into(), &options).into()
}
