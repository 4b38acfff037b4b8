//! The NFA states reachable without consuming a byte.

use crate::{ConditionId, Nfa, NfaState, RuleId, StateId};

/// A reusable ε-closure, under answers to some conditions.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    /// The states that consume a byte, grouped by rule: sorted, or for a lazy rule by preference.
    pub states: Vec<StateId>,
    /// The earliest rule that accepts.
    pub accept: Option<RuleId>,
    /// A condition that matters and has no answer. The other fields are then incomplete.
    pub unanswered: Option<ConditionId>,
    visited_in: Vec<u32>,
    generation: u32,
    stack: Vec<StateId>,
    /// The conditions without an answer that one rule has met, each with the state behind it.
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

    /// Closes `kernel`, which must be grouped by rule in order. Returns the steps taken.
    pub fn compute(
        &mut self,
        nfa: &Nfa,
        kernel: &[StateId],
        answer: impl Fn(ConditionId) -> Option<bool>,
    ) -> usize {
        self.reset();
        let mut steps = 0;
        for seeds in kernel.chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
            let lazy = nfa.is_lazy(nfa.owner(seeds[0]));
            let first = self.states.len();
            steps += self.follow(nfa, seeds, lazy, &answer);
            if !self.blocked.is_empty() {
                // Skipping what cannot win keeps the tests of one state a chain, not a tree. Asking
                // the lowest condition first makes their order the same by either route.
                let is_decided = !lazy && self.accept.is_some();
                let open = self.blocked.drain(..).filter(|b| !(is_decided && is_accept(nfa, b.1)));
                self.unanswered = open.map(|(condition, _)| condition).min();
                if self.unanswered.is_some() {
                    break;
                }
            }
            let of_rule = &mut self.states[first..];
            if !lazy && of_rule.len() > 1 {
                of_rule.sort_unstable();
                steps += of_rule.len() * of_rule.len().ilog2() as usize / 8;
            }
        }
        steps
    }

    /// Visits what the seeds of one rule lead to, in order of preference.
    #[inline]
    fn follow(
        &mut self,
        nfa: &Nfa,
        seeds: &[StateId],
        lazy: bool,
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
                    if lazy {
                        // What a backtracking matcher would try after this match, it never tries.
                        steps += self.stack.drain(..).len() + seeds.len();
                        break;
                    }
                }
                NfaState::Look { condition, expect, next } => match answer(condition) {
                    Some(holds) => self.stack.extend((holds == expect).then_some(next)),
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

fn is_accept(nfa: &Nfa, mut state: StateId) -> bool {
    while let NfaState::Fork(&[only]) = nfa.state(state) {
        state = only;
    }
    matches!(nfa.state(state), NfaState::Accept(_))
}
