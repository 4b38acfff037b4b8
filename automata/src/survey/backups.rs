//! Where the scanner reads on in the hope of a longer match, and has to go back.

use super::graph::Read;
use super::{Example, Survey};
use crate::{RuleId, StateId};
use std::collections::{BTreeMap, VecDeque};

const UNBOUNDED: usize = usize::MAX;

#[derive(Debug)]
pub struct Backup {
    /// The rule that was closest to matching.
    pub rule: RuleId,
    /// The most characters that are read in vain, if there is a bound.
    pub distance: Option<usize>,
    pub example: Example,
    /// The shorter match in the example. With none, one character is dropped.
    pub fallback: Option<RuleId>,
}

impl Survey<'_> {
    /// The worst case for each rule, in the order of the rules.
    pub fn backups(&self) -> Vec<Backup> {
        let pursued = self.pursued_rules();
        let mut worst: BTreeMap<RuleId, (usize, usize)> = BTreeMap::new();
        for (node, distance) in self.distances().into_iter().enumerate() {
            if let Some(rule) = pursued[node].filter(|_| self.is_in_vain(node)) {
                let known = worst.entry(rule).or_insert((distance, node));
                if distance > known.0 {
                    *known = (distance, node);
                }
            }
        }
        let backup = |(rule, (distance, node)): (RuleId, (usize, usize))| {
            let example = Example::reaching(node, &self.graph, &self.alphabet);
            let path = std::iter::successors(Some(node), |&node| {
                (self.graph.nodes[node].read != Read::Nothing)
                    .then(|| self.graph.parents[node].node as usize)
            });
            Backup {
                rule,
                distance: (distance != UNBOUNDED).then_some(distance),
                example: Example { after: self.way_out(node), ..example },
                fallback: path.filter_map(|node| self.accept(node)).next(),
            }
        };
        let is_real = |backup: &Backup| backup.example.winner(self.dfa) == backup.fallback;
        worst.into_iter().map(backup).filter(is_real).collect()
    }

    /// Whether the character that led to `node` may have to be read again.
    fn is_in_vain(&self, node: usize) -> bool {
        let situation = self.graph.nodes[node];
        situation.read == Read::More && situation.state != StateId::DEAD && self.can_fail(node)
    }

    /// For each node, the most characters in a row that are read in vain on the way to it.
    fn distances(&self) -> Vec<usize> {
        let count = self.graph.nodes.len();
        let onward = |node: usize| {
            let targets = self.graph.moves(node).iter().map(|step| step.node as usize);
            targets.filter(|&target| self.is_in_vain(target))
        };
        let in_vain = || (0..count).filter(|&node| self.is_in_vain(node));
        let mut waiting = vec![0_u32; count];
        in_vain().flat_map(onward).for_each(|target| waiting[target] += 1);
        let mut ready: Vec<usize> = in_vain().filter(|&node| waiting[node] == 0).collect();
        let mut distances = vec![1; count];
        while let Some(node) = ready.pop() {
            for target in onward(node) {
                distances[target] = distances[target].max(distances[node] + 1);
                waiting[target] -= 1;
                ready.extend((waiting[target] == 0).then_some(target));
            }
        }
        // What still waits lies on a cycle, or behind one.
        in_vain().filter(|&node| waiting[node] > 0).for_each(|node| distances[node] = UNBOUNDED);
        distances
    }

    /// For each node, the rule of the nearest match ahead.
    fn pursued_rules(&self) -> Vec<Option<RuleId>> {
        let nodes = 0..self.graph.nodes.len();
        let mut pursued: Vec<Option<RuleId>> =
            nodes.clone().map(|node| self.accept(node)).collect();
        let mut pending: VecDeque<usize> = nodes.filter(|&node| pursued[node].is_some()).collect();
        while let Some(node) = pending.pop_front() {
            for source in self.sources(node) {
                if pursued[source].is_none() {
                    pursued[source] = pursued[node];
                    pending.push_back(source);
                }
            }
        }
        pursued
    }
}
