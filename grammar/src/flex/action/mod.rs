//! Reads from an action what is certain, and lists the steering that is not.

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
