//! The pipeline from rules to an NFA, and on to the minimal DFA.
//!
//! [`Dfa::by_route`] runs all stages. The pipeline calls itself in one place: a rule with `except`
//! needs a DFA of its own, which [`Builder::difference`] embeds in the NFA.

mod assertions;
mod builder;
mod embed;
mod followpos;
mod look_around;
mod oversized;
mod thompson;
mod utf8_automaton;

use crate::budget::CostliestRule;
use crate::dfa::determinize;
use crate::nfa::{Preference, StoredState};
use crate::pattern::tree::Tree;
use crate::{Budget, Dfa, Error, Nfa, Pattern, Rule, RuleId, StateId};
use builder::Builder;
pub use oversized::Oversized;
use std::sync::Arc;

const STEPS_PER_MODE: usize = 4;

/// A construction from patterns to an automaton. All give the same minimal [`Dfa`], but for the order in
/// which it tests look-arounds of several characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Thompson's construction, whose NFA is linear in the size of the pattern. It is the faster
    /// one.
    #[default]
    Thompson,
    /// The position automaton, built from the syntax tree by nullable, firstpos, lastpos and
    /// followpos. Sets of positions have no order of preference, so a rule with a lazy quantifier
    /// still uses Thompson's construction.
    Followpos,
}

impl Dfa {
    /// Builds the minimal DFA of `rules`.
    pub fn new(rules: &[Rule], budget: &mut Budget) -> Result<Dfa, Error> {
        Dfa::by_route(rules, Route::default(), budget)
    }

    /// Builds the same DFA as [`new`](Self::new), by the given construction.
    pub fn by_route(rules: &[Rule], route: Route, budget: &mut Budget) -> Result<Dfa, Error> {
        Dfa::minimal(&Nfa::by_route(rules, route, budget)?, false, budget)
    }

    /// Builds the minimal DFA of `nfa`. If it `may_give_up`, it fails as soon as the DFA seems to be
    /// too large.
    fn minimal(nfa: &Nfa, may_give_up: bool, budget: &mut Budget) -> Result<Dfa, Error> {
        let (dfa, sets) = determinize(nfa, may_give_up, budget)?;
        dfa.minimize_within(budget).map_err(|error| error.in_rule(sets.most_complex_rule(nfa)))
    }

    /// Builds a DFA for a part of one rule. A lexer may need thousands, so this also charges the
    /// fixed cost of a build.
    pub(crate) fn auxiliary(
        rules: &[Rule],
        route: Route,
        budget: &mut Budget,
    ) -> Result<Dfa, Error> {
        const FIXED_STEPS: usize = 4000;
        budget.spend(FIXED_STEPS)?;
        Dfa::by_route(rules, route, budget)
    }
}

impl Nfa {
    /// Builds the NFA of `rules` by Thompson's construction, with as many modes as the rules
    /// mention.
    pub fn new(rules: &[Rule], budget: &mut Budget) -> Result<Nfa, Error> {
        Nfa::by_route(rules, Route::Thompson, budget)
    }

    /// Builds the NFA of `tree`, and returns it with the states that set capture slots.
    pub(crate) fn with_slots(
        tree: &Arc<Tree>,
        budget: &mut Budget,
    ) -> Result<(Nfa, Vec<(StateId, usize)>), Error> {
        let mut builder = Builder::new(1, budget);
        builder.slots = Some(Vec::new());
        builder.add_mode_of(tree)?;
        Ok((builder.nfa, builder.slots.unwrap_or_default()))
    }

    fn by_route(rules: &[Rule], route: Route, budget: &mut Budget) -> Result<Nfa, Error> {
        let mut costliest = CostliestRule::new(budget);
        let mut builder = Builder::new(rules.len(), budget);
        for (index, rule) in rules.iter().enumerate() {
            builder.rule = RuleId::new(index);
            let added = builder.add_rule(rule, route);
            costliest.after(builder.rule, builder.budget);
            added.map_err(|error| {
                let rule = if error.limit().is_some() { costliest.rule() } else { builder.rule };
                error.in_rule(Some(rule))
            })?;
        }
        Ok(builder.nfa)
    }
}

impl Builder<'_> {
    /// Adds the states of `rule` from back to front, and its start state to each of its modes.
    fn add_rule(&mut self, rule: &Rule, route: Route) -> Result<(), Error> {
        self.nfa.preferences.push(match rule {
            _ if rule.is_first => Preference::First,
            _ if rule.is_lazy() => Preference::Lazy,
            _ => Preference::Longest,
        });
        self.has_captures = rule.has_captures();
        let mut next = self.add(StoredState::Accept)?;
        if let Some(tail) = &rule.followed_by {
            next = self.pattern(tail, route, next)?;
        }
        if let Some(forbidden) = &rule.not_followed_by {
            let condition = self.condition_that(false, &forbidden.tree)?;
            next = self.look(condition, false, next)?;
        }
        let start = match &rule.except {
            None => self.pattern(&rule.pattern, route, next)?,
            Some(except) => self.difference(&rule.pattern, except, route, next)?,
        };
        self.budget.spend(rule.modes.len() * STEPS_PER_MODE)?;
        self.external_ids += rule.modes.len();
        for mode in rule.modes.iter().copied().map(usize::from) {
            if mode >= self.nfa.starts.len() {
                self.nfa.starts.resize(mode + 1, Vec::new());
            }
            self.nfa.starts[mode].push(start);
        }
        self.check_size()
    }

    /// Adds `pattern` followed by `next`, and returns its start state.
    fn pattern(
        &mut self,
        pattern: &Pattern,
        route: Route,
        next: StateId,
    ) -> Result<StateId, Error> {
        self.tree = Some(pattern.tree.clone());
        // A lazy rule matches by order of preference, which sets of positions do not have.
        if route == Route::Followpos && self.nfa.preference(self.rule) == Preference::Longest {
            self.by_followpos(pattern.hir(), next)
        } else {
            self.by_thompson(pattern.hir(), next)
        }
    }

    /// Adds the strings of `pattern` that are not in `except`, followed by `next`, and returns the
    /// start state.
    ///
    /// An NFA cannot express a difference directly. So this builds a DFA with `except` as the
    /// earlier rule, and embeds it with an exit wherever `pattern` still wins.
    fn difference(
        &mut self,
        pattern: &Pattern,
        except: &Pattern,
        route: Route,
        next: StateId,
    ) -> Result<StateId, Error> {
        if self.nfa.preference(self.rule) == Preference::First {
            return Err(Error::new(
                "`except` cannot be combined with `match = \"first\"`; begin the pattern with \
                 look-ahead, as in `(?!if\\b)\\w+`",
            ));
        }
        if pattern.is_lazy() {
            return Err(Error::new("`except` cannot be combined with a lazy quantifier"));
        }
        let rules = [Rule::new(except.ignoring_laziness()), Rule::new(pattern.clone())];
        let dfa = Dfa::auxiliary(&rules, route, self.budget)?;
        self.embed(&dfa, RuleId::new(1), next)
    }
}
