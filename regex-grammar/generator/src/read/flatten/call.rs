//! Turns an action into a function, and its place in a term into a call.

use quote::quote;

use super::{Flattener, Way};
use crate::grammar::semantics::{Action, Argument, Call, Exits, Parameter, Passing, Ty};
use crate::read::notation::span_parameter;
use crate::read::resolve;

impl Flattener {
    /// The call of `action` at the end of `way`. It owns the bindings from `first_owned` on.
    pub(super) fn call(&mut self, action: &resolve::Action, way: &Way, first_owned: usize) -> Call {
        let code = &action.code;
        let (lendable, owned) = way.scope.split_at(first_owned);
        let mut passed = Vec::new();
        for bound in lendable {
            if code.mentions.values.contains(&bound.name)
                && owned.iter().all(|it| it.name != bound.name)
            {
                let argument = Argument::Lend(bound.positions.start);
                passed.push((
                    bound.binding.name.clone(),
                    Passing::Lent,
                    bound.ty.clone(),
                    argument,
                ));
            }
        }
        for bound in owned {
            // A binding that nothing mentions is passed too, so that the compiler warns of it.
            let is_used_otherwise = bound.is_lent || code.mentions.spans.contains(&bound.name);
            if code.mentions.values.contains(&bound.name) || !is_used_otherwise {
                let passing =
                    if bound.binding.mutable { Passing::OwnedMutable } else { Passing::Owned };
                let argument = Argument::Move(bound.value.clone());
                passed.push((bound.binding.name.clone(), passing, bound.ty.clone(), argument));
            }
        }
        let term = way.term_start..end_before_delay(way, action.delay).max(way.term_start);
        let spanned =
            way.visible(&code.mentions).filter(|it| code.mentions.spans.contains(&it.name));
        let spans = spanned.map(|bound| (Some(bound.name.as_str()), bound.positions.clone()));
        for (name, positions) in spans.chain(code.spans_term.then(|| (None, term.clone()))) {
            let ty = Ty::new(quote!(__rt::Span));
            passed.push((span_parameter(name), Passing::Owned, ty, Argument::Span(positions)));
        }

        let (parameters, arguments): (Vec<_>, _) = passed
            .into_iter()
            .map(|(name, passing, ty, argument)| (Parameter { name, passing, ty }, argument))
            .unzip();
        let signature: Vec<_> =
            parameters.iter().map(|it| (it.name.to_string(), it.passing, &it.ty.text)).collect();
        let key = format!("{signature:?} -> {} {}", action.ty.text, code.block);
        let id = *self.actions.entry(key).or_insert_with(|| {
            self.grammar.actions.push(code.block.span().into());
            let (ty, block) = (action.ty.clone(), code.block.clone());
            self.semantics.actions.push(Action { parameters, ty, block, exits: code.exits })
        });
        Call { action: id, arguments, blame: (code.exits != Exits::Never).then_some(term) }
    }
}

/// Where an action stood before it was moved past `delay` tokens.
fn end_before_delay(way: &Way, delay: usize) -> usize {
    let tokens =
        way.symbols.iter().enumerate().rev().filter(|(_, symbol)| symbol.token().is_some());
    tokens.take(delay).last().map_or(way.symbols.len(), |(position, _)| position)
}
