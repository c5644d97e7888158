//! The derivation behind `regex-grammar`: from equations to a machine to Rust.
//!
//! This crate serves the `grammar!` macro and the `regex-grammar` command, and changes with them.
//! It promises nothing to any other user.
//!
//! Each folder uses only those above it.
//!
//! | Folder | Job |
//! |---|---|
//! | [`grammar`] | a grammar and its semantics, as data |
//! | [`mod@read`] | the notation, resolved, multiplied out and checked |
//! | [`mod@derive`] | Hopkins' stages, with the subset construction among them |
//! | [`explain`] | conflicts, examples and listings |
//! | [`codegen`] | Rust |

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "it has no outside users; what a name does not say is documented")]

pub mod codegen;
pub mod derive;
pub mod diagnostic;
pub mod explain;
pub mod grammar;
pub mod index;
pub mod read;

use proc_macro2::TokenStream;
use quote::TokenStreamExt;

use codegen::Options;
use derive::Derivation;
use diagnostic::{Diagnostic, Diagnostics, Site};
use grammar::Grammar;
use grammar::analysis::Analysis;
use grammar::semantics::Semantics;
use read::notation::{Notation, TokenForm};
use read::{flatten, patterns, resolve, validate};

/// What `grammar!` expands to: a module, and whatever the compiler should say about the grammar.
pub fn expand(tokens: TokenStream, options: &Options) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let notation = Notation::parse(tokens, &mut diagnostics);
    require_module(&notation, proc_macro2::Span::call_site().into(), &mut diagnostics);
    let module = generate(&notation, options, &mut diagnostics);
    for token in notation.tokens.iter().filter(|it| matches!(it.form, TokenForm::Abstract)) {
        let name = &token.name.spelling;
        let warning = Diagnostic::warning(
            token.name.site,
            format!("`{name}` has no pattern, so it matches only its own name"),
        );
        diagnostics.push(warning.help(format!("write `token {name} = r\"…\";`")));
    }
    let failed = module.is_none();
    let mut rust = module.unwrap_or_else(|| codegen::stub(&notation, options));
    // `#[allow(deprecated)]` on the module silences the grammar's warnings.
    let attributes = notation.module.iter().flat_map(|module| &module.attributes);
    let allowed: Vec<_> = attributes.filter(|it| it.path().is_ident("allow")).collect();
    for diagnostic in diagnostics.iter().filter(|it| it.is_error() == failed) {
        rust.append_all(allowed.iter().filter(|_| !failed));
        rust.extend(diagnostic.to_rust());
    }
    rust
}

/// The macro needs a `mod` line, which a grammar in a file of its own may do without.
pub fn require_module(notation: &Notation, site: Site, diagnostics: &mut Diagnostics) {
    if notation.module.is_none() && !diagnostics.has_errors() {
        let error = Diagnostic::error(site, "the grammar does not name its module");
        diagnostics.push(error.help("begin it with `mod name;`"));
    }
}

/// The parser for a grammar, or `None` after an error.
pub fn generate(
    notation: &Notation,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    let (derivation, semantics) = read(notation, diagnostics)?;
    let automaton = derivation.checked_automaton(diagnostics)?;
    diagnostics.gate(())?;
    Some(codegen::module(
        notation,
        &derivation,
        &semantics,
        &derivation.machine(&automaton),
        options,
    ))
}

/// Takes a grammar as far as its Q states, or gives `None` after an error.
pub fn read(notation: &Notation, diagnostics: &mut Diagnostics) -> Option<(Derivation, Semantics)> {
    read_with(notation, validate::validate, diagnostics)
}

/// The same, with another judge of the equations.
pub fn read_with(
    notation: &Notation,
    validate: fn(&Grammar, &Analysis, &mut Diagnostics),
    diagnostics: &mut Diagnostics,
) -> Option<(Derivation, Semantics)> {
    diagnostics.gate(())?;
    diagnostics.extend(validate::braces_for_stars(notation));
    let resolved = resolve::resolve(notation, diagnostics)?;
    let (grammar, mut semantics) = flatten::flatten(resolved, diagnostics)?;
    if notation.token_type.is_none() {
        semantics.lexicon = patterns::check(notation, &grammar, diagnostics);
    }
    let analysis = Analysis::new(&grammar);
    validate(&grammar, &analysis, diagnostics);
    diagnostics.gate(())?;
    Some((Derivation::new(grammar, analysis), semantics))
}
