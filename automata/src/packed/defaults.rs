//! Chooses a default state for each state: one with a similar row, so that only the differences
//! need be stored.

use crate::{Dfa, StateId};
use std::cmp::Reverse;
use std::collections::VecDeque;

/// The maximum number of rows that one lookup reads.
const MAX_CHAIN_LENGTH: u8 = 3;
/// How many of the latest large rows are tried as a default.
const MAX_CANDIDATES: usize = 48;
/// A row with fewer differences from its default neither searches the candidates nor becomes one.
const MIN_DIFFERENCES: usize = 4;

/// Returns the default of each state. Every chain of defaults ends in the dead state.
pub(super) fn choose(dfa: &Dfa) -> Vec<StateId> {
    let mut defaults = vec![StateId::DEAD; dfa.state_count()];
    // Zero until a state has its default. Only states that have one are eligible, so no chain is a
    // cycle.
    let mut chain_length = vec![0_u8; dfa.state_count()];
    let mut counts = vec![0; dfa.state_count()];
    let mut candidates: VecDeque<StateId> = VecDeque::new();
    for state in by_falling_in_degree(dfa) {
        let cost =
            |other: StateId| (differences(dfa, state, other), chain_length[other.index()], other);
        let is_eligible =
            |other: &StateId| (1..MAX_CHAIN_LENGTH).contains(&chain_length[other.index()]);
        // Inside a keyword, nearly all transitions lead to the identifier state, and so do that
        // state's own. So try the most common target first.
        let common_target =
            Some(most_common_target(dfa.row(state), &mut counts)).filter(is_eligible);
        let mut best = common_target.map(cost).into_iter().fold(cost(StateId::DEAD), Ord::min);
        if best.0 >= MIN_DIFFERENCES {
            best = candidates.iter().copied().map(cost).fold(best, Ord::min);
        }
        let (stored, length, default) = best;
        (defaults[state.index()], chain_length[state.index()]) = (default, length + 1);
        if stored >= MIN_DIFFERENCES && length + 1 < MAX_CHAIN_LENGTH {
            candidates.truncate(MAX_CANDIDATES - 1);
            candidates.push_front(state);
        }
    }
    defaults
}

/// Returns the live states by decreasing in-degree. The targets of many transitions make good
/// defaults, and so must be eligible early.
fn by_falling_in_degree(dfa: &Dfa) -> Vec<StateId> {
    let mut in_degree = vec![0_u32; dfa.state_count()];
    for state in dfa.states() {
        dfa.successors(state).for_each(|(_, target)| in_degree[target.index()] += 1);
    }
    let mut states: Vec<StateId> = dfa.states().skip(1).collect();
    states.sort_by_key(|state| Reverse(in_degree[state.index()]));
    states
}

fn differences(dfa: &Dfa, a: StateId, b: StateId) -> usize {
    dfa.row(a).iter().zip(dfa.row(b)).map(|(a, b)| u32::from(a != b)).sum::<u32>() as usize
}

/// Returns the most frequent live target in `row`. `counts` is scratch space indexed by state, and
/// is all zero before and after.
fn most_common_target(row: &[StateId], counts: &mut [u16]) -> StateId {
    let live = || row.iter().filter(|&&target| target != StateId::DEAD);
    live().for_each(|target| counts[target.index()] += 1);
    let counted = live().map(|&target| (std::mem::take(&mut counts[target.index()]), target));
    counted.max().map_or(StateId::DEAD, |(_, target)| target)
}
