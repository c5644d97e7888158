//! A lexicon as the tables that the run-time support's `scan/lexicon.rs` describes and runs.

use super::pack::Packer;
use super::shortcuts::{Shortcuts, Words};
use crate::grammar::lexicon::{Input, LexId, Lexicon, Meaning, Presence};
use crate::grammar::token_set::{TokenSet, close};
use crate::grammar::{Grammar, TokenId};
use crate::index::{Id, Interner};

/// The tables of `lexicon`, for whoever runs it outside generated code.
pub fn pack_lexicon(grammar: &Grammar, lexicon: &Lexicon) -> Vec<u8> {
    pack(grammar, lexicon, &Shortcuts::new(lexicon))
}

pub(super) fn pack(grammar: &Grammar, lexicon: &Lexicon, shortcuts: &Shortcuts) -> Vec<u8> {
    let classes = classes(lexicon);
    let mut members = Vec::new();
    for (byte, &class) in (0..=u8::MAX).zip(&classes) {
        members.extend((class == members.len()).then_some(byte));
    }
    // The end of the input is a class too, and the dead state has the first row.
    let (class_count, stride) = (members.len() + 1, members.len() + 2);
    let offset = |state: LexId| (state.index() + 1) * stride;
    let looks_ahead = lexicon.states.iter().any(|state| !state.before.is_empty());
    let mut rows = vec![0; (lexicon.states.len() + 1) * stride];
    let mut matches = vec![0; if looks_ahead { rows.len() } else { 0 }];
    for (id, state) in lexicon.states.pairs() {
        let row = &mut rows[offset(id)..][..stride];
        for &(bytes, next) in &state.edges {
            let from = members.partition_point(|&member| member < bytes.0);
            let past = members.partition_point(|&member| member <= bytes.1);
            row[from..past].fill(offset(next) as u32);
        }
        let best = |next| state.best_before(next).map_or(0, |pattern| pattern.index() as u32 + 1);
        row[class_count - 1] = lexicon.plainly(id).map_or(0, |it| kind(it).index() as u32);
        row[class_count] = best(None);
        if looks_ahead {
            let nexts = members.iter().copied().map(Some).chain([None]);
            matches[offset(id)..].iter_mut().zip(nexts).for_each(|(cell, next)| *cell = best(next));
        }
    }

    let mut packer = Packer::default();
    let is_utf8 = lexicon.input == Input::Text;
    packer.sizes([is_utf8.into(), grammar.tokens.len(), class_count, looks_ahead.into()]);
    packer.sizes(classes);
    packer.sizes(traits(shortcuts));
    let singles = shortcuts.singles.into_iter().zip(shortcuts.is_blank);
    let singles =
        singles.map(|(token, is_blank)| token.or(is_blank.then_some(kind(Meaning::Skip))));
    packer.sizes(singles.map(|token| token.map_or(0, TokenId::index)));
    pack_words(&mut packer, shortcuts.words.as_ref());
    packer.sizes(shortcuts.first.map(|state| state.map_or(0, offset)));
    packer.numbers(&rows);
    packer.numbers(&matches);
    packer.sizes(lexicon.patterns.iter().flat_map(|pattern| {
        [
            kind(pattern.role.meaning).index(),
            pattern.role.then.map_or(0, |function| function.index() + 1),
            offset(pattern.start),
            (pattern.role.presence == Presence::SoftOverSkip).into(),
            pattern.is_bounded.into(),
        ]
    }));
    let soft = members.iter().map(|&byte| lexicon.soft_from(byte).map(Id::index).collect());
    packer.lists(&Vec::from_iter(soft));
    let reachable = reachable(grammar, lexicon);
    let alive = lexicon.states.iter().zip(reachable).map(|(state, kinds)| {
        kinds.iter().take_while(|_| state.matches.is_empty()).map(Id::index).collect()
    });
    packer.lists(&Vec::from_iter([Vec::new()].into_iter().chain(alive)));
    packer.0
}

/// No pattern is for `error`, so that stands for skipped text.
fn kind(meaning: Meaning) -> TokenId {
    match meaning {
        Meaning::Token(token) => token,
        Meaning::Skip => TokenId::ERROR,
    }
}

/// For each state, the kinds that it can come to.
pub(super) fn reachable(grammar: &Grammar, lexicon: &Lexicon) -> Vec<TokenSet> {
    let (mut sets, mut edges) = (Vec::new(), Vec::new());
    for state in lexicon.states.iter() {
        let best = state.all_matches().filter_map(|matches| matches.first());
        sets.push(TokenSet::of(grammar, best.map(|&it| kind(lexicon.patterns[it].role.meaning))));
        let mut nexts = Vec::from_iter(state.edges.iter().map(|(_, next)| next.index()));
        nexts.sort_unstable();
        nexts.dedup();
        edges.push(nexts);
    }
    close(&mut sets, &edges);
    sets
}

/// A class for each byte, numbered by their first members. No state tells apart two of one class.
fn classes(lexicon: &Lexicon) -> Vec<usize> {
    let mut is_cut = [false; 257];
    for state in lexicon.states.iter() {
        for bytes in state.edges.iter().map(|it| it.0).chain(state.before.iter().map(|it| it.0)) {
            is_cut[usize::from(bytes.0)] = true;
            is_cut[usize::from(bytes.1) + 1] = true;
        }
    }
    let mut classes = Interner::default();
    let mut cuts = 0;
    let class = |&is_cut: &bool| {
        cuts += usize::from(is_cut);
        classes.number(cuts)
    };
    is_cut[..256].iter().map(class).collect()
}

fn traits(shortcuts: &Shortcuts) -> [usize; 256] {
    const BEGINS_WORD: usize = 1;
    const IN_WORD: usize = 2;

    let mut traits = [0; 256];
    if let Some(words) = &shortcuts.words {
        words.first_bytes.iter().for_each(|&byte| traits[usize::from(byte)] |= BEGINS_WORD);
        words.later_bytes.iter().for_each(|&byte| traits[usize::from(byte)] |= IN_WORD);
    }
    traits
}

/// A hash table of keywords. Any multiplier is right, since a slot that two keywords want is left
/// to the automaton; the best of a few is quick.
fn pack_words(packer: &mut Packer, words: Option<&Words>) {
    const TRIES: u64 = 16;
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

    let (name, keywords) = words.map_or((0, &[][..]), |it| (it.name.index(), &it.keywords[..]));
    let slots = (4 * keywords.len()).next_power_of_two().max(2);
    let shift = u64::BITS - slots.ilog2();
    let table = |multiplier: u64| {
        let mut table = vec![([0; 8], name); slots];
        for (text, token) in keywords {
            let key = std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
            let slot =
                &mut table[(u64::from_le_bytes(key).wrapping_mul(multiplier) >> shift) as usize];
            *slot = (key, if slot.1 == name && text.len() <= 8 { token.index() } else { 0 });
        }
        (multiplier, table)
    };
    let tables = (0..TRIES).map(|it| table(GOLDEN_RATIO.wrapping_pow(it as u32 + 1)));
    let undecided =
        |(_, table): &(u64, Vec<(_, usize)>)| table.iter().filter(|it| it.1 == 0).count();
    let (multiplier, table) = tables.min_by_key(undecided).expect("there is a try");
    packer.numbers(&[name as u32, multiplier as u32, (multiplier >> 32) as u32, shift]);
    packer.sizes(table.iter().flat_map(|(key, _)| key.map(usize::from)));
    packer.sizes(table.iter().map(|(_, kind)| *kind));
}
