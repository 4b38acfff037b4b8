//! Turns a look-around into a condition.
//!
//! One of a single character is a condition like those of `\b`. Any other gets an NFA of its own, which
//! the scanner runs from the position where it is tested. The nearest byte often decides it all the
//! same: `(?=\s*\()` holds before `(`, and fails before a letter. That is worked out here, so that
//! engines give up only on the other bytes.

use super::builder::{Builder, STEPS_PER_CONDITION};
use crate::condition::Side;
use crate::nfa::{Closure, Preference, StoredState};
use crate::pattern::{as_class, tree::Tree};
use crate::{Budget, Condition, ConditionId, Error, Limit, Nfa, RuleId, StateId};
use std::sync::Arc;

/// A condition holds a table of 256 answers, and its NFA has some fixed size too.
const BYTES_PER_LOOK_AROUND: usize = 1024;

impl Builder<'_> {
    /// Adds the look-around with this index in the current pattern.
    pub fn look_around(&mut self, index: usize, next: StateId) -> Result<StateId, Error> {
        let tree = self.tree.as_ref().expect("a pattern is set before its nodes are added");
        let look = tree.look_arounds[index].clone();
        let condition = self.condition_that(look.is_behind, &look.tree)?;
        self.look(condition, !look.is_negated, next)
    }

    /// Returns the condition that `tree` matches up to a position, or else from it.
    pub fn condition_that(
        &mut self,
        is_behind: bool,
        tree: &Arc<Tree>,
    ) -> Result<ConditionId, Error> {
        let key = (is_behind, tree.clone());
        if let Some(&known) = self.look_around_ids.get(&key) {
            return Ok(known);
        }
        self.budget.spend(STEPS_PER_CONDITION)?;
        let side = if is_behind { Side::Behind } else { Side::Ahead };
        let condition = match as_class(&tree.hir) {
            Some(class) => self.intern(Condition::neighbour_in(side, &class), None),
            None => {
                let nfa = Nfa::of_trees([tree], is_behind, self.budget)?;
                let mut answers =
                    Answers { nfa: &nfa, is_behind, closure: Closure::new(&nfa), steps: 0 };
                let by_byte = Box::new(std::array::from_fn(|byte| answers.given_byte(byte as u8)));
                let condition =
                    Condition::look_around(side, tree.clone(), by_byte, answers.at_edge());
                self.budget.spend(answers.steps)?;
                self.intern(condition, Some(Arc::new(nfa)))
            }
        };
        self.look_around_ids.insert(key, condition);
        Ok(condition)
    }

    /// Adds `tree` as a rule that takes its longest match, alone in a new mode.
    pub fn add_mode_of(&mut self, tree: &Arc<Tree>) -> Result<(), Error> {
        self.rule = RuleId::new(self.nfa.preferences.len());
        self.nfa.preferences.push(Preference::Longest);
        self.tree = Some(tree.clone());
        let accept = self.add(StoredState::Accept)?;
        let start = self.by_thompson(&tree.hir, accept)?;
        self.nfa.starts.resize(self.rule.index() + 1, Vec::new());
        self.nfa.starts[self.rule.index()].push(start);
        Ok(())
    }
}

impl Nfa {
    /// Builds an NFA with a mode for each of `trees`, and counts it for the rest of the build.
    pub(crate) fn of_trees<'t>(
        trees: impl IntoIterator<Item = &'t Arc<Tree>>,
        is_reversed: bool,
        budget: &mut Budget,
    ) -> Result<Nfa, Error> {
        let mut builder = Builder::new(1, budget);
        builder.is_reversed = is_reversed;
        trees.into_iter().try_for_each(|tree| builder.add_mode_of(tree))?;
        let nfa = builder.nfa;
        budget.reserve(Limit::NfaSize, nfa.size_in_bytes() + BYTES_PER_LOOK_AROUND)?;
        Ok(nfa)
    }
}

/// Finds the answers that a look-around has whatever lies beyond its nearest byte, or on its other side.
struct Answers<'a> {
    nfa: &'a Nfa,
    is_behind: bool,
    closure: Closure,
    steps: usize,
}

impl Answers<'_> {
    fn given_byte(&mut self, byte: u8) -> Option<bool> {
        if self.start(|condition| condition.given_byte(byte))? {
            return Some(true);
        }
        let step = |&state: &StateId| self.nfa.step(state, byte);
        let kernel: Vec<StateId> = self.closure.states.iter().filter_map(step).collect();
        self.steps += self.closure.compute(self.nfa, &kernel, false, |_| None);
        let may_go_on = self.closure.unanswered.is_some() || !self.closure.states.is_empty();
        self.closure.accept.map(|_| true).or((!may_go_on).then_some(false))
    }

    fn at_edge(&mut self) -> Option<bool> {
        self.start(|condition| condition.at_edge)
    }

    /// Computes the closure of the start state, where `answer` decides the conditions on the same side.
    /// Returns whether it accepts, or `None` if a condition is left open.
    fn start(&mut self, answer: impl Fn(&Condition) -> Option<bool>) -> Option<bool> {
        let Answers { nfa, is_behind, closure, steps } = self;
        *steps += closure.compute(nfa, nfa.starts(0), true, |id| {
            Some(nfa.condition(id)).filter(|it| it.looks_behind() == *is_behind).and_then(&answer)
        });
        closure.accept.map(|_| true).or(closure.unanswered.is_none().then_some(false))
    }
}
