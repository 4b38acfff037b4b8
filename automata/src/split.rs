//! Finds where a token ends and its `followed_by` text begins.

use crate::{Budget, Dfa, Error, Limit, Route, Rule, StateId};
use std::ops::Range;

const HEAD: u16 = 0;
const TAIL: u16 = 1;

/// How to cut a match of a rule that has `followed_by`.
#[derive(Clone, Debug)]
pub enum Split {
    /// The token always has this many bytes.
    FixedHead(usize),
    /// The context always has this many bytes.
    FixedTail(usize),
    /// Both vary. The automaton has a mode for each.
    Search(Box<Dfa>),
}

/// Memory that [`Split::token_end`] reuses.
#[derive(Debug, Default)]
pub struct SplitScratch {
    /// Readings of the context under way: the state and where each began, the latest last.
    threads: Vec<(StateId, usize)>,
    occupied: Vec<bool>,
}

impl Split {
    /// The split of `rule`, if it has `followed_by`.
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

    /// Whether text that has not arrived yet could move the cut of a match that ends at `end`.
    pub fn awaits_more(&self, text: &[u8], end: usize) -> bool {
        let Split::Search(dfa) = self else { return false };
        let undecided = |at| {
            dfa.conditions().iter().any(|condition| condition.holds(text, at, false).is_none())
        };
        (end.saturating_sub(3)..=end).any(undecided)
    }

    /// The end of the longest token in `matched`, a match of the whole rule in `text`.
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

/// Reads the head once, and begins a reading of the tail wherever the head could end.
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
        // Readings in the same state share their future, so only the latest is kept.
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
