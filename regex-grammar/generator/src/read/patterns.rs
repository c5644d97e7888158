//! Says what patterns mean, by making a [`Lexicon`] of them, and what is wrong with them.
//!
//! The longest match wins. At equal length a soft token wins, then a quoted one, then the one that
//! `over` ranks highest, and skipped text comes last.

mod regex;
mod subsets;
mod ties;

pub use regex::{Flaw, Regex};
pub use subsets::TooLarge;

use proc_macro2::Ident;
use syn::LitStr;

use super::notation::{Notation, TokenForm};
use crate::diagnostic::{Diagnostic, Diagnostics, Site, nearest};
use crate::grammar::lexicon::{Input, Lexicon, Meaning, Presence, Role, ThenId};
use crate::grammar::{Grammar, Spelling, TokenId};
use crate::index::Id;

/// The name by which `over` means the skipped text.
const SKIP: &str = "skip";

#[derive(Clone)]
pub enum Form {
    Literal(String),
    Regex(Regex),
}

/// A pattern that has been read.
#[derive(Clone)]
pub struct Written {
    pub form: Form,
    pub role: Role,
    pub site: Site,
}

/// The automaton for `patterns`, of which the earlier wins a tie.
pub fn lexicon(patterns: &[Written], input: Input) -> Result<Lexicon, TooLarge> {
    subsets::subsets(patterns, input)
}

/// The lexicon of a grammar whose lexer is generated, or `None` after an error.
pub(crate) fn check(
    notation: &Notation,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Lexicon> {
    let patterns = read(notation, grammar, diagnostics);
    let built = lexicon(&patterns, notation.input).and_then(|lexicon| {
        ties::check(notation, grammar, &patterns, &lexicon, diagnostics)?;
        Ok(lexicon)
    });
    built.map_err(|limit| diagnostics.push(limit.diagnostic())).ok()
}

/// The patterns that are right, best first. A token with no pattern matches its own name.
pub fn read(notation: &Notation, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<Written> {
    check_over(notation, diagnostics);
    let soft = soft_tokens(notation, grammar, diagnostics);
    let role = |token: TokenId, over: &[Ident], then| {
        let presence = match soft.contains(&token) {
            false => Presence::Always,
            true if over.iter().any(|name| name == SKIP) => Presence::SoftOverSkip,
            true => Presence::Soft,
        };
        Role { meaning: Meaning::Token(token), presence, then }
    };
    let mut compile = |literal: &LitStr, role| {
        let regex = Regex::new(&literal.value(), notation.input);
        let regex = regex.map_err(|flaw| diagnostics.push(flaw.diagnostic(literal.span().into())));
        Some(Written { form: Form::Regex(regex.ok()?), role, site: literal.span().into() })
    };
    let literal = |id: TokenId| {
        let token = &grammar.tokens[id];
        let form = Form::Literal(token.spelling.text().to_owned());
        Written { form, role: role(id, &[], None), site: token.site }
    };

    let mut then_count = 0..;
    let mut number =
        |then: &Option<_>| then.as_ref().and_then(|_| then_count.next()).map(ThenId::new);
    let mut skips = Vec::new();
    for skip in &notation.skips {
        let then = number(&skip.then);
        let role = Role { meaning: Meaning::Skip, presence: Presence::Always, then };
        skips.extend(compile(&skip.pattern, role));
    }
    let (mut bare, mut named) = (Vec::new(), Vec::new());
    let ranks = ranks(notation).unwrap_or_else(|| vec![0; notation.tokens.len()]);
    for ((id, token), rank) in notation.declared(grammar).zip(ranks) {
        match &token.form {
            TokenForm::Regex { pattern, over } => {
                let role = role(id, over, number(&token.then));
                named.extend(compile(pattern, role).map(|written| (rank, written)));
            }
            TokenForm::Abstract => bare.push(literal(id)),
            TokenForm::Own { .. } => {}
        }
    }
    named.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
    let quoted =
        grammar.tokens.pairs().filter(|(_, it)| matches!(it.spelling, Spelling::Quoted(_)));
    let named = named.into_iter().map(|(_, written)| written);
    quoted
        .map(|(id, _)| literal(id))
        .chain(bare)
        .chain(named)
        .chain(skips.into_iter().rev())
        .collect()
}

fn soft_tokens(
    notation: &Notation,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Vec<TokenId> {
    let tokens = || grammar.tokens.pairs().filter(|(id, _)| id.is_declared());
    let mut soft = Vec::new();
    for name in &notation.soft {
        match tokens().find(|(_, token)| token.spelling == name.spelling) {
            Some((id, _)) => soft.push(id),
            None => {
                let message = format!("`{}` is not a token of this grammar", name.spelling);
                let known: Vec<_> = tokens().map(|(_, token)| token.spelling.to_string()).collect();
                let error = Diagnostic::error(name.site, message);
                let known = known.iter().map(String::as_str);
                diagnostics.push(suggest(error, &name.spelling.to_string(), known));
            }
        }
    }
    soft
}

fn suggest<'a>(error: Diagnostic, name: &str, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    match nearest(name, known) {
        Some(other) => error.help(format!("did you mean `{other}`?")),
        None => error,
    }
}

fn check_over(notation: &Notation, diagnostics: &mut Diagnostics) {
    let named = notation.tokens.iter().filter(|it| matches!(it.form, TokenForm::Regex { .. }));
    let skip = (!notation.skips.is_empty()).then_some(SKIP);
    let names: Vec<_> = named.map(|token| token.name.spelling.text()).chain(skip).collect();
    let losers = || notation.tokens.iter().flat_map(|token| token.over());
    for loser in losers().filter(|&loser| !names.contains(&loser.to_string().as_str())) {
        let error = Diagnostic::error(loser.span(), format!("no pattern is named `{loser}`"));
        diagnostics.push(suggest(error, &loser.to_string(), names.iter().copied()));
    }
    if let (None, Some(first)) = (ranks(notation), losers().next()) {
        diagnostics.push(Diagnostic::error(first.span(), "these `over`s go round in a circle"));
    }
}

/// A rank for each declared token, above those of all that it wins over; `None` if there is none.
pub fn ranks(notation: &Notation) -> Option<Vec<usize>> {
    let tokens = &notation.tokens;
    let place = |name: &Ident| {
        let name = name.to_string();
        tokens.iter().position(|token| token.name.spelling.text() == name)
    };
    let losers: Vec<Vec<_>> =
        tokens.iter().map(|token| token.over().iter().filter_map(place).collect()).collect();
    let mut ranks = vec![None; tokens.len()];
    let mut unranked = Vec::from_iter(0..tokens.len());
    for rank in 0..tokens.len() {
        let is_ready = |&token: &usize| losers[token].iter().all(|&loser| ranks[loser].is_some());
        let next = unranked.iter().position(is_ready)?;
        ranks[unranked.remove(next)] = Some(rank);
    }
    ranks.into_iter().collect()
}
