//! Actions commute with input, so terms that begin alike need not part at an action.
//!
//! ```text
//! a {y0} b c + a {y1} b d   =   a b {y0} c + a b {y1} d
//! ```

use std::collections::BTreeMap;

use super::{Form, Item, Term};
use crate::grammar::{Symbol, TokenId};

pub(super) fn delay(terms: &mut [Term]) {
    // Terms that are alike up to a position.
    let mut pending = vec![((0..terms.len()).collect::<Vec<_>>(), 0)];
    while let Some((alike, at)) = pending.pop() {
        let mut by_token: BTreeMap<TokenId, Vec<(usize, usize)>> = BTreeMap::new();
        for &term in &alike {
            let rest = &terms[term].items[at..];
            let actions =
                rest.iter().take_while(|item| matches!(item.form, Form::Action(_))).count();
            if let Some(&Item { form: Form::Symbol(Symbol::Token(token)), .. }) = rest.get(actions)
            {
                by_token.entry(token).or_default().push((term, actions));
            }
        }
        for rivals in by_token.values() {
            let keys = |&(term, actions): &(usize, usize)| {
                terms[term].items[at..at + actions].iter().map(|item| &item.key)
            };
            if rivals.iter().any(|rival| keys(rival).ne(keys(&rivals[0]))) {
                rivals
                    .iter()
                    .for_each(|&(term, actions)| pass(&mut terms[term].items[at..=at + actions]));
            }
        }
        let mut by_item: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for term in alike {
            if let Some(item) = terms[term].items.get(at) {
                by_item.entry(&item.key).or_default().push(term);
            }
        }
        pending.extend(
            by_item.into_values().filter(|alike| alike.len() > 1).map(|alike| (alike, at + 1)),
        );
    }
}

/// Moves the token at the end of `items` in front of the actions.
fn pass(items: &mut [Item]) {
    items.rotate_right(1);
    for item in items {
        if let Form::Action(action) = &mut item.form {
            action.delay += 1;
            item.key.push('\'');
        }
    }
}
