//! Example inputs, built from the paths of a graph.

use super::alphabet::Alphabet;
use super::graph::{Consumed, Graph, Start};
use crate::{Dfa, RuleId};

/// A whole input in three parts. The match under discussion begins after `before`, in `mode`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Example {
    pub mode: usize,
    pub before: Vec<u8>,
    pub text: Vec<u8>,
    pub after: Vec<u8>,
}

impl Example {
    /// Returns an example with only the mode and the preceding text of `start`.
    pub(super) fn at(start: &Start, alphabet: &Alphabet) -> Example {
        let before = alphabet.lookaheads[start.before].sample.clone();
        Example { mode: start.mode, before, ..Example::default() }
    }

    /// Returns the rule of the longest non-empty match after `before`.
    pub(super) fn winner(&self, dfa: &Dfa) -> Option<RuleId> {
        let (rule, end) = dfa.longest_match(self.mode, &self.input(), self.before.len())?;
        (end > self.before.len()).then_some(rule)
    }

    /// Returns the earliest rule that matches exactly `text` in `mode`.
    pub(super) fn accept(&self, dfa: &Dfa, mode: usize) -> Option<RuleId> {
        let (input, end) = (self.input(), self.before.len() + self.text.len());
        let step = |state, at: usize| dfa.next(dfa.settle(state, &input, at), input[at]);
        let state = (self.before.len()..end).fold(dfa.start(mode), step);
        dfa.accept(dfa.settle(state, &input, end))
    }

    /// Returns the three parts concatenated.
    pub fn input(&self) -> Vec<u8> {
        [&self.before[..], &self.text, &self.after].concat()
    }

    /// Returns the shortest input that leads to `node`.
    pub(super) fn reaching(mut node: usize, graph: &Graph, alphabet: &Alphabet) -> Example {
        let lookahead = graph.nodes[node].lookahead.unwrap_or(0);
        let mut units: Vec<&[u8]> = Vec::new();
        while graph.nodes[node].consumed != Consumed::Zero {
            units.push(&alphabet.units[graph.parents[node].unit as usize].text);
            node = graph.parents[node].node as usize;
        }
        units.reverse();
        Example {
            text: units.concat(),
            after: alphabet.lookaheads[lookahead as usize].sample.clone(),
            ..Example::at(&graph.starts[graph.parents[node].unit as usize], alphabet)
        }
    }
}
