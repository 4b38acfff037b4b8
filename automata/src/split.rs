//! Splits a match of a rule with trailing context (`followed_by`) into its head, which is the
//! token, and its tail, which is the context.
//!
//! Where both lengths vary, the tail is read backwards from the end of the match, which marks the offsets
//! at which it can start. The token is then the longest head that ends at a mark.
//!
//! Many tokens may share one long context, as with `a+` followed by `[ab]*c`. So the marks are kept for
//! each end, with the memos of the searches for heads. **Invariant:** a byte is marked once for each end
//! of a match that covers it. The DFA's state at that byte fixes the end, so there are only so many.

use crate::runtime::{
    Automaton, Goal, Haystack, LazyDfa, Matcher, Memos, Outcome, StateKey, Suspended,
};
use crate::{Budget, Error, Limit, Nfa, Rule};
use std::{ops::Range, sync::Arc};

/// The words of marks that a context keeps room for when it is reused.
const KEPT_WORDS: usize = 64;

/// How to find the end of the token in a match of a rule that has `followed_by`.
#[derive(Clone, Debug)]
pub enum Split {
    /// The token always has this many bytes.
    FixedHead(usize),
    /// The context always has this many bytes.
    FixedTail(usize),
    /// Both lengths vary.
    Search {
        /// The NFA of the token.
        head: Arc<Nfa>,
        /// The NFA of the context, which reads backwards.
        tail: Arc<Nfa>,
    },
}

/// What the splits of one rule keep from one token to the next.
pub struct Splitter {
    head: Matcher,
    tail: Matcher,
    /// Those that have ended are reused, so that a short match allocates nothing.
    contexts: Vec<Context>,
}

/// What is known of the matches that end at one offset.
#[derive(Default)]
struct Context {
    /// That offset in the whole input.
    end: u64,
    marks: Marks,
    /// The tail's state at the first offset that has no mark yet, or `None` before it has started.
    tail_state: Option<StateKey>,
    memos: Memos,
    suspended: Option<Suspended>,
}

/// A bit for each distance from the end: whether the tail matches from there.
#[derive(Default)]
struct Marks {
    words: Vec<u64>,
    count: usize,
}

impl Split {
    /// Returns the split of `rule`, or `None` if it has no `followed_by`.
    pub fn of(rule: &Rule, budget: &mut Budget) -> Result<Option<Split>, Error> {
        let Some(tail) = &rule.followed_by else { return Ok(None) };
        let fixed = (tail.fixed_length().map(Split::FixedTail))
            .or_else(|| rule.pattern.fixed_length().map(Split::FixedHead));
        if fixed.is_some() {
            return Ok(fixed);
        }
        let head = Rule {
            pattern: rule.pattern.ignoring_laziness(),
            not_followed_by: rule.not_followed_by.as_ref().map(|it| it.ignoring_laziness()),
            followed_by: None,
            ..rule.clone()
        };
        let head = Nfa::new(&[head.modes([0])], budget)?;
        budget.reserve(Limit::NfaSize, head.size_in_bytes())?;
        let tail = Nfa::of_trees([&tail.tree], true, budget)?;
        Ok(Some(Split::Search { head: Arc::new(head), tail: Arc::new(tail) }))
    }

    /// Returns the end of the longest token in `matched`, a match of the whole rule, or `None` if that
    /// depends on text still to come. `splitter` gives this rule's splitter, from its two NFAs.
    #[inline]
    pub fn token_end<'s>(
        &self,
        haystack: &Haystack<'_>,
        matched: Range<usize>,
        splitter: impl FnOnce(&Arc<Nfa>, &Arc<Nfa>) -> &'s mut Splitter,
    ) -> Option<usize> {
        match self {
            Split::FixedHead(length) => Some(matched.start + length),
            Split::FixedTail(length) => Some(matched.end - length),
            Split::Search { head, tail } => splitter(head, tail).token_end(haystack, matched),
        }
    }
}

impl Splitter {
    /// `cache_size` overrides the size of each cache.
    pub fn new(head: &Arc<Nfa>, tail: &Arc<Nfa>, cache_size: Option<usize>) -> Self {
        let [head, tail] = [head, tail].map(|nfa| Matcher::auxiliary(nfa, cache_size));
        Splitter { head, tail, contexts: Vec::new() }
    }

