//! When native code finds tokens from bit masks, and when by its states alone.
//!
//! Masks save a little on each easy atom and lose more on each hard one, so they suit some text and not
//! other. A running balance of the two decides. It outlasts a scan, since one line is too little to tell.

use crate::engine::native::MaskUse;
use crate::tuning::Tuning;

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
    /// Returns the setting for the next call.
    #[inline]
    pub fn next(self, tuning: &Tuning) -> MaskUse {
        MaskUse { is_on: tuning.masks.unwrap_or(self.credit >= 0), hard_atoms: 0 }
    }

    /// Returns the setting for a repair of lanes. That is a token or two, which are too few for masks.
    #[inline]
    pub fn for_repair(tuning: &Tuning) -> MaskUse {
        MaskUse { is_on: tuning.masks.unwrap_or(false), hard_atoms: 0 }
    }

    /// Records a call that gave `tokens`.
    #[inline]
    pub fn record(&mut self, masks: MaskUse, tokens: usize) {
        let credit =
            self.credit + tokens as isize - TOKENS_PER_HARD_ATOM * masks.hard_atoms as isize;
        self.credit = credit.min(MAX_CREDIT);
        if masks.is_on != (credit >= 0) {
            std::hint::cold_path();
            self.credit = if masks.is_on { -PAUSE } else { TRIAL_CREDIT };
        }
    }
}
