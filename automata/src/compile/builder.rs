//! The NFA under construction, and what both routes share: adding single states, and the leaves of
//! a pattern.

use super::assertions;
use super::utf8_automaton::Utf8Automaton;
use crate::nfa::{Edge, Nfa, StoredState};
use crate::pattern::tree::Tree;
use crate::{Budget, Condition, ConditionId, Error, Limit, RuleId, StateId};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};
use rustc_hash::FxHashMap;
use std::{rc::Rc, sync::Arc};

const STEPS_PER_STATE: usize = 10;
/// A condition may hold a Unicode class, which is copied and hashed.
pub(super) const STEPS_PER_CONDITION: usize = 2000;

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
    /// The pattern being added, to which its look-arounds refer.
    pub tree: Option<Arc<Tree>>,
    /// Whether the NFA reads the text backwards.
    pub is_reversed: bool,
    /// Whether the current rule has captures, which its conditions may then affect.
    pub has_captures: bool,
    /// If captures are wanted: the forks at which groups open and close, each with its capture slot.
    pub slots: Option<Vec<(StateId, usize)>>,
    /// Keyed by whether it looks behind, and by its pattern, which many rules may share.
    pub look_around_ids: FxHashMap<(bool, Arc<Tree>), ConditionId>,
    /// Keyed by the ranges of a Unicode class.
    utf8_automata: FxHashMap<Vec<(char, char)>, Rc<Utf8Automaton>>,
    condition_ids: FxHashMap<Condition, ConditionId>,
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
            tree: None,
            is_reversed: false,
            has_captures: false,
            slots: None,
            look_around_ids: FxHashMap::default(),
            assertions: FxHashMap::default(),
        }
    }

    /// Adds a node without children: a literal, a class, an assertion or the empty pattern.
    pub fn leaf(&mut self, hir: &Hir, next: StateId) -> Result<StateId, Error> {
        match hir.kind() {
            HirKind::Literal(literal) => {
                let (mut bytes, is_reversed) = (literal.0.iter(), self.is_reversed);
                let add = |next, &byte| self.bytes([(byte, byte, next)]);
                if is_reversed { bytes.try_fold(next, add) } else { bytes.try_rfold(next, add) }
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
        if self.is_reversed {
            return self.reversed_class(&automaton, next);
        }
        let first = self.nfa.states.len();
        let state_of =
            |state: Option<usize>| state.map_or(next, |state| StateId::new(first + state));
        automaton.states.iter().try_fold(next, |_, transitions| {
            self.bytes(transitions.iter().map(|&(low, high, state)| (low, high, state_of(state))))
        })
    }

    /// Adds `automaton` with each transition turned round.
    fn reversed_class(
        &mut self,
        automaton: &Utf8Automaton,
        next: StateId,
    ) -> Result<StateId, Error> {
        let last = automaton.states.len();
        // By state, and lastly for the end of the character: the reversed transitions from it.
        let mut outgoing = vec![Vec::new(); last + 1];
        // Each state comes after its targets, so all transitions into it are known by now.
        for (state, transitions) in automaton.states.iter().enumerate().rev() {
            let target = if state + 1 == last { next } else { self.fork(&outgoing[state])? };
            for &(low, high, from) in transitions {
                outgoing[from.unwrap_or(last)].push(self.bytes([(low, high, target)])?);
            }
        }
        self.fork(&outgoing[last])
    }

    fn assertion(&mut self, look: Look, next: StateId) -> Result<StateId, Error> {
        if !self.assertions.contains_key(&look.as_repr()) {
            self.budget.spend(4 * STEPS_PER_CONDITION)?;
            let cases = assertions::cases(look).into_iter().map(|case| {
                let conditions = case.into_iter();
                conditions
                    .map(|(condition, expect)| (self.intern(condition, None), expect))
                    .collect()
            });
            let cases: Cases = cases.collect();
            self.assertions.insert(look.as_repr(), cases);
        }
        let mut starts = Vec::new();
        for case in self.assertions[&look.as_repr()].clone().iter() {
            starts.push(
                case.iter().rev().try_fold(next, |next, &(condition, expect)| {
                    self.look(condition, expect, next)
                })?,
            );
        }
        self.fork(&starts)
    }

    /// Adds a state that goes on to `next` if `condition` has the answer `expect`.
    pub fn look(
        &mut self,
        condition: ConditionId,
        expect: bool,
        next: StateId,
    ) -> Result<StateId, Error> {
        self.nfa.conditions[condition.index()].affects_captures |= self.has_captures;
        self.add(StoredState::Look { condition, expect, next })
    }

    /// Finds or adds `condition`. `automaton` is the NFA of its pattern, if it has one.
    pub fn intern(&mut self, condition: Condition, automaton: Option<Arc<Nfa>>) -> ConditionId {
        *self.condition_ids.entry(condition).or_insert_with_key(|condition| {
            self.nfa.conditions.push(condition.clone());
            self.nfa.look_arounds.0.push(automaton);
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
