//! Thompson's construction, back to front: each part is built knowing the state that follows it.

use super::class_graph::ClassGraph;
use super::{Edge, Nfa, Stored, assertions};
use crate::condition::Side;
use crate::pattern::is_nullable;
use crate::{
    Budget, Condition, ConditionId, Dfa, Error, Limit, Node, Pattern, Rule, RuleId, StateId,
};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look, Repetition};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) fn build(
    rules: &[Rule],
    heed_laziness: bool,
    budget: &mut Budget,
) -> Result<Nfa, Error> {
    let mut builder = Builder {
        nfa: Nfa { starts: vec![Vec::new()], ..Nfa::default() },
        rule: RuleId::default(),
        budget,
        class_graphs: FxHashMap::default(),
        condition_ids: FxHashMap::default(),
        assertions: FxHashMap::default(),
    };
    for (index, rule) in rules.iter().enumerate() {
        builder.rule = RuleId::new(index);
        builder.nfa.lazy.push(heed_laziness && rule.is_lazy());
        builder.add_rule(rule).map_err(|error| error.in_rule(Some(builder.rule)))?;
    }
    Ok(builder.nfa)
}

/// The cases of an assertion, each a list of conditions with their answers.
type Cases = Rc<[Vec<(ConditionId, bool)>]>;

struct Builder<'a> {
    nfa: Nfa,
    rule: RuleId,
    budget: &'a mut Budget,
    class_graphs: FxHashMap<Vec<(char, char)>, Rc<ClassGraph>>,
    condition_ids: FxHashMap<Condition, ConditionId>,
    assertions: FxHashMap<u32, Cases>,
}

