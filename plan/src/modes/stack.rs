//! The modes at one position, and the changes that lead from there to another.

/// The current mode and the saved ones, by index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeStack {
    /// The current mode.
    pub current: u16,
    /// The saved modes, the latest last.
    pub saved: Vec<u16>,
}

/// One change in the journal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct JournalEntry {
    /// The start of the match that made the change.
    pub at: usize,
    /// The mode that it replaced.
    pub before: u16,
    /// 1 for a push, -1 for a pop, and otherwise 0.
    pub growth: i16,
}

impl JournalEntry {
    /// Makes this change to the `saved` modes that held before it.
    #[inline]
    pub fn redo(&self, saved: &mut Vec<u16>) {
        match self.growth {
            0 => {}
            1 => saved.push(self.before),
            _ => drop(saved.pop()),
        }
    }
}

impl ModeStack {
    /// Goes back to the modes before `entries`.
    #[inline]
    pub(super) fn undo(&mut self, entries: &[JournalEntry]) {
        for entry in entries.iter().rev() {
            match entry.growth {
                0 => {}
                1 => drop(self.saved.pop()),
                _ => self.saved.push(self.current),
            }
            self.current = entry.before;
        }
    }

    /// Goes from the modes after the first `from` entries of `journal` to those after the first `to`. An entry
    /// does not say which mode it enters, so the caller gives the `current` one there.
    #[inline]
    pub(super) fn replay(
        &mut self,
        journal: &[JournalEntry],
        from: usize,
        to: usize,
        current: u16,
    ) {
        if to < from {
            return self.undo(&journal[to..from]);
        }
        journal[from..to].iter().for_each(|entry| entry.redo(&mut self.saved));
        self.current = current;
    }

    /// As `==`, without the call of `memcmp` where no mode is saved.
    #[inline]
    pub(super) fn equals(&self, other: &ModeStack) -> bool {
        (self.current, self.saved.len()) == (other.current, other.saved.len())
            && (self.saved.is_empty() || self.saved == other.saved)
    }
}
