//! The interface of a table's layout.

use lexlift_automata::StateId;
use std::{panic::RefUnwindSafe, sync::Arc};

/// The dead state in every layout.
pub(super) const DEAD: u32 = 0;
/// Set in the info of a state without transitions, whose match is certain without a further byte.
pub(super) const NO_TRANSITIONS: u32 = 1 << 31;

/// A layout of the DFA's transitions. Each layout has its own numbers for the states.
pub(super) trait Transitions: Send + Sync + RefUnwindSafe {
    fn next(&self, state: u32, byte: u8) -> u32;

    /// Returns whether `state` consumes a byte: it is neither dead nor an assertion.
    fn consumes(&self, state: u32) -> bool;

    /// Returns the index of an assertion state. For any other, returns the tag that it accepts, with
    /// [`NO_TRANSITIONS`] set if it has none.
    fn state_info(&self, state: u32) -> u32;

    fn size_in_bytes(&self) -> usize;

    /// Returns the transitions by the DFA's own numbers, if this layout keeps those.
    fn packed(&self) -> Option<Arc<dyn PackedDfa>> {
        None
    }
}

/// The transitions of a DFA in one of the compressed forms of `lexlift_automata::packed`.
pub(crate) trait PackedDfa: Send + Sync + RefUnwindSafe {
    fn target(&self, state: StateId, byte: u8) -> StateId;
    fn bytes(&self) -> usize;
}
