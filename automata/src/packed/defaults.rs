//! Chooses for each state another with a similar row, so that only the differences are stored.

use crate::{Dfa, StateId};
use std::cmp::Reverse;
use std::collections::VecDeque;

/// The most rows that one lookup reads.
const MAX_CHAIN_LENGTH: u8 = 3;
/// How many of the latest large rows are tried as a default.
const MAX_CANDIDATES: usize = 48;
/// Fewer differences than this are not worth a search, nor a place among the models.
const MIN_DIFFERENCES: usize = 4;

/// The default of each state. Chains end in the dead state.
pub(super) fn choose(dfa: &Dfa) -> Vec<StateId> {
    let mut defaults = vec![StateId::DEAD; dfa.state_count()];
    // Zero until a state has its default: only those that do can serve, so there is no cycle.
    let mut chain_length = vec![0_u8; dfa.state_count()];
    let mut counts = vec![0; dfa.state_count()];
    let mut candidates: VecDeque<StateId> = VecDeque::new();
    for state in by_falling_in_degree(dfa) {
        let cost =
            |other: StateId| (differences(dfa, state, other), chain_length[other.index()], other);
        let is_eligible =
            |other: &StateId| (1..MAX_CHAIN_LENGTH).contains(&chain_length[other.index()]);
        // Inside a keyword, nearly all moves lead to the state for names, and so do that one's own.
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

/// The live states. Those that many moves lead to make good defaults, and so come first.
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

/// The target of the most live moves. `counts` is by state, and all zero before and after.
fn most_common_target(row: &[StateId], counts: &mut [u16]) -> StateId {
    let live = || row.iter().filter(|&&target| target != StateId::DEAD);
    live().for_each(|target| counts[target.index()] += 1);
    let counted = live().map(|&target| (std::mem::take(&mut counts[target.index()]), target));
    counted.max().map_or(StateId::DEAD, |(_, target)| target)
}
