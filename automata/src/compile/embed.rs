//! Copies a DFA into an NFA, for a rule with `except`.

use super::builder::Builder;
use crate::{ConditionId, Dfa, Error, Node, RuleId, StateId};

/// [`Dfa::edges`] looks at every byte.
const STEPS_PER_ROW: usize = 256;

impl Builder<'_> {
    /// Copies mode 0 of `dfa` into the NFA, with an exit to `next` wherever it accepts `rule`.
    /// Returns the start state of the copy.
    pub fn embed(&mut self, dfa: &Dfa, rule: RuleId, next: StateId) -> Result<StateId, Error> {
        let conditions = dfa.conditions().iter().enumerate().map(|(index, condition)| {
            self.intern(condition.clone(), dfa.look_arounds.get(ConditionId::new(index)).cloned())
        });
        let conditions: Vec<_> = conditions.collect();
        // Each DFA state becomes three NFA states: a fork, then its two branches.
        let first = self.nfa.states.len();
        let copy = |state: StateId, part: usize| StateId::new(first + 3 * state.index() + part);
        for state in dfa.states() {
            self.budget.spend(STEPS_PER_ROW)?;
            self.fork(&[copy(state, 1), copy(state, 2)])?;
            match dfa.node(state) {
                Node::Step { accept } => {
                    let edges = dfa.edges(state);
                    self.bytes(edges.map(|edge| (edge.low, edge.high, copy(edge.target, 0))))?;
                    self.fork((accept == Some(rule)).then_some(next).as_slice())?;
                }
                Node::Test { condition, yes, no } => {
                    let condition = conditions[condition.index()];
                    self.look(condition, true, copy(yes, 0))?;
                    self.look(condition, false, copy(no, 0))?;
                }
            }
        }
        Ok(copy(dfa.start(0), 0))
    }
}
