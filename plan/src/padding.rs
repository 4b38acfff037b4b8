//! Chooses the byte that pads a copy of the end of the input.
//!
//! Generated code never tests for the end of the text, so a short text is copied and padded. This is
//! exact on two conditions. Every assertion must take the padding for the end of the input, which
//! this module sees to. And the caller must discard a match that ends in the padding.
//!
//! Every match in the real text is then also one in the padded text. So a longest match there that
//! ends within the real text is the longest match in the real text too.

use crate::graph::{Accept, GraphState, JumpTarget, target_at};
use lexlift_automata::Dfa;

/// Returns [`CallerInfo::padding`](crate::CallerInfo::padding). Of the bytes that will do, it prefers
/// those that extend the fewest matches, since a discarded match must be scanned again.
pub(crate) fn padding(dfa: &Dfa, states: &[GraphState]) -> Option<[u8; 2]> {
    let is_like_the_end = |&byte: &u8| {
        let mut ahead = dfa.conditions().iter().filter(|condition| !condition.looks_behind());
        ahead.all(|condition| condition.given_byte(byte) == condition.holds(&[], 0, true))
    };
    let extends_match = |byte: u8, state: &GraphState| {
        matches!(state.accept, Accept::Tag(_) | Accept::KeywordOr(_))
            && target_at(&state.transitions, byte) != JumpTarget::EndToken
    };
    let mut candidates: Vec<u8> =
        [0, 0xFF, b'\n', b'`'].into_iter().filter(is_like_the_end).collect();
    candidates.sort_by_cached_key(|&byte| {
        states.iter().filter(|state| extends_match(byte, state)).count()
    });
    let best = *candidates.first()?;
    Some([best, candidates.into_iter().find(|byte| !byte.is_ascii_whitespace()).unwrap_or(best)])
}

/// Returns [`CallerInfo::byte_before`](crate::CallerInfo::byte_before).
pub(crate) fn byte_before(dfa: &Dfa) -> Option<u8> {
    let mut behind = dfa.conditions().iter().filter(|condition| condition.looks_behind());
    behind
        .all(|condition| condition.given_byte(b'\n') == condition.holds(&[], 0, true))
        .then_some(b'\n')
}

#[cfg(test)]
mod tests {
    use crate::test_support::Rules;

    fn padding(patterns: &[&str]) -> Option<[u8; 2]> {
        Rules::plain(patterns).plan().caller.padding
    }

    #[test]
    fn padding_extends_as_few_matches_as_it_can() {
        assert_eq!(padding(&["[a-z]+"]), Some([0, 0]));
        assert_eq!(padding(&["#[^\n]*"]), Some([b'\n', 0]));
    }

    #[test]
    fn padding_satisfies_the_assertions_that_hold_at_the_end() {
        assert_eq!(padding(&["a$"]), Some([b'\n', b'\n']));
        assert_eq!(padding(&[r"a\z"]), None);
    }

    #[test]
    fn the_byte_before_satisfies_those_that_hold_at_the_start() {
        let byte_before = |pattern: &str| Rules::plain(&[pattern]).plan().caller.byte_before;
        assert_eq!(["^a", r"\ba", r"\Aa"].map(byte_before), [Some(b'\n'), Some(b'\n'), None]);
    }
}
