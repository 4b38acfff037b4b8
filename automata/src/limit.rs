//! The kinds of limit on a build, with their defaults and error messages.

/// A resource that a [`Budget`](crate::Budget) limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Depth of groups, repeats and definitions within a pattern.
    Nesting,
    /// Bytes of one pattern, with its definitions expanded.
    Expansion,
    /// Bytes of memory in an NFA and in the patterns parsed so far.
    NfaSize,
    /// Bytes of memory in a DFA under construction, with the tables of its minimization.
    DfaSize,
    /// Steps of work over all stages, each of a few nanoseconds.
    Work,
}

impl Limit {
    pub(crate) const ALL: [Limit; 5] =
        [Limit::Nesting, Limit::Expansion, Limit::NfaSize, Limit::DfaSize, Limit::Work];

    /// Returns the default and the largest value that can be set. A larger one would overflow the
    /// stack or an index.
    pub(crate) fn default_and_max(self) -> (usize, usize) {
        match self {
            Limit::Nesting => (250, 1000),
            Limit::Expansion => (2 << 20, usize::MAX),
            Limit::NfaSize => (256 << 20, u32::MAX as usize),
            Limit::DfaSize => (384 << 20, u32::MAX as usize),
            Limit::Work => (600_000_000, usize::MAX),
        }
    }

    /// Returns the error message for exceeding this limit when it is set to `value`.
    pub(crate) fn describe(self, value: usize) -> String {
        match self {
            Limit::Nesting => format!("the pattern nests deeper than the limit of {value}"),
            Limit::Expansion => format!(
                "the pattern, with its definitions expanded, passes the limit of {value} bytes"
            ),
            Limit::NfaSize => {
                format!("the patterns and their NFA pass the size limit of {value} bytes")
            }
            Limit::DfaSize => format!("the DFA passes the size limit of {value} bytes"),
            Limit::Work => format!("building passes the work limit of {value} steps"),
        }
    }
}
