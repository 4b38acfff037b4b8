//! Accounts for the time and memory that a build takes.
//!
//! Work is counted in steps, not by the clock, so a build fails at the same point on every run.
//! Each `STEPS_PER_*` constant in this crate estimates the cost of one operation in such steps.

use crate::{Error, Limit, RuleId};

/// The limits of one build, and what it has spent so far. Use a new one for each build.
///
/// ```
/// use lexlift_automata::{Budget, Dfa, Limit, Pattern, Rule, Syntax};
///
/// let budget = &mut Budget::default().with(Limit::DfaSize, 1 << 20);
/// let pattern = Pattern::parse("[ab]*a[ab]{40}", &Syntax::new(), budget)?;
/// let error = Dfa::new(&[Rule::new(pattern)], budget).unwrap_err();
/// assert_eq!(error.limit(), Some(Limit::DfaSize));
/// # Ok::<(), lexlift_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    limits: [usize; Limit::ALL.len()],
    /// Indexed by limit: whether the caller has set it.
    is_set: [bool; Limit::ALL.len()],
    spent: usize,
    /// Indexed by limit: the amount that the results of earlier stages still occupy.
    reserved: [usize; Limit::ALL.len()],
}

impl Default for Budget {
    fn default() -> Self {
        let limits = Limit::ALL.map(|limit| limit.default_and_max().0);
        Budget { limits, is_set: Default::default(), spent: 0, reserved: [0; Limit::ALL.len()] }
    }
}

impl Budget {
    /// Sets one limit. Nesting is capped at 1,000, and the two sizes at 4 GiB.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: usize) -> Self {
        self.limits[limit as usize] = value.min(limit.default_and_max().1);
        self.is_set[limit as usize] = true;
        self
    }

    pub(crate) fn is_set(&self, limit: Limit) -> bool {
        self.is_set[limit as usize]
    }

    /// Returns the value of a limit.
    pub fn get(&self, limit: Limit) -> usize {
        self.limits[limit as usize]
    }

    /// Returns the steps of work done so far.
    pub fn spent(&self) -> usize {
        self.spent
    }

    /// Runs `operation` with an unlimited budget. Its cost must be bounded by the size of its
    /// input, and it must have no error but an exceeded limit.
    pub(crate) fn without_limits<T>(operation: impl FnOnce(&mut Budget) -> Result<T, Error>) -> T {
        let mut budget = Budget { limits: [usize::MAX; Limit::ALL.len()], ..Budget::default() };
        operation(&mut budget).expect("no count is above usize::MAX")
    }

    /// Counts `bytes` toward `limit` for the rest of the build.
    pub(crate) fn reserve(&mut self, limit: Limit, bytes: usize) -> Result<(), Error> {
        self.reserved[limit as usize] = self.reserved[limit as usize].saturating_add(bytes);
        self.check(limit, 0)
    }

    /// Counts `bytes` of a parsed pattern toward [`Limit::NfaSize`].
    pub(crate) fn reserve_for_pattern(&mut self, bytes: usize) -> Result<(), Error> {
        self.reserve(Limit::NfaSize, bytes)
    }

    /// Fails if `value` plus the reserved amount exceeds `limit`.
    #[inline]
    pub(crate) fn check(&self, limit: Limit, value: usize) -> Result<(), Error> {
        let total = value.saturating_add(self.reserved[limit as usize]);
        if total > self.get(limit) { Err(self.limit_error(limit)) } else { Ok(()) }
    }

    /// Counts steps of work, and fails once they exceed [`Limit::Work`].
    #[doc(hidden)]
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(steps);
        self.check(Limit::Work, self.spent)
    }

    #[cold]
    pub(crate) fn limit_error(&self, limit: Limit) -> Error {
        Error::limit_exceeded(limit, self.get(limit))
    }
}

/// Tracks the rule that has spent the most steps, so that a limit error can name it. The rule that
/// is being built when a limit is exceeded may itself be cheap.
#[doc(hidden)]
#[derive(Debug)]
pub struct CostliestRule {
    spent_before: usize,
    costliest: (usize, RuleId),
}

#[allow(missing_docs)]
impl CostliestRule {
    pub fn new(budget: &Budget) -> Self {
        CostliestRule { spent_before: budget.spent, costliest: (0, RuleId::default()) }
    }

    /// Attributes the steps spent since the last call to `rule`.
    pub fn after(&mut self, rule: RuleId, budget: &Budget) {
        self.costliest = self.costliest.max((budget.spent - self.spent_before, rule));
        self.spent_before = budget.spent;
    }

    pub fn rule(&self) -> RuleId {
        self.costliest.1
    }
}
