//! What a list of rules can do on real text: which rules win, where scanning backs up, and what is
//! left unmatched. The answers take assertions into account, and each comes with an input that has
//! been tried.
#![allow(missing_docs)]

mod alphabet;
mod backups;
mod contest;
mod example;
mod graph;
mod units;

use crate::{Budget, Dfa, Error, Nfa, Rule, RuleId, StateId};
use alphabet::Alphabet;
pub use backups::Backup;
pub use contest::Contest;
pub use example::Example;
use graph::{Graph, Move, Read, Start};
use std::collections::VecDeque;

pub struct Survey<'a> {
    rules: &'a [Rule],
    dfa: &'a Dfa,
    alphabet: Alphabet,
    graph: Graph,
    /// Every move as its target and its source, sorted.
    reversed: Vec<(u32, u32)>,
    /// For each node, how the input can go on so that no further match ends in it.
    exits: Vec<Option<Exit>>,
}

#[derive(Clone, Copy)]
enum Exit {
    /// The DFA is dead, or the input can end.
    Here,
    Through(Move),
}

impl<'a> Survey<'a> {
    /// `nfa` and `dfa` are those of `rules`. Without `unicode`, text is read in bytes.
    pub fn new(
        (rules, nfa, dfa): (&'a [Rule], &Nfa, &'a Dfa),
        mode_count: usize,
        unicode: bool,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let alphabet = Alphabet::new(rules, nfa.conditions(), unicode, budget)?;
        let graph = Graph::new((dfa, None), 0..mode_count, &alphabet, budget)?;
        let from = |node: usize| graph.moves(node).iter().map(move |step| (step.node, node as u32));
        let mut reversed: Vec<(u32, u32)> = (0..graph.nodes.len()).flat_map(from).collect();
        reversed.sort_unstable();
        let mut survey = Survey { rules, dfa, alphabet, graph, reversed, exits: Vec::new() };
        survey.exits = survey.find_exits();
        Ok(survey)
    }

    /// Whether all text was considered. If not, rules and modes may be wrongly found idle.
    pub fn is_exact(&self) -> bool {
        self.alphabet.is_exact
    }

    /// For each rule, whether it is the longest match somewhere.
    pub fn winners(&self) -> Vec<bool> {
        let mut wins = vec![false; self.rules.len()];
        let nodes = 0..self.graph.nodes.len();
        nodes.filter_map(|node| self.winner(node)).for_each(|rule| wins[rule.index()] = true);
        wins
    }

    /// Adds to `entered` the modes that a rule winning in one of them leads to, and so on.
    pub fn spread_modes(&self, entered: &mut [bool], target: impl Fn(RuleId) -> Option<usize>) {
        let starts = |mode: usize| self.starts(mode).iter().map(|start| start.node);
        let mut pending: Vec<usize> =
            (0..entered.len()).filter(|&mode| entered[mode]).flat_map(starts).collect();
        let mut seen = vec![false; self.graph.nodes.len()];
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut seen[node], true) {
                continue;
            }
            pending.extend(self.graph.moves(node).iter().map(|step| step.node as usize));
            if let Some(mode) = self.winner(node).and_then(&target)
                && !std::mem::replace(&mut entered[mode], true)
            {
                pending.extend(starts(mode));
            }
        }
    }

    /// An input with no match at its start in `mode`; if possible, one that no rule even begins.
    pub fn unmatched(&self, mode: usize) -> Option<Example> {
        let firsts = self.starts(mode).iter().flat_map(|start| {
            self.graph.moves(start.node).iter().map(move |step| (start, step, step.node as usize))
        });
        let (start, step, node) = firsts
            .filter(|&(_, _, node)| self.can_fail(node))
            .min_by_key(|&(_, _, node)| self.graph.nodes[node].state != StateId::DEAD)?;
        let text = self.alphabet.units[step.unit as usize].text.clone();
        let example =
            Example { text, after: self.way_out(node), ..Example::at(start, &self.alphabet) };
        example.winner(self.dfa).is_none().then_some(example)
    }

    fn starts(&self, mode: usize) -> &[Start] {
        let starts = &self.graph.starts;
        let first = |mode: usize| starts.partition_point(|start| start.mode < mode);
        &starts[first(mode)..first(mode + 1)]
    }

    fn sources(&self, node: usize) -> impl Iterator<Item = usize> {
        let moves = &self.reversed[self.reversed.partition_point(|pair| pair.0 < node as u32)..];
        moves.iter().take_while(move |pair| pair.0 == node as u32).map(|pair| pair.1 as usize)
    }

    /// The rule whose match, not being empty, ends at `node`.
    fn accept(&self, node: usize) -> Option<RuleId> {
        let situation = self.graph.nodes[node];
        self.dfa.accept(situation.state).filter(|_| situation.read != Read::Nothing)
    }

    fn winner(&self, node: usize) -> Option<RuleId> {
        self.accept(node).filter(|_| self.exits[node].is_some())
    }

    /// Whether no match need end at `node` or after it.
    fn can_fail(&self, node: usize) -> bool {
        self.accept(node).is_none() && self.exits[node].is_some()
    }

    fn find_exits(&self) -> Vec<Option<Exit>> {
        let ends = self.graph.nodes.iter().map(|situation| {
            situation.state == StateId::DEAD || situation.sequel.is_none_or(|sequel| sequel == 0)
        });
        let mut exits: Vec<Option<Exit>> = ends.map(|ends| ends.then_some(Exit::Here)).collect();
        let mut pending: VecDeque<usize> =
            (0..exits.len()).filter(|&at| exits[at].is_some()).collect();
        while let Some(node) = pending.pop_front() {
            for source in self.sources(node).filter(|_| self.accept(node).is_none()) {
                if exits[source].is_none() {
                    let step =
                        self.graph.moves(source).iter().find(|step| step.node == node as u32);
                    exits[source] = step.copied().map(Exit::Through);
                    pending.push_back(source);
                }
            }
        }
        exits
    }

    /// The rest of an input in which no match ends after `node`.
    fn way_out(&self, mut node: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while let Some(Exit::Through(step)) = self.exits[node] {
            text.extend(&self.alphabet.units[step.unit as usize].text);
            node = step.node as usize;
        }
        text.extend(
            &self.alphabet.sequels[self.graph.nodes[node].sequel.unwrap_or(0) as usize].sample,
        );
        text
    }
}
