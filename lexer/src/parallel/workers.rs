//! Starts the threads of a scan, and runs tasks on them and on the calling thread.
//!
//! The threads are the scan's own. Work that is handed to a shared pool must be waited for, even if
//! the pool is too busy ever to start it.

use super::cursor::Cursor;
use super::job::Job;
use super::piece::Piece;
use super::queue::{Task, WorkQueue};
use super::speculate::speculate;
use crate::input::Text;
use crate::scan_error::ScanError;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

/// The caller's closure.
type Map<'m, 'i, T, R> = dyn Fn(Piece<'_, 'i, T>) -> R + Sync + 'm;

pub(super) fn run<'i, T: Text + ?Sized, R: Send, E: From<ScanError>>(
    job: &Job<'_>,
    input: &'i T,
    map: &Map<'_, 'i, T, R>,
    consume: &mut dyn FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let worker = Worker { job, queue: WorkQueue::new(job), input, map };
    thread::scope(|scope| {
        let _stop = StopOnDrop(&worker.queue);
        for _ in 1..job.threads.min(job.piece_count()) {
            let work = || {
                let stop_on_panic = StopOnDrop(&worker.queue);
                worker.next_result(false, &mut Cursor::new(job));
                std::mem::forget(stop_on_panic);
            };
            if thread::Builder::new().name("lexlift".into()).spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        let mut cursor = Cursor::new(job);
        while let Some(result) = worker.next_result(true, &mut cursor) {
            consume(result.unwrap_or_else(|panic| resume_unwind(panic)))?;
        }
        worker.queue.failure().map_or(Ok(()), |failure| Err(failure.into()))
    })
}

struct Worker<'j, 'i, T: ?Sized, R> {
    job: &'j Job<'j>,
    /// A panic of the closure is a result too, so that it reaches the caller in order.
    queue: WorkQueue<'j, thread::Result<R>>,
    input: &'i T,
    map: &'j Map<'j, 'i, T, R>,
}

impl<T: Text + ?Sized, R> Worker<'_, '_, T, R> {
    /// Runs tasks until the calling thread has a result to consume, or until none is left. A thread
    /// keeps one `cursor` for all its speculations, and with it the state of its engine selector.
    fn next_result(&self, is_caller: bool, cursor: &mut Cursor<'_>) -> Option<thread::Result<R>> {
        let Worker { job, queue, input, map } = self;
        loop {
            match queue.next(is_caller)? {
                Task::Consume(result) => return Some(result),
                Task::Speculate(index, predictor) => {
                    queue.speculated(index, speculate(&predictor, job, cursor, index))
                }
                Task::Validate(mut validator, speculation, forced) => {
                    let forced =
                        forced.map(|predictor| speculate(&predictor, job, cursor, validator.index));
                    let validated = validator.advance(speculation.or(forced));
                    queue.validated(validator, validated);
                }
                Task::Map(number, buffer) => {
                    let result = catch_unwind(AssertUnwindSafe(|| map(job.piece(&buffer, input))));
                    job.recycle(buffer);
                    queue.mapped(number, result);
                }
            }
        }
    }
}

/// Leaves no thread waiting for one that has returned early or panicked.
struct StopOnDrop<'q, 'j, R>(&'q WorkQueue<'j, R>);

impl<R> Drop for StopOnDrop<'_, '_, R> {
    fn drop(&mut self) {
        self.0.stop();
    }
}
