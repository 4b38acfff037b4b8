//! Parses the three sections of a flex file: definitions, rules and user code.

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
pub(super) use rules::FlexRule;

/// A parsed flex file.
pub(super) struct File {
    pub ignore_case: bool,
    /// What `%option prefix` puts in place of `yy` in the names of flex's functions.
    pub prefix: Option<String>,
    /// The name and translated pattern of each definition that is kept.
    pub definitions: Vec<(Field, Field)>,
    pub unused_definitions: Vec<Field>,
    pub conditions: Conditions,
    pub rules: Vec<FlexRule>,
    /// The code before and after the rules section, where macros and functions are defined.
    pub outer_code: Vec<Code>,
    /// The code in the rules section that is not an action. The part before the first rule runs on
    /// each call of `yylex`.
    pub inner_code: Vec<Code>,
}

pub(super) fn read(input: Input<'_>, options: &Options) -> Result<File, Error> {
    let mut declarations =
        declarations::Declarations { options: options.clone(), ..Default::default() };
    declarations.conditions.declare(Field::new(INITIAL), true);
    // `input` will borrow the definitions. Rebinding it here drops it before them.
    let mut input = input;
    declarations.read(&mut input)?;
    let mut definitions = Definitions::new(&declarations.definitions, &declarations.options);
    let (rules, inner_code) = rules::read(&mut input, &declarations.conditions, &mut definitions)?;
    declarations.code.push(blocks::remainder(&mut input));
    Ok(File {
        ignore_case: declarations.options.ignore_case,
        prefix: declarations.prefix,
        unused_definitions: definitions.unused(),
        definitions: definitions.into_kept(),
        conditions: declarations.conditions,
        rules,
        outer_code: declarations.code,
        inner_code,
    })
}
