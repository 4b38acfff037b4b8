//! Decides between lanes and native code by timing both now and then.
//!
//! Native code is fast where its branches are predicted, which no count can tell, and processors
//! differ in how well they run lanes. The constants here are not measurements: they trade the cost of
//! trials against how soon a change in the input is noticed.

use crate::engine::lanes::WindowSize;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The bytes of input in one phase of a trial.
const PHASE_BYTES: usize = WindowSize::Large.bytes();
/// The cap on one trial's advantage, in thousandths, in case the thread was interrupted.
const MAX_ADVANTAGE: isize = 300;
/// The advantage that lanes need, which is a tenth of the time. On a busy machine less is often noise.
const MIN_ADVANTAGE: isize = 50;
/// The cap on the ratio of two times by which the wait for the next trial is multiplied.
const MAX_RATIO: isize = 32;
/// About this many of the latest trials count in the mean.
const MAX_TRIALS: isize = 8;

/// How a stretch is scanned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    Lanes,
    Exact,
}

/// The results of trials over all scans of a lexer. Threads may overwrite each other's results.
#[derive(Default)]
pub(super) struct TimingStats {
    /// A running mean of `(exact - lanes) / (exact + lanes)` over the two times, in thousandths.
    lanes_advantage: AtomicIsize,
    /// The trials in that mean.
    trials: AtomicIsize,
    bytes_to_next_trial: AtomicIsize,
}

/// Runs the trials of one thread. A trial outlasts a scan, since most files are shorter than its phases.
#[derive(Default)]
pub(super) struct Calibrator {
    /// The number of the lexer that the other fields are about.
    lexer: usize,
    /// Bytes not yet counted in the shared stats, which spares an atomic write for each stretch.
    uncounted: usize,
    trial: Option<TimingTrial>,
    /// The time of the current stretch, during a trial.
    stretch_time: Duration,
}

/// Three phases: the strategy that has been faster, then the other twice. The middle phase only warms
/// the caches.
struct TimingTrial {
    strategies: [Strategy; 3],
    times: [Duration; 3],
    bytes: [usize; 3],
    phase: usize,
}

impl Calibrator {
    /// Returns the calibrator for a new scan by the lexer with this number.
    pub fn for_next_scan(self, lexer: usize) -> Calibrator {
        let kept = if lexer == self.lexer { self } else { Calibrator::default() };
        Calibrator { lexer, stretch_time: Duration::ZERO, ..kept }
    }

    #[inline]
    pub fn is_in_trial(&self) -> bool {
        self.trial.is_some()
    }

    /// Reads the clock, but only during a trial.
    #[inline]
    pub fn start_stopwatch(&self) -> Option<Instant> {
        self.is_in_trial().then(Instant::now)
    }

    #[inline]
    pub fn stop_stopwatch(&mut self, stopwatch: Option<Instant>) {
        if let Some(start) = stopwatch {
            self.stretch_time += start.elapsed();
        }
    }

    /// Records that `last` has scanned `bytes`, and returns the strategy that should go on. A stretch that
    /// did not follow the trial, as at either end of a scan, is left out of it. The trial is abandoned if
    /// that was because lanes may not run.
    pub fn next(
        &mut self,
        stats: &TimingStats,
        last: Strategy,
        bytes: usize,
        lanes_may_run: bool,
    ) -> Strategy {
        let time = std::mem::take(&mut self.stretch_time);
        if let Some(mut trial) = self.trial.take() {
            let has_followed = trial.strategies[trial.phase] == last;
            if has_followed {
                trial.times[trial.phase] += time;
                trial.bytes[trial.phase] += bytes;
                trial.phase += usize::from(trial.bytes[trial.phase] >= PHASE_BYTES);
            }
            match trial.strategies.get(trial.phase) {
                Some(_) => self.trial = (has_followed || lanes_may_run).then_some(trial),
                None => stats.record(&trial),
            }
        } else if lanes_may_run {
            self.uncounted += bytes;
            if self.uncounted >= PHASE_BYTES
                && stats.is_trial_due(std::mem::take(&mut self.uncounted))
            {
                let [faster, slower] = stats.ranking();
                let strategies = [faster, slower, slower];
                self.trial = Some(TimingTrial {
                    strategies,
                    times: Default::default(),
                    bytes: [0; 3],
                    phase: 0,
                });
            }
        }
        self.trial.as_ref().map_or(stats.ranking()[0], |trial| trial.strategies[trial.phase])
    }
}

impl TimingStats {
    /// Returns the faster strategy, then the slower.
    fn ranking(&self) -> [Strategy; 2] {
        match self.lanes_advantage.load(Relaxed) > MIN_ADVANTAGE {
            true => [Strategy::Lanes, Strategy::Exact],
            false => [Strategy::Exact, Strategy::Lanes],
        }
    }

    fn is_trial_due(&self, bytes: usize) -> bool {
        self.bytes_to_next_trial.fetch_sub(bytes as isize, Relaxed) <= bytes as isize
    }

    fn record(&self, trial: &TimingTrial) {
        let [first, last] =
            [0, 2].map(|phase| trial.times[phase].as_secs_f64() / trial.bytes[phase] as f64);
        let (lanes, exact) =
            if trial.strategies[0] == Strategy::Lanes { (first, last) } else { (last, first) };
        let advantage = (((exact - lanes) / (exact + lanes) * 1000.0) as isize)
            .clamp(-MAX_ADVANTAGE, MAX_ADVANTAGE);
        let trials = (self.trials.load(Relaxed) + 1).min(MAX_TRIALS);
        let mean = self.lanes_advantage.load(Relaxed);
        let mean = mean + (advantage - mean) / trials;
        self.trials.store(trials, Relaxed);
        self.lanes_advantage.store(mean, Relaxed);
        // A trial runs the slower strategy for two phases. So the next one waits longer when the gap is
        // wide, or when more trials confirm it. `ratio` covers gaps far past `MAX_ADVANTAGE`: on long
        // tokens, native code can be dozens of times as fast.
        let ratio = ((lanes / exact) as isize).clamp(1, MAX_RATIO);
        let phases_to_wait = trials * (1 + mean.abs() / 10) * ratio;
        self.bytes_to_next_trial.store(phases_to_wait * PHASE_BYTES as isize, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs 40 scans of 20 KB, in which native code takes twice as long as lanes, by turns with each of
    /// the `lexers`. Returns the faster strategy as the stats have it.
    fn verdict(lexers: usize) -> Strategy {
        let (stats, mut calibrator) = (TimingStats::default(), Calibrator::default());
        for scan in 0..40 {
            calibrator = calibrator.for_next_scan(scan % lexers);
            let mut strategy = Strategy::Exact;
            for _ in 0..4 {
                let micros = if strategy == Strategy::Exact { 20 } else { 10 };
                calibrator.stretch_time = Duration::from_micros(micros);
                strategy = calibrator.next(&stats, strategy, 5000, true);
            }
        }
        stats.ranking()[0]
    }

    #[test]
    fn a_trial_spans_the_scans_of_one_lexer() {
        assert!(verdict(1) == Strategy::Lanes);
        assert!(verdict(2) == Strategy::Exact);
    }
}
