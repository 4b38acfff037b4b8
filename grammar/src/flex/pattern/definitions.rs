//! The definitions of a flex file.
//!
//! A definition is *kept* if flex reads a use of it as one group, under the file's own options. It
//! then becomes a definition of the spec, and such uses stay references. Any other use is expanded
//! in place.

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
    /// The translation of each definition that has been kept.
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

    /// Returns the number and the definition of `name`, and records that it is used.
    pub(super) fn look_up(&mut self, name: &str) -> Option<(usize, &'a Definition)> {
        let number = *self.numbers.get(name)?;
        self.is_used[number] = true;
        Some((number, &self.list[number]))
    }

    /// Returns a reference to the definition, if it has been kept.
    pub(super) fn reference(&self, number: usize) -> Option<Regex> {
        Some(self.kept[number].as_ref()?.as_reference(&self.list[number].name.value))
    }

    /// Keeps the definition with the translation `regex`, and returns a reference to it.
    pub(super) fn keep(&mut self, number: usize, regex: Regex) -> Regex {
        self.kept[number].insert(regex).as_reference(&self.list[number].name.value)
    }

    /// Returns the names that no rule uses. Flex does not check their text, so it may be anything.
    pub fn unused(&self) -> Vec<Field> {
        let unused = self.list.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used);
        unused.map(|(definition, _)| definition.name.clone()).collect()
    }

    /// Returns the name and pattern of each kept definition.
    pub fn into_kept(self) -> Vec<(Field, Field)> {
        let kept = self.list.iter().zip(self.kept).filter_map(|(definition, regex)| {
            let span = Some(definition.span.clone());
            Some((definition.name.clone(), Field { value: regex?.into_text(), span }))
        });
        kept.collect()
    }
}
