//! The whole machine as the tables that the run-time support's `engine/tables.rs` describes, and
//! the functions that make values for the states that are run from them.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::pack::Packer;
use super::program::{Pick, Row, Work};
use super::values::{Reader, Values};
use super::{Writer, number};
use crate::grammar::lexicon::Lexicon;
use crate::grammar::{Symbol, TokenId};
use crate::index::{Id, IdVec, Interner};

const ACCEPT: u32 = 1;

impl Writer<'_> {
    /// The bytes of the tables, and the work of each routine that they name.
    pub(super) fn tables(&self) -> (Vec<u8>, Vec<&[Work]>) {
        let Self { grammar, machine, program, layout, .. } = self;
        let first_row = Row::FIRST_EFFECT + program.effects.len() as u32;
        let first_line = first_row + program.rows.len() as u32;
        let choice = |pick: Pick| match pick {
            Pick::Always(effect) => Row::FIRST_EFFECT + effect.index() as u32,
            Pick::ByToken(row) => first_row + row.index() as u32,
        };
        let mut lines = Vec::new();
        let choices = program.picks.pairs().map(|(state, picks)| match picks[..] {
            [] if machine.states[state].is_accepting() => ACCEPT,
            [] => Row::REFUSED,
            [only] => choice(only),
            _ => {
                let mut line = vec![Row::REFUSED; machine.symbols.len()];
                for (row, &pick) in machine.states[state].rows.iter().zip(picks) {
                    row.tops.iter().for_each(|top| line[top.index()] = choice(pick));
                }
                lines.push(line);
                first_line + lines.len() as u32 - 1
            }
        });
        let choices = IdVec::from_iter(choices);

        let mut is_interpreted = program.effects.map(|_| false);
        for (_, picks) in program.picks.pairs().filter(|(state, _)| !self.flow.is_code(*state)) {
            picks
                .iter()
                .flat_map(|it| program.effects_of(it))
                .for_each(|&it| is_interpreted[it] = true);
        }
        let (mut routines, mut pushes) = (Interner::default(), Vec::new());
        let mut terms = vec![0; 8 * Row::FIRST_EFFECT as usize];
        for (id, effect) in program.effects.pairs() {
            let has_routine = is_interpreted[id] && !effect.work.is_empty();
            terms.extend([
                effect.next.index(),
                choices[effect.next] as usize,
                self.flow.is_code(effect.next).into(),
                effect.consumes.into(),
                if has_routine { routines.number(&effect.work[..]) + 1 } else { 0 },
                effect.pops,
                pushes.len(),
                pushes.len() + effect.pushes.len(),
            ]);
            pushes.extend(effect.pushes.iter().map(|symbol| symbol.index()));
        }

        let mut packer = Packer::default();
        let (states, symbols) = (&machine.states, &machine.symbols);
        packer.sizes([
            first_row as usize,
            first_line as usize,
            states.len(),
            symbols.len(),
            self.has_soft().into(),
            self.recovers().into(),
        ]);
        packer.numbers(&choices);
        packer.grid(&Vec::from_iter(lines.iter().map(Vec::as_slice)));
        packer.grid(&Vec::from_iter(program.rows.iter().map(|row| &row.cells[..])));
        packer.sizes(terms);
        packer.sizes(pushes);
        packer.sizes(
            grammar.tokens.ids().map(|it| layout.value_stack(Symbol::Token(it)).is_some().into()),
        );
        packer
            .sizes(symbols.iter().map(|symbol| symbol.resume.map_or(0, |state| state.index() + 1)));
        let holds = states.iter().map(|it| &it.holds).chain(symbols.iter().map(|it| &it.holds));
        packer.lists(&Vec::from_iter(
            holds.filter(|_| self.recovers()).map(|it| layout.stacks_of(it)),
        ));
        (packer.0, routines.into_values())
    }

    pub(super) fn has_soft(&self) -> bool {
        self.semantics.lexicon.as_ref().is_some_and(Lexicon::has_soft)
    }

    pub(super) fn recovers(&self) -> bool {
        self.derivation.analysis.used.tokens[TokenId::ERROR]
    }

    /// The value of `Machine::TABLES`.
    pub(super) fn tables_constant(&self, packed: &[u8]) -> TokenStream {
        let mut aliases = Vec::new();
        for (equation, alias) in &self.semantics.aliases {
            let first =
                self.derivation.analysis.first[*equation].iter().filter(|it| it.is_declared());
            aliases.push((alias, Vec::from_iter(first.map(number))));
        }
        aliases.sort_by_key(|(_, first)| std::cmp::Reverse(first.len()));
        let aliases = aliases.iter().map(|(alias, first)| quote!((#alias, &[#(#first),*])));
        let (names, packed) = (self.token_names(), stored(packed));
        quote!(&__rt::Tables::new(&[#(#names),*], &[#(#aliases),*], #packed))
    }

    /// The routines, and the member of `Machine` that finds one by its number.
    pub(super) fn routines(&self, routines: &[&[Work]]) -> (TokenStream, Option<TokenStream>) {
        let names =
            Vec::from_iter((0..routines.len()).map(|index| format_ident!("routine{index}")));
        let (token, context, error) =
            (&self.interface.kept, &self.interface.context, &self.interface.error);
        let signature = quote! {
            (&mut self, __control: &mut __rt::Control, __ahead: &mut __rt::Read<#token>, __context: &mut #context)
                -> __rt::Faulty<(), #error>
        };
        let functions = names.iter().zip(routines).map(|(name, work)| {
            let mut values = Values::new(self, Reader::Routine, Vec::new());
            work.iter().for_each(|&work| values.work(work));
            let (code, _) = values.finish(&[]);
            quote!(fn #name #signature { #code __rt::Ok(()) })
        });
        let finder = quote! {
            #[inline(always)]
            fn routine(__number: usize) -> __rt::Option<__rt::Routine<Self>> {
                let __routines: &[__rt::Routine<Self>] = &[#(Self::#names),*];
                __routines.get(__number).copied()
            }
        };
        (functions.collect(), (!routines.is_empty()).then_some(finder))
    }
}

/// A reference to `bytes` in a static. A constant would be copied into each unit of code that uses it.
pub(super) fn stored(bytes: &[u8]) -> TokenStream {
    let (length, bytes) = (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
    quote!({
        static PACKED: [u8; #length] = *#bytes;
        &PACKED
    })
}
