//! Finds the earlier rules that match strings of one rule.

use super::graph::{Consumed, Graph};
use super::{Example, RuleAnalysis};
use crate::{Budget, Dfa, Error, Nfa, RuleId};
use rustc_hash::FxHashSet;

/// Building even the smallest DFA fills a few tables of 256 bytes.
const STEPS_PER_RULE: usize = 2000;

/// The strings of one rule, and which rules win them.
#[derive(Debug, Default)]
pub struct Overlaps {
    /// An input on which the rule matches the empty string.
    pub empty: Option<Example>,
    /// The shortest non-empty string of the rule, and the rule that wins there.
    pub shortest: Option<(Example, RuleId)>,
    /// The earlier rules that win some string of this rule, ordered by the shortest such string.
    pub rivals: Vec<RuleId>,
    /// A string that the first of `rivals` wins.
    pub tie: Option<Example>,
}

impl Overlaps {
    fn record(&mut self, example: Example, winner: RuleId, index: usize, dfa: &Dfa) {
        if example.text.is_empty() {
            self.empty = Some(example);
            return;
        }
        // The winner may be a longer match that extends into `example.after`.
        self.shortest
            .get_or_insert_with(|| (example.clone(), example.winner(dfa).unwrap_or(winner)));
        if winner.index() != index {
            self.rivals.push(winner);
            self.tie.get_or_insert(example);
        }
    }
}

impl RuleAnalysis<'_> {
    /// Returns the overlaps of the rule with this index. It searches the product of that rule's own
    /// DFA and the DFA of all rules.
    pub fn overlaps(&self, index: usize, budget: &mut Budget) -> Result<Overlaps, Error> {
        budget.spend(STEPS_PER_RULE)?;
        let rule = &self.rules[index];
        let own = Dfa::from_nfa(&Nfa::new(&[rule.clone().modes([0])], budget)?, budget)?;
        let modes = rule.modes.iter().map(|&mode| usize::from(mode));
        let graph = Graph::new((&own, Some(self.dfa)), modes, &self.alphabet, budget)?;
        let (mut overlaps, mut seen) = (Overlaps::default(), FxHashSet::default());
        for (node, search_state) in graph.nodes.iter().enumerate() {
            if own.accept(search_state.state).is_none() {
                continue;
            }
            let Some(winner) = self.dfa.accept(search_state.companion) else {
                // Under first match, a shorter match of an earlier rule has ended the search.
                if rule.is_first && overlaps.tie.is_none() {
                    let example = Example::reaching(node, &graph, &self.alphabet);
                    budget.spend(4 * example.text.len())?;
                    let winner = example.winner(self.dfa).filter(|winner| winner.index() < index);
                    if let Some(winner) = winner.filter(|_| example.accept(&own, 0).is_some()) {
                        seen.insert(winner);
                        overlaps.record(example, winner, index, self.dfa);
                    }
                }
                continue;
            };
            let is_new = match search_state.consumed {
                Consumed::Zero => overlaps.empty.is_none(),
                _ => {
                    overlaps.shortest.is_none()
                        || winner.index() != index && !seen.contains(&winner)
                }
            };
            if !is_new {
                continue;
            }
            let example = Example::reaching(node, &graph, &self.alphabet);
            budget.spend(4 * example.text.len())?;
            if example.accept(&own, 0).is_some()
                && example.accept(self.dfa, example.mode) == Some(winner)
            {
                seen.extend((!example.text.is_empty()).then_some(winner));
                overlaps.record(example, winner, index, self.dfa);
            }
        }
        Ok(overlaps)
    }

    /// Returns whether the rule with this index might match the empty string.
    pub fn may_be_empty(&self, index: usize) -> bool {
        self.rules[index].pattern.is_nullable()
    }
}
