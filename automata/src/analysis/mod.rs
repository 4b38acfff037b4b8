//! Static analysis of a list of rules: which rules can win, where the scanner backtracks, and what
//! input no rule matches.
//!
//! The results take assertions into account. Each example input is confirmed by running the DFA on
//! it.
#![allow(missing_docs)]

mod alphabet;
mod backtrack;
mod example;
mod graph;
mod overlaps;
mod units;

use crate::{Budget, Dfa, Error, Nfa, Rule, RuleId, StateId};
use alphabet::Alphabet;
pub use backtrack::Backtrack;
pub use example::Example;
use graph::{Consumed, Graph, Start, Transition};
pub use overlaps::Overlaps;
use std::collections::VecDeque;

/// The reachability graph of a DFA, from which the analyses are answered.
pub struct RuleAnalysis<'a> {
    rules: &'a [Rule],
    dfa: &'a Dfa,
    alphabet: Alphabet,
    graph: Graph,
    /// Every transition of `graph` as its target and its source, sorted.
    reversed: Vec<(u32, u32)>,
    /// Indexed by node: how the input can continue so that no further match ends in it. `None` if a
    /// longer match always follows.
    failure_paths: Vec<Option<FailurePath>>,
}

/// The first step of a shortest continuation that contains no further match.
#[derive(Clone, Copy)]
enum FailurePath {
    /// The DFA is dead, or the input can end.
    Here,
    /// The input continues with this transition.
    Via(Transition),
}

impl<'a> RuleAnalysis<'a> {
    /// Analyses `rules`, whose automata are `nfa` and `dfa`. Without `unicode`, text is read as
    /// bytes.
    pub fn new(
        (rules, nfa, dfa): (&'a [Rule], &Nfa, &'a Dfa),
        mode_count: usize,
        unicode: bool,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let alphabet = Alphabet::new(rules, nfa.conditions(), unicode, budget)?;
        let graph = Graph::new((dfa, None), 0..mode_count, &alphabet, budget)?;
        let from = |node: usize| {
            graph.transitions(node).iter().map(move |transition| (transition.node, node as u32))
        };
        let mut reversed: Vec<(u32, u32)> = (0..graph.nodes.len()).flat_map(from).collect();
        reversed.sort_unstable();
        let mut analysis =
            RuleAnalysis { rules, dfa, alphabet, graph, reversed, failure_paths: Vec::new() };
        analysis.failure_paths = analysis.find_failure_paths();
        Ok(analysis)
    }

    /// Returns whether the analysis covers all inputs. If not, it may wrongly find rules and modes
    /// unreachable.
    pub fn is_exact(&self) -> bool {
        self.alphabet.is_exact
    }

    /// Returns, for each rule, whether it is the longest match on some input.
    pub fn winners(&self) -> Vec<bool> {
        let mut wins = vec![false; self.rules.len()];
        let nodes = 0..self.graph.nodes.len();
        nodes.filter_map(|node| self.winner(node)).for_each(|rule| wins[rule.index()] = true);
        wins
    }

    /// Adds to `entered` every mode that is reachable from those in it. `target` gives the mode
    /// that a rule switches to; only rules that can win are followed.
    pub fn add_reachable_modes(
        &self,
        entered: &mut [bool],
        target: impl Fn(RuleId) -> Option<usize>,
    ) {
        let starts = |mode: usize| self.starts(mode).iter().map(|start| start.node);
        let mut pending: Vec<usize> =
            (0..entered.len()).filter(|&mode| entered[mode]).flat_map(starts).collect();
        let mut seen = vec![false; self.graph.nodes.len()];
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut seen[node], true) {
                continue;
            }
            pending.extend(
                self.graph.transitions(node).iter().map(|transition| transition.node as usize),
            );
            if let Some(mode) = self.winner(node).and_then(&target)
                && !std::mem::replace(&mut entered[mode], true)
            {
                pending.extend(starts(mode));
            }
        }
    }

    /// Returns an input that has no match at its start in `mode`. It prefers one whose first
    /// character begins no rule.
    pub fn unmatched(&self, mode: usize) -> Option<Example> {
        let firsts = self.starts(mode).iter().flat_map(|start| {
            self.graph
                .transitions(start.node)
                .iter()
                .map(move |transition| (start, transition, transition.node as usize))
        });
        let (start, transition, node) = firsts
            .filter(|&(_, _, node)| self.can_fail(node))
            .min_by_key(|&(_, _, node)| self.graph.nodes[node].state != StateId::DEAD)?;
        let text = self.alphabet.units[transition.unit as usize].text.clone();
        let example = Example {
            text,
            after: self.failing_suffix(node),
            ..Example::at(start, &self.alphabet)
        };
        example.winner(self.dfa).is_none().then_some(example)
    }

    fn starts(&self, mode: usize) -> &[Start] {
        let starts = &self.graph.starts;
        let first = |mode: usize| starts.partition_point(|start| start.mode < mode);
        &starts[first(mode)..first(mode + 1)]
    }

    fn predecessors(&self, node: usize) -> impl Iterator<Item = usize> {
        let transitions =
            &self.reversed[self.reversed.partition_point(|pair| pair.0 < node as u32)..];
        transitions.iter().take_while(move |pair| pair.0 == node as u32).map(|pair| pair.1 as usize)
    }

    /// Returns the rule that has a non-empty match ending at `node`.
    fn accept(&self, node: usize) -> Option<RuleId> {
        let search_state = self.graph.nodes[node];
        self.dfa.accept(search_state.state).filter(|_| search_state.consumed != Consumed::Zero)
    }

    /// Returns the rule that `node` accepts, if that match is the longest on some input.
    fn winner(&self, node: usize) -> Option<RuleId> {
        self.accept(node).filter(|_| self.failure_paths[node].is_some())
    }

    /// Returns whether some input has no match ending at `node` or after it.
    fn can_fail(&self, node: usize) -> bool {
        self.accept(node).is_none() && self.failure_paths[node].is_some()
    }

    /// Computes `failure_paths` by a breadth-first search backwards from the nodes where a scan can
    /// stop. The search does not pass through accepting nodes.
    fn find_failure_paths(&self) -> Vec<Option<FailurePath>> {
        let ends = self.graph.nodes.iter().map(|search_state| {
            search_state.state == StateId::DEAD
                || search_state.lookahead.is_none_or(|lookahead| lookahead == 0)
        });
        let mut failure_paths: Vec<Option<FailurePath>> =
            ends.map(|ends| ends.then_some(FailurePath::Here)).collect();
        let mut pending: VecDeque<usize> =
            (0..failure_paths.len()).filter(|&at| failure_paths[at].is_some()).collect();
        while let Some(node) = pending.pop_front() {
            for source in self.predecessors(node).filter(|_| self.accept(node).is_none()) {
                if failure_paths[source].is_none() {
                    let transition = self
                        .graph
                        .transitions(source)
                        .iter()
                        .find(|transition| transition.node == node as u32);
                    failure_paths[source] = transition.copied().map(FailurePath::Via);
                    pending.push_back(source);
                }
            }
        }
        failure_paths
    }

    /// Returns the rest of an input in which no match ends after `node`.
    fn failing_suffix(&self, mut node: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while let Some(FailurePath::Via(transition)) = self.failure_paths[node] {
            text.extend(&self.alphabet.units[transition.unit as usize].text);
            node = transition.node as usize;
        }
        text.extend(
            &self.alphabet.lookaheads[self.graph.nodes[node].lookahead.unwrap_or(0) as usize]
                .sample,
        );
        text
    }
}
