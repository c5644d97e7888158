//! The code of a hot state: how it chooses its effect, and what that does.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::program::{Effect, EffectId, Pick, Work};
use super::{Writer, number};
use crate::derive::machine::{StackSymbolId, StateId, Step};
use crate::grammar::token_set::TokenSet;
use crate::index::{Id, Interner};

/// Up to this many cells, each top has a row of its own, which saves a look-up.
const MOST_UNSHARED: usize = 1 << 11;

/// Effects that share their code. They differ at most in the symbol that they push.
struct Arm {
    effects: Vec<EffectId>,
    /// By the token that is read, if there are several effects.
    symbols: Vec<Option<StackSymbolId>>,
}

impl Writer<'_> {
    pub(super) fn state(&self, id: StateId) -> TokenStream {
        let arms = self.arms(id);
        let code = Vec::from_iter(arms.iter().map(|arm| self.arm(id, arm)));
        match self.program.picks[id][..] {
            [Pick::Always(_)] => code.into_iter().collect(),
            [only] => {
                let (peek, cells) = (self.peek(id), self.cells(only, &arms));
                let branch = switch(&quote!(__kind), &code, cells.into_iter().enumerate());
                quote!(let __kind = #peek; #branch)
            }
            _ => self.by_table(id, &arms, &code),
        }
    }

    /// The arm for each token. One past the last arm stands for a refusal.
    fn cells(&self, pick: Pick, arms: &[Arm]) -> Vec<usize> {
        let arm_of = |effect| arms.iter().position(|arm| arm.effects.contains(&effect));
        let effect = |token| match pick {
            Pick::Always(effect) => Some(effect),
            Pick::ByToken(row) => self.program.rows[row].on(token),
        };
        let tokens = 0..=self.grammar.tokens.len();
        tokens.map(|token| effect(token).and_then(arm_of).unwrap_or(arms.len())).collect()
    }

    /// Each arm is written once however many rows have it, so it is looked up by top and token.
    ///
    /// In a precedence table the look-up need only say whether to read. Then the token alone tells
    /// how, or the top alone tells what ends, and the processor knows those sooner.
    fn by_table(&self, id: StateId, arms: &[Arm], code: &[TokenStream]) -> TokenStream {
        let (tops, width) = (self.machine.symbols.len(), self.grammar.tokens.len() + 1);
        let readers = arms.partition_point(|arm| self.program.effects[arm.effects[0]].consumes);
        let (mut rows, mut by_top) = (Interner::default(), vec![0; tops]);
        let (mut by_kind, mut by_end, mut seeing) = (Vec::new(), Vec::new(), Vec::new());
        for (row, &pick) in self.machine.states[id].rows.iter().zip(&self.program.picks[id]) {
            let cells = self.cells(pick, arms);
            by_kind.extend(cells.iter().copied().enumerate().filter(|(_, arm)| *arm < readers));
            let ends = BTreeSet::from_iter(cells.iter().copied().filter(|&arm| arm >= readers));
            let number = rows.number(cells);
            for top in row.tops.iter().map(|top| top.index()) {
                by_top[top] = number;
                by_end.extend(ends.iter().map(|&arm| (top, arm)));
                seeing.push((top, usize::from(!pick.is_blind())));
            }
        }
        let rows = rows.into_values();
        let (cells, row) = match tops * width <= MOST_UNSHARED {
            true => (by_top.iter().flat_map(|&row| rows[row].clone()).collect(), quote!(__top)),
            false => {
                let by_top = array(&by_top);
                (rows.concat(), quote!(#by_top[__top as usize]))
            }
        };
        let is_wanted = switch(&quote!(__top), &[quote!({ false }), quote!({ true })], seeing);
        let side = |key: TokenStream, mut cases: Vec<(usize, usize)>| {
            cases.sort_unstable();
            cases.dedup();
            match cases.windows(2).all(|pair| pair[0].0 != pair[1].0) {
                true => switch(&key, code, cases),
                false => switch(&quote!(__arm), code, cases.iter().map(|&(_, arm)| (arm, arm))),
            }
        };
        let (reading, ending) = (side(quote!(__kind), by_kind), side(quote!(__top), by_end));
        let (peek, cells) = (self.peek(id), array(&cells));
        quote! {
            let __top = __control.top();
            let __kind: u16 = if __S::IS_TEXT || #is_wanted { #peek } else { 0 };
            let __arm = #cells[#row as usize * #width + __kind as usize] as usize;
            if __arm < #readers { #reading } else { #ending }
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

    /// Those that consume a token come first.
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
        arms.sort_by_key(|(effect, _)| !effect.consumes);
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

/// A `match` on `key`, from each value that it can have and the arm for it. An arm that has no `code`
/// stops the machine.
fn switch(
    key: &TokenStream,
    code: &[TokenStream],
    cases: impl IntoIterator<Item = (usize, usize)>,
) -> TokenStream {
    let mut values: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    cases.into_iter().for_each(|(value, arm)| _ = values.entry(arm).or_default().insert(value));
    let commonest = values.iter().max_by_key(|(_, values)| values.len()).map(|(&arm, _)| arm);
    let code =
        |arm: Option<usize>| arm.and_then(|it| code.get(it)).cloned().unwrap_or(quote!({ break }));
    let arms = values.iter().filter(|(arm, _)| Some(**arm) != commonest).map(|(&arm, values)| {
        let (values, code) =
            (values.iter().copied().map(Literal::usize_unsuffixed), code(Some(arm)));
        quote!(#(#values)|* => #code)
    });
    let otherwise = code(commonest);
    quote!(match #key { #(#arms)* _ => #otherwise })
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
