//! When the table of lanes is built: once enough long input has been seen, or is at hand, to repay it.

use crate::engine::config::Options;
use crate::engine::lanes::WindowSize;
use lexlift_automata::Dfa;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// An estimate of the break-even point: building takes as long as lanes save on this many bytes of
/// input for each transition of the DFA.
const BYTES_PER_TRANSITION: usize = 8;
/// The cap on that point, in bytes. The table has a bounded number of rows, however large the DFA.
const MAX_BYTES: usize = 2 << 20;

pub(super) struct LanesSchedule {
    /// A shorter text holds no window, and goes straight to the exact engine.
    pub min_text_length: usize,
    /// The bytes left until the break-even point. Threads may overwrite each other's counts.
    countdown: AtomicUsize,
}

impl LanesSchedule {
    pub fn new(dfa: &Dfa, options: &Options) -> LanesSchedule {
        let transitions = dfa.state_count() * dfa.classes().count();
        let break_even = (transitions * BYTES_PER_TRANSITION).min(MAX_BYTES);
        LanesSchedule {
            min_text_length: match options.tuning.tiny_windows {
                _ if options.no_lanes => usize::MAX,
                true => WindowSize::Tiny.bytes(),
                false => WindowSize::Small.bytes(),
            },
            countdown: if options.tuning.tiny_windows { 0 } else { break_even }.into(),
        }
    }

    /// Counts `done` bytes, and returns whether those `ahead` reach the break-even point.
    pub fn is_due(&self, done: usize, ahead: usize) -> bool {
        let left = self.countdown.load(Relaxed).saturating_sub(done);
        self.countdown.store(left, Relaxed);
        left <= ahead
    }
}
