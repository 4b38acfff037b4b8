//! Limits on the time and memory that building may take.

use crate::{Error, Limit, RuleId};

/// The limits of one build, and what it has spent so far. Take a new one for each build.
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
    spent: usize,
    /// By limit: what earlier stages still take up of it.
    reserved: [usize; Limit::ALL.len()],
}

impl Default for Budget {
    fn default() -> Self {
        let limits = Limit::ALL.map(|limit| limit.default_and_max().0);
        Budget { limits, spent: 0, reserved: [0; Limit::ALL.len()] }
    }
}

impl Budget {
    /// Changes one limit. Nesting stops at 1,000 and the two sizes at 4 GiB.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: usize) -> Self {
        self.limits[limit as usize] = value.min(limit.default_and_max().1);
        self
    }

    /// The value of a limit.
    pub fn get(&self, limit: Limit) -> usize {
        self.limits[limit as usize]
    }

    /// The steps of work done so far.
    pub fn spent(&self) -> usize {
        self.spent
    }

    /// Runs a job that is bounded by the size of what it is given, and fails only at a limit.
    pub(crate) fn without_limits<T>(operation: impl FnOnce(&mut Budget) -> Result<T, Error>) -> T {
        let mut budget = Budget { limits: [usize::MAX; Limit::ALL.len()], ..Budget::default() };
        operation(&mut budget).expect("no count is above usize::MAX")
    }

    /// Counts `bytes` toward `limit` for the rest of the build.
    pub(crate) fn reserve(&mut self, limit: Limit, bytes: usize) -> Result<(), Error> {
        self.reserved[limit as usize] = self.reserved[limit as usize].saturating_add(bytes);
        self.check(limit, 0)
    }

    pub(crate) fn reserve_for_pattern(&mut self, bytes: usize) -> Result<(), Error> {
        self.reserve(Limit::NfaSize, bytes)
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, value: usize) -> Result<(), Error> {
        let total = value.saturating_add(self.reserved[limit as usize]);
        if total > self.get(limit) { Err(self.limit_error(limit)) } else { Ok(()) }
    }

    /// Counts steps of work, and fails once they pass the limit.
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

/// Finds the rule that has spent most. The one that passes a limit may only be the last straw.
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

    /// Puts what was spent since the last call down to `rule`.
    pub fn after(&mut self, rule: RuleId, budget: &Budget) {
        self.costliest = self.costliest.max((budget.spent - self.spent_before, rule));
        self.spent_before = budget.spent;
    }

    pub fn rule(&self) -> RuleId {
        self.costliest.1
    }
}
