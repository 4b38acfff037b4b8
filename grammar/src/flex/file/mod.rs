//! Cuts a flex file into its parts.

mod declarations;
mod rules;

use super::c_code::blocks::{self, Code};
use super::conditions::Conditions;
use super::input::Input;
use super::options::Options;
use super::pattern::Definitions;
use crate::error::Error;
use crate::source::Field;
use crate::spec::INITIAL;
pub(super) use rules::Entry;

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

pub(super) fn read(input: Input<'_>, options: &Options) -> Result<File, Error> {
    let mut head = declarations::Declarations { options: options.clone(), ..Default::default() };
    head.conditions.declare(Field::new(INITIAL), true);
    // It will borrow the definitions, so it must not outlive them.
    let mut input = input;
    head.read(&mut input)?;
    let mut definitions = Definitions::new(&head.definitions, &head.options);
    let (entries, inner_code) = rules::read(&mut input, &head.conditions, &mut definitions)?;
    head.code.push(blocks::remainder(&mut input));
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
