//! Finds where the scanner reads past a match in search of a longer one, fails, and backtracks.

use super::graph::Consumed;
use super::{Example, RuleAnalysis};
use crate::{RuleId, StateId};
use std::collections::{BTreeMap, VecDeque};

const UNBOUNDED: usize = usize::MAX;

/// The longest backtrack that one rule causes.
#[derive(Debug)]
pub struct Backtrack {
    /// The rule that was closest to matching.
    pub rule: RuleId,
    /// The maximum number of characters that are read again, or `None` if it is unbounded.
    pub distance: Option<usize>,
    pub example: Example,
    /// The rule of the shorter match in the example. If there is none, the scanner skips one
    /// character.
    pub fallback: Option<RuleId>,
}

impl RuleAnalysis<'_> {
    /// Returns the worst backtrack of each rule that causes one, in rule order.
    pub fn backtracks(&self) -> Vec<Backtrack> {
        let nearest = self.nearest_rules();
        let mut worst: BTreeMap<RuleId, (usize, usize)> = BTreeMap::new();
        for (node, distance) in self.distances().into_iter().enumerate() {
            if let Some(rule) = nearest[node].filter(|_| self.is_overread(node)) {
                let known = worst.entry(rule).or_insert((distance, node));
                if distance > known.0 {
                    *known = (distance, node);
                }
            }
        }
        let backtrack = |(rule, (distance, node)): (RuleId, (usize, usize))| {
            let example = Example::reaching(node, &self.graph, &self.alphabet);
            let path = std::iter::successors(Some(node), |&node| {
                (self.graph.nodes[node].consumed != Consumed::Zero)
                    .then(|| self.graph.parents[node].node as usize)
            });
            Backtrack {
                rule,
                distance: (distance != UNBOUNDED).then_some(distance),
                example: Example { after: self.failing_suffix(node), ..example },
                fallback: path.filter_map(|node| self.accept(node)).next(),
            }
        };
        let is_confirmed =
            |backtrack: &Backtrack| backtrack.example.winner(self.dfa) == backtrack.fallback;
        worst.into_iter().map(backtrack).filter(is_confirmed).collect()
    }

    /// Returns whether the character that led to `node` may have to be read again.
    fn is_overread(&self, node: usize) -> bool {
        let search_state = self.graph.nodes[node];
        search_state.consumed == Consumed::More
            && search_state.state != StateId::DEAD
            && self.can_fail(node)
    }

    /// Returns, for each node, the longest run of overread nodes that ends in it. Nodes are visited
    /// in topological order.
    fn distances(&self) -> Vec<usize> {
        let count = self.graph.nodes.len();
        let successors = |node: usize| {
            let targets =
                self.graph.transitions(node).iter().map(|transition| transition.node as usize);
            targets.filter(|&target| self.is_overread(target))
        };
        let overread = || (0..count).filter(|&node| self.is_overread(node));
        let mut in_degree = vec![0_u32; count];
        overread().flat_map(successors).for_each(|target| in_degree[target] += 1);
        let mut ready: Vec<usize> = overread().filter(|&node| in_degree[node] == 0).collect();
        let mut distances = vec![1; count];
        while let Some(node) = ready.pop() {
            for target in successors(node) {
                distances[target] = distances[target].max(distances[node] + 1);
                in_degree[target] -= 1;
                ready.extend((in_degree[target] == 0).then_some(target));
            }
        }
        // A node that was never ready lies on a cycle, or is reachable from one.
        overread().filter(|&node| in_degree[node] > 0).for_each(|node| distances[node] = UNBOUNDED);
        distances
    }

    /// Returns, for each node, the rule of the nearest match that is reachable from it.
    fn nearest_rules(&self) -> Vec<Option<RuleId>> {
        let nodes = 0..self.graph.nodes.len();
        let mut nearest: Vec<Option<RuleId>> =
            nodes.clone().map(|node| self.accept(node)).collect();
        let mut pending: VecDeque<usize> = nodes.filter(|&node| nearest[node].is_some()).collect();
        while let Some(node) = pending.pop_front() {
            for source in self.predecessors(node) {
                if nearest[source].is_none() {
                    nearest[source] = nearest[node];
                    pending.push_back(source);
                }
            }
        }
        nearest
    }
}
