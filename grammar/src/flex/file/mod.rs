//! Cuts a flex file into its parts.

mod code;
mod declarations;
mod rules;

use super::Options;
use super::input::Input;
use super::pattern::{Definitions, Pattern};
use crate::error::Error;
use crate::source::Field;
use crate::spec::INITIAL;
pub(super) use code::{Code, comment};
use rustc_hash::FxHashMap;
use std::ops::Range;

pub(super) struct File {
    pub ignore_case: bool,
    /// What `%option prefix` puts in place of `yy` in the names of flex's functions.
    pub prefix: Option<String>,
    /// Names, and patterns in the syntax of the builder.
    pub definitions: Vec<(Field, Field)>,
    pub unused_definitions: Vec<Field>,
    pub conditions: Conditions,
    pub entries: Vec<Entry>,
    /// The code before and after the rules, where macros and functions are defined.
    pub outer_code: Vec<Code>,
    /// The code among the rules that is no action. What precedes them runs before each token.
    pub inner_code: Vec<Code>,
}

/// A rule as flex sees it.
pub(super) struct Entry {
    pub line: usize,
    pub place: Range<usize>,
    pub live: Live,
    /// `None` is `<<EOF>>`.
    pub pattern: Option<Pattern>,
    /// `None` is `|`.
    pub action: Option<Code>,
}

/// The start conditions that a rule names.
#[derive(Clone, Default)]
pub(super) struct Live {
    pub everywhere: bool,
    pub listed: Vec<usize>,
}

impl Live {
    pub fn is_unsaid(&self) -> bool {
        !self.everywhere && self.listed.is_empty()
    }
}

/// The start conditions, numbered in order of declaration.
#[derive(Default)]
pub(super) struct Conditions {
    pub names: Vec<Field>,
    /// Those in which a rule that names none is live.
    pub inclusive: Vec<usize>,
    numbers: FxHashMap<String, usize>,
    longest_name: usize,
}

impl Conditions {
    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Flex lets a second declaration pass, and so does this.
    fn declare(&mut self, name: Field, is_inclusive: bool) {
        if self.number(&name.value).is_none() {
            self.inclusive.extend(is_inclusive.then_some(self.names.len()));
            self.numbers.insert(name.value.clone(), self.names.len());
            self.longest_name = self.longest_name.max(name.value.len());
            self.names.push(name);
        }
    }
}

pub(super) fn read(input: Input<'_>, options: &Options) -> Result<File, Error> {
    let mut head = declarations::Declarations { options: options.clone(), ..Default::default() };
    head.conditions.declare(Field::new(INITIAL), true);
    // It will borrow the definitions, so it must not outlive them.
    let mut input = input;
    head.read(&mut input)?;
    let mut definitions = Definitions::new(&head.definitions, &head.options);
    let (entries, inner_code) = rules::read(&mut input, &head.conditions, &mut definitions)?;
    head.code.push(code::remainder(&mut input));
    Ok(File {
        ignore_case: head.options.ignore_case,
        prefix: head.prefix,
        unused_definitions: definitions.unused(),
        definitions: definitions.into_kept(),
        conditions: head.conditions,
        entries,
        outer_code: head.code,
        inner_code,
    })
}
