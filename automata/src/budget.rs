//! Limits on the time and memory that building may take.

use crate::Error;

/// Something that a [`Budget`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Depth of groups, repeats and definitions within a pattern.
    Nesting,
    /// Bytes of one pattern, with its definitions written out.
    Expansion,
    /// Bytes of memory in an NFA.
    NfaSize,
    /// Bytes of memory in a DFA under construction.
    DfaSize,
    /// Steps of work over all stages, each of a few nanoseconds.
    Work,
}

impl Limit {
    const ALL: [Limit; 5] =
        [Limit::Nesting, Limit::Expansion, Limit::NfaSize, Limit::DfaSize, Limit::Work];

    /// The default, and the most that can be set: beyond it the stack or an index would overflow.
    fn default_and_ceiling(self) -> (usize, usize) {
        match self {
            Limit::Nesting => (250, 1000),
            Limit::Expansion => (2 << 20, usize::MAX),
            Limit::NfaSize => (64 << 20, u32::MAX as usize),
            Limit::DfaSize => (128 << 20, u32::MAX as usize),
            Limit::Work => (400_000_000, usize::MAX),
        }
    }

    pub(crate) fn describe(self, value: usize) -> String {
        match self {
            Limit::Nesting => format!("the pattern nests deeper than the limit of {value}"),
            Limit::Expansion => format!(
                "the pattern, with its definitions expanded, passes the limit of {value} bytes"
            ),
            Limit::NfaSize => format!("the NFA passes the size limit of {value} bytes"),
            Limit::DfaSize => format!("the DFA passes the size limit of {value} bytes"),
            Limit::Work => format!("building passes the work limit of {value} steps"),
        }
    }
}

/// The limits of one build, and the work spent on it so far.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: [usize; Limit::ALL.len()],
    spent: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Budget { limits: Limit::ALL.map(|limit| limit.default_and_ceiling().0), spent: 0 }
    }
}

impl Budget {
    /// Changes one limit. Nesting stops at 1,000 and the two sizes at 4 GiB.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: usize) -> Self {
        self.limits[limit as usize] = value.min(limit.default_and_ceiling().1);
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

    /// For work that is bounded by the size of what it is given.
    pub(crate) fn unlimited() -> Self {
        Budget { limits: [usize::MAX; Limit::ALL.len()], spent: 0 }
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, value: usize) -> Result<(), Error> {
        if value > self.get(limit) { Err(self.passed(limit)) } else { Ok(()) }
    }

    /// Counts steps of work, and fails once they pass the limit.
    #[doc(hidden)]
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(steps);
        self.check(Limit::Work, self.spent)
    }

    #[cold]
    pub(crate) fn passed(&self, limit: Limit) -> Error {
        Error::limit_passed(limit, self.get(limit))
    }
}
