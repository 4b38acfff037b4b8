//! Whether a space ahead of a token can be stepped over, which saves a round of dispatch.

use crate::Blueprint;
use lexlift_automata::{Node, StateId};
use rustc_hash::FxHashSet;

const MOST_PAIRS: usize = 64;

/// True only if a scan from a space and one from the byte after it keep the same tokens.
///
/// That holds if a space is a skipped token, as is every longer match that begins with it, and the
/// two scans are in the same state wherever the first has such a match.
pub(super) fn can_step_over_space(blueprint: &Blueprint<'_>, start: StateId) -> bool {
    let dfa = blueprint.dfa;
    let is_test = |state: StateId| matches!(dfa.node(state), Node::Test { .. });
    let skipped = blueprint.first_skipped..blueprint.first_plain;
    let skips = |state: StateId| {
        dfa.accept(state).is_some_and(|rule| skipped.contains(&(blueprint.tag_of)(rule)))
    };
    let after_space = dfa.next(start, b' ');
    if !skips(after_space) || crate::knob("BLANK", 1) == 0 {
        return false;
    }
    let mut seen = FxHashSet::default();
    let mut pending = vec![(after_space, start)];
    while let Some((with, without)) = pending.pop() {
        for (&with, &without) in dfa.row(with).iter().zip(dfa.row(without)) {
            if with == StateId::DEAD || !seen.insert((with, without)) {
                continue;
            }
            let agrees = dfa.accept(with).is_none() || with == without && skips(with);
            if !agrees || is_test(with) || is_test(without) || seen.len() > MOST_PAIRS {
                return false;
            }
            pending.push((with, without));
        }
    }
    true
}
