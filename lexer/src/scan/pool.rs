//! Each thread keeps its idle scanners, so that starting a scan allocates nothing.

use super::modes::Modes;
use super::{Progress, ScanOptions, Scanner};
use crate::engine::table::Memo;
use lexlift_plan::Batch;
use std::cell::Cell;
use std::ops::{Deref, DerefMut};

const MAX_IDLE: usize = 4;

thread_local! {
    /// A list linked through `Scanner::next_free`.
    static IDLE: Cell<Option<Box<Scanner>>> = const { Cell::new(None) };
}

/// A scanner that goes back to the pool when dropped. It is `None` only from then on.
pub(crate) struct PooledScanner(Option<Box<Scanner>>);

impl Scanner {
    #[inline]
    pub fn take(options: ScanOptions) -> PooledScanner {
        PooledScanner(Some(Scanner::take_box(options)))
    }

    /// Makes sure that this thread has an idle scanner.
    pub fn prepare_thread() {
        Scanner::take(ScanOptions::default());
    }

    fn take_box(options: ScanOptions) -> Box<Scanner> {
        let idle = IDLE.try_with(|idle| {
            let mut first = idle.take()?;
            idle.set(first.next_free.take());
            Some(first)
        });
        let mut scanner = idle.ok().flatten().unwrap_or_else(Scanner::allocate);
        scanner.progress = Progress { options, ..Progress::default() };
        scanner.modes.reset(options.mode);
        scanner.batch.clear();
        scanner.selector.reset();
        scanner
    }

    #[cold]
    #[inline(never)]
    fn allocate() -> Box<Scanner> {
        Box::new(Scanner {
            batch: Batch::default(),
            progress: Progress::default(),
            modes: Modes::new(),
            memo: Memo::default(),
            selector: Default::default(),
            split_scratch: Default::default(),
            next_free: None,
        })
    }

    fn release(mut self: Box<Self>) {
        self.memo.clear(0);
        // While the thread shuts down there is no pool, and the scanner is simply freed.
        let _ = IDLE.try_with(|idle| {
            let others = idle.take();
            if std::iter::successors(others.as_deref(), |other| other.next_free.as_deref()).count()
                < MAX_IDLE
            {
                self.next_free = others;
                idle.set(Some(self));
            } else {
                idle.set(others);
            }
        });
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
