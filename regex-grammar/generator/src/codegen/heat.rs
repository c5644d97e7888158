//! Chooses the states that become code. The rest run from tables.
//!
//! The optimiser's time grows faster than a function does, so the code has a fixed budget whatever
//! the grammar's size. A small grammar fits whole. In a large one the budget goes to the states that
//! a random walk through the machine visits most: those that carry a precedence table, those that
//! read an operand, and the loops of lists.

use rustc_hash::FxHashSet;

use super::program::Program;
use crate::derive::machine::{Machine, StateId};
use crate::index::{Id, IdVec};

/// How much of a machine may be code, in units of about one statement.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// What the hot states may cost.
    pub hot: usize,
    /// How many of the hottest states scan for themselves.
    pub scanners: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { hot: 600, scanners: 12 }
    }
}

/// Bounds the nesting of the code, for the compiler's stack and for anyone who reads it.
const MOST_STATES: usize = 64;
/// A state whose own table would have more cells stays in the shared tables, which are paged.
const MOST_CELLS: usize = 1 << 14;
const ROUNDS: usize = 24;

/// The states that become code, hottest first.
pub(super) fn hot_states(machine: &Machine, program: &Program, budget: Budget) -> Vec<StateId> {
    let heat = heat(machine, program);
    let running = machine.states.ids().filter(|&id| !machine.states[id].is_accepting());
    let mut states = Vec::from_iter(running);
    states.sort_by(|&a, &b| heat[b].total_cmp(&heat[a]));
    let width = program.rows.first().map_or(0, |row| row.cells.len());
    let mut left = budget.hot;
    states.truncate(MOST_STATES);
    states.retain(|&id| {
        let cost = cost(program, id);
        let fits = cost <= left && program.picks[id].len() * width <= MOST_CELLS;
        left -= if fits { cost } else { 0 };
        fits
    });
    states
}

fn cost(program: &Program, state: StateId) -> usize {
    const OF_STATE: usize = 4;
    const OF_WORK: usize = 3;

    let mut arms = FxHashSet::default();
    let effects = program.effects_in(state).into_iter().map(|id| &program.effects[id]);
    let distinct = effects.filter(|effect| arms.insert(effect.shape()));
    OF_STATE + distinct.map(|it| 1 + it.pushes.len() + OF_WORK * it.work.len()).sum::<usize>()
}

/// How often a walk is in each state, if every row and then every next state is as likely.
fn heat(machine: &Machine, program: &Program) -> IdVec<StateId, f64> {
    let onward = program.picks.map(|picks| {
        let mut shares = Vec::new();
        for pick in picks {
            let mut nexts =
                Vec::from_iter(program.effects_of(pick).iter().map(|&it| program.effects[it].next));
            nexts.sort_unstable();
            nexts.dedup();
            let share = 1.0 / (picks.len() * nexts.len()) as f64;
            shares.extend(nexts.into_iter().map(|next| (next.index(), share)));
        }
        shares.sort_by_key(|(next, _)| *next);
        let sum = |same: &[(usize, f64)]| (same[0].0, same.iter().map(|it| it.1).sum::<f64>());
        Vec::from_iter(shares.chunk_by(|a, b| a.0 == b.0).map(sum))
    });
    let (mut now, mut total) = (vec![0.0; onward.len()], onward.map(|_| 0.0));
    machine.starts.iter().for_each(|start| now[start.index()] = 1.0);
    for round in 0..ROUNDS {
        let mut then = vec![0.0; now.len()];
        for (state, shares) in onward.pairs().filter(|(state, _)| now[state.index()] > 0.0) {
            let here = now[state.index()];
            // The later rounds count most: the first only show how an input begins.
            total[state] += here * round as f64;
            shares.iter().for_each(|&(next, share)| then[next] += here * share);
        }
        now = then;
    }
    total
}
