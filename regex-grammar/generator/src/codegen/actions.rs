//! The user's actions, each written once as a function, with its own tokens so that the compiler
//! points inside it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Writer;
use crate::grammar::semantics::{Action, Exits, Parameter, Passing};

impl Writer<'_> {
    pub(super) fn actions(&self) -> TokenStream {
        let (generics, arguments, bounds) = self.interface.generics.split_for_impl();
        let context = self.notation.context.as_ref().map(|(name, _)| {
            let ty = &self.interface.context;
            quote!(#[allow(unused_variables)] #name: &mut #ty,)
        });
        let functions = self.semantics.actions.pairs().map(|(id, Action { parameters, ty, block, exits })| {
            let (name, error) = (format_ident!("y{}", id.to_string()), &self.interface.error);
            let parameters = parameters.iter().map(|Parameter { name, passing, ty }| match passing {
                Passing::Owned => quote!(#name: #ty),
                Passing::OwnedMutable => quote!(mut #name: #ty),
                Passing::Lent => quote!(#[allow(unused_variables)] #name: &mut #ty),
            });
            let signature = quote!(#[inline] fn #name(#context #(#parameters),*));
            let result = quote!(__rt::Result<#ty, #error>);
            let value = quote! {
                #[allow(unused_braces, clippy::diverging_sub_expression, clippy::let_unit_value)]
                let __value: #ty = #block;
                #[allow(unreachable_code)]
            };
            // The first candidate is what a `return` is taken for if nothing tells its type.
            let candidates = match exits {
                Exits::Never => return quote!(#signature -> #ty #block),
                Exits::ByReturn if ty.may_be_coerced_to() => return quote!(#signature -> #result { __rt::Ok((move || -> #ty #block)()) }),
                Exits::WithError => return quote!(#signature -> #result { #value __rt::Ok(__value) }),
                Exits::ByReturn => quote!(#ty, #result),
                Exits::ByMacro => quote!(#result, #ty),
            };
            quote! {
                #signature -> #result {
                    __rt::attempt::<_, #ty, #error>(move |__returned| {
                        #value
                        __returned.settle(&__rt::Candidates::<#candidates>::BOTH, __value)
                    })
                }
            }
        });
        let values = self.token_values();
        quote! {
            // These lints are about signatures, which the user did not write.
            #[allow(
                dead_code,
                clippy::boxed_local,
                clippy::borrowed_box,
                clippy::fn_params_excessive_bools,
                clippy::large_types_passed_by_value,
                clippy::missing_const_for_fn,
                clippy::mut_mut,
                clippy::needless_pass_by_ref_mut,
                clippy::needless_pass_by_value,
                clippy::option_option,
                clippy::ptr_arg,
                clippy::redundant_closure_call,
                clippy::result_large_err,
                clippy::semicolon_if_nothing_returned,
                clippy::too_many_arguments,
                clippy::unnecessary_wraps,
                clippy::unused_unit,
                clippy::used_underscore_binding,
                clippy::vec_box,
            )]
            impl #generics __Machine #arguments #bounds {
                #(#functions)*
                #values
            }
        }
    }
}
