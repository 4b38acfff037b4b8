//! Runs a lazy DFA together with its look-arounds, each of which has a lazy DFA of its own.
//!
//! A look-ahead is a [`Search`] for any match, with memos of its own. So `a(?=a*b)` reads a long run of
//! `a`s about twice, however many tokens ask. A look-behind reads backwards, and has a bounded length.

use super::haystack::Haystack;
use super::lazy_dfa::{LazyDfa, LazyNode};
use super::memo::Memos;
use super::search::{Automaton, Goal, Outcome, Search};
use super::state_key::StateKey;
use super::witness::{self, Divisible};
use crate::nfa::LookArounds;
use crate::{Condition, ConditionId, Nfa, StateId};
use std::sync::Arc;

/// The bytes that the caches of one automaton's look-arounds share, and the most for one of them.
const SHARED_CACHE_SIZE: usize = 32 << 20;
const MAX_CACHE_SIZE: usize = 4 << 20;
/// The answers that a nested look-around keeps. Its outer one asks for the same positions again and
/// again, which would multiply the time at each level.
const RECENT_ANSWERS: usize = 256;

/// A lazy DFA with what it needs to evaluate its conditions. A label is 1 more than the rule's index.
pub struct Matcher {
    dfa: LazyDfa,
    evaluator: Evaluator,
}

/// Evaluates the conditions of one automaton in one input.
#[derive(Default)]
pub struct Evaluator {
    /// By condition, from when its neighbour first fails to decide it.
    look_arounds: Vec<Option<Box<LookAround>>>,
    /// Overrides the size of each cache.
    cache_size: Option<usize>,
    is_nested: bool,
    /// The furthest `read_to` of the look-arounds, at any depth.
    read_to: u64,
}

struct LookAround {
    matcher: Matcher,
    memos: Memos,
    suspended: Option<Suspended>,
    /// Positions with their answers, by position modulo the length.
    recent: Vec<Option<(u64, bool)>>,
    /// The furthest offset in the whole input that a search has reached.
    read_to: u64,
}

/// A search that waits for text, while others may use its automaton.
pub(crate) struct Suspended(Search, StateKey);

impl Matcher {
    /// `cache_size` overrides the size of each cache, which for this automaton is `default_size`.
    pub fn new(nfa: Arc<Nfa>, default_size: usize, cache_size: Option<usize>) -> Self {
        let dfa = LazyDfa::new(nfa, cache_size.unwrap_or(default_size));
        Matcher { dfa, evaluator: Evaluator::new(cache_size) }
    }

    /// Returns a matcher for a part of a rule.
    pub fn auxiliary(nfa: &Arc<Nfa>, cache_size: Option<usize>) -> Self {
        Matcher::new(nfa.clone(), MAX_CACHE_SIZE, cache_size)
    }

    /// Forgets the input, and keeps the states.
    pub fn reset(&mut self) {
        self.evaluator.reset();
    }

    /// Returns the bytes that have been read in all inputs, by the look-arounds too.
    pub fn steps(&self) -> u64 {
        self.dfa.steps() + self.evaluator.steps()
    }

    /// As [`Evaluator::read_to`].
    pub fn read_to(&self) -> u64 {
        self.evaluator.read_to()
    }

    pub(crate) fn restore(&mut self, key: &StateKey) -> u32 {
        self.dfa.restore(key)
    }

    pub(crate) fn suspend(&self, search: Search) -> Suspended {
        Suspended(search, self.dfa.key(search.state))
    }

    /// Returns the `suspended` search if that is from `start`, and else a new one.
    pub(crate) fn resume(
        &mut self,
        suspended: &mut Option<Suspended>,
        haystack: &Haystack<'_>,
        start: usize,
    ) -> Search {
        match suspended.take_if(|it| it.0.is_from(0, haystack, start)) {
            Some(Suspended(mut search, key)) => {
                search.state = self.dfa.restore(&key);
                search
            }
            None => Search::new(self.start(0), 0, haystack, start),
        }
    }

    #[inline(never)]
    fn follow_tests(&mut self, state: &mut u32, haystack: &Haystack<'_>, at: usize) -> bool {
        while let LazyNode::Test(condition) = self.dfa.node(*state) {
            let nfa = self.dfa.nfa();
            match self.evaluator.holds(
                (nfa.conditions(), &nfa.look_arounds),
                condition,
                haystack,
                at,
            ) {
                Some(holds) => *state = self.dfa.branch(*state, holds),
                None => return false,
            }
        }
        true
    }
}

impl Automaton for Matcher {
    #[inline]
    fn start(&mut self, mode: usize) -> u32 {
        self.dfa.start(mode)
    }

    #[inline]
    fn settle(&mut self, state: &mut u32, haystack: &Haystack<'_>, at: usize) -> bool {
        matches!(self.dfa.node(*state), LazyNode::Step(_)) || self.follow_tests(state, haystack, at)
    }

    #[inline]
    fn next(&mut self, state: u32, byte: u8) -> u32 {
        self.dfa.next(state, byte)
    }

