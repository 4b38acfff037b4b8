//! Hands out the work of a scan: guessing at pieces, validating them in order, and running the
//! caller's closure on the true tokens. The results go back to the calling thread in order.
//!
//! Invariant: any thread can do any task, and a thread waits only while another is in the middle of
//! one. So the calling thread finishes alone if no other ever starts.

use super::buffer::Buffer;
use super::guide::{Guess, Guide};
use super::job::Job;
use super::validator::{Validated, Validator};
use crate::scan_error::ScanError;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// For each thread, the guesses and results that may be under way or waiting.
const BACKLOG: usize = 3;

pub(super) struct WorkQueue<'j, R> {
    job: &'j Job<'j>,
    state: Mutex<State<'j, R>>,
    changed: Condvar,
}

struct State<'j, R> {
    /// Missing while a thread runs it.
    validator: Option<Validator<'j>>,
    /// Missing if nobody will guess.
    guide: Option<Arc<Guide>>,
    /// The first piece that is open to guessing.
    open: usize,
    /// By piece. `None` is a guess that is being made.
    guesses: BTreeMap<usize, Option<Guess>>,
    /// True tokens that wait for the closure, each with the number of its result.
    unmapped: VecDeque<(usize, Buffer)>,
    /// From the number `consumed` on. `None` is a result that is not ready.
    results: VecDeque<Option<R>>,
    consumed: usize,
    is_stopped: bool,
}

pub(super) enum Task<'j, R> {
    Guess(usize, Arc<Guide>),
    Validate(Validator<'j>, Option<Guess>, Option<Arc<Guide>>),
    Map(usize, Buffer),
    /// Only for the calling thread.
    Consume(R),
}

impl<'j, R> WorkQueue<'j, R> {
    pub fn new(job: &'j Job<'j>) -> Self {
        let validator = Validator::new(job);
        let guide = (job.threads > 1 || job.always_guesses()).then(|| Arc::new(validator.guide()));
        let state = State {
            validator: Some(validator),
            guide,
            open: 1,
            guesses: BTreeMap::new(),
            unmapped: VecDeque::new(),
            results: VecDeque::new(),
            consumed: 0,
            is_stopped: false,
        };
        WorkQueue { job, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Waits for a task. `None` once there will be no more for this thread.
    pub fn next(&self, is_caller: bool) -> Option<Task<'j, R>> {
        let mut state = self.lock();
        while !state.is_stopped {
            if is_caller && let Some(result) = state.results.front_mut().and_then(Option::take) {
                state.results.pop_front();
                state.consumed += 1;
                self.changed.notify_all();
                return Some(Task::Consume(result));
            } else if let Some(task) = state.task(self.job) {
                return Some(task);
            } else if state.validator.as_ref().is_some_and(Validator::is_finished)
                && (!is_caller || state.results.is_empty())
            {
                break;
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    pub fn guessed(&self, index: usize, guess: Guess) {
        // The validator may have passed this piece inside a long token.
        match self.lock().guesses.get_mut(&index) {
            Some(slot) => *slot = Some(guess),
            None => guess.discard(self.job),
        }
        self.changed.notify_all();
    }

    pub fn validated(&self, validator: Validator<'j>, Validated { buffers, retry }: Validated) {
        let mut state = self.lock();
        for buffer in buffers {
            let number = state.consumed + state.results.len();
            state.results.push_back(None);
            state.unmapped.push_back((number, buffer));
        }
        if let Some((guide, open)) = retry {
            (state.guide, state.open) = (Some(Arc::new(guide)), state.open.max(open));
        }
        state.guesses = state.guesses.split_off(&validator.index);
        state.open = state.open.max(validator.index + 1);
        state.validator = Some(validator);
        self.changed.notify_all();
    }

    pub fn mapped(&self, number: usize, result: R) {
        let mut state = self.lock();
        let index = number - state.consumed;
        state.results[index] = Some(result);
        self.changed.notify_all();
    }

    /// Ends the scan early: no thread gets another task.
    pub fn stop(&self) {
        self.lock().is_stopped = true;
        self.changed.notify_all();
    }

    pub fn failure(&self) -> Option<ScanError> {
        self.lock().validator.as_ref()?.failure().cloned()
    }

    fn lock(&self) -> MutexGuard<'_, State<'j, R>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<'j, R> State<'j, R> {
    /// Taking over a guess comes first, since it is quick and others wait for it. Mapping comes
    /// before more scanning, while the tokens are in the cache.
    fn task(&mut self, job: &Job<'_>) -> Option<Task<'j, R>> {
        let has_room = self.results.len() + self.guesses.len() < BACKLOG * job.threads;
        let turn = self.validator.as_ref().filter(|it| !it.is_finished()).map(|it| it.index);
        let slot = turn.map(|index| (index, self.guesses.get(&index)));
        if let Some((index, Some(Some(_)))) = slot {
            let guess = self.guesses.remove(&index).flatten();
            return Some(Task::Validate(self.validator.take()?, guess, None));
        }
        let is_unclaimed = matches!(slot, Some((_, None)));
        if let Some((number, buffer)) = self.unmapped.pop_front() {
            return Some(Task::Map(number, buffer));
        }
        // Guesses further on must not use up the room of the piece that they wait for.
        if is_unclaimed && (has_room || self.results.is_empty()) {
            let guide = self.guide.clone().filter(|_| job.always_guesses() && turn != Some(0));
            return Some(Task::Validate(self.validator.take()?, None, guide));
        }
        let guide = self.guide.clone().filter(|_| has_room && self.open < job.piece_count())?;
        self.guesses.insert(self.open, None);
        self.open += 1;
        Some(Task::Guess(self.open - 1, guide))
    }
}
