//! Drops what cannot be reached, and merges what cannot be told apart.

use rustc_hash::FxHashMap;

use super::{Machine, Row, StateId};
use crate::index::{Id, IdVec, Interner};

impl Machine {
    /// Says whether anything was merged.
    pub(crate) fn minimize(&mut self) -> bool {
        let size =
            |machine: &Self| machine.states.iter().map(|state| 1 + state.rows.len()).sum::<usize>();
        let before = size(self);
        self.keep(&self.reachable());
        self.keep(&self.representatives());
        self.states.iter_mut().for_each(|state| merge_rows(&mut state.rows));
        size(self) < before
    }

    fn reachable(&self) -> IdVec<StateId, Option<StateId>> {
        let mut reached = self.states.map(|_| None);
        let mut pending = self.starts.clone();
        pending.extend(self.symbols.iter().filter_map(|symbol| symbol.resume));
        // Precedence can make acceptance impossible, and the generated code still names the state.
        pending.extend(self.states.ids().filter(|&id| self.states[id].is_accepting()));
        while let Some(id) = pending.pop() {
            if reached[id].replace(id).is_none() {
                pending.extend(
                    self.states[id]
                        .rows
                        .iter()
                        .flat_map(|row| row.moves.terms())
                        .map(|term| term.next),
                );
            }
        }
        reached
    }

    /// Moore's algorithm: states start in one class if they differ only in where they lead, and
    /// classes split until those agree too.
    fn representatives(&self) -> IdVec<StateId, Option<StateId>> {
        let mut shapes = Interner::default();
        let mut successors = IdVec::<StateId, Vec<StateId>>::default();
        let mut classes = self.states.map(|state| {
            let mut rows: Vec<_> =
                state.rows.iter().map(|row| (&row.tops, row.moves.clone())).collect();
            let terms = rows.iter_mut().flat_map(|(_, moves)| moves.terms_mut());
            successors.push(
                terms.map(|term| std::mem::replace(&mut term.next, StateId::new(0))).collect(),
            );
            shapes.number((&state.holds, rows))
        });
        let mut count = shapes.len();
        while count < classes.len() {
            let mut refined = Interner::default();
            let signature = |id| {
                (classes[id], successors[id].iter().map(|&next| classes[next]).collect::<Vec<_>>())
            };
            classes = classes.ids().map(|id| refined.number(signature(id))).collect();
            if std::mem::replace(&mut count, refined.len()) == refined.len() {
                break;
            }
        }
        let mut first_of_class = FxHashMap::default();
        classes
            .pairs()
            .map(|(id, &class)| Some(*first_of_class.entry(class).or_insert(id)))
            .collect()
    }

    /// Replaces each state by its stand-in, which is no later than itself, or drops it.
    fn keep(&mut self, stand_ins: &IdVec<StateId, Option<StateId>>) {
        let mut kept = IdVec::default();
        let mut renamed: IdVec<StateId, Option<StateId>> = IdVec::default();
        for (id, state) in stand_ins.ids().zip(std::mem::take(&mut self.states)) {
            let new = stand_ins[id].and_then(|other| {
                if other == id { Some(kept.push(state)) } else { renamed[other] }
            });
            renamed.push(new);
        }
        self.states = kept;
        let rows = self.states.iter_mut().flat_map(|state| &mut state.rows);
        let nexts = rows.flat_map(|row| row.moves.terms_mut()).map(|term| &mut term.next);
        let resumes = self.symbols.iter_mut().filter_map(|symbol| symbol.resume.as_mut());
        for id in nexts.chain(resumes).chain(&mut self.starts) {
            *id = renamed[*id].expect("a kept state leads only to kept states");
        }
    }
}

fn merge_rows(rows: &mut Vec<Row>) {
    let mut distinct = Interner::default();
    let places: Vec<_> = rows.iter().map(|row| distinct.number(&row.moves)).collect();
    for (row, place) in std::mem::take(rows).into_iter().zip(places) {
        match rows.get_mut(place) {
            Some(same) => same.tops.extend(row.tops),
            None => rows.push(row),
        }
    }
    rows.iter_mut().for_each(|row| row.tops.sort_unstable());
}
