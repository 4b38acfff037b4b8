//! Chooses for each state another with a similar row, so that only the differences are stored.

use crate::{Dfa, StateId};
use std::cmp::Reverse;
use std::collections::VecDeque;

/// The most rows that one lookup reads.
const LONGEST_CHAIN: u8 = 3;
/// How many of the latest large rows are tried as a default.
const MODELS: usize = 48;
/// Fewer differences than this are not worth a search, nor a place among the models.
const FEW: usize = 4;

/// The default of each state. Chains end in the dead state.
pub(super) fn choose(dfa: &Dfa) -> Vec<StateId> {
    let mut defaults = vec![StateId::DEAD; dfa.state_count()];
    // Zero until a state has its default: only those that do can serve, so there is no cycle.
    let mut chain = vec![0_u8; dfa.state_count()];
    let mut counts = vec![0; dfa.state_count()];
    let mut models: VecDeque<StateId> = VecDeque::new();
    for state in most_entered_first(dfa) {
        let rate = |other: StateId| (differences(dfa, state, other), chain[other.index()], other);
        let can_serve = |other: &StateId| (1..LONGEST_CHAIN).contains(&chain[other.index()]);
        // Inside a keyword, nearly all moves lead to the state for names, and so do that one's own.
        let usual = Some(commonest(dfa.row(state), &mut counts)).filter(can_serve);
        let mut best = usual.map(rate).into_iter().fold(rate(StateId::DEAD), Ord::min);
        if best.0 >= FEW {
            best = models.iter().copied().map(rate).fold(best, Ord::min);
        }
        let (stored, length, default) = best;
        (defaults[state.index()], chain[state.index()]) = (default, length + 1);
        if stored >= FEW && length + 1 < LONGEST_CHAIN {
            models.truncate(MODELS - 1);
            models.push_front(state);
        }
    }
    defaults
}

/// The live states. Those that many moves lead to make good defaults, and so come first.
fn most_entered_first(dfa: &Dfa) -> Vec<StateId> {
    let mut entries = vec![0_u32; dfa.state_count()];
    for state in dfa.states() {
        dfa.successors(state).for_each(|(_, target)| entries[target.index()] += 1);
    }
    let mut states: Vec<StateId> = dfa.states().skip(1).collect();
    states.sort_by_key(|state| Reverse(entries[state.index()]));
    states
}

fn differences(dfa: &Dfa, a: StateId, b: StateId) -> usize {
    dfa.row(a).iter().zip(dfa.row(b)).map(|(a, b)| u32::from(a != b)).sum::<u32>() as usize
}

/// The target of the most live moves. `counts` is by state, and all zero before and after.
fn commonest(row: &[StateId], counts: &mut [u16]) -> StateId {
    let live = || row.iter().filter(|&&target| target != StateId::DEAD);
    live().for_each(|target| counts[target.index()] += 1);
    let counted = live().map(|&target| (std::mem::take(&mut counts[target.index()]), target));
    counted.max().map_or(StateId::DEAD, |(_, target)| target)
}
