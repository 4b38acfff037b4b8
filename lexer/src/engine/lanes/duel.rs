//! Decides between lanes and native code by timing them now and then.
//!
//! Native code is quick where its branches are predicted, which no count can tell, and processors
//! differ in how well they run lanes. The choice never changes a token.

use super::window::Size;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The bytes that each side is timed on.
const ROUND: usize = Size::Large.bytes();
/// A duel counts for no more than this, in case the thread was interrupted.
const WIDEST_MARGIN: isize = 300;
/// The greatest ratio of times that lengthens the wait for the next duel.
const MAX_RATIO: isize = 32;
/// About this many duels count at a time.
const MEMORY: isize = 8;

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
    /// The duels in that mean.
    duels: AtomicIsize,
    bytes_to_next_duel: AtomicIsize,
}

#[derive(Default)]
pub(super) struct Duel {
    /// Bytes that the standing has not been told of.
    uncounted: usize,
    bout: Option<Bout>,
}

/// Three rounds: the leader, then the other side twice, since at first its caches are cold.
struct Bout {
    sides: [Side; 3],
    times: [Duration; 3],
    bytes: [usize; 3],
    round: usize,
}

impl Duel {
    #[inline]
    pub fn is_on(&self) -> bool {
        self.bout.is_some()
    }

    #[inline]
    pub fn stopwatch(&self) -> Option<Instant> {
        self.is_on().then(Instant::now)
    }

    #[inline]
    pub fn add(&mut self, stopwatch: Option<Instant>) {
        if let (Some(start), Some(bout)) = (stopwatch, &mut self.bout) {
            bout.times[bout.round] += start.elapsed();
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
        if let Some(mut bout) = self.bout.take().filter(|bout| bout.sides[bout.round] == side) {
            bout.bytes[bout.round] += bytes;
            bout.round += usize::from(bout.bytes[bout.round] >= ROUND);
            match bout.sides.get(bout.round) {
                Some(_) => self.bout = Some(bout),
                None => standing.record(&bout),
            }
        } else if lanes_may_run {
            self.uncounted += bytes;
            if self.uncounted >= ROUND && standing.is_duel_due(std::mem::take(&mut self.uncounted))
            {
                let [leader, other] = standing.ranking();
                let sides = [leader, other, other];
                self.bout =
                    Some(Bout { sides, times: Default::default(), bytes: [0; 3], round: 0 });
            }
        }
        self.bout.as_ref().map_or(standing.ranking()[0], |bout| bout.sides[bout.round])
    }
}

impl Standing {
    fn ranking(&self) -> [Side; 2] {
        match self.lead.load(Relaxed) > 0 {
            true => [Side::Lanes, Side::Native],
            false => [Side::Native, Side::Lanes],
        }
    }

    fn is_duel_due(&self, bytes: usize) -> bool {
        self.bytes_to_next_duel.fetch_sub(bytes as isize, Relaxed) <= bytes as isize
    }

    fn record(&self, bout: &Bout) {
        let [leader, other] =
            [0, 2].map(|round| bout.times[round].as_secs_f64() / bout.bytes[round] as f64);
        let (lanes, native) =
            if bout.sides[0] == Side::Lanes { (leader, other) } else { (other, leader) };
        let margin = (((native - lanes) / (native + lanes) * 1000.0) as isize)
            .clamp(-WIDEST_MARGIN, WIDEST_MARGIN);
        let (duels, lead) = ((self.duels.load(Relaxed) + 1).min(MEMORY), self.lead.load(Relaxed));
        let lead = lead + (margin - lead) / duels;
        self.duels.store(duels, Relaxed);
        self.lead.store(lead, Relaxed);
        // The clearer the lead, the dearer a duel, and the less need of one.
        // On long tokens native code can be dozens of times as fast, far past `WIDEST_MARGIN`.
        let ratio = ((other / leader) as isize).clamp(1, MAX_RATIO);
        let rounds_of_rest = duels * (1 + lead.abs() / 10) * ratio;
        self.bytes_to_next_duel.store(rounds_of_rest * ROUND as isize, Relaxed);
    }
}
