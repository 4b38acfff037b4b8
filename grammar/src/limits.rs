//! The adjustable limits on building and scanning.

use lexlift_automata::{self as automata, Budget};

/// A resource that is bounded, so that rules and input cannot take unbounded time or memory.
///
/// Change a limit with [`Builder::limit`](struct.Builder.html#method.limit).
///
/// ```
/// use lexlift::{Lexer, Limit};
///
/// let error = Lexer::builder().regex("A", "[ab]*a[ab]{20}").limit(Limit::DfaSize, 10_000).build();
/// assert_eq!(error.unwrap_err().limit(), Some(Limit::DfaSize));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of a spec file, set with [`Loader::limit`](struct.Loader.html#method.limit). Default 16 MiB.
    SpecSize,
    /// Depth of groups, repeats and definitions in a pattern. Default 250, at most 1,000.
    Nesting,
    /// Bytes of one pattern with its definitions expanded. Default 2 MiB.
    Expansion,
    /// Bytes of the parsed patterns and the NFA. Default 256 MiB.
    NfaSize,
    /// Bytes of the DFA under construction. Default 384 MiB. Rules that pass it are refused only if it
    /// has been set. Otherwise their DFA is built while scanning.
    DfaSize,
    /// Steps of work in one build, each of a few nanoseconds. Default 600 million.
    Work,
    /// Bytes of native code. Default 16 MiB.
    CodeSize,
    /// Modes saved on the stack. Default 1,048,576.
    ModeDepth,
    /// Bytes that a stream holds for one undecided token. Default 256 MiB.
    TokenLength,
    /// Actions that may run in a row without advancing the scan. Default 10,000.
    Stalls,
}

/// The limits that `lexlift_automata` enforces, each with its name there.
const BUILD_LIMITS: [(Limit, automata::Limit); 5] = [
    (Limit::Nesting, automata::Limit::Nesting),
    (Limit::Expansion, automata::Limit::Expansion),
    (Limit::NfaSize, automata::Limit::NfaSize),
    (Limit::DfaSize, automata::Limit::DfaSize),
    (Limit::Work, automata::Limit::Work),
];

impl Limit {
    pub(crate) fn of_automata(limit: automata::Limit) -> Option<Limit> {
        BUILD_LIMITS.iter().find(|pair| pair.1 == limit).map(|pair| pair.0)
    }
}

/// The value of each [`Limit`].
#[derive(Clone, Debug)]
pub struct Limits {
    /// The limits on building automata. It is never spent: each build takes a copy.
    pub budget: Budget,
    /// [`Limit::SpecSize`].
    pub(crate) spec_size: usize,
    /// [`Limit::CodeSize`].
    pub code_size: usize,
    /// [`Limit::ModeDepth`].
    pub mode_depth: usize,
    /// [`Limit::TokenLength`].
    pub token_length: usize,
    /// [`Limit::Stalls`].
    pub stalls: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            budget: Budget::default(),
            spec_size: 16 << 20,
            code_size: 16 << 20,
            mode_depth: 1 << 20,
            token_length: 256 << 20,
            stalls: 10_000,
        }
    }
}

impl Limits {
    /// Changes one limit.
    pub fn set(&mut self, limit: Limit, value: usize) {
        match limit {
            Limit::SpecSize => self.spec_size = value,
            Limit::CodeSize => self.code_size = value,
            Limit::ModeDepth => self.mode_depth = value,
            Limit::TokenLength => self.token_length = value,
            Limit::Stalls => self.stalls = value,
            _ => {}
        }
        if let Some(&(_, limit)) = BUILD_LIMITS.iter().find(|pair| pair.0 == limit) {
            self.budget = self.budget.clone().with(limit, value);
        }
    }
}
