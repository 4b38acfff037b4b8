//! Names that version 0.1.0 gave to hidden items. New code uses the names that these forward to.
#![allow(missing_docs)]

use crate::analysis::{Backtrack, Overlaps, RuleAnalysis};
use crate::packed::DfaMetadata;
use crate::picture::{EdgeGrouper, Symbols};
use crate::{Budget, Dfa, Edge, Error, RuleId, StateId};

pub mod survey {
    pub use crate::analysis::{
        Backtrack as Backup, Example, Overlaps as Contest, RuleAnalysis as Survey,
    };
}

#[doc(hidden)]
impl RuleAnalysis<'_> {
    pub fn backups(&self) -> Vec<Backtrack> {
        self.backtracks()
    }

    pub fn contest(&self, index: usize, budget: &mut Budget) -> Result<Overlaps, Error> {
        self.overlaps(index, budget)
    }

    pub fn spread_modes(&self, entered: &mut [bool], target: impl Fn(RuleId) -> Option<usize>) {
        self.add_reachable_modes(entered, target);
    }
}

#[doc(hidden)]
impl DfaMetadata {
    pub fn with_moves(&self, next: impl Fn(StateId, u8) -> StateId) -> Dfa {
        self.with_transitions(next)
    }
}

#[doc(hidden)]
impl EdgeGrouper<'_> {
    pub fn moves(&mut self, edges: &[Edge]) -> Vec<(Symbols, StateId)> {
        self.transitions(edges)
    }
}