    /// Forgets the input, and keeps the states.
    pub fn reset(&mut self) {
        self.head.reset();
        self.tail.reset();
        self.contexts.truncate(1);
        self.contexts.iter_mut().for_each(|context| context.restart(0));
    }

    /// Returns the bytes that have been read in all inputs.
    pub fn steps(&self) -> u64 {
        self.head.steps() + self.tail.steps()
    }

    /// As [`Matcher::read_to`]. All else that a split reads lies within its match.
    pub fn read_to(&self) -> u64 {
        self.head.read_to().max(self.tail.read_to())
    }

    fn token_end(&mut self, haystack: &Haystack<'_>, matched: Range<usize>) -> Option<usize> {
        let Splitter { head, tail, contexts } = self;
        let end = haystack.absolute(matched.end);
        let index = contexts.iter().position(|context| context.end == end).unwrap_or_else(|| {
            let has_ended = |context: &Context| context.end <= haystack.absolute(matched.start);
            let index = contexts.iter().position(has_ended).unwrap_or(contexts.len());
            contexts.resize_with(contexts.len().max(index + 1), Context::default);
            contexts[index].restart(end);
            index
        });
        let context = &mut contexts[index];
        context.mark(tail, haystack, &matched)?;
        let mut search = head.resume(&mut context.suspended, haystack, matched.start);
        let head = &mut Head { matcher: head, marks: &context.marks, end: matched.end };
        let goal = Goal { earliest: false, allows_empty: true, stop: matched.end };
        if search.advance(head, haystack, &context.memos, goal) == Outcome::Undecided {
            context.suspended = Some(head.matcher.suspend(search));
            return None;
        }
        if search.has_read_far(search.end) {
            search.record(head, haystack, &mut context.memos, search.end);
        }
        Some(search.end)
    }
}

impl Context {
    fn restart(&mut self, end: u64) {
        (self.end, self.tail_state, self.suspended, self.marks.count) = (end, None, None, 0);
        self.marks.words.clear();
        self.marks.words.shrink_to(KEPT_WORDS);
        self.memos.clear();
    }

    /// Extends the marks back to the start of `matched`. Returns `None` if that needs more text.
    fn mark(
        &mut self,
        tail: &mut Matcher,
        haystack: &Haystack<'_>,
        matched: &Range<usize>,
    ) -> Option<()> {
        let mut state = match &self.tail_state {
            _ if self.marks.count > matched.len() => return Some(()),
            Some(key) => tail.restore(key),
            None => tail.start(0),
        };
        while self.marks.count <= matched.len() && state != LazyDfa::DEAD {
            let at = matched.end - self.marks.count;
            if !tail.settle(&mut state, haystack, at) {
                self.tail_state = Some(tail.key(state));
                return None;
            }
            self.marks.push(tail.label(state, at) != 0);
            state = if at > haystack.floor {
                tail.next(state, haystack.text[at - 1])
            } else {
                LazyDfa::DEAD
            };
        }
        self.tail_state = Some(tail.key(state));
        Some(())
    }
}

impl Marks {
    fn push(&mut self, is_marked: bool) {
        self.words.resize(self.count / 64 + 1, 0);
        self.words[self.count / 64] |= u64::from(is_marked) << (self.count % 64);
        self.count += 1;
    }

    fn contains(&self, distance: usize) -> bool {
        self.words.get(distance / 64).is_some_and(|word| word >> (distance % 64) & 1 == 1)
    }
}

/// The head's automaton, which accepts only at marks.
struct Head<'a> {
    matcher: &'a mut Matcher,
    marks: &'a Marks,
    end: usize,
}

impl Automaton for Head<'_> {
    fn start(&mut self, mode: usize) -> u32 {
        self.matcher.start(mode)
    }

    fn settle(&mut self, state: &mut u32, haystack: &Haystack<'_>, at: usize) -> bool {
        self.matcher.settle(state, haystack, at)
    }

    fn next(&mut self, state: u32, byte: u8) -> u32 {
        self.matcher.next(state, byte)
    }

    fn label(&self, state: u32, at: usize) -> u32 {
        u32::from(self.matcher.label(state, at) != 0 && self.marks.contains(self.end - at))
    }

    fn has_transitions(&self, state: u32) -> bool {
        self.matcher.has_transitions(state)
    }

    fn members(&self, state: u32) -> impl ExactSizeIterator<Item = u32> {
        self.matcher.members(state)
    }

    fn key(&self, state: u32) -> StateKey {
        self.matcher.key(state)
    }
}
