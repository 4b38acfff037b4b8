//! The definitions of a file, and those of them that stay definitions.
//!
//! One stays if flex reads it as a group of its own under the file's options. Any other use is
//! written out in place.

use super::regex::Regex;
use crate::flex::options::Options;
use crate::source::Field;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub(in crate::flex) struct Definition {
    pub name: Field,
    pub text: Vec<u8>,
    pub span: Range<usize>,
}

pub(in crate::flex) struct Definitions<'a> {
    pub(super) options: &'a Options,
    list: &'a [Definition],
    numbers: FxHashMap<&'a str, usize>,
    is_used: Vec<bool>,
    kept: Vec<Option<Regex>>,
}

impl<'a> Definitions<'a> {
    pub fn new(list: &'a [Definition], options: &'a Options) -> Self {
        let numbers = list.iter().map(|each| each.name.value.as_str()).zip(0..).collect();
        let (is_used, kept) = (vec![false; list.len()], vec![None; list.len()]);
        Definitions { options, list, numbers, is_used, kept }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.list.iter().map(|definition| definition.name.value.as_str())
    }

    /// The number and the definition of `name`, which now counts as used.
    pub(super) fn look_up(&mut self, name: &str) -> Option<(usize, &'a Definition)> {
        let number = *self.numbers.get(name)?;
        self.is_used[number] = true;
        Some((number, &self.list[number]))
    }

    /// A reference to the definition, if it has been kept.
    pub(super) fn reference(&self, number: usize) -> Option<Regex> {
        Some(self.kept[number].as_ref()?.as_reference(&self.list[number].name.value))
    }

    /// Notes what the definition means, and gives a reference to it.
    pub(super) fn keep(&mut self, number: usize, regex: Regex) -> Regex {
        self.kept[number].insert(regex).as_reference(&self.list[number].name.value)
    }

    /// The names that no rule uses. Flex lets their text be anything.
    pub fn unused(&self) -> Vec<Field> {
        let unused = self.list.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used);
        unused.map(|(definition, _)| definition.name.clone()).collect()
    }

    /// The names and patterns of those kept.
    pub fn into_kept(self) -> Vec<(Field, Field)> {
        let kept = self.list.iter().zip(self.kept).filter_map(|(definition, regex)| {
            let span = Some(definition.span.clone());
            Some((definition.name.clone(), Field { value: regex?.into_text(), span }))
        });
        kept.collect()
    }
}
