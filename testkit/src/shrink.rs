//! Makes a failing case small enough to read.

use crate::Case;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(30);

impl Case {
    /// As [`check`](Self::check), but a failure, or a panic, is shrunk and shown with its case.
    pub fn check_and_shrink(&self) -> Result<(), String> {
        let Some(why) = self.failure() else { return Ok(()) };
        let mut shrinker = Shrinker { case: self.clone(), why, until: Instant::now() + PATIENCE };
        shrinker.remove(|case| &mut case.setups);
        shrinker.remove(|case| &mut case.trials);
        for _ in 0..2 {
            shrinker.remove(|case| &mut case.grammar.rules);
            shrinker.remove(|case| &mut case.trials[0].input);
        }
        Err(format!("{}\n{:?}", shrinker.why, shrinker.case))
    }

    fn failure(&self) -> Option<String> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.check()));
        outcome.unwrap_or_else(|_| Err("a panic, shown above".to_owned())).err()
    }
}

struct Shrinker {
    case: Case,
    why: String,
    until: Instant,
}

impl Shrinker {
    /// Takes ever smaller stretches out of a list, but never all, for as long as the case fails.
    fn remove<T>(&mut self, list: fn(&mut Case) -> &mut Vec<T>) {
        let mut size = list(&mut self.case).len().next_power_of_two();
        while size > 1 {
            size /= 2;
            let mut end = list(&mut self.case).len();
            while end > 0 && Instant::now() < self.until {
                let (start, mut smaller) = (end.saturating_sub(size), self.case.clone());
                list(&mut smaller).drain(start..end);
                if !list(&mut smaller).is_empty()
                    && let Some(why) = smaller.failure()
                {
                    (self.case, self.why) = (smaller, why);
                }
                end = start;
            }
        }
    }
}
