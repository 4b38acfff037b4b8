//! Decides between lanes and native code by timing them now and then.
//!
//! Native code is quick where its branches are predicted, which no count can tell, and processors
//! differ by a factor of two in how well they run lanes. The choice never changes a token.

use super::window::Size;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The bytes that each side is timed on.
const ROUND: usize = Size::Large.bytes();
/// A duel counts for no more than this, in case the thread was interrupted.
const WIDEST_MARGIN: isize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Lanes,
    Native,
}

/// What duels have shown, over all scans of a lexer. Threads may overwrite each other's results.
#[derive(Default)]
pub(super) struct Standing {
    /// A running mean of the time that lanes save, in thousandths of both sides' time together.
    lead: AtomicIsize,
    bytes_to_next_duel: AtomicIsize,
}

#[derive(Default)]
pub(super) struct Duel {
    /// Bytes that the standing has not been told of.
    uncounted: usize,
    /// The time and bytes of each side, while a duel is on.
    rounds: Option<[(Duration, usize); 2]>,
    /// The time of the current stretch.
    spent: Duration,
}

impl Duel {
    #[inline]
    pub fn stopwatch(&self) -> Option<Instant> {
        self.rounds.is_some().then(Instant::now)
    }

    #[inline]
    pub fn add(&mut self, stopwatch: Option<Instant>) {
        if let Some(start) = stopwatch {
            self.spent += start.elapsed();
        }
    }

    /// Notes that `side` has scanned `bytes`, and says which should go on.
    pub fn next(
        &mut self,
        standing: &Standing,
        side: Side,
        bytes: usize,
        lanes_may_run: bool,
    ) -> Side {
        if let Some(rounds) = &mut self.rounds {
            let round = &mut rounds[side as usize];
            *round = (round.0 + std::mem::take(&mut self.spent), round.1 + bytes);
            match [Side::Native, Side::Lanes]
                .into_iter()
                .find(|&side| rounds[side as usize].1 < ROUND)
            {
                Some(side) if lanes_may_run => return side,
                Some(_) => {}
                None => standing.record(*rounds),
            }
            self.rounds = None;
        } else if lanes_may_run {
            self.uncounted += bytes;
            if self.uncounted >= ROUND && standing.is_duel_due(std::mem::take(&mut self.uncounted))
            {
                self.rounds = Some(Default::default());
                return Side::Native;
            }
        }
        if standing.lead.load(Relaxed) > 0 { Side::Lanes } else { Side::Native }
    }
}

impl Standing {
    fn is_duel_due(&self, bytes: usize) -> bool {
        self.bytes_to_next_duel.fetch_sub(bytes as isize, Relaxed) <= bytes as isize
    }

    fn record(&self, rounds: [(Duration, usize); 2]) {
        let [lanes, native] = rounds.map(|(time, bytes)| time.as_secs_f64() / bytes as f64);
        let margin = ((native - lanes) / (native + lanes) * 1000.0) as isize;
        let lead = (3 * self.lead.load(Relaxed) + margin.clamp(-WIDEST_MARGIN, WIDEST_MARGIN)) / 4;
        self.lead.store(lead, Relaxed);
        // The clearer the lead, the dearer a duel, and the less need of one.
        self.bytes_to_next_duel.store((8 + lead.abs() / 2) * ROUND as isize, Relaxed);
    }
}
