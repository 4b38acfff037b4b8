//! Hands out the tasks of a scan, and returns the results to the calling thread in order.
//!
//! **Invariant:** any thread can do any task but `Consume`, and a thread waits only while another is in
//! the middle of a task or the calling thread has a result to consume.

use super::buffer::Buffer;
use super::job::Job;
use super::predictor::BoundaryPredictor;
use super::speculate::Speculation;
use super::validator::{Validated, Validator};
use crate::scan_error::ScanError;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// For each thread, the speculations and results that may be in progress or waiting. It bounds memory.
const MAX_BACKLOG: usize = 3;

pub(super) struct WorkQueue<'j, R> {
    job: &'j Job<'j>,
    state: Mutex<State<'j, R>>,
    changed: Condvar,
}

struct State<'j, R> {
    /// `None` while a thread runs it.
    validator: Option<Box<Validator<'j>>>,
    /// `None` with a single thread, which never speculates.
    predictor: Option<Arc<BoundaryPredictor>>,
    /// The next piece to speculate on.
    next_speculation: usize,
    /// By piece. `None` is a speculation in progress.
    speculations: BTreeMap<usize, Option<Speculation>>,
    /// True tokens that wait for the closure, each with the number of its result.
    unmapped: VecDeque<(usize, Buffer)>,
    /// From the number `consumed` on. `None` is a result that is not ready.
    results: VecDeque<Option<R>>,
    consumed: usize,
    is_stopped: bool,
}

pub(super) enum Task<'j, R> {
    Speculate(usize, Arc<BoundaryPredictor>),
    /// With a predictor, the thread first speculates on that piece itself. Only tests ask for this.
    Validate(Box<Validator<'j>>, Option<Speculation>, Option<Arc<BoundaryPredictor>>),
    Map(usize, Buffer),
    /// Only for the calling thread.
    Consume(R),
}

impl<'j, R> WorkQueue<'j, R> {
    pub fn new(job: &'j Job<'j>) -> Self {
        let validator = Box::new(Validator::new(job));
        let predictor = (job.threads > 1 || job.always_speculates())
            .then(|| Arc::new(validator.train_predictor()));
        let state = State {
            validator: Some(validator),
            predictor,
            next_speculation: 1,
            speculations: BTreeMap::new(),
            unmapped: VecDeque::new(),
            results: VecDeque::new(),
            consumed: 0,
            is_stopped: false,
        };
        WorkQueue { job, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Waits for a task. Returns `None` once there will be no more for this thread.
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
            } else if state.validator.as_deref().is_some_and(Validator::is_finished)
                && (!is_caller || state.results.is_empty())
            {
                break;
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    pub fn speculated(&self, index: usize, speculation: Speculation) {
        // The validator may have passed this piece inside a long token.
        match self.lock().speculations.get_mut(&index) {
            Some(slot) => *slot = Some(speculation),
            None => speculation.discard(self.job),
        }
        self.changed.notify_all();
    }

    pub fn validated(
        &self,
        validator: Box<Validator<'j>>,
        Validated { buffers, retry }: Validated,
    ) {
        let mut state = self.lock();
        for buffer in buffers {
            let number = state.consumed + state.results.len();
            state.results.push_back(None);
            state.unmapped.push_back((number, buffer));
        }
        if let Some((predictor, next_speculation)) = retry {
            (state.predictor, state.next_speculation) =
                (Some(Arc::new(predictor)), state.next_speculation.max(next_speculation));
        }
        state.speculations = state.speculations.split_off(&validator.index);
        state.next_speculation = state.next_speculation.max(validator.index + 1);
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
    /// Returns the most urgent task. Validating a finished speculation comes first, since it is quick and
    /// other tasks depend on it. Mapping comes before more scanning, while the tokens are in the cache.
    fn task(&mut self, job: &Job<'_>) -> Option<Task<'j, R>> {
        let has_room = self.results.len() + self.speculations.len() < MAX_BACKLOG * job.threads;
        let next_piece = self.validator.as_ref().filter(|it| !it.is_finished()).map(|it| it.index);
        let slot = next_piece.map(|index| (index, self.speculations.get(&index)));
        if let Some((index, Some(Some(_)))) = slot {
            let speculation = self.speculations.remove(&index).flatten();
            return Some(Task::Validate(self.validator.take()?, speculation, None));
        }
        let is_unclaimed = matches!(slot, Some((_, None)));
        if let Some((number, buffer)) = self.unmapped.pop_front() {
            return Some(Task::Map(number, buffer));
        }
        // With no result pending, only this piece can free room. So it is scanned even if later
        // speculations have filled the backlog.
        if is_unclaimed && (has_room || self.results.is_empty()) {
            let predictor =
                self.predictor.clone().filter(|_| job.always_speculates() && next_piece != Some(0));
            return Some(Task::Validate(self.validator.take()?, None, predictor));
        }
        let predictor = self
            .predictor
            .clone()
            .filter(|_| has_room && self.next_speculation < job.piece_count())?;
        self.speculations.insert(self.next_speculation, None);
        self.next_speculation += 1;
        Some(Task::Speculate(self.next_speculation - 1, predictor))
    }
}
