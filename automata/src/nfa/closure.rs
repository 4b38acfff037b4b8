//! The ε-closure: the NFA states that are reachable without consuming a byte.

use super::Preference;
use crate::{ConditionId, Nfa, NfaState, RuleId, StateId};

/// The result of an ε-closure under given answers to conditions, with reusable scratch space.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    /// The states that consume a byte, grouped by rule. Each group is sorted, or in order of preference
    /// for a lazy rule and under first match.
    pub states: Vec<StateId>,
    /// The earliest rule that accepts.
    pub accept: Option<RuleId>,
    /// A condition that the closure depends on and that has no answer. If it is set, the other
    /// fields are incomplete.
    pub unanswered: Option<ConditionId>,
    /// Indexed by state: the `generation` that last visited it. This saves clearing a set for each
    /// closure.
    visited_in: Vec<u32>,
    generation: u32,
    stack: Vec<StateId>,
    /// The unanswered conditions that the current rule has reached, each with the state after it.
    blocked: Vec<(ConditionId, StateId)>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Self {
        Closure {
            states: Vec::with_capacity(16),
            accept: None,
            unanswered: None,
            visited_in: vec![0; nfa.state_count()],
            generation: 0,
            stack: Vec::with_capacity(16),
            blocked: Vec::new(),
        }
    }

    /// Computes the closure of `kernel`, whose states must be grouped by rule, in rule order.
    /// `is_start` says that a match here is empty. Returns the steps of work done.
    pub fn compute(
        &mut self,
        nfa: &Nfa,
        kernel: &[StateId],
        is_start: bool,
        answer: impl Fn(ConditionId) -> Option<bool>,
    ) -> usize {
        self.reset();
        let mut steps = 0;
        for seeds in kernel.chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
            let rule = nfa.owner(seeds[0]);
            let is_ordered = nfa.preference(rule) != Preference::Longest;
            let first = self.states.len();
            steps += self.follow(nfa, seeds, is_ordered, &answer);
            if !self.blocked.is_empty() {
                // Ignore a condition that guards only a match which an earlier one beats: the tests
                // of one DFA state then form a chain, not a tree. Report the lowest condition
                // first, so that both routes test conditions in the same order.
                let is_beaten = |&(condition, next): &(ConditionId, StateId)| {
                    // Within one rule, the answer may still choose between its captures.
                    let matters =
                        self.accept == Some(rule) && nfa.condition(condition).affects_captures;
                    !is_ordered && self.accept.is_some() && !matters && is_accept(nfa, next)
                };
                let open = self.blocked.drain(..).filter(|blocked| !is_beaten(blocked));
                self.unanswered = open.map(|(condition, _)| condition).min();
                if self.unanswered.is_some() {
                    break;
                }
            }
            let of_rule = &mut self.states[first..];
            if !is_ordered && of_rule.len() > 1 {
                of_rule.sort_unstable();
                steps += of_rule.len() * of_rule.len().ilog2() as usize / 8;
            }
            if !is_start && self.accept == Some(rule) && nfa.preference(rule) == Preference::First {
                break;
            }
        }
        steps
    }

    /// Visits the states that are reachable from the `seeds` of one rule, in order of preference.
    /// Returns the steps of work done.
    #[inline]
    fn follow(
        &mut self,
        nfa: &Nfa,
        seeds: &[StateId],
        is_ordered: bool,
        answer: impl Fn(ConditionId) -> Option<bool>,
    ) -> usize {
        let mut steps = 0;
        let mut seeds = seeds.iter().copied();
        while let Some(state) = self.stack.pop().or_else(|| seeds.next()) {
            steps += 1;
            if std::mem::replace(&mut self.visited_in[state.index()], self.generation)
                == self.generation
            {
                continue;
            }
            match nfa.state(state) {
                NfaState::Bytes(_) => self.states.push(state),
                NfaState::Fork(branches) => self.stack.extend(branches.iter().rev()),
                NfaState::Accept(rule) => {
                    self.accept = self.accept.or(Some(rule));
                    if is_ordered {
                        // A backtracking matcher stops at this match, so drop all less preferred
                        // states.
                        steps += self.stack.drain(..).len() + seeds.len();
                        break;
                    }
                }
                NfaState::Look { condition, expect, next } => match answer(condition) {
                    Some(holds) => self.stack.extend((holds == expect).then_some(next)),
                    // In `(?<=ab)|(?<=cb)`, the second cannot matter once the first has held.
                    None if self.visited_in[next.index()] == self.generation
                        && nfa.condition(condition).has_pattern()
                        && !nfa.condition(condition).affects_captures => {}
                    None => self.blocked.push((condition, next)),
                },
            }
        }
        steps
    }

    fn reset(&mut self) {
        if self.generation == u32::MAX {
            self.visited_in.fill(0);
            self.generation = 0;
        }
        self.generation += 1;
        self.states.clear();
        (self.accept, self.unanswered) = (None, None);
    }
}

/// Returns whether `state` accepts, or leads to an accepting state through forks with a single
/// branch.
fn is_accept(nfa: &Nfa, mut state: StateId) -> bool {
    while let NfaState::Fork(&[only]) = nfa.state(state) {
        state = only;
    }
    matches!(nfa.state(state), NfaState::Accept(_))
}
