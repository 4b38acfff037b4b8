//! What each state of a pattern's NFA means to the search for captures.

use crate::{Nfa, NfaState, StateId};

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    /// Passing this fork stores the position in a slot.
    Slot(usize),
    /// A fork with several branches, numbered among those.
    Choice(usize),
    /// A look-ahead of several characters, after which no byte can be consumed.
    FinalLookAhead,
    Other,
}

/// Returns the role of each state, and the number of choices.
pub(super) fn roles(nfa: &Nfa, slots: &[(StateId, usize)]) -> (Vec<Role>, usize) {
    let mut choice_count = 0;
    // States are built from back to front, so a target that has no entry yet begins a loop.
    let mut is_final: Vec<bool> = Vec::with_capacity(nfa.state_count());
    for state in nfa.states() {
        let ends = |next: &StateId| is_final.get(next.index()) == Some(&true);
        is_final.push(match nfa.state(state) {
            NfaState::Bytes(_) => false,
            NfaState::Fork(branches) => branches.iter().all(ends),
            NfaState::Look { next, .. } => ends(&next),
            NfaState::Accept(_) => true,
        });
    }
    let role = |state: StateId| match nfa.state(state) {
        NfaState::Look { condition, .. }
            if is_final[state.index()] && nfa.condition(condition).has_pattern() =>
        {
            if nfa.condition(condition).looks_behind() { Role::Other } else { Role::FinalLookAhead }
        }
        NfaState::Fork([_, _, ..]) => {
            choice_count += 1;
            Role::Choice(choice_count - 1)
        }
        _ => Role::Other,
    };
    let mut roles: Vec<Role> = nfa.states().map(role).collect();
    slots.iter().for_each(|&(state, slot)| roles[state.index()] = Role::Slot(slot));
    (roles, choice_count)
}
