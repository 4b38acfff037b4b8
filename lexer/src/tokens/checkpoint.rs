//! A saved position of a scan.

use crate::scan::Scanner;
use lexlift_grammar::ids::{self, Mode};
use lexlift_plan::modes::ModeStack;

/// A position between two tokens, with the modes that hold there.
///
/// Resuming from it gives the same tokens again only in the same text. A token can depend on text
/// far after it and just before it, so a checkpoint need not lie between tokens after an edit. For text
/// that changes, use a [`Document`](crate::Document).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    pub(crate) offset: usize,
    pub(crate) modes: ModeStack,
    /// Whether the token of a rule with `at_end` lies before it.
    pub(crate) has_ended: bool,
}

impl Checkpoint {
    /// Returns the position after the first `taken` tokens of the scanner's batch.
    #[inline]
    pub(crate) fn after(scanner: &Scanner, taken: usize) -> Self {
        let (offset, modes) = (scanner.offset_after(taken), scanner.modes_after(taken));
        Checkpoint { offset, modes, has_ended: scanner.has_ended_after(taken) }
    }

    /// Returns the byte offset.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Returns the same modes at another offset.
    #[must_use]
    pub fn with_offset(self, offset: usize) -> Self {
        Checkpoint { offset, has_ended: self.has_ended && offset == self.offset, ..self }
    }

    /// Returns the current mode.
    pub fn mode(&self) -> Mode {
        ids::mode(self.modes.current.into())
    }

    /// Returns whether the current mode and all saved ones equal those of `other`.
    pub fn has_same_modes(&self, other: &Checkpoint) -> bool {
        self.modes == other.modes
    }
}
