//! DFA minimization: merges equivalent states, removes redundant assertion states, and merges byte
//! classes with equal columns.

use super::equivalence::equivalent_states;
use super::{Dfa, Node};
use crate::{Budget, ByteClasses, Error, StateId};
use std::borrow::Cow;

impl Dfa {
    /// Returns the smallest DFA that accepts the same rules on the same text, with the fewest byte
    /// classes. States are numbered breadth first, so equivalent DFAs without assertions minimize
    /// to equal values.
    #[must_use]
    pub fn minimize(&self) -> Dfa {
        Budget::without_limits(|budget| minimize(Cow::Borrowed(self), budget))
    }

    /// Minimizes the DFA within the limits of `budget`.
    pub(crate) fn minimize_within(self, budget: &mut Budget) -> Result<Dfa, Error> {
        minimize(Cow::Owned(self), budget)
    }
}

fn minimize(dfa: Cow<'_, Dfa>, budget: &mut Budget) -> Result<Dfa, Error> {
    let mut minimal = quotient(&dfa, &equivalent_states(&dfa, budget)?);
    drop(dfa);
    // Merging states can make a test redundant, and removing a test can make states equivalent.
    while bypass_redundant_tests(&mut minimal) {
        minimal = quotient(&minimal, &equivalent_states(&minimal, budget)?);
    }
    merge_classes(&mut minimal);
    minimal.transitions.shrink_to_fit();
    Ok(minimal)
}

/// Returns the DFA with one state for each equivalence class, numbered breadth first from the start
/// states. `equivalents` maps each state to the lowest state of its class.
fn quotient(dfa: &Dfa, equivalents: &[StateId]) -> Dfa {
    let count = dfa.state_count();
    let mut renumbering = Renumbering {
        equivalents,
        numbers: vec![UNNUMBERED; count],
        kept: Vec::with_capacity(count),
    };
    renumbering.number(StateId::DEAD);
    let starts = dfa.starts.iter().map(|&start| renumbering.number(start)).collect();
    let (mut nodes, mut transitions) =
        (Vec::with_capacity(count), Vec::with_capacity(dfa.transitions.len()));
    while let Some(&state) = renumbering.kept.get(nodes.len()) {
        nodes.push(match dfa.node(state) {
            Node::Test { condition, yes, no } => {
                Node::Test { condition, yes: renumbering.number(yes), no: renumbering.number(no) }
            }
            step => step,
        });
        transitions.extend(dfa.row(state).iter().map(|&target| renumbering.number(target)));
    }
    Dfa {
        classes: dfa.classes.clone(),
        transitions,
        nodes,
        starts,
        conditions: dfa.conditions.clone(),
        look_arounds: dfa.look_arounds.clone(),
        evaluators: dfa.evaluators.clone(),
    }
}

const UNNUMBERED: u32 = u32::MAX;

/// Numbers the equivalence classes in the order in which they are first seen.
struct Renumbering<'a> {
    equivalents: &'a [StateId],
    /// Indexed by old state: its new ID, or [`UNNUMBERED`].
    numbers: Vec<u32>,
    /// Indexed by new ID: the old state that represents the class.
    kept: Vec<StateId>,
}

impl Renumbering<'_> {
    #[inline]
    fn number(&mut self, state: StateId) -> StateId {
        match self.numbers[state.index()] {
            UNNUMBERED => self.number_unseen(state),
            number => StateId::new(number as usize),
        }
    }

    #[inline(never)]
    fn number_unseen(&mut self, state: StateId) -> StateId {
        let first = self.equivalents[state.index()];
        if self.numbers[first.index()] == UNNUMBERED {
            self.numbers[first.index()] = self.kept.len() as u32;
            self.kept.push(first);
        }
        self.numbers[state.index()] = self.numbers[first.index()];
        StateId::new(self.numbers[state.index()] as usize)
    }
}

/// Redirects transitions past the assertion states whose two branches are equal. Returns whether there
/// were any.
fn bypass_redundant_tests(dfa: &mut Dfa) -> bool {
    let redundant_target = |node: &Node| match *node {
        Node::Test { condition, yes, no } if yes == no => {
            Some(yes).filter(|_| !dfa.conditions[condition.index()].affects_captures)
        }
        _ => None,
    };
    if !dfa.nodes.iter().any(|node| redundant_target(node).is_some()) {
        return false;
    }
    let targets: Vec<Option<StateId>> = dfa.nodes.iter().map(redundant_target).collect();
    let bypass = |state: &mut StateId| {
        while let Some(target) = targets[state.index()] {
            *state = target;
        }
    };
    dfa.transitions.iter_mut().chain(&mut dfa.starts).for_each(bypass);
    for node in &mut dfa.nodes {
        if let Node::Test { yes, no, .. } = node {
            [yes, no].into_iter().for_each(bypass);
        }
    }
    true
}

/// Merges the byte classes whose columns are equal.
fn merge_classes(dfa: &mut Dfa) {
    let width = dfa.classes.count();
    let first_equal = equal_columns(&dfa.transitions, width);
    let mut kept: Vec<usize> = (0..width).collect();
    kept.retain(|&column| first_equal[column] == column);
    if kept.len() == width {
        return;
    }
    dfa.classes = ByteClasses::by_small_key(|byte| first_equal[dfa.classes.get(byte)] as u8);
    for row in 0..dfa.nodes.len() {
        for (index, column) in kept.iter().enumerate() {
            dfa.transitions[row * kept.len() + index] = dfa.transitions[row * width + column];
        }
    }
    dfa.transitions.truncate(dfa.nodes.len() * kept.len());
}

/// Returns, for each column, the first column that equals it.
///
/// Invariant: after each row, `first_equal` is the result for the rows so far.
fn equal_columns(transitions: &[StateId], width: usize) -> Vec<usize> {
    let mut first_equal = vec![0; width];
    // The columns that equal an earlier column in all rows so far.
    let mut duplicates: Vec<usize> = (1..width).collect();
    // The columns that begin a new group in this row, each with its former `first_equal`.
    let mut split_off: Vec<(usize, usize)> = Vec::with_capacity(width);
    for row in transitions.chunks_exact(width) {
        split_off.clear();
        duplicates.retain(|&column| {
            let first = first_equal[column];
            if row[column] != row[first] {
                let same_split = split_off
                    .iter()
                    .find(|&&(other, former)| former == first && row[other] == row[column]);
                first_equal[column] = same_split.map_or(column, |&(other, _)| other);
                split_off.extend((first_equal[column] == column).then_some((column, first)));
            }
            first_equal[column] != column
        });
    }
    first_equal
}
