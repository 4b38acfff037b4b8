//! Start conditions.

use crate::source::Field;
use rustc_hash::FxHashMap;

/// The start conditions that a rule names.
#[derive(Clone, Default)]
pub(super) struct ConditionList {
    pub is_wildcard: bool,
    pub listed: Vec<usize>,
}

impl ConditionList {
    pub fn is_empty(&self) -> bool {
        !self.is_wildcard && self.listed.is_empty()
    }
}

/// The start conditions, numbered in order of declaration.
#[derive(Default)]
pub(super) struct Conditions {
    pub names: Vec<Field>,
    /// Those in which a rule that names none is live.
    pub inclusive: Vec<usize>,
    numbers: FxHashMap<String, usize>,
    pub max_name_length: usize,
}

impl Conditions {
    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Flex lets a second declaration pass, and so does this.
    pub fn declare(&mut self, name: Field, is_inclusive: bool) {
        if self.number(&name.value).is_none() {
            self.inclusive.extend(is_inclusive.then_some(self.names.len()));
            self.numbers.insert(name.value.clone(), self.names.len());
            self.max_name_length = self.max_name_length.max(name.value.len());
            self.names.push(name);
        }
    }
}
