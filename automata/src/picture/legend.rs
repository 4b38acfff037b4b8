//! The options of a picture.

use super::escape::escape;
use crate::RuleId;

/// What a [`Picture`](super::Picture) shows, and under which names.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Legend {
    rules: Vec<String>,
    modes: Vec<String>,
    only_mode: Option<usize>,
    pub(super) bytes: bool,
}

impl Legend {
    /// All modes, whole characters, and numbers for names.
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

    /// Shows only what can be reached in one mode.
    pub fn only_mode(self, mode: usize) -> Self {
        Legend { only_mode: Some(mode), ..self }
    }

    /// Whether each byte of a UTF-8 character is a move of its own. By default a character is one
    /// move, and the states in the middle of it are left out.
    pub fn bytes(self, bytes: bool) -> Self {
        Legend { bytes, ..self }
    }

    pub(super) fn rule(&self, rule: RuleId) -> String {
        name(&self.rules, rule.index(), "rule")
    }

    /// The modes to show, with their names.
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
