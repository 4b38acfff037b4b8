//! The lazy DFAs of a lexer. A scan borrows a set of them, and the next scan finds their states built.

use lexlift_automata::runtime::{Evaluator, Matcher};
use lexlift_automata::{Closer, Nfa, Splitter, Tag};
use lexlift_grammar::grammar::Grammar;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The bytes of the cache for the DFA of all rules.
const CACHE_SIZE: usize = 32 << 20;
/// The most sets that a lexer keeps while no scan uses them.
const MAX_IDLE: usize = 16;

#[derive(Default)]
pub(crate) struct Caches {
    /// The DFA of all rules, if it was too large to build.
    pub lazy: Option<Box<Matcher>>,
    /// For the conditions of the table.
    pub conditions: Evaluator,
    splitters: FxHashMap<Tag, Splitter>,
    closers: FxHashMap<Tag, (Matcher, Evaluator)>,
    /// The rule whose splitter or closer has been handed out since the last call of `read_to`.
    last_used: Option<Tag>,
    /// What that call returned.
    read_to: u64,
    /// Overrides the size of each cache.
    cache_size: Option<usize>,
    /// Where these go back to, if they are borrowed.
    pool: Option<Weak<CachePool>>,
    steps_before: u64,
}

#[derive(Default)]
pub(crate) struct CachePool(Mutex<Vec<Caches>>);

impl Caches {
    /// Takes a set from `pool`, unless this is one already.
    #[inline]
    pub fn borrow(&mut self, pool: &Arc<CachePool>, grammar: &Grammar, cache_size: Option<usize>) {
        if self.pool.is_none() {
            *self = Caches::take(pool, grammar, cache_size);
        }
    }

    #[cold]
    fn take(pool: &Arc<CachePool>, grammar: &Grammar, cache_size: Option<usize>) -> Caches {
        let idle = pool.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        idle.unwrap_or_else(|| {
            let nfa = grammar.oversized.as_ref().map(|oversized| oversized.nfa.clone());
            Caches {
                lazy: nfa.map(|nfa| Box::new(Matcher::new(nfa, CACHE_SIZE, cache_size))),
                conditions: Evaluator::new(cache_size),
                cache_size,
                pool: Some(Arc::downgrade(pool)),
                ..Caches::default()
            }
        })
    }

    /// Returns the splitter of the rule with this tag, whose NFAs these are.
    pub fn splitter(&mut self, tag: Tag, head: &Arc<Nfa>, tail: &Arc<Nfa>) -> &mut Splitter {
        self.last_used = Some(tag);
        self.splitters.entry(tag).or_insert_with(|| Splitter::new(head, tail, self.cache_size))
    }

    /// Returns the matcher of the `closer` of the rule with this tag, and the evaluator for its captures.
    pub fn closer(&mut self, tag: Tag, closer: &Closer) -> &mut (Matcher, Evaluator) {
        self.last_used = Some(tag);
        let size = self.cache_size;
        self.closers
            .entry(tag)
            .or_insert_with(|| (Matcher::auxiliary(&closer.nfa, size), Evaluator::new(size)))
    }

    /// Ends a scan.
    #[inline]
    pub fn release(&mut self) {
        if self.pool.is_some() {
            std::mem::take(self).put_back();
        }
    }

    #[cold]
    fn put_back(mut self) {
        let Some(pool) = self.pool.as_ref().and_then(Weak::upgrade) else { return };
        self.lazy.iter_mut().for_each(|matcher| matcher.reset());
        self.conditions.reset();
        self.splitters.values_mut().for_each(Splitter::reset);
        for (matcher, evaluator) in self.closers.values_mut() {
            matcher.reset();
            evaluator.reset();
        }
        self.steps_before += self.steps();
        (self.last_used, self.read_to) = (None, 0);
        let mut idle = pool.0.lock().unwrap_or_else(PoisonError::into_inner);
        if idle.len() < MAX_IDLE {
            idle.push(self);
        }
    }

    /// Returns the furthest offset in the whole input that a look-ahead has read in this scan. It must be
    /// called after each match: it asks only the last rule's caches, so that their number costs no time.
    pub fn read_to(&mut self) -> u64 {
        let lazy = self.lazy.as_deref().map_or(0, Matcher::read_to);
        self.read_to = self.read_to.max(lazy).max(self.conditions.read_to());
        if let Some(tag) = self.last_used.take() {
            let split = self.splitters.get(&tag).map_or(0, Splitter::read_to);
            let closer = self.closers.get(&tag);
            let closer = closer.map_or(0, |(it, evaluator)| it.read_to().max(evaluator.read_to()));
            self.read_to = self.read_to.max(split).max(closer);
        }
        self.read_to
    }

    /// Returns the bytes that the lazy DFAs have read in this scan.
    pub fn steps(&self) -> u64 {
        let closers =
            self.closers.values().map(|(matcher, evaluator)| matcher.steps() + evaluator.steps());
        let others =
            self.lazy.iter().map(|matcher| matcher.steps()).chain([self.conditions.steps()]);
        let all = closers.chain(others).chain(self.splitters.values().map(Splitter::steps));
        all.sum::<u64>() - self.steps_before
    }
}
