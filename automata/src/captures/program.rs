//! A pattern's NFA with its capture slots, and one run of it.

use super::roles::{Role, roles};
use super::shortcuts::Shortcuts;
use crate::runtime::{Evaluator, Haystack};
use crate::{ConditionId, Nfa, StateId};
use std::ops::Range;

/// The value of a slot whose group has taken no part.
pub(super) const UNSET: usize = usize::MAX;

/// Group `n` has the slots `2 * n` and `2 * n + 1`, for its start and its end.
#[derive(Debug)]
pub(super) struct Program {
    pub nfa: Nfa,
    /// By state.
    pub roles: Vec<Role>,
    pub shortcuts: Shortcuts,
    pub has_look_arounds: bool,
    pub slot_count: usize,
    pub choice_count: usize,
}

impl Program {
    pub fn new(nfa: Nfa, slots: &[(StateId, usize)], slot_count: usize) -> Self {
        let (roles, choice_count) = roles(&nfa, slots);
        let has_look_arounds = !nfa.look_arounds.is_empty();
        Program {
            shortcuts: Shortcuts::new(&nfa, &roles),
            has_look_arounds,
            nfa,
            roles,
            slot_count,
            choice_count,
        }
    }
}

pub(super) struct Run<'a> {
    pub program: &'a Program,
    pub haystack: &'a Haystack<'a>,
    /// The text that a path must take whole.
    pub matched: Range<usize>,
    pub evaluator: &'a mut Evaluator,
    /// Final look-aheads that are known to pass.
    pub assumed: Vec<StateId>,
    /// If present, other final look-aheads fail without being evaluated, and are listed here.
    pub deferred: Option<Vec<StateId>>,
}

impl Run<'_> {
    /// Returns whether the test `state`, which expects this answer to its `condition`, is passed at `at`.
    ///
    /// A scan decides every condition that can affect captures before it gives out the token, so one that
    /// is still open lies on no path that wins.
    pub fn passes(
        &mut self,
        state: StateId,
        condition: ConditionId,
        expect: bool,
        at: usize,
    ) -> bool {
        let (nfa, haystack) = (&self.program.nfa, self.haystack);
        if matches!(self.program.roles[state.index()], Role::FinalLookAhead) {
            if at != self.matched.end || self.assumed.contains(&state) {
                return at == self.matched.end;
            }
            let is_decided =
                nfa.condition(condition).holds(haystack.text, at, haystack.complete).is_some();
            if let Some(deferred) = self.deferred.as_mut().filter(|_| !is_decided) {
                deferred.extend((!deferred.contains(&state)).then_some(state));
                return false;
            }
        }
        self.evaluator.holds((nfa.conditions(), &nfa.look_arounds), condition, haystack, at)
            == Some(expect)
    }
}
