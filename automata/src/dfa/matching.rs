//! Runs a DFA on a text, assertion states included.

use crate::runtime::{Evaluator, Haystack};
use crate::{ConditionId, Dfa, Node, RuleId, StateId};

impl Dfa {
    /// Follows assertion states from `state`, and returns the first state that is not one. Conditions
    /// are evaluated at offset `at` of `text`, which must be the complete input.
    #[inline]
    pub fn settle(&self, state: StateId, text: &[u8], at: usize) -> StateId {
        self.try_settle(state, text, at, true).unwrap_or(StateId::DEAD)
    }

    /// As [`settle`](Self::settle), but returns `None` if a look-around needs more than a `text` that is not
    /// `complete`, or at a state that a partial DFA has left out.
    #[doc(hidden)]
    #[inline]
    pub fn try_settle(
        &self,
        state: StateId,
        text: &[u8],
        at: usize,
        complete: bool,
    ) -> Option<StateId> {
        self.follow_tests(state, |condition| self.holds(condition, text, at, complete))
    }

    /// Returns whether a condition holds, as [`try_settle`](Self::try_settle) sees it.
    #[doc(hidden)]
    #[inline]
    pub fn holds(&self, id: ConditionId, text: &[u8], at: usize, complete: bool) -> Option<bool> {
        let (condition, haystack) =
            (self.condition(id), Haystack { complete, ..Haystack::whole(text) });
        let evaluate = |evaluator: &mut Evaluator| self.evaluate(evaluator, id, &haystack, at);
        condition
            .holds(text, at, complete || !condition.has_pattern())
            .or_else(|| self.evaluators.with(evaluate))
    }

    /// Returns whether `state` stands for those that a partial DFA has left out.
    #[doc(hidden)]
    pub fn is_left_out(&self, state: StateId) -> bool {
        let Node::Test { condition, .. } = self.node(state) else { return false };
        self.condition(condition).has_pattern() && self.look_arounds.get(condition).is_none()
    }

    /// Returns the winning rule and the end of the longest match at offset `start` of `text`. The
    /// match may be empty, and includes any `followed_by` text.
    pub fn longest_match(&self, mode: usize, text: &[u8], start: usize) -> Option<(RuleId, usize)> {
        let search = |evaluator: &mut Evaluator| {
            let (mut state, mut longest, haystack) =
                (self.start(mode), None, Haystack::whole(text));
            for at in start..=text.len() {
                let holds = |condition| self.evaluate(evaluator, condition, &haystack, at);
                state = self.follow_tests(state, holds).unwrap_or(StateId::DEAD);
                longest = self.accept(state).map(|rule| (rule, at)).or(longest);
                match text.get(at) {
                    Some(&byte) if state != StateId::DEAD => state = self.next(state, byte),
                    _ => break,
                }
            }
            longest
        };
        if self.look_arounds.is_empty() {
            search(&mut Evaluator::default())
        } else {
            self.evaluators.with(search)
        }
    }

    #[inline]
    fn follow_tests(
        &self,
        mut state: StateId,
        mut holds: impl FnMut(ConditionId) -> Option<bool>,
    ) -> Option<StateId> {
        while let Node::Test { condition, yes, no } = self.node(state) {
            state = if holds(condition)? { yes } else { no };
        }
        Some(state)
    }

    fn evaluate(
        &self,
        evaluator: &mut Evaluator,
        id: ConditionId,
        haystack: &Haystack<'_>,
        at: usize,
    ) -> Option<bool> {
        evaluator.holds(
            (&self.conditions, &self.look_arounds),
            id,
            haystack,
            at.min(haystack.text.len()),
        )
    }
}
