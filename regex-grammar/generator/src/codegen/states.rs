//! The code of a hot state: how it chooses its effect, and what that does.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::program::{Effect, EffectId, Pick, Work};
use super::{Writer, number};
use crate::derive::machine::{StackSymbolId, StateId, Step};
use crate::grammar::token_set::TokenSet;
use crate::index::{Id, Interner};

/// Effects that share their code. They differ at most in the symbol that they push.
struct Arm {
    effects: Vec<EffectId>,
    /// By the token that is read, if there are several effects.
    symbols: Vec<Option<StackSymbolId>>,
}

impl Writer<'_> {
    pub(super) fn state(&self, id: StateId) -> TokenStream {
        let arms = self.arms(id);
        let arm_of = |effect| {
            arms.iter().position(|arm| arm.effects.contains(&effect)).unwrap_or(arms.len())
        };
        let code = arms.iter().map(|arm| self.arm(id, arm));
        let cells = |row| {
            let row = &self.program.rows[row];
            Vec::from_iter(
                (0..row.cells.len()).map(|token| row.on(token).map_or(arms.len(), arm_of)),
            )
        };
        match self.program.picks[id][..] {
            [Pick::Always(_)] => code.collect(),
            [Pick::ByToken(row)] => {
                let cells = cells(row);
                let default = cells[cells.len() - 1];
                let mut code = Vec::from_iter(code.chain([quote!(break,)]));
                let otherwise = std::mem::take(&mut code[default]);
                let arms = code
                    .iter()
                    .enumerate()
                    .filter(|(arm, _)| *arm != default && cells.contains(arm));
                let arms = arms.map(|(arm, code)| {
                    let tokens = (0..cells.len())
                        .filter(|&token| cells[token] == arm)
                        .map(Literal::usize_unsuffixed);
                    quote!(#(#tokens)|* => #code)
                });
                let peek = self.peek(id);
                quote!(let __kind = #peek; match __kind { #(#arms)* _ => #otherwise })
            }
            // Each arm is written once however many rows have it, so it is looked up by top and token.
            _ => {
                let width = self.grammar.tokens.len() + 1;
                let picks = self.machine.states[id].rows.iter().zip(&self.program.picks[id]);
                let (blind, seeing): (Vec<_>, Vec<_>) =
                    picks.partition(|(_, pick)| matches!(pick, Pick::Always(_)));
                // For each top, where its row begins. The rows that need no token come first.
                let mut by_top = vec![0; self.machine.symbols.len()];
                let (mut rows, mut first_seeing) = (Interner::default(), 0);
                for (row, &pick) in blind.into_iter().chain(seeing) {
                    let cells = match pick {
                        Pick::Always(effect) => vec![arm_of(effect); width],
                        Pick::ByToken(row) => cells(row),
                    };
                    let is_blind = matches!(pick, Pick::Always(_));
                    let start = width * rows.number((is_blind, cells));
                    first_seeing = first_seeing.max(if is_blind { start + width } else { 0 });
                    row.tops.iter().for_each(|top| by_top[top.index()] = start);
                }
                let cells = Vec::from_iter(rows.into_values().into_iter().flat_map(|it| it.1));
                let peek = self.peek(id);
                let peek = match first_seeing {
                    0 => peek,
                    _ if first_seeing == cells.len() => quote!(0),
                    _ => quote!(if __S::IS_TEXT || __row >= #first_seeing { #peek } else { 0 }),
                };
                let (by_top, cells) = (array(&by_top), array(&cells));
                let numbers = (0..arms.len()).map(Literal::usize_unsuffixed);
                quote! {
                    let __row = #by_top[__control.top() as usize] as usize;
                    let __kind: u16 = #peek;
                    match #cells[__row + __kind as usize] as usize { #(#numbers => #code)* _ => break }
                }
            }
        }
    }

    /// Code that gives the kind of the next token, or stops.
    fn peek(&self, state: StateId) -> TokenStream {
        let scan = match self.scans.as_ref().filter(|_| self.scanners.contains(&state)) {
            Some(scans) => {
                let name = scans.function(&self.awaited(state));
                quote!(__Kind::#name)
            }
            None => quote!(__rt::no_scan),
        };
        let state = number(state);
        quote! {
            match __ahead.peek::<Self, __S>(__source, __control, #state, #scan) {
                __rt::Some(__kind) => __kind,
                __rt::None => break,
            }
        }
    }

    /// The tokens that a state names, or leads to by a push.
    fn awaited(&self, state: StateId) -> TokenSet {
        let rows = |state: StateId| self.machine.states[state].rows.iter();
        let defaults = rows(state).filter_map(|row| row.moves.default.as_ref());
        let pushed =
            defaults.filter(|term| matches!(term.steps[0], Step::Push(_))).map(|term| term.next);
        let mut tokens = TokenSet::empty(self.grammar);
        for row in [state].into_iter().chain(pushed).flat_map(rows) {
            row.moves.choices.iter().for_each(|choice| _ = tokens.add(&choice.on));
        }
        tokens
    }

    fn arms(&self, state: StateId) -> Vec<Arm> {
        let (program, width) = (&self.program, self.grammar.tokens.len());
        let mut readers = vec![Vec::new(); width];
        for pick in &program.picks[state] {
            let Pick::ByToken(row) = *pick else { continue };
            (0..width).for_each(|token| readers[token].extend(program.rows[row].on(token)));
        }
        let mut arms: Vec<(Effect, Arm)> = Vec::new();
        for id in program.effects_in(state) {
            let (effect, shape) = (&program.effects[id], program.effects[id].shape());
            let tokens = Vec::from_iter(
                (0..width).filter(|&it| effect.is_plain_shift() && readers[it].contains(&id)),
            );
            let has_room = |arm: &Arm| tokens.iter().all(|&token| arm.symbols[token].is_none());
            let place = arms.iter().position(|(other, arm)| *other == shape && has_room(arm));
            let place = place.unwrap_or_else(|| {
                arms.push((shape, Arm { effects: Vec::new(), symbols: vec![None; width] }));
                arms.len() - 1
            });
            let arm = &mut arms[place].1;
            arm.effects.push(id);
            tokens.into_iter().for_each(|token| arm.symbols[token] = Some(effect.pushes[0]));
        }
        arms.into_iter().map(|(_, arm)| arm).collect()
    }

    fn arm(&self, state: StateId, arm: &Arm) -> TokenStream {
        let effect = &self.program.effects[arm.effects[0]];
        let mut values = self.values_in(state);
        effect.work.iter().for_each(|&work| values.work(work));
        let (values, jump) = self.jump(values, state, effect.next);
        let shifts = effect.consumes && !matches!(effect.work.first(), Some(Work::Shift(_)));
        let shift = shifts.then(|| quote!(__ahead.shift();));
        let pop = (effect.pops > 0).then(|| {
            let (count, note) = (
                Literal::usize_unsuffixed(effect.pops),
                self.has_soft().then(|| quote!(__control.note_depth();)),
            );
            quote!(__control.pop(#count); #note)
        });
        let symbols = match arm.effects[..] {
            [_] => Vec::from_iter(effect.pushes.iter().map(|&it| number(it)).map(|it| quote!(#it))),
            _ => {
                let symbols =
                    array(&Vec::from_iter(arm.symbols.iter().map(|it| it.map_or(0, Id::index))));
                vec![quote!(#symbols[__kind as usize] as u16)]
            }
        };
        let push = if effect.consumes { quote!(push) } else { quote!(push_ahead) };
        quote!({ #shift #values #pop #(__control.#push(#symbols, __ahead.span)?;)* #jump })
    }
}

/// An array of the narrowest type that holds `numbers`. None is past a stack symbol.
fn array(numbers: &[usize]) -> TokenStream {
    match numbers.iter().map(|&number| u8::try_from(number)).collect::<Result<Vec<_>, _>>() {
        Ok(bytes) => {
            let bytes = Literal::byte_string(&bytes);
            quote!(#bytes)
        }
        Err(_) => {
            let numbers = numbers.iter().map(|&number| Literal::u16_suffixed(number as u16));
            quote!((&[#(#numbers),*]))
        }
    }
}
