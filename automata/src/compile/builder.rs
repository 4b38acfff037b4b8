//! The NFA under construction, and what both routes share: adding single states, and the leaves of
//! a pattern.

use super::assertions;
use super::utf8_automaton::Utf8Automaton;
use crate::condition::Side;
use crate::nfa::{Edge, Nfa, StoredState};
use crate::{Budget, Condition, ConditionId, Error, Limit, Pattern, RuleId, StateId};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const STEPS_PER_STATE: usize = 10;
/// A condition may hold a Unicode class, which is copied and hashed.
const STEPS_PER_CONDITION: usize = 2000;

/// The cases of an assertion, each a list of conditions with their answers.
type Cases = Rc<[Vec<(ConditionId, bool)>]>;

/// Builds an NFA from back to front. A method that adds a part of a pattern takes `next`, the state
/// that follows the part, and returns the part's start state.
pub(super) struct Builder<'a> {
    pub nfa: Nfa,
    pub budget: &'a mut Budget,
    /// The number of state IDs that [`Nfa::size_in_bytes`] does not cover, such as those in
    /// followpos lists. They count toward [`Limit::NfaSize`].
    pub external_ids: usize,
    /// The rule that owns the states being added.
    pub rule: RuleId,
    /// Keyed by the ranges of a Unicode class.
    utf8_automata: FxHashMap<Vec<(char, char)>, Rc<Utf8Automaton>>,
    condition_ids: FxHashMap<Condition, ConditionId>,
    /// Keyed by the address of a `not_followed_by` pattern, which many rules may share.
    not_followed_by_ids: FxHashMap<*const Hir, ConditionId>,
    /// Keyed by [`Look::as_repr`].
    assertions: FxHashMap<u32, Cases>,
}

impl<'a> Builder<'a> {
    pub fn new(rule_count: usize, budget: &'a mut Budget) -> Self {
        Builder {
            nfa: Nfa::with_rule_capacity(rule_count),
            rule: RuleId::default(),
            budget,
            external_ids: 0,
            utf8_automata: FxHashMap::default(),
            condition_ids: FxHashMap::default(),
            not_followed_by_ids: FxHashMap::default(),
            assertions: FxHashMap::default(),
        }
    }

    /// Adds a node without children: a literal, a class, an assertion or the empty pattern.
    pub fn leaf(&mut self, hir: &Hir, next: StateId) -> Result<StateId, Error> {
        match hir.kind() {
            HirKind::Literal(literal) => {
                let mut bytes = literal.0.iter().rev();
                bytes.try_fold(next, |next, &byte| self.bytes([(byte, byte, next)]))
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.bytes(class.iter().map(|range| (range.start(), range.end(), next)))
            }
            HirKind::Class(Class::Unicode(class)) => self.unicode_class(class, next),
            HirKind::Look(look) => self.assertion(*look, next),
            _ => Ok(next),
        }
    }

    fn unicode_class(&mut self, class: &ClassUnicode, next: StateId) -> Result<StateId, Error> {
        let ranges = class.iter().map(|range| (range.start(), range.end()));
        if class.is_ascii() {
            return self.bytes(ranges.map(|(low, high)| (low as u8, high as u8, next)));
        }
        let known = self.utf8_automata.len();
        let automaton = self.utf8_automata.entry(ranges.collect());
        let automaton = automaton.or_insert_with(|| Rc::new(Utf8Automaton::new(class))).clone();
        let is_new = self.utf8_automata.len() > known;
        let steps_per_range = if is_new { Utf8Automaton::STEPS_PER_RANGE } else { 2 };
        self.budget.spend(class.ranges().len() * steps_per_range)?;
        let first = self.nfa.states.len();
        let state_of =
            |state: Option<usize>| state.map_or(next, |state| StateId::new(first + state));
        automaton.states.iter().try_fold(next, |_, transitions| {
            self.bytes(transitions.iter().map(|&(low, high, state)| (low, high, state_of(state))))
        })
    }

    fn assertion(&mut self, look: Look, next: StateId) -> Result<StateId, Error> {
        if !self.assertions.contains_key(&look.as_repr()) {
            self.budget.spend(4 * STEPS_PER_CONDITION)?;
            let cases = assertions::cases(look).into_iter().map(|case| {
                let conditions = case.into_iter();
                conditions.map(|(condition, expect)| (self.intern(condition), expect)).collect()
            });
            let cases: Cases = cases.collect();
            self.assertions.insert(look.as_repr(), cases);
        }
        let mut starts = Vec::new();
        for case in self.assertions[&look.as_repr()].clone().iter() {
            starts.push(case.iter().rev().try_fold(next, |next, &(condition, expect)| {
                self.add(StoredState::Look { condition, expect, next })
            })?);
        }
        self.fork(&starts)
    }

    /// Returns the condition that the next character is in `pattern`, which must be a class.
    pub fn next_character_in(&mut self, pattern: &Pattern) -> Result<ConditionId, Error> {
        let address = std::ptr::from_ref(pattern.hir());
        if let Some(&known) = self.not_followed_by_ids.get(&address) {
            return Ok(known);
        }
        self.budget.spend(STEPS_PER_CONDITION)?;
        let condition = self.intern(Condition::neighbour_in(Side::Ahead, &*pattern.as_class()?));
        self.not_followed_by_ids.insert(address, condition);
        Ok(condition)
    }

    pub fn intern(&mut self, condition: Condition) -> ConditionId {
        *self.condition_ids.entry(condition).or_insert_with_key(|condition| {
            self.nfa.conditions.push(condition.clone());
            ConditionId::new(self.nfa.conditions.len() - 1)
        })
    }

    /// Adds a state that consumes a byte. Each edge is an inclusive range and its target.
    pub fn bytes(
        &mut self,
        edges: impl IntoIterator<Item = (u8, u8, StateId)>,
    ) -> Result<StateId, Error> {
        let first = self.nfa.edges.len();
        let edges = edges.into_iter().map(|(low, high, target)| Edge { low, high, target });
        self.nfa.edges.extend(edges);
        self.budget.spend(4 * (self.nfa.edges.len() - first))?;
        self.add(StoredState::Bytes(first as u32..self.nfa.edges.len() as u32))
    }

    pub fn fork(&mut self, branches: &[StateId]) -> Result<StateId, Error> {
        let fork = self.add(StoredState::Fork(0..0))?;
        self.set_branches(fork, branches);
        Ok(fork)
    }

    /// Patches a fork that had to be added before its targets.
    pub fn set_branches(&mut self, fork: StateId, branches: &[StateId]) {
        let first = self.nfa.branches.len() as u32;
        self.nfa.branches.extend(branches);
        self.nfa.states[fork.index()] = StoredState::Fork(first..self.nfa.branches.len() as u32);
    }

    pub fn add(&mut self, state: StoredState) -> Result<StateId, Error> {
        self.nfa.states.push(state);
        self.nfa.owners.push(self.rule);
        self.budget.spend(STEPS_PER_STATE)?;
        self.check_size()?;
        Ok(StateId::new(self.nfa.states.len() - 1))
    }

    pub fn check_size(&self) -> Result<(), Error> {
        let loose = self.external_ids * size_of::<StateId>();
        self.budget.check(Limit::NfaSize, self.nfa.size_in_bytes() + loose)
    }
}
