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
    /// The automaton.
    pub stage: Stage,
    /// Its number of states, without a dead state.
    pub states: usize,
    /// The time to build it from the previous stage, or the NFA from the text of the patterns.
    pub time: Duration,
}

/// The size of the table in one layout, and the time to make it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TableCost {
    /// The layout.
    pub layout: TableLayout,
    /// The size of the table in bytes.
    pub bytes: usize,
    /// The time to build it from the minimal DFA.
    pub time: Duration,
}

impl Report {
    /// Returns the likely mistakes, sorted by code and then by line.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// Returns the findings that are worth knowing but that most grammars have, in the same order.
    pub fn notes(&self) -> &[Finding] {
        &self.notes
    }

    /// Returns the rules, in order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Returns the number of states of the minimal DFA, without the dead state. It is 0 if that is too
    /// large to build.
    pub fn states(&self) -> usize {
        self.states
    }

    /// Returns the number of byte classes of the minimal DFA.
    pub fn byte_classes(&self) -> usize {
        self.byte_classes
    }

    /// Returns the cost of each automaton, in the order in which they are built.
    pub fn stages(&self) -> &[StageCost] {
        &self.stages
    }

    /// Returns the cost of the table in each layout.
    pub fn tables(&self) -> &[TableCost] {
        &self.tables
    }

    /// Returns the time that [`Builder::build`](crate::Builder::build) took. It may take a shorter
    /// route than through all the [`stages`](Self::stages).
    pub fn build_time(&self) -> Duration {
        self.build_time
    }
}
