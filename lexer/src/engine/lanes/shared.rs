//! The lanes table of a lexer, which is built once enough long input has been seen.

use super::duel::Standing;
use super::table::LanesTable;
use super::window::Size;
use crate::builder::Options;
use crate::engine::Program;
use lexlift_automata::Dfa;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Building takes as long as the lanes save on this many bytes for each move of the DFA.
const BYTES_PER_MOVE: usize = 8;
const MOST_BYTES: usize = 2 << 20;

pub(crate) struct SharedLanes {
    /// Shorter text goes straight to the exact engine.
    pub(super) shortest_text: usize,
    pub(super) standing: Standing,
    /// `None` inside for a grammar that cannot have lanes.
    table: OnceLock<Option<LanesTable>>,
    /// Bytes to go until it is built.
    countdown: AtomicUsize,
}

impl SharedLanes {
    pub fn new(dfa: &Dfa, options: &Options) -> SharedLanes {
        let break_even =
            (dfa.state_count() * dfa.classes().count() * BYTES_PER_MOVE).min(MOST_BYTES);
        SharedLanes {
            shortest_text: match options.tuning.tiny_windows {
                _ if options.no_lanes => usize::MAX,
                true => Size::Tiny.bytes(),
                false => Size::Small.bytes(),
            },
            standing: Standing::default(),
            table: OnceLock::new(),
            countdown: if options.tuning.tiny_windows { 0 } else { break_even }.into(),
        }
    }

    #[inline]
    pub(super) fn table(&self) -> Option<&LanesTable> {
        self.table.get()?.as_ref()
    }

    /// Builds the table now, unless lanes are off.
    pub fn build(&self, program: &Program) {
        if !program.options.no_lanes {
            self.table.get_or_init(|| LanesTable::new(program));
        }
    }

    /// Notes that `done` bytes went without lanes, and builds if they and those `ahead` pay for it.
    pub(super) fn count_input(&self, program: &Program, done: usize, ahead: usize) {
        if self.table.get().is_none() {
            let left = self.countdown.load(Relaxed).saturating_sub(done);
            self.countdown.store(left, Relaxed);
            if left <= ahead {
                self.build(program);
            }
        }
    }
}
