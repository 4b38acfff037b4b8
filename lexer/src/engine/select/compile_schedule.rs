//! When `Engine::Auto` compiles.
//!
//! How much input is still to come is unknown, so compiling must be affordable even if none is.
//!
//! **Invariant:** compiling takes at most `ALLOWANCE` plus `1 / SHARE` of the time that the table has
//! taken so far. It does not happen while a sample of the input says that native code would be slower.
//!
//! All times are in nanoseconds. They are estimated from counts, so the choice is the same on every run.

use lexlift_plan::Estimate;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Enough to compile the rules of a small language, which thus need not wait long.
const ALLOWANCE: usize = 6_000_000;
const SHARE: usize = 6;

/// The table's time for a byte, with lanes and without: its speed on source code, rounded.
const TIME_WITH_LANES: usize = 1;
const TIME_WITHOUT_LANES: usize = 3;
/// The time for a change of mode or an unmatched character, which the table leaves to the scanner.
pub(super) const TIME_PER_HALT: usize = 30;
/// A text of this many bytes is assumed to go through lanes.
const LONG_TEXT: usize = 48 << 10;

/// Native code's time for one mispredicted branch within a token.
const MISPREDICTION_TIME: usize = 14;
/// Giving up on a token costs about as much as this many mispredictions.
const MISPREDICTIONS_PER_GIVE_UP: usize = 6;

/// The time to compile each part of a plan, in an optimised build. These were fitted to 30 grammars on
/// an AMD EPYC, and were within a factor of two for those that took from 1 to 500 ms.
const TIME_PER_STATE: usize = 10_000;
const TIME_PER_EDGE: usize = 12_000;
const TIME_PER_LOOP: usize = 250_000;
/// Measured apart, with 100 and 1,000 modes.
const TIME_PER_MODE: usize = 350_000;

/// An estimate takes time too. The first is made once the table has taken this long for each state.
const DELAY_PER_STATE: usize = 16_000;
const SAMPLE_BYTES: usize = 16 << 10;

pub(super) struct CompileSchedule {
    /// The table's time until the next sample is taken.
    countdown: AtomicUsize,
    /// Whether the samples so far say that native code would be slower.
    is_slower: AtomicBool,
    /// Locked by the thread that estimates or compiles.
    pub samples: Mutex<Samples>,
}

/// What samples of the input have shown so far.
#[derive(Default)]
pub(super) struct Samples {
    /// The table's total time at the end of the countdown.
    spent: usize,
    /// The input since then.
    sample: Vec<u8>,
    /// The time that each engine would take for all samples so far.
    table_time: usize,
    native_time: usize,
}

/// Returns the table's time for a byte of a text of this length.
pub(super) fn time_per_byte(length: usize, has_lanes: bool) -> usize {
    if has_lanes && length >= LONG_TEXT { TIME_WITH_LANES } else { TIME_WITHOUT_LANES }
}

/// Returns why `Engine::Auto` must stay on the table on `os`, if it must. iOS lets a program map
/// executable memory, and then kills it at the first call. tvOS and its kin get no code generator.
pub(super) fn refusal(os: &str) -> Option<&'static str> {
    (os == "ios").then_some("iOS does not let programs run code that they generate")
}

impl CompileSchedule {
    pub fn new(states: usize) -> CompileSchedule {
        CompileSchedule::after(states * DELAY_PER_STATE)
    }

    pub fn after(time: usize) -> CompileSchedule {
        let samples = Samples { spent: time, ..Samples::default() }.into();
        CompileSchedule { countdown: time.into(), is_slower: false.into(), samples }
    }

    pub fn is_slower(&self) -> bool {
        self.is_slower.load(Relaxed)
    }

    /// Counts `time` on the table, and returns whether the countdown has ended.
    pub fn is_due(&self, time: usize) -> bool {
        let lower = |left: usize| Some(left.saturating_sub(time));
        self.countdown.fetch_update(Relaxed, Relaxed, lower).is_ok_and(|left| left <= time)
    }

    /// Adds `text` to the sample. Once that is full, returns true or starts the next countdown.
    pub fn should_compile(
        &self,
        samples: &mut Samples,
        text: &[u8],
        time_per_byte: usize,
        estimate: impl FnOnce(&[u8]) -> Estimate,
    ) -> bool {
        let text = &text[..text.len().min(SAMPLE_BYTES - samples.sample.len())];
        samples.sample.extend(text);
        samples.table_time += text.len() * time_per_byte;
        if samples.sample.len() < SAMPLE_BYTES {
            return false;
        }
        let Estimate { states, edges, loops, further_modes, mispredictions, give_ups } =
            estimate(&std::mem::take(&mut samples.sample));
        let compile_time = states * TIME_PER_STATE
            + edges * TIME_PER_EDGE
            + loops * TIME_PER_LOOP
            + further_modes * TIME_PER_MODE;
        samples.native_time +=
            (mispredictions + give_ups * MISPREDICTIONS_PER_GIVE_UP) * MISPREDICTION_TIME;
        let saved = samples.table_time.saturating_sub(samples.native_time);
        let is_slower = saved == 0;
        self.is_slower.store(is_slower, Relaxed);
        // The compile time is divided by the fraction of the table's time that native code would save.
        // The input may change, so the next sample comes when the table's time has grown fourfold at most.
        let cost = (compile_time * samples.table_time).checked_div(saved);
        let next = cost.map_or(usize::MAX, |cost| cost.saturating_sub(ALLOWANCE) * SHARE);
        let next = next.min(samples.spent.saturating_mul(4).max(1));
        let wait = next.saturating_sub(samples.spent);
        self.countdown.store(wait, Relaxed);
        samples.spent += wait;
        wait == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The table's time in milliseconds at which compiling begins, within two seconds.
    fn start_of_compiling(millis: usize, mispredictions: usize) -> Option<usize> {
        let (schedule, text) = (CompileSchedule::new(100), [0; 10_000]);
        let estimate = Estimate {
            states: millis * 1_000_000 / TIME_PER_STATE,
            mispredictions,
            ..Estimate::default()
        };
        let is_compiled = |_: &usize| {
            let samples = &mut schedule.samples.lock().unwrap();
            schedule.is_due(10_000) && schedule.should_compile(samples, &text, 1, |_| estimate)
        };
        (0..200_000).find(is_compiled).map(|steps| steps / 100)
    }

    #[test]
    fn compiling_takes_the_allowance_and_a_share_of_the_time_so_far() {
        assert_eq!(start_of_compiling(2, 0), Some(1));
        assert_eq!(start_of_compiling(8, 0), Some(12));
        assert_eq!(start_of_compiling(106, 0), Some(600));
    }

    #[test]
    fn code_that_saves_little_waits_longer_and_slower_code_is_never_compiled() {
        assert_eq!(start_of_compiling(4, SAMPLE_BYTES / 28), Some(12));
        assert_eq!(start_of_compiling(2, SAMPLE_BYTES / 5), None);
    }

    #[test]
    fn systems_that_kill_generated_code_stay_on_the_table() {
        assert!(refusal("ios").is_some_and(|reason| reason.contains("iOS")));
        for os in ["linux", "macos", "windows", "android"] {
            assert_eq!(refusal(os), None);
        }
    }
}
