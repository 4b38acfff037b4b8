//! Remembers a look-ahead that succeeds far ahead.
//!
//! A lazy DFA may have more states than the text has bytes, so that no two searches meet in one. But a
//! look-ahead asks only whether there is a match, and one NFA state that leads to a match answers that: a
//! *witness*. A search that has a witness among its NFA states stops.
//!
//! **Invariant:** a search that passes a stored position and succeeds adds a witness there. So a byte is
//! read by at most as many such searches as the NFA has states.

use super::haystack::Haystack;
use super::memo::{Memos, keeps_state_at};
use super::search::{Automaton, Goal, Search};
use super::state_key::StateKey;
use crate::StateId;

/// A DFA that can run from each of its NFA states alone.
pub(super) trait Divisible: Automaton {
    fn only(&mut self, member: StateId) -> u32;
}

/// Stores witnesses along a `search` that has found a match. They are found from back to front: each is an
/// NFA state that leads to the next one.
pub(super) fn record(
    search: &Search,
    automaton: &mut impl Divisible,
    haystack: &Haystack<'_>,
    memos: &mut Memos,
) {
    memos.begin_record(haystack, search.start);
    let mut states = Vec::new();
    search.replay(automaton, haystack, search.start, |automaton, state, at| {
        if keeps_state_at(haystack.absolute(at), automaton.members(state).len()) {
            states.push((at, automaton.key(state)));
        }
    });
    let (mut stop, mut next_witness, mut end) = (search.at, None, search.end);
    while let Some((at, StateKey::Lazy(state))) = states.pop() {
        let goal = Goal { earliest: true, allows_empty: true, stop };
        let with_end = |&member: &StateId| {
            let mut probe = Search::new(automaton.only(member), 0, haystack, at);
            probe.advance(automaton, haystack, memos, goal);
            if probe.label != 0 {
                return Some((member, probe.end));
            }
            // The memo may have thinned out the next witness.
            let mut members = automaton.members(probe.state);
            (probe.at == stop && members.any(|it| Some(it) == next_witness))
                .then_some((member, end))
        };
        let found = match &state.members[..] {
            &[only] => Some((only, end)),
            members => members.iter().find_map(with_end),
        };
        let Some((member, its_end)) = found else { return };
        let witness = member.index() as u32;
        memos.witnesses.insert(witness, haystack.absolute(at), haystack.absolute(its_end));
        (stop, next_witness, end) = (at, Some(witness), its_end);
    }
}