    #[inline]
    fn label(&self, state: u32, _: usize) -> u32 {
        match self.dfa.node(state) {
            LazyNode::Step(Some(rule)) => rule.index() as u32 + 1,
            _ => 0,
        }
    }

    fn has_transitions(&self, state: u32) -> bool {
        !self.dfa.members(state).is_empty()
    }

    fn members(&self, state: u32) -> impl ExactSizeIterator<Item = u32> {
        self.dfa.members(state).iter().map(|member| member.index() as u32)
    }

    fn key(&self, state: u32) -> StateKey {
        self.dfa.key(state)
    }
}

impl Divisible for Matcher {
    fn only(&mut self, member: StateId) -> u32 {
        self.dfa.only(member)
    }
}

impl Evaluator {
    /// `cache_size` overrides the size of each cache.
    pub fn new(cache_size: Option<usize>) -> Self {
        Evaluator { cache_size, ..Evaluator::default() }
    }

    /// Returns whether one of an automaton's `conditions` holds at `at`, or `None` if that depends on text
    /// still to come.
    #[inline]
    pub fn holds(
        &mut self,
        (conditions, look_arounds): (&[Condition], &LookArounds),
        id: ConditionId,
        haystack: &Haystack<'_>,
        at: usize,
    ) -> Option<bool> {
        let (condition, floor) = (&conditions[id.index()], haystack.floor);
        match condition.holds(&haystack.text[floor..], at - floor, haystack.complete) {
            None => {
                let look = self.look_around(id, look_arounds)?;
                let answer = look.holds(condition.looks_behind(), haystack, at);
                self.read_to = look.read_to.max(look.matcher.read_to()).max(self.read_to);
                answer
            }
            answer => answer,
        }
    }

    /// Forgets the input, and keeps the states.
    pub fn reset(&mut self) {
        self.read_to = 0;
        for look in self.look_arounds.iter_mut().flatten() {
            look.matcher.reset();
            look.memos.clear();
            (look.suspended, look.read_to) = (None, 0);
            look.recent.fill(None);
        }
    }

    /// Returns the bytes that have been read in all inputs.
    pub fn steps(&self) -> u64 {
        self.look_arounds.iter().flatten().map(|look| look.matcher.steps()).sum()
    }

    /// Returns the furthest offset that a look-ahead has reached in this input, at any depth.
    pub fn read_to(&self) -> u64 {
        self.read_to
    }

    fn look_around(&mut self, id: ConditionId, all: &LookArounds) -> Option<&mut LookAround> {
        let nfa = all.get(id)?;
        self.look_arounds.resize_with(all.0.len(), || None);
        Some(self.look_arounds[id.index()].get_or_insert_with(|| {
            let size = MAX_CACHE_SIZE.min(SHARED_CACHE_SIZE / all.0.len());
            let mut matcher = Matcher::new(nfa.clone(), size, self.cache_size);
            matcher.evaluator.is_nested = true;
            let recent = vec![None; if self.is_nested { RECENT_ANSWERS } else { 0 }];
            let memos = Memos::default();
            Box::new(LookAround { matcher, memos, suspended: None, recent, read_to: 0 })
        }))
    }
}

impl LookAround {
    #[inline(never)]
    fn holds(&mut self, is_behind: bool, haystack: &Haystack<'_>, at: usize) -> Option<bool> {
        let offset = haystack.absolute(at);
        let index = offset as usize % RECENT_ANSWERS;
        if let Some(&Some((known_at, holds))) = self.recent.get(index)
            && known_at == offset
        {
            return Some(holds);
        }
        let holds = if is_behind { self.behind(haystack, at) } else { self.ahead(haystack, at) }?;
        if let Some(entry) = self.recent.get_mut(index) {
            *entry = Some((offset, holds));
        }
        Some(holds)
    }

    fn ahead(&mut self, haystack: &Haystack<'_>, at: usize) -> Option<bool> {
        let LookAround { matcher, memos, suspended, read_to, .. } = self;
        let mut search = matcher.resume(suspended, haystack, at);
        let goal = Goal { earliest: true, allows_empty: true, stop: usize::MAX };
        let outcome = search.advance(matcher, haystack, memos, goal);
        *read_to = haystack.absolute(search.at).max(*read_to);
        if outcome == Outcome::Undecided {
            *suspended = Some(matcher.suspend(search));
            return None;
        }
        match search.label {
            _ if !search.has_read_far(at) => {}
            0 => search.record(matcher, haystack, memos, at),
            _ => witness::record(&search, matcher, haystack, memos),
        }
        Some(search.label != 0)
    }

    fn behind(&mut self, haystack: &Haystack<'_>, mut at: usize) -> Option<bool> {
        let mut state = self.matcher.start(0);
        loop {
            if !self.matcher.settle(&mut state, haystack, at) {
                return None;
            }
            let holds = self.matcher.label(state, at) != 0;
            if holds || state == LazyDfa::DEAD || at == haystack.floor {
                return Some(holds);
            }
            at -= 1;
            state = self.matcher.next(state, haystack.text[at]);
        }
    }
}
