//! What a plan is made from.

use lexlift_automata::{Dfa, ModeChange, RuleId, StateId, Tag};

/// A DFA, and the tags by which its matches are reported.
#[derive(Clone, Copy)]
pub struct PlanInput<'a> {
    /// The minimal DFA, with a start state for each mode.
    pub dfa: &'a Dfa,
    /// The tag of each rule.
    pub tag_of: &'a dyn Fn(RuleId) -> Tag,
    /// By special tag: what its match does, if the code is to do that. Otherwise the code halts there.
    pub effects: &'a [Option<Effect>],
    /// The lowest tag that is not special.
    pub first_skipped: Tag,
    /// The lowest tag that is neither special nor skipped.
    pub first_plain: Tag,
    /// Whether unmatched text is dropped a UTF-8 character at a time, and not a byte at a time.
    pub drops_characters: bool,
    /// About this many states get code, breadth first. On a token that needs another, the code gives up.
    pub max_states: usize,
}

/// What a match of a special rule does, where the whole match is the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Effect {
    /// The change of mode.
    pub change: Option<ModeChange<u16>>,
    /// Whether the text joins the front of the next match.
    pub more: bool,
    /// Whether the token is skipped.
    pub skip: bool,
}

impl PlanInput<'_> {
    /// Returns the tag that `state` accepts.
    pub(crate) fn tag(&self, state: StateId) -> Option<Tag> {
        self.dfa.accept(state).map(self.tag_of)
    }
}
