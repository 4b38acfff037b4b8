//! When native code finds tokens from bit masks, and when by its states alone.
//!
//! Masks save a little on each easy atom and lose more on each hard one, so they suit some text and not
//! other. A running balance of the two decides. It outlasts a scan, since one line is too little to tell.

/// A hard atom loses about as much as this many tokens save.
const TOKENS_PER_HARD_ATOM: isize = 4;
/// The most credit, in tokens. It carries masks over a stretch such as a long run of comments.
const MAX_CREDIT: isize = 2048;
/// The credit with which they are tried again.
const TRIAL_CREDIT: isize = 128;
/// The tokens until then.
const PAUSE: isize = 4096;

#[derive(Clone, Copy)]
pub(super) struct MaskSchedule {
    /// Masks are on while this is not negative. Otherwise it counts the tokens to the next trial.
    credit: isize,
}

impl Default for MaskSchedule {
    fn default() -> Self {
        MaskSchedule { credit: TRIAL_CREDIT }
    }
}

impl MaskSchedule {
    #[inline]
    pub fn is_on(self) -> bool {
        self.credit >= 0
    }

    /// Records a call of native code.
    #[inline]
    pub fn record(&mut self, tokens: usize, hard_atoms: usize) {
        let credit = self.credit + tokens as isize - TOKENS_PER_HARD_ATOM * hard_atoms as isize;
        if self.is_on() == (credit >= 0) {
            self.credit = credit.min(MAX_CREDIT);
        } else {
            std::hint::cold_path();
            self.credit = if self.is_on() { -PAUSE } else { TRIAL_CREDIT };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The calls of 100 tokens, out of 1,000, that use masks.
    fn calls_with_masks(hard_atoms: usize) -> usize {
        let mut schedule = MaskSchedule::default();
        let call = |_: &usize| {
            let is_on = schedule.is_on();
            schedule.record(100, if is_on { hard_atoms } else { 0 });
            is_on
        };
        (0..1000).filter(call).count()
    }

    #[test]
    fn masks_stay_on_where_they_pay_and_are_seldom_tried_elsewhere() {
        assert_eq!(calls_with_masks(20), 1000);
        assert!((1..50).contains(&calls_with_masks(80)));
    }
}
