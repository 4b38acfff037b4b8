//! Start conditions, which become modes.

use crate::source::Field;
use rustc_hash::FxHashMap;

/// The start conditions that a rule names, in its own `<...>` and in those of the scopes around it.
#[derive(Clone, Default)]
pub(super) struct ConditionList {
    /// Whether `<*>` is among them.
    pub is_wildcard: bool,
    /// Their numbers, in rising order.
    pub listed: Vec<usize>,
}

impl ConditionList {
    /// Returns whether the rule names no start condition.
    pub fn is_empty(&self) -> bool {
        !self.is_wildcard && self.listed.is_empty()
    }
}

/// The start conditions of a file, numbered in order of declaration. `INITIAL` is 0.
#[derive(Default)]
pub(super) struct Conditions {
    pub names: Vec<Field>,
    /// The numbers of `INITIAL` and the `%s` conditions. A rule that names no condition is live in
    /// these.
    pub inclusive: Vec<usize>,
    numbers: FxHashMap<String, usize>,
    pub max_name_length: usize,
}

impl Conditions {
    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Adds a start condition. A second declaration of a name is ignored, since flex accepts it.
    pub fn declare(&mut self, name: Field, is_inclusive: bool) {
        if self.number(&name.value).is_none() {
            self.inclusive.extend(is_inclusive.then_some(self.names.len()));
            self.numbers.insert(name.value.clone(), self.names.len());
            self.max_name_length = self.max_name_length.max(name.value.len());
            self.names.push(name);
        }
    }
}
