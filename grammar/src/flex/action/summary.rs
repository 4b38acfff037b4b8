//! What an action does.

use crate::spec::ModeChange;

/// What is known of one action.
#[derive(Clone, Default)]
pub(in crate::flex) struct ActionSummary {
    /// The constant that the action always returns, which names the rule's kind.
    pub kind: Option<String>,
    /// Whether it may return anything but the end of the input.
    pub may_return_token: bool,
    /// Whether it does nothing but what `change` and `more` say.
    pub has_no_other_effect: bool,
    /// Its mode change, with the number of a start condition.
    pub change: Option<ModeChange<usize>>,
    /// Whether it always calls `yymore`.
    pub more: bool,
    /// Whether it may `REJECT`.
    pub rejects: bool,
    /// Whether it may change the mode in a way that `change` does not describe.
    pub is_mode_unknown: bool,
    pub unsupported: Vec<UnsupportedEffect>,
}

/// An effect of C code on the scanner that is not translated.
#[derive(Clone)]
pub(in crate::flex) struct UnsupportedEffect {
    /// Its description in the warning.
    pub what: String,
    pub line: usize,
}
