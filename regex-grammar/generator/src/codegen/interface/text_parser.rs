//! The generated `TextParser`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse_quote;

use super::Interface;

impl Interface<'_> {
    pub(super) fn text_parser(&self) -> TokenStream {
        let mut with_value = self.generics.clone();
        with_value.params.push(parse_quote!(__V));
        let (generics, _, bounds) = with_value.split_for_impl();
        let (_, machine_arguments, _) = self.generics.split_for_impl();
        let (arguments, (context, _, cx)) = (self.arguments(&quote!(__V)), self.context_passing());
        let Self { text, error, .. } = self;
        // An entry point keeps its constructor's name.
        let mut name = "for_text".to_owned();
        while self.entries.iter().any(|(_, entry)| *entry == name) {
            name.push('_');
        }
        let name = format_ident!("{name}");
        quote! {
            /// A parse in progress, of a text that comes in pieces.
            pub struct __TextParser #generics (__rt::Pieces<'input, __Kind, __Machine #machine_arguments, __V>) #bounds;

            #[allow(dead_code)]
            impl #generics __Parser #arguments #bounds {
                /// Goes on as a parser that is fed text. It copies what it must keep to `texts`.
                #[must_use]
                pub fn #name(self, __texts: &'input __rt::Texts) -> __TextParser #arguments {
                    __TextParser(__rt::Pieces::new(self.0, __texts))
                }
            }

            impl #generics ::core::fmt::Debug for __TextParser #arguments #bounds {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __f.debug_struct("TextParser").field("expected", &self.expected()).finish_non_exhaustive()
                }
            }

            #[allow(dead_code, clippy::missing_errors_doc)]
            impl #generics __TextParser #arguments #bounds {
                /// Takes more text, which may end anywhere, and parses every token that is known to
                /// have ended. After an error the rest waits for the next call.
                pub fn feed(&mut self, #context __text: &#text) -> __rt::Result<(), __rt::ParseError<#error>> {
                    self.0.feed(#cx, __text)
                }

                /// Ends the text, and gives the value.
                pub fn finish(self, #context) -> __rt::Result<__V, __rt::ParseError<#error>> {
                    self.0.finish(#cx)
                }

                /// The names of the tokens that could come after the text so far.
                #[must_use]
                pub fn expected(&self) -> __rt::Vec<&'static str> {
                    self.0.expected()
                }

                /// Whether the text could end here.
                #[must_use]
                pub fn is_complete(&self) -> bool {
                    self.0.is_complete()
                }

                /// Whether an error has ended the parse.
                #[must_use]
                pub fn is_stopped(&self) -> bool {
                    self.0.is_stopped()
                }
            }
        }
    }
}
