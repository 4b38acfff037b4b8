//! The minimal automaton: equivalent states merged, idle tests dropped, equal columns joined.

use super::equivalence::equivalents;
use super::{Dfa, Node};
use crate::{Budget, ByteClasses, Error, StateId};
use std::borrow::Cow;

impl Dfa {
    /// The smallest automaton that accepts the same rules on the same text, with the fewest byte
    /// classes. States are numbered breadth first, so without assertions, equal behaviour gives
    /// equal values.
    #[must_use]
    pub fn minimize(&self) -> Dfa {
        Budget::without_limits(|budget| minimize(Cow::Borrowed(self), budget))
    }

    pub(crate) fn minimize_within(self, budget: &mut Budget) -> Result<Dfa, Error> {
        minimize(Cow::Owned(self), budget)
    }
}

fn minimize(dfa: Cow<'_, Dfa>, budget: &mut Budget) -> Result<Dfa, Error> {
    let mut minimal = quotient(&dfa, &equivalents(&dfa, |rule| rule, budget)?);
    drop(dfa);
    while bypass_idle_tests(&mut minimal) {
        minimal = quotient(&minimal, &equivalents(&minimal, |rule| rule, budget)?);
    }
    merge_classes(&mut minimal);
    minimal.moves.shrink_to_fit();
    Ok(minimal)
}

/// Keeps one state for each set of `equivalents`, numbered breadth first from the starts.
fn quotient(dfa: &Dfa, equivalents: &[StateId]) -> Dfa {
    let count = dfa.state_count();
    let mut order =
        Order { equivalents, numbers: vec![UNNUMBERED; count], kept: Vec::with_capacity(count) };
    order.number(StateId::DEAD);
    let starts = dfa.starts.iter().map(|&start| order.number(start)).collect();
    let (mut nodes, mut moves) = (Vec::with_capacity(count), Vec::with_capacity(dfa.moves.len()));
    while let Some(&state) = order.kept.get(nodes.len()) {
        nodes.push(match dfa.node(state) {
            Node::Test { condition, yes, no } => {
                Node::Test { condition, yes: order.number(yes), no: order.number(no) }
            }
            step => step,
        });
        moves.extend(dfa.row(state).iter().map(|&target| order.number(target)));
    }
    Dfa { classes: dfa.classes.clone(), moves, nodes, starts, conditions: dfa.conditions.clone() }
}

const UNNUMBERED: u32 = u32::MAX;

/// Numbers sets of equivalent states as they are met.
struct Order<'a> {
    equivalents: &'a [StateId],
    numbers: Vec<u32>,
    /// A state of each set, by number.
    kept: Vec<StateId>,
}

impl Order<'_> {
    #[inline]
    fn number(&mut self, state: StateId) -> StateId {
        match self.numbers[state.index()] {
            UNNUMBERED => self.meet(state),
            number => StateId::new(number as usize),
        }
    }

    #[inline(never)]
    fn meet(&mut self, state: StateId) -> StateId {
        let first = self.equivalents[state.index()];
        if self.numbers[first.index()] == UNNUMBERED {
            self.numbers[first.index()] = self.kept.len() as u32;
            self.kept.push(first);
        }
        self.numbers[state.index()] = self.numbers[first.index()];
        StateId::new(self.numbers[state.index()] as usize)
    }
}

/// Redirects every move around tests whose branches agree. Says whether there were any.
fn bypass_idle_tests(dfa: &mut Dfa) -> bool {
    let idle_target = |node: &Node| match *node {
        Node::Test { yes, no, .. } if yes == no => Some(yes),
        _ => None,
    };
    if !dfa.nodes.iter().any(|node| idle_target(node).is_some()) {
        return false;
    }
    let targets: Vec<Option<StateId>> = dfa.nodes.iter().map(idle_target).collect();
    let bypass = |state: &mut StateId| {
        while let Some(target) = targets[state.index()] {
            *state = target;
        }
    };
    dfa.moves.iter_mut().chain(&mut dfa.starts).for_each(bypass);
    for node in &mut dfa.nodes {
        if let Node::Test { yes, no, .. } = node {
            [yes, no].into_iter().for_each(bypass);
        }
    }
    true
}

/// Joins the byte classes whose columns are equal.
fn merge_classes(dfa: &mut Dfa) {
    let width = dfa.classes.count();
    let leaders = equal_columns(&dfa.moves, width);
    let mut kept: Vec<usize> = (0..width).collect();
    kept.retain(|&column| leaders[column] == column);
    if kept.len() == width {
        return;
    }
    dfa.classes = ByteClasses::by_label(|byte| leaders[dfa.classes.get(byte)] as u8);
    for row in 0..dfa.nodes.len() {
        for (place, column) in kept.iter().enumerate() {
            dfa.moves[row * kept.len() + place] = dfa.moves[row * width + column];
        }
    }
    dfa.moves.truncate(dfa.nodes.len() * kept.len());
}

/// For each column, the first one that equals it.
fn equal_columns(moves: &[StateId], width: usize) -> Vec<usize> {
    let mut leaders = vec![0; width];
    // The columns that have equalled an earlier one in all rows so far.
    let mut followers: Vec<usize> = (1..width).collect();
    // Those that this row has made leaders, each with its former leader.
    let mut leavers: Vec<(usize, usize)> = Vec::with_capacity(width);
    for row in moves.chunks_exact(width) {
        leavers.clear();
        followers.retain(|&column| {
            let leader = leaders[column];
            if row[column] != row[leader] {
                let company = leavers
                    .iter()
                    .find(|&&(other, left)| left == leader && row[other] == row[column]);
                leaders[column] = company.map_or(column, |&(other, _)| other);
                leavers.extend((leaders[column] == column).then_some((column, leader)));
            }
            leaders[column] != column
        });
    }
    leaders
}