impl Builder<'_> {
    fn add_rule(&mut self, rule: &Rule) -> Result<(), Error> {
        let mut next = self.add(Stored::Accept)?;
        if let Some(tail) = &rule.followed_by {
            next = self.pattern(tail.hir(), next)?;
        }
        if let Some(class) = &rule.not_followed_by {
            let condition = self.intern(Condition::neighbour_in(Side::Ahead, class));
            next = self.add(Stored::Look { condition, expect: false, next })?;
        }
        let start = match &rule.except {
            None => self.pattern(rule.pattern.hir(), next)?,
            Some(except) => self.difference(&rule.pattern, except, next)?,
        };
        self.budget.spend(rule.modes.len() * 8)?;
        for &mode in &rule.modes {
            if mode >= self.nfa.starts.len() {
                self.nfa.starts.resize(mode + 1, Vec::new());
            }
            self.nfa.starts[mode].push(start);
        }
        Ok(())
    }

    /// Recursion is as deep as the pattern nests, which parsing has bounded.
    fn pattern(&mut self, hir: &Hir, next: StateId) -> Result<StateId, Error> {
        self.budget.spend(4)?;
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => literal
                .0
                .iter()
                .rev()
                .try_fold(next, |next, &byte| self.bytes([(byte, byte, next)])),
            HirKind::Class(Class::Bytes(class)) => {
                self.bytes(class.iter().map(|range| (range.start(), range.end(), next)))
            }
            HirKind::Class(Class::Unicode(class)) => self.unicode_class(class, next),
            HirKind::Look(look) => self.assertion(*look, next),
            HirKind::Repetition(repeat) => self.repeat(repeat, next),
            HirKind::Capture(group) => self.pattern(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.pattern(part, next))
            }
            HirKind::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.pattern(branch, next));
                let starts: Vec<StateId> = starts.collect::<Result<_, _>>()?;
                self.fork(&starts)
            }
        }
    }

    /// The shapes give the same order of preference as the `regex` crate, which lazy rules show.
    fn repeat(&mut self, repeat: &Repetition, exit: StateId) -> Result<StateId, Error> {
        let choice = |again: StateId| if repeat.greedy { [again, exit] } else { [exit, again] };
        let mut required = repeat.min;
        let mut start = exit;
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let copy = self.pattern(&repeat.sub, start)?;
                start = self.fork(&choice(copy))?;
            }
        } else {
            let slot = self.nfa.branches.len();
            let turn = self.fork(&[exit, exit])?;
            let body = self.pattern(&repeat.sub, turn)?;
            self.nfa.branches[slot..slot + 2].copy_from_slice(&choice(body));
            start = match repeat.min {
                0 if is_nullable(&repeat.sub) => self.fork(&choice(body))?,
                0 => turn,
                _ => body,
            };
            required = required.saturating_sub(1);
        }
        (0..required).try_fold(start, |next, _| self.pattern(&repeat.sub, next))
    }

    fn unicode_class(&mut self, class: &ClassUnicode, next: StateId) -> Result<StateId, Error> {
        if class.is_ascii() {
            return self
                .bytes(class.iter().map(|range| (range.start() as u8, range.end() as u8, next)));
        }
        let key = class.iter().map(|range| (range.start(), range.end())).collect();
        let graph =
            self.class_graphs.entry(key).or_insert_with(|| Rc::new(ClassGraph::new(class))).clone();
        let first = self.nfa.states.len();
        let state_of = |node: Option<usize>| node.map_or(next, |node| StateId::new(first + node));
        graph.nodes.iter().try_fold(next, |_, arcs| {
            self.bytes(arcs.iter().map(|&(low, high, node)| (low, high, state_of(node))))
        })
    }

    fn assertion(&mut self, look: Look, next: StateId) -> Result<StateId, Error> {
        if !self.assertions.contains_key(&look.as_repr()) {
            let cases = assertions::cases(look).into_iter().map(|case| {
                case.into_iter()
                    .map(|(condition, expect)| (self.intern(condition), expect))
                    .collect()
            });
            let cases: Cases = cases.collect();
            self.assertions.insert(look.as_repr(), cases);
        }
        let mut starts = Vec::new();
        for case in self.assertions[&look.as_repr()].clone().iter() {
            starts.push(case.iter().rev().try_fold(next, |next, &(condition, expect)| {
                self.add(Stored::Look { condition, expect, next })
            })?);
        }
        self.fork(&starts)
    }

    /// An NFA cannot subtract. A DFA can: it is built with `except` as the earlier rule, and copied
    /// in with an exit wherever `pattern` still wins.
    fn difference(
        &mut self,
        pattern: &Pattern,
        except: &Pattern,
        next: StateId,
    ) -> Result<StateId, Error> {
        if pattern.is_lazy() {
            return Err(Error::new("`except` cannot be combined with a lazy quantifier"));
        }
        let rivals = [Rule::new(except.clone()), Rule::new(pattern.clone())];
        let nfa = Nfa::ignoring_laziness(&rivals, self.budget)?;
        let dfa = Dfa::from_nfa(&nfa, self.budget)?.minimize();
        // Each DFA state becomes three: a fork, then its two branches.
        let first = self.nfa.states.len();
        let copy = |state: StateId, part: usize| StateId::new(first + 3 * state.index() + part);
        for state in dfa.states() {
            self.fork(&[copy(state, 1), copy(state, 2)])?;
            match dfa.node(state) {
                Node::Step { accept } => {
                    self.bytes(
                        dfa.edges(state).map(|edge| (edge.low, edge.high, copy(edge.target, 0))),
                    )?;
                    self.fork((accept == Some(RuleId::new(1))).then_some(next).as_slice())?;
                }
                Node::Test { condition, yes, no } => {
                    let condition = self.intern(dfa.condition(condition).clone());
                    self.add(Stored::Look { condition, expect: true, next: copy(yes, 0) })?;
                    self.add(Stored::Look { condition, expect: false, next: copy(no, 0) })?;
                }
            }
        }
        Ok(copy(dfa.start(0), 0))
    }

    fn intern(&mut self, condition: Condition) -> ConditionId {
        *self.condition_ids.entry(condition).or_insert_with_key(|condition| {
            self.nfa.conditions.push(condition.clone());
            ConditionId::new(self.nfa.conditions.len() - 1)
        })
    }

    fn bytes(
        &mut self,
        edges: impl IntoIterator<Item = (u8, u8, StateId)>,
    ) -> Result<StateId, Error> {
        let first = self.nfa.edges.len();
        self.nfa.edges.extend(edges.into_iter().map(|(low, high, target)| Edge {
            low,
            high,
            target,
        }));
        self.budget.spend(self.nfa.edges.len() - first)?;
        self.add(Stored::Bytes(first as u32..self.nfa.edges.len() as u32))
    }

    fn fork(&mut self, branches: &[StateId]) -> Result<StateId, Error> {
        let first = self.nfa.branches.len() as u32;
        self.nfa.branches.extend(branches);
        self.add(Stored::Fork(first..self.nfa.branches.len() as u32))
    }

    fn add(&mut self, state: Stored) -> Result<StateId, Error> {
        self.nfa.states.push(state);
        self.nfa.owners.push(self.rule);
        self.budget.check(Limit::NfaSize, self.nfa.size_in_bytes())?;
        Ok(StateId::new(self.nfa.states.len() - 1))
    }
}
