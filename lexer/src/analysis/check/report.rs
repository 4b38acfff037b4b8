//! The result of a check.

use super::finding::Finding;
use crate::analysis::stage::Stage;
use crate::engine::TableLayout;
use lexlift_grammar::spec::Rule;
use std::time::Duration;

/// What [`Builder::check`](crate::Builder::check) found and measured.
///
/// On `wasm32-unknown-unknown`, which has no clock, all times are zero.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) warnings: Vec<Finding>,
    pub(super) notes: Vec<Finding>,
    pub(super) rules: Vec<Rule>,
    pub(super) states: usize,
    pub(super) byte_classes: usize,
    pub(super) stages: Vec<StageCost>,
    pub(super) tables: Vec<TableCost>,
    pub(super) build_time: Duration,
}

/// The size of one automaton, and the time to make it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StageCost {
    /// Which automaton.
    pub stage: Stage,
    /// Its states, without a dead one.
    pub states: usize,
    /// The time from the stage before, or for the NFA from the text of the patterns.
    pub time: Duration,
}

/// The size of the table in one layout, and the time to make it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TableCost {
    /// Which layout.
    pub layout: TableLayout,
    /// Its bytes of memory.
    pub bytes: usize,
    /// The time from the minimal DFA.
    pub time: Duration,
}

impl Report {
    /// Likely mistakes, grouped by code and then in order of line.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// Things worth knowing that most grammars have, in the same order.
    pub fn notes(&self) -> &[Finding] {
        &self.notes
    }

    /// The rules, in order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The states of the minimal DFA, without the dead one.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The classes of bytes that the minimal DFA tells apart.
    pub fn byte_classes(&self) -> usize {
        self.byte_classes
    }

    /// Each automaton in turn.
    pub fn stages(&self) -> &[StageCost] {
        &self.stages
    }

    /// The table in each layout.
    pub fn tables(&self) -> &[TableCost] {
        &self.tables
    }

    /// The time that [`Builder::build`](crate::Builder::build) took. It may take a shorter route
    /// than through all the [`stages`](Self::stages).
    pub fn build_time(&self) -> Duration {
        self.build_time
    }
}
