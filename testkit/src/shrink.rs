//! Shrinks a failing case, so that it is small enough to read.

use crate::Case;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

const TIME_LIMIT: Duration = Duration::from_secs(30);

impl Case {
    /// Runs [`check`](Self::check). On a failure or a panic, shrinks the case and includes it in
    /// the message.
    pub fn check_and_shrink(&self) -> Result<(), String> {
        let Some(message) = self.failure() else { return Ok(()) };
        let mut shrinker =
            Shrinker { case: self.clone(), message, deadline: Instant::now() + TIME_LIMIT };
        shrinker.remove(|case| &mut case.setups);
        shrinker.remove(|case| &mut case.inputs);
        for _ in 0..2 {
            shrinker.remove(|case| &mut case.grammar.rules);
            shrinker.remove(|case| &mut case.inputs[0].bytes);
        }
        Err(format!("{}\n{:?}", shrinker.message, shrinker.case))
    }

    fn failure(&self) -> Option<String> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.check()));
        outcome.unwrap_or_else(|_| Err("a panic, shown above".to_owned())).err()
    }
}

struct Shrinker {
    case: Case,
    message: String,
    deadline: Instant,
}

impl Shrinker {
    /// Removes ranges from a list, halving their size in each round. A removal is kept if the list
    /// is not empty and the case still fails.
    fn remove<T>(&mut self, list: fn(&mut Case) -> &mut Vec<T>) {
        let mut size = list(&mut self.case).len().next_power_of_two();
        while size > 1 {
            size /= 2;
            let mut end = list(&mut self.case).len();
            while end > 0 && Instant::now() < self.deadline {
                let (start, mut smaller) = (end.saturating_sub(size), self.case.clone());
                list(&mut smaller).drain(start..end);
                if !list(&mut smaller).is_empty()
                    && let Some(message) = smaller.failure()
                {
                    (self.case, self.message) = (smaller, message);
                }
                end = start;
            }
        }
    }
}
