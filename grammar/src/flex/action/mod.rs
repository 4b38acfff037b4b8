//! Works out what the C code of an action does, without running it.
//!
//! A few statements have a certain meaning, and are translated into options of the rule: a mode
//! change, `yymore()`, and `return` of a constant. Any other use of flex's scanner, directly or
//! through a macro or function of the file, is an [`UnsupportedEffect`] and becomes a warning.

mod builtins;
mod helpers;
mod hooks;
mod statements;
mod summarize;
mod summary;

pub(super) use helpers::Helpers;
pub(super) use hooks::unsupported_in_hooks;
pub(super) use summarize::summarize;
pub(super) use summary::{ActionSummary, UnsupportedEffect};
