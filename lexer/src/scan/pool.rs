//! Each thread keeps its idle scanners, so that starting a scan allocates nothing.
//!
//! **Invariant:** an idle scanner is as good as new, but for what `Scanner::take` sets. That is all that
//! a [short scan](super::slice) changes. Any other scan pays for a full reset on release.

use super::{Progress, ScanOptions, Scanner, Stage};
use std::cell::Cell;
use std::collections::VecDeque;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

const MAX_IDLE: usize = 4;

thread_local! {
    /// A list linked through `Scanner::next_free`.
    static IDLE: Cell<Option<Box<Scanner>>> = const { Cell::new(None) };
}

/// A scanner that goes back to the pool when dropped. It is `None` only from then on.
///
/// Its drop is a single call, which the compiler inlines everywhere. So a `Tokens` needs no address.
pub(crate) struct PooledScanner(ManuallyDrop<Option<Box<Scanner>>>);

impl Scanner {
    #[inline]
    pub fn take(options: ScanOptions) -> PooledScanner {
        PooledScanner(ManuallyDrop::new(Some(Scanner::take_boxed(options))))
    }

    #[inline(always)]
    pub(super) fn take_boxed(options: ScanOptions) -> Box<Scanner> {
        let mut scanner = match IDLE.try_with(Cell::take) {
            Ok(Some(only)) if only.next_free.is_none() => only,
            idle => Scanner::take_first(idle.ok().flatten()),
        };
        let Scanner { progress, modes, batch, stage, .. } = &mut *scanner;
        (progress.options, progress.pos, progress.batch_start) = (options, 0, 0);
        modes.restart(options.mode.index() as u16);
        batch.clear_without_matches();
        *stage =
            if options.ignore_changes || options.ignore_more { Stage::InLoop } else { Stage::New };
        scanner
    }

    /// Makes sure that this thread has an idle scanner.
    pub fn prepare_thread() {
        Scanner::take(ScanOptions::default());
    }

    /// Returns the first of the `idle` scanners, or a new one, and puts the others back.
    #[inline(never)]
    fn take_first(idle: Option<Box<Scanner>>) -> Box<Scanner> {
        let mut first = idle.unwrap_or_else(Scanner::allocate);
        let _ = IDLE.try_with(|idle| idle.set(first.next_free.take()));
        first
    }

    #[cold]
    #[inline(never)]
    fn allocate() -> Box<Scanner> {
        Box::default()
    }

    /// While the thread shuts down there is no pool, and the scanner is simply freed.
    #[inline(never)]
    fn release(mut self: Box<Self>) {
        if matches!(self.stage, Stage::LoopDone | Stage::InLoop) {
            self.reset();
        }
        if let Ok(Some(others)) = IDLE.try_with(|idle| idle.replace(Some(self))) {
            Scanner::put_behind_first(others);
        }
    }

    #[inline(never)]
    fn put_behind_first(mut others: Box<Scanner>) {
        let count =
            std::iter::successors(Some(&*others), |other| other.next_free.as_deref()).count();
        let others = if count < MAX_IDLE { Some(others) } else { others.next_free.take() };
        let _ = IDLE.try_with(|idle| {
            let mut first = idle.take();
            first.iter_mut().zip([others]).for_each(|(first, others)| first.next_free = others);
            idle.set(first);
        });
    }

    #[inline(never)]
    fn reset(&mut self) {
        self.progress = Progress::default();
        self.batch.clear();
        if let Some(far) = self.far_scanner.take() {
            far.release();
            self.far_tokens = VecDeque::new();
        }
        self.modes.shrink();
        self.empty_matches.clear();
        self.memos.clear();
        self.caches.release();
        self.selector.reset();
    }
}

impl Deref for PooledScanner {
    type Target = Scanner;

    #[inline]
    fn deref(&self) -> &Scanner {
        self.0.as_deref().expect("only dropping takes the scanner")
    }
}

impl DerefMut for PooledScanner {
    #[inline]
    fn deref_mut(&mut self) -> &mut Scanner {
        self.0.as_deref_mut().expect("only dropping takes the scanner")
    }
}

impl Drop for PooledScanner {
    #[inline]
    fn drop(&mut self) {
        if let Some(scanner) = self.0.take() {
            scanner.release();
        }
    }
}
