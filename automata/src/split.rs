//! Splits a match of a rule with trailing context (`followed_by`) into its head, which is the
//! token, and its tail, which is the context.

use crate::{Budget, Dfa, Error, Limit, Route, Rule, StateId};
use std::ops::Range;

/// The modes of the DFA in [`Split::Search`].
const HEAD: u16 = 0;
const TAIL: u16 = 1;

/// How to find the end of the token in a match of a rule that has `followed_by`.
#[derive(Clone, Debug)]
pub enum Split {
    /// The token always has this many bytes.
    FixedHead(usize),
    /// The context always has this many bytes.
    FixedTail(usize),
    /// Both lengths vary. The DFA has one mode for the head and one for the tail.
    Search(Box<Dfa>),
}

/// Memory that [`Split::token_end`] reuses.
#[derive(Debug, Default)]
pub struct SplitScratch {
    /// The runs of the tail's DFA in progress, each as its state and its start offset, in order of
    /// start offset.
    threads: Vec<(StateId, usize)>,
    /// Indexed by DFA state: whether a thread is in it. All false between input positions.
    occupied: Vec<bool>,
}

impl Split {
    /// Returns the split of `rule`, or `None` if it has no `followed_by`.
    pub fn of(rule: &Rule, budget: &mut Budget) -> Result<Option<Split>, Error> {
        let Some(tail) = &rule.followed_by else { return Ok(None) };
        let fixed = (tail.fixed_length().map(Split::FixedTail))
            .or_else(|| rule.pattern.fixed_length().map(Split::FixedHead));
        if fixed.is_some() {
            return Ok(fixed);
        }
        let pattern = rule.pattern.ignoring_laziness();
        let head = Rule { pattern, followed_by: None, ..rule.clone() }.modes([HEAD]);
        let tail = Rule::new(tail.ignoring_laziness()).modes([TAIL]);
        let dfa = Dfa::auxiliary(&[head, tail], Route::default(), budget)?;
        budget.reserve(Limit::DfaSize, dfa.size_in_bytes())?;
        Ok(Some(Split::Search(Box::new(dfa))))
    }

    /// Returns whether input that has not arrived yet could change the split of a match that ends
    /// at `end`.
    pub fn awaits_more(&self, text: &[u8], end: usize) -> bool {
        let Split::Search(dfa) = self else { return false };
        let undecided = |at| {
            dfa.conditions().iter().any(|condition| condition.holds(text, at, false).is_none())
        };
        (end.saturating_sub(3)..=end).any(undecided)
    }

    /// Returns the end of the longest token in `matched`, a match of the whole rule in `text`.
    #[inline]
    pub fn token_end(
        &self,
        text: &[u8],
        matched: Range<usize>,
        scratch: &mut SplitScratch,
    ) -> usize {
        match self {
            Split::FixedHead(length) => matched.start + length,
            Split::FixedTail(length) => matched.end - length,
            Split::Search(dfa) => search(dfa, text, matched, scratch),
        }
    }
}

/// Returns the last offset in `matched` at which the head ends and the tail matches the rest.
///
/// It runs the head once, and starts a thread of the tail wherever the head accepts. Invariant: no
/// two threads are in the same state, so the time is linear in the length of the match.
fn search(dfa: &Dfa, text: &[u8], matched: Range<usize>, scratch: &mut SplitScratch) -> usize {
    let SplitScratch { threads, occupied } = scratch;
    threads.clear();
    occupied.resize(occupied.len().max(dfa.state_count()), false);
    let mut head = dfa.start(HEAD.into());
    for at in matched.start..=matched.end {
        head = dfa.settle(head, text, at);
        if dfa.accept(head).is_some() {
            threads.push((dfa.start(TAIL.into()), at));
        }
        // Threads in the same state accept the same suffixes, so keep only the latest.
        for (state, _) in threads.iter_mut().rev() {
            *state = dfa.settle(*state, text, at);
            if std::mem::replace(&mut occupied[state.index()], true) {
                *state = StateId::DEAD;
            }
        }
        threads.retain(|&(state, _)| state != StateId::DEAD);
        threads.iter().for_each(|&(state, _)| occupied[state.index()] = false);
        if at < matched.end {
            head = dfa.next(head, text[at]);
            threads.iter_mut().for_each(|(state, _)| *state = dfa.next(*state, text[at]));
        }
    }
    let latest = threads.iter().rfind(|&&(state, _)| dfa.accept(state).is_some());
    latest.map_or(matched.end, |&(_, begin)| begin)
}
