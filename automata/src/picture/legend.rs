//! The options of a picture.

use super::escape::escape;
use crate::RuleId;

/// The options of a [`Picture`](super::Picture): what it shows, and under which names.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Legend {
    rules: Vec<String>,
    modes: Vec<String>,
    only_mode: Option<usize>,
    pub(super) bytes: bool,
}

impl Legend {
    /// Returns the default legend: all modes, whole characters, and numbers in place of names.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the rules, in order.
    pub fn rules(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Legend { rules: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Names the modes, in order.
    pub fn modes(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Legend { modes: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Shows only the states that are reachable in one mode.
    pub fn only_mode(self, mode: usize) -> Self {
        Legend { only_mode: Some(mode), ..self }
    }

    /// Sets whether each byte of a UTF-8 character is a transition of its own. By default a
    /// character is one transition, and the states inside it are left out.
    pub fn bytes(self, bytes: bool) -> Self {
        Legend { bytes, ..self }
    }

    pub(super) fn rule(&self, rule: RuleId) -> String {
        name(&self.rules, rule.index(), "rule")
    }

    /// Returns the modes to show, with their names.
    pub(super) fn shown_modes(&self, count: usize) -> impl Iterator<Item = (usize, String)> {
        let modes = self
            .only_mode
            .map_or(0..count.max(self.modes.len()), |mode| mode..mode.saturating_add(1));
        modes.map(|mode| (mode, name(&self.modes, mode, "mode")))
    }
}

fn name(names: &[String], index: usize, what: &str) -> String {
    names.get(index).map_or_else(|| format!("{what} {index}"), |name| escape(name.as_bytes()))
}
