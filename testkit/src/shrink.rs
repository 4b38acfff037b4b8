//! Shrinks a failing case, so that it is small enough to read.

use crate::case::REFUSED;
use crate::{Case, MatchKind, RuleSpec};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

const TIME_LIMIT: Duration = Duration::from_secs(30);

/// The patterns of a rule. All but the first are optional.
const PATTERNS: [fn(&mut RuleSpec) -> &mut Option<String>; 5] = [
    |rule| &mut rule.regex,
    |rule| &mut rule.followed_by,
    |rule| &mut rule.not_followed_by,
    |rule| &mut rule.except,
    |rule| &mut rule.until,
];
const SIMPLER_RULES: [fn(&mut RuleSpec); 7] = [
    |rule| rule.skip = false,
    |rule| rule.more = false,
    |rule| rule.allow_empty = false,
    |rule| rule.ignore_case = None,
    |rule| rule.pop = false,
    |rule| (rule.begin, rule.push) = (None, None),
    |rule| rule.modes = None,
];
const SIMPLER_CASES: [fn(&mut Case); 8] = [
    |case| case.grammar.match_kind = MatchKind::Longest,
    |case| case.grammar.skip_bom = false,
    |case| case.grammar.ignore_case = false,
    |case| case.grammar.unicode = None,
    |case| case.grammar.mode_depth = None,
    |case| case.grammar.define.clear(),
    |case| case.setups[0].tuning.eager_states = None,
    |case| case.setups[0].tuning.cache_size = None,
];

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
            shrinker.simplify();
        }
        shrinker.remove(|case| &mut case.inputs[0].bytes);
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
    /// Keeps `change` if the case still fails. Breaking the rules is not the same failure, so a
    /// refusal must have the first line that it had before.
    fn attempt(&mut self, change: impl FnOnce(&mut Case)) -> bool {
        let mut smaller = self.case.clone();
        change(&mut smaller);
        let message = (Instant::now() < self.deadline).then(|| smaller.failure()).flatten();
        let refusal = |text: &str| Some(text.strip_prefix(REFUSED)?.lines().next()?.to_owned());
        let Some(message) = message.filter(|it| refusal(it) == refusal(&self.message)) else {
            return false;
        };
        (self.case, self.message) = (smaller, message);
        true
    }

    /// Removes keys of the spec and of its rules, and parts of their patterns.
    fn simplify(&mut self) {
        for index in 0..self.case.grammar.rules.len() {
            for change in SIMPLER_RULES {
                self.attempt(|case| change(&mut case.grammar.rules[index]));
            }
            for pattern in &PATTERNS[1..] {
                self.attempt(|case| *pattern(&mut case.grammar.rules[index]) = None);
            }
            for pattern in PATTERNS {
                self.shorten(|case| pattern(&mut case.grammar.rules[index]));
            }
        }
        for change in SIMPLER_CASES {
            self.attempt(change);
        }
    }

    /// Removes each part of a pattern, the longest first. Most results are quickly refused.
    fn shorten(&mut self, pattern: impl Fn(&mut Case) -> &mut Option<String>) {
        let Some(text) = pattern(&mut self.case) else { return };
        let mut chars: Vec<char> = text.chars().collect();
        for size in (1..=chars.len()).rev() {
            let mut start = 0;
            while start + size <= chars.len() && Instant::now() < self.deadline {
                let shorter = [&chars[..start], &chars[start + size..]].concat();
                match self.attempt(|case| *pattern(case) = Some(shorter.iter().collect())) {
                    true => chars = shorter,
                    false => start += 1,
                }
            }
        }
    }

    /// Removes ranges from a list, halving their size in each round. A removal is kept if the list
    /// is not empty and the case still fails.
    fn remove<T>(&mut self, list: fn(&mut Case) -> &mut Vec<T>) {
        let mut size = list(&mut self.case).len().next_power_of_two();
        while size > 1 {
            size /= 2;
            let mut end = list(&mut self.case).len();
            while end > 0 && Instant::now() < self.deadline {
                let start = end.saturating_sub(size);
                if end - start < list(&mut self.case).len() {
                    self.attempt(|case| drop(list(case).drain(start..end)));
                }
                end = start;
            }
        }
    }
}
