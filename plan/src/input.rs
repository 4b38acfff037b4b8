//! What a plan is made from.

use lexlift_automata::{Dfa, RuleId, StateId, Tag};

/// A DFA, and the tags by which its matches are reported.
#[derive(Clone, Copy)]
pub struct PlanInput<'a> {
    /// The minimal DFA, with a start state for each mode.
    pub dfa: &'a Dfa,
    /// The tag of each rule.
    pub tag_of: &'a dyn Fn(RuleId) -> Tag,
    /// The lowest tag that is not special.
    pub first_skipped: Tag,
    /// The lowest tag that is neither special nor skipped.
    pub first_plain: Tag,
    /// About this many states get code, breadth first. On a token that needs another, the code gives up.
    pub max_states: usize,
}

impl PlanInput<'_> {
    /// Returns the tag that `state` accepts.
    pub(crate) fn tag(&self, state: StateId) -> Option<Tag> {
        self.dfa.accept(state).map(self.tag_of)
    }
}
