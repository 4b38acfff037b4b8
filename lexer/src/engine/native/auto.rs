//! When `Engine::Auto` compiles.
//!
//! Nobody knows how much input is still to come, so compiling must be affordable even if none is.
//! Invariant: it takes at most `ALLOWANCE` plus a `SHARE` of the time that the table has taken so
//! far. And it does not happen while a sample of the input says that native code would be slower.
//!
//! All times are estimates in nanoseconds, made from counts, so the choice is the same on every run.

use lexlift_plan::Estimate;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Enough for the rules of a small language, which thus need not wait long.
const ALLOWANCE: usize = 6_000_000;
const SHARE: usize = 6;
/// What the table takes for a byte, with lanes and without.
const WITH_LANES: usize = 1;
const WITHOUT_LANES: usize = 3;
/// Text of this length is taken to go through lanes.
const LONG_TEXT: usize = 48 << 10;
/// What native code takes for a branch within a token that goes the less usual way.
const MISPREDICTION: usize = 14;
/// The table's time, for each state that would get code, before the first estimate is worth making.
const BEFORE_ESTIMATE: usize = 16_000;
const SAMPLE_BYTES: usize = 16 << 10;

pub(super) struct Schedule {
    /// The table's time until the next look at the input.
    countdown: AtomicUsize,
    /// What the last sample said of native code.
    is_slower: AtomicBool,
    /// Held by the thread that estimates or compiles.
    pub review: Mutex<Review>,
}

#[derive(Default)]
pub(super) struct Review {
    /// The table's time when the countdown ends.
    spent: usize,
    /// The input since then.
    sample: Vec<u8>,
    /// What each engine would take for all samples so far.
    table_time: usize,
    native_time: usize,
}

/// The table's time for a byte of a text of this length.
pub(super) fn time_per_byte(length: usize, has_lanes: bool) -> usize {
    if has_lanes && length >= LONG_TEXT { WITH_LANES } else { WITHOUT_LANES }
}

/// Why `Engine::Auto` must stay on the table on `os`. iOS lets a program map executable memory, and
/// then kills it at the first call. For tvOS and its kin, this module is not built at all.
pub(super) fn refusal(os: &str) -> Option<String> {
    (os == "ios").then(|| "iOS does not let programs run code that they generate".to_owned())
}

impl Schedule {
    pub fn new(states: usize) -> Schedule {
        Schedule::after(states * BEFORE_ESTIMATE)
    }

    pub fn after(time: usize) -> Schedule {
        let review = Review { spent: time, ..Review::default() }.into();
        Schedule { countdown: time.into(), is_slower: false.into(), review }
    }

    pub fn is_slower(&self) -> bool {
        self.is_slower.load(Relaxed)
    }

    /// Counts `time` on the table, and says whether the countdown has ended.
    pub fn is_due(&self, time: usize) -> bool {
        let lower = |left: usize| Some(left.saturating_sub(time));
        self.countdown.fetch_update(Relaxed, Relaxed, lower).is_ok_and(|left| left <= time)
    }

    /// Adds `text` to the sample. Once that is full, says whether to compile or starts a countdown.
    pub fn approves(
        &self,
        review: &mut Review,
        text: &[u8],
        time_per_byte: usize,
        estimate: impl FnOnce(&[u8]) -> Estimate,
    ) -> bool {
        let text = &text[..text.len().min(SAMPLE_BYTES - review.sample.len())];
        review.sample.extend(text);
        review.table_time += text.len() * time_per_byte;
        if review.sample.len() < SAMPLE_BYTES {
            return false;
        }
        let Estimate { compile_time, mispredictions } =
            estimate(&std::mem::take(&mut review.sample));
        review.native_time += mispredictions * MISPREDICTION;
        let saved = review.table_time.saturating_sub(review.native_time);
        let is_slower = saved == 0;
        self.is_slower.store(is_slower, Relaxed);
        // The less native code would save, the more its compiling counts. Where it would save
        // nothing, the input may yet change, so that is looked at again, but ever more seldom.
        let cost = (compile_time.as_nanos() as usize * review.table_time).checked_div(saved);
        let next = cost.map_or(usize::MAX, |cost| cost.saturating_sub(ALLOWANCE) * SHARE);
        let next = next.min(review.spent.saturating_mul(4).max(1));
        let wait = next.saturating_sub(review.spent);
        self.countdown.store(wait, Relaxed);
        review.spent += wait;
        wait == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    /// The table's time in milliseconds at which compiling begins, within two seconds.
    fn start_of_compiling(millis: u64, mispredictions: usize) -> Option<usize> {
        let (schedule, text) = (Schedule::new(100), [0; 10_000]);
        let estimate = Estimate { compile_time: Duration::from_millis(millis), mispredictions };
        let is_approved = |_: &usize| {
            let review = &mut schedule.review.lock().unwrap();
            schedule.is_due(10_000) && schedule.approves(review, &text, 1, |_| estimate)
        };
        (0..200_000).find(is_approved).map(|steps| steps / 100)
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
