//! Places the bounds checks, on which the memory safety of generated code rests.
//!
//! A check before each byte would cost about as much as the transition itself. So the code is given a
//! `limit`, with [`MARGIN`] readable bytes after it, and compares its position with that limit only
//! now and then. A check that fails makes the code give up on the token.
//!
//! **Invariant:** the code reads nothing at or past `limit + MARGIN`.
//!
//! A token starts below `limit`. Between two checks the code moves through states, each of which
//! reads and advances by at most its *reach*. That is one byte, plus, with a [`LoopAccel`], the longer
//! of its first step and a later step of two vectors. A state gets a check in two cases:
//!
//! 1. It closes a cycle. A cycle can run any number of times, so no margin would cover it.
//! 2. On some path since the last check, the reaches would add up to more than `MARGIN`.
//!
//! # What an emitter must obey
//!
//! - It begins a token only at `pos < limit`.
//! - Where [`State::checks_bounds`] is set, it gives up if `pos >= limit`, before that state reads.
//! - It makes the same check after each vector step that does not leave a loop. One step reads at
//!   most two vectors.
//! - It makes the same check before each step over a UTF-8 sequence, which reads at most
//!   [`MAX_SEQUENCE`] bytes. So a cycle through such a step needs no other check.
//! - It begins a block of [masks](crate::masks) only at `pos < limit`, and reads [`BLOCK_REACH`] bytes.
//! - It reads a keyword as [`MAX_KEYWORD_LENGTH`] bytes from the token's start.
//! - If [`CallerInfo::looks_behind`] is set, the byte before `pos` must be readable too.
//!
//! The last `MARGIN` bytes of a text lack this room. So its end is left to another engine, or is scanned
//! in a padded copy, as [`CallerInfo::padding`] describes.
//!
//! # Examples
//!
//! These are the tests of this module.
//!
//! - A literal of 80 bytes is a chain of states with a reach of 1. The first 72 states use up the
//!   margin, so the 73rd checks. No other does.
//! - In `[a-z]+` no state checks: the loop is a `LoopAccel`, which checks between its vector steps.
//! - In `(ab)+` the cycle has no `LoopAccel`, so one of its two states checks.
//!
//! [`LoopAccel`]: crate::LoopAccel
//! [`State::checks_bounds`]: crate::State::checks_bounds
//! [`MAX_KEYWORD_LENGTH`]: crate::keyword_table::MAX_KEYWORD_LENGTH
//! [`CallerInfo::looks_behind`]: crate::CallerInfo::looks_behind
//! [`CallerInfo::padding`]: crate::CallerInfo::padding

use crate::accel::LoopAccel;
use crate::graph::GraphState;
use crate::keyword_table::MAX_KEYWORD_LENGTH;
use crate::masks::BLOCK_REACH;
use crate::sequences::MAX_SEQUENCE;

/// The bytes after the limit that must be readable.
pub const MARGIN: usize = 72;

const _: () = assert!(MAX_KEYWORD_LENGTH <= MARGIN && BLOCK_REACH <= MARGIN);

/// Returns, for each state, whether it must check the bounds. `order` holds the reachable states in
/// reverse postorder.
pub(crate) fn checks(
    states: &[GraphState],
    order: &[usize],
    accels: &[Option<LoopAccel>],
) -> Vec<bool> {
    // In reverse postorder, each cycle has an edge that does not lead forward. Its target checks.
    let mut rank = vec![0; states.len()];
    order.iter().enumerate().for_each(|(position, &state)| rank[state] = position);
    let mut checks = vec![false; states.len()];
    for &from in order {
        for to in states[from].byte_successors() {
            checks[to] |= rank[to] < rank[from] || to == from && accels[from].is_none();
        }
    }
    // Invariant: on entry to a state `s` without a check, `pos < limit + lead[s]`. A token starts below
    // `limit`, with lead 0, and a check restores that. All edges into such a state lead forward, so its
    // lead is final when the loop reaches it.
    let mut lead = vec![0; states.len()];
    states.iter().flat_map(GraphState::sequence_successors).for_each(|to| lead[to] = MAX_SEQUENCE);
    for &from in order {
        let reach = 1 + accels[from].as_ref().map_or(0, LoopAccel::reach);
        checks[from] |= lead[from] + reach > MARGIN;
        let after = if checks[from] { 0 } else { lead[from] } + reach;
        assert!(after <= MARGIN, "one state reads past the margin");
        states[from].byte_successors().for_each(|to| lead[to] = lead[to].max(after));
    }
    checks
}

#[cfg(test)]
mod tests {
    use crate::test_support::Rules;

    /// States are numbered breadth first, so in a chain a state's number is the bytes read before it.
    fn checking_states(pattern: &str) -> Vec<usize> {
        let plan = Rules::plain(&[pattern]).plan();
        plan.reachable_states()
            .filter(|(_, state)| state.checks_bounds)
            .map(|(index, _)| index)
            .collect()
    }

    #[test]
    fn a_long_literal_checks_where_the_margin_is_used_up() {
        assert_eq!(checking_states(&"x".repeat(71)), []);
        assert_eq!(checking_states(&"x".repeat(80)), [72]);
        assert_eq!(checking_states(&"x".repeat(150)), [72, 144]);
    }

    #[test]
    fn an_accelerated_loop_checks_by_itself() {
        let plan = Rules::plain(&["[a-z]+"]).plan();
        let found: Vec<_> =
            plan.reachable_states().map(|(_, s)| (s.checks_bounds, s.accel.is_some())).collect();
        assert_eq!(found, [(false, false), (false, true)]);
    }

    #[test]
    fn a_loop_counts_its_vectors_against_the_margin() {
        assert_eq!(checking_states(&format!("{}[a-z]*", "0".repeat(39))), []);
        assert_eq!(checking_states(&format!("{}[a-z]*", "0".repeat(40))), [40]);
    }

    #[test]
    fn every_other_cycle_has_a_check() {
        assert_eq!(checking_states("(ab)+"), [1]);
        assert_eq!(checking_states("a+"), [1]);
    }
}
