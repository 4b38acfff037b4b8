//! What a stretch of text does to the mode stack.
//!
//! A copy of the stack for each segment would take quadratic memory on deeply nested text. A delta holds only
//! the modes that its own text has saved.

use lexlift_plan::modes::{JournalEntry, ModeStack};

#[derive(Clone)]
pub(super) struct ModeDelta {
    /// This many of the saved modes were never popped.
    pub kept: usize,
    /// The modes that are saved above those at the end.
    pushed: Box<[u16]>,
    current: u16,
}

impl ModeDelta {
    pub fn apply(&self, stack: &mut ModeStack) {
        stack.saved.truncate(self.kept);
        stack.saved.extend(&self.pushed);
        stack.current = self.current;
    }

    /// Returns the modes after all deltas, which are given last first, or `None` if there are none.
    pub fn stack_after<'d>(deltas: impl Iterator<Item = &'d ModeDelta>) -> Option<ModeStack> {
        let mut deltas = deltas.peekable();
        let last = deltas.peek()?;
        let mut unknown = last.kept + last.pushed.len();
        let mut stack = ModeStack { current: last.current, saved: vec![0; unknown] };
        while unknown > 0
            && let Some(delta) = deltas.next()
        {
            if delta.kept < unknown {
                let pushed = &delta.pushed[..unknown - delta.kept];
                stack.saved[delta.kept..unknown].copy_from_slice(pushed);
                unknown = delta.kept;
            }
        }
        Some(stack)
    }
}

/// Follows a scan's journal of modes, and cuts it into deltas.
pub(super) struct ModeTracker {
    /// The saved modes after the entries so far, and the current mode at the last cut.
    pub stack: ModeStack,
    /// The fewest modes that were saved since the last cut.
    kept: usize,
}

impl ModeTracker {
    pub fn new(stack: ModeStack) -> Self {
        ModeTracker { kept: stack.saved.len(), stack }
    }

    pub fn follow(&mut self, entries: &[JournalEntry]) {
        let saved = &mut self.stack.saved;
        for entry in entries {
            entry.redo(saved);
            self.kept = self.kept.min(saved.len());
        }
    }

    /// Returns the delta since the last cut, which ends in the mode `current`.
    pub fn cut(&mut self, current: u16) -> ModeDelta {
        let kept = std::mem::replace(&mut self.kept, self.stack.saved.len());
        self.stack.current = current;
        ModeDelta { kept, pushed: self.stack.saved[kept..].into(), current }
    }
}
