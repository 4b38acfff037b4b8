//! What an action does.

use crate::spec::ModeChange;

#[derive(Clone, Default)]
pub(in crate::flex) struct ActionSummary {
    /// The constant that it always returns.
    pub kind: Option<String>,
    /// It may return, and what it returns is not always the end of the input.
    pub may_return_token: bool,
    /// It does nothing but what `change` and `more` say.
    pub has_no_other_effect: bool,
    /// Modes are numbered as start conditions.
    pub change: Option<ModeChange<usize>>,
    pub more: bool,
    pub rejects: bool,
    /// It may change the mode, and `change` does not say how.
    pub is_mode_unknown: bool,
    pub unsupported: Vec<UnsupportedEffect>,
}

/// Steering that is not followed.
#[derive(Clone)]
pub(in crate::flex) struct UnsupportedEffect {
    pub what: String,
    pub line: usize,
}
