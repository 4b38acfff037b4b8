//! Keeps empty matches that change the mode from going round in a circle.

use lexlift_plan::modes::Modes;

/// The modes, with their depths, in which an empty match was taken at one offset of the whole input.
#[derive(Clone, Default)]
pub(super) struct EmptyMatches {
    visits: Vec<(usize, usize)>,
    at: u64,
}

impl EmptyMatches {
    /// Returns whether an empty match `at` this offset can lead anywhere new. Coming back to a mode
    /// there, with no fewer modes saved, is a loop.
    pub fn may_match(&mut self, modes: &Modes, at: u64) -> bool {
        if std::mem::replace(&mut self.at, at) != at {
            self.clear();
        }
        let (mode, depth) = (modes.current(), modes.depth());
        match self.visits.iter_mut().find(|visit| visit.0 == mode) {
            Some(visit) if visit.1 <= depth => return false,
            Some(visit) => visit.1 = depth,
            None => self.visits.push((mode, depth)),
        }
        true
    }

    /// Undoes the empty match in `mode` `at` this offset, if there was one.
    pub fn forget(&mut self, mode: usize, at: u64) {
        self.visits.retain(|visit| (visit.0, self.at) != (mode, at));
    }

    pub fn clear(&mut self) {
        self.visits.clear();
    }
}
