//! What one rule needed at the offset where it failed.

use super::bounds::look_behind;
use super::cursor::{Cursor, Fuel, TraceStep};
use super::reachability::Distances;
use super::trace::Trace;
use lexlift_automata::picture::{EdgeGrouper, Symbols, text};
use lexlift_automata::{Node, RuleId, StateId};
use lexlift_grammar::ids::Mode;

/// The search for a completion stops at this many bytes.
const MAX_COMPLETION: usize = 64;

pub(super) struct Failure<'a> {
    pub trace: &'a Trace<'a>,
    /// The last step from which `rule` could still match.
    pub step: TraceStep,
    pub rule: RuleId,
    pub distances: Distances,
}

impl Failure<'_> {
    /// Returns the characters after which the rule could still match.
    pub fn expected(&self) -> Option<Symbols> {
        let TraceStep { at, state } = self.step;
        if at == self.trace.error_start {
            return None;
        }
        let state = self.trace.dfa().settle(state, self.trace.text, at);
        Symbols::union(self.live_transitions(state).iter().map(|(symbols, _)| symbols))
    }

    /// Describes what an assertion required, such as `before [a-z]`, if that alone stopped the
    /// rule.
    pub fn failed_assertion(&self) -> Option<String> {
        let (trace, at) = (self.trace, self.step.at);
        let mut alternate_branches = trace.alternate_branches(self.step);
        // `\b` tests both sides. Prefer the side that lies outside the token.
        alternate_branches
            .sort_by_key(|branch| branch.condition.looks_behind() != (at == trace.cursor.at));
        let branch = alternate_branches.into_iter().find(|branch| {
            trace.dfa().accept(branch.state) == Some(self.rule)
                || !trace.character(at).is_empty()
                    && self.distances.contains_key(&trace.next_state(branch.state, at))
        })?;
        Some(text::describe_position(branch.condition, branch.answer))
    }

    /// Returns a short text that leads from the failure to a match of the rule.
    pub fn completion(&self) -> Option<Vec<u8>> {
        let distance = |state: StateId| self.distances.get(&state).copied().unwrap_or(usize::MAX);
        let (mut state, mut completion) = (self.step.state, Vec::new());
        while distance(state) > 0 && completion.len() < MAX_COMPLETION {
            state = match self.trace.dfa().node(state) {
                Node::Test { yes, no, .. } => std::cmp::min_by_key(yes, no, |&next| distance(next)),
                Node::Step { .. } => {
                    let transitions = self.live_transitions(state).into_iter();
                    let (symbols, next) = transitions.min_by_key(|&(_, next)| distance(next))?;
                    completion.extend(symbols.sample());
                    next
                }
            };
        }
        Some(completion).filter(|completion| self.is_finished_by(completion))
    }

    /// Returns whether `completion` really ends in a match. It was chosen as if every assertion had
    /// the answer that suits it.
    fn is_finished_by(&self, completion: &[u8]) -> bool {
        let TraceStep { at, state } = self.step;
        let lexer = self.trace.cursor.lexer;
        let behind = &self.trace.text[at.saturating_sub(look_behind(lexer))..at];
        let (text, at) = ([behind, completion].concat(), behind.len());
        let mut cursor = Cursor::new(lexer, Mode::INITIAL, at);
        let matched = cursor.longest_match(&text, TraceStep { at, state }, &mut Fuel::new(lexer));
        matched == Some((self.rule, text.len()))
    }

    /// Returns the transitions from `state` after which the rule can still match.
    fn live_transitions(&self, state: StateId) -> Vec<(Symbols, StateId)> {
        let dfa = self.trace.dfa();
        let edges = dfa.edges(state).filter(|edge| self.distances.contains_key(&edge.target));
        let mut grouper = EdgeGrouper::of_dfa(dfa, self.trace.cursor.lexer.is_unicode());
        let mut transitions = grouper.transitions(&Vec::from_iter(edges));
        transitions.retain(|(_, target)| self.distances.contains_key(target));
        transitions
    }
}
