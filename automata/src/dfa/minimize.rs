//! Hopcroft's minimization, on the moves that are not dead.

use super::partition::Partition;
use super::{Dfa, Node};
use crate::{ByteClasses, RuleId, StateId};
use rustc_hash::FxHashMap;

pub(super) fn minimize(dfa: &Dfa) -> Dfa {
    let mut minimal = quotient(dfa, &equivalent_states(dfa, |rule| rule));
    while bypass_idle_tests(&mut minimal) {
        minimal = quotient(&minimal, &equivalent_states(&minimal, |rule| rule));
    }
    merge_classes(minimal)
}

impl Dfa {
    /// For each state, the first state that behaves the same when rules with equal `label`s are
    /// not told apart.
    #[doc(hidden)]
    pub fn equivalents<L: std::hash::Hash + Eq>(
        &self,
        label: impl Fn(RuleId) -> L,
    ) -> Vec<StateId> {
        equivalent_states(self, label)
    }
}

/// The moves into each state, as source and label.
struct Incoming {
    bounds: Vec<u32>,
    sources: Vec<u32>,
    labels: Vec<u8>,
}

impl Incoming {
    fn new(dfa: &Dfa) -> Self {
        let mut bounds = vec![0_u32; dfa.state_count() + 1];
        for state in dfa.states() {
            dfa.successors(state).for_each(|(_, target)| bounds[target.index()] += 1);
        }
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        let (mut sources, mut labels) = (vec![0; total as usize], vec![0; total as usize]);
        for state in dfa.states() {
            dfa.successors(state).for_each(|(label, target)| {
                bounds[target.index()] -= 1;
                let slot = bounds[target.index()] as usize;
                (sources[slot], labels[slot]) = (state.index() as u32, label as u8);
            });
        }
        Incoming { bounds, sources, labels }
    }

    fn of(&self, state: usize) -> impl Iterator<Item = (u32, u8)> {
        let slots = self.bounds[state] as usize..self.bounds[state + 1] as usize;
        self.sources[slots.clone()].iter().copied().zip(self.labels[slots].iter().copied())
    }
}

fn can_accept(dfa: &Dfa, incoming: &Incoming) -> Vec<bool> {
    let mut live: Vec<bool> = dfa.states().map(|state| dfa.accept(state).is_some()).collect();
    let mut pending: Vec<usize> = (0..live.len()).filter(|&state| live[state]).collect();
    while let Some(state) = pending.pop() {
        for (source, _) in incoming.of(state) {
            if !std::mem::replace(&mut live[source as usize], true) {
                pending.push(source as usize);
            }
        }
    }
    live
}

fn equivalent_states<L: std::hash::Hash + Eq>(
    dfa: &Dfa,
    label: impl Fn(RuleId) -> L,
) -> Vec<StateId> {
    let incoming = Incoming::new(dfa);
    let live = can_accept(dfa, &incoming);
    let mut numbers = FxHashMap::default();
    let first_blocks = dfa.states().map(|state| {
        let outward = live[state.index()].then(|| match dfa.node(state) {
            Node::Step { accept } => Ok(accept.map(&label)),
            Node::Test { condition, .. } => Err(condition),
        });
        let fresh = numbers.len() as u32;
        *numbers.entry(outward).or_insert(fresh)
    });
    let mut partition = Partition::new(first_blocks.collect());

    // Block 0 holds the dead states and is the one block that need not split others. Each later
    // block does so once: it is the smaller half of a split, and the larger half is implied.
    let mut sources_by_label: Vec<Vec<u32>> = vec![Vec::new(); dfa.classes.count().max(2)];
    let mut pending: Vec<usize> = (1..partition.block_count()).collect();
    let mut labels: Vec<u8> = Vec::new();
    while let Some(splitter) = pending.pop() {
        for &member in partition.members(splitter) {
            for (source, label) in
                incoming.of(member as usize).filter(|edge| !partition.is_alone(edge.0))
            {
                let sources = &mut sources_by_label[usize::from(label)];
                labels.extend(sources.is_empty().then_some(label));
                sources.push(source);
            }
        }
        let known_blocks = partition.block_count();
        for label in labels.drain(..) {
            partition.split(&sources_by_label[usize::from(label)]);
            sources_by_label[usize::from(label)].clear();
        }
        pending.extend(known_blocks..partition.block_count());
    }

    let mut firsts: Vec<Option<StateId>> = vec![None; partition.block_count()];
    dfa.states()
        .map(|state| *firsts[partition.block_of(state.index())].get_or_insert(state))
        .collect()
}

/// Keeps one state for each set of `equivalents`, numbered breadth first from the starts.
fn quotient(dfa: &Dfa, equivalents: &[StateId]) -> Dfa {
    let mut numbers: Vec<Option<StateId>> = vec![None; dfa.state_count()];
    let mut kept: Vec<StateId> = Vec::new();
    let mut renumber = |state: StateId, kept: &mut Vec<StateId>| {
        let state = equivalents[state.index()];
        *numbers[state.index()].get_or_insert_with(|| {
            kept.push(state);
            StateId::new(kept.len() - 1)
        })
    };
    renumber(StateId::DEAD, &mut kept);
    let starts = dfa.starts.iter().map(|&start| renumber(start, &mut kept)).collect();
    let (mut nodes, mut moves) = (Vec::new(), Vec::with_capacity(dfa.moves.len()));
    while let Some(&state) = kept.get(nodes.len()) {
        nodes.push(match dfa.node(state) {
            Node::Test { condition, yes, no } => {
                Node::Test { condition, yes: renumber(yes, &mut kept), no: renumber(no, &mut kept) }
            }
            step => step,
        });
        moves.extend(dfa.row(state).iter().map(|&target| renumber(target, &mut kept)));
    }
    Dfa { classes: dfa.classes.clone(), moves, nodes, starts, conditions: dfa.conditions.clone() }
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
fn merge_classes(dfa: Dfa) -> Dfa {
    let width = dfa.classes.count();
    // For each column, the first one that has equalled it in all rows so far.
    let mut leaders = vec![0_usize; width];
    let mut leavers: Vec<(usize, StateId, usize)> = Vec::new();
    for row in dfa.moves.chunks_exact(width) {
        leavers.clear();
        for (column, leader) in leaders.iter_mut().enumerate() {
            if row[column] != row[*leader] {
                let company =
                    leavers.iter().find(|other| (other.0, other.1) == (*leader, row[column]));
                let new_leader = company.map_or(column, |other| other.2);
                leavers.extend((new_leader == column).then_some((*leader, row[column], column)));
                *leader = new_leader;
            }
        }
    }
    let classes = ByteClasses::by_key(|byte| leaders[dfa.classes.get(byte)]);
    let columns: Vec<usize> =
        classes.representatives().iter().map(|&byte| dfa.classes.get(byte)).collect();
    let mut moves = Vec::with_capacity(dfa.nodes.len() * columns.len());
    for row in dfa.moves.chunks_exact(width) {
        moves.extend(columns.iter().map(|&column| row[column]));
    }
    Dfa { classes, moves, ..dfa }
}
