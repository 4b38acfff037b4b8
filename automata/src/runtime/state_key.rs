//! What identifies a state of a DFA for longer than a lazy DFA's cache lasts.

use crate::{ConditionId, RuleId, StateId};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum StateKey {
    /// No state, as in an empty slot of a memo.
    #[default]
    Vacant,
    /// A state of a whole DFA.
    Number(u32),
    Lazy(Arc<LazyState>),
}

/// A state of a lazy DFA, by its meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LazyState {
    /// The NFA states that consume a byte. While `unanswered` is set, the kernel that leads to them.
    pub(super) members: Vec<StateId>,
    pub(super) accept: Option<RuleId>,
    /// The condition to test next, after those in `answers`.
    pub(super) unanswered: Option<ConditionId>,
    pub(super) answers: Vec<(ConditionId, bool)>,
    /// Whether the kernel is that of a start state.
    pub(super) is_start: bool,
}
