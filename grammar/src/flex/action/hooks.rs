//! The macros that flex expands in every action, or before the first.

use super::helpers::{Helper, Helpers};
use super::statements;
use super::summary::UnsupportedEffect;
use crate::error::Quoted;
use crate::flex::conditions::Conditions;

/// The names of those macros.
const HOOKS: [&str; 3] = ["YY_USER_INIT", "YY_USER_ACTION", "YY_BREAK"];

/// Returns one effect on the scanner for each hook that the file defines to have any.
pub(in crate::flex) fn unsupported_in_hooks(
    conditions: &Conditions,
    helpers: &Helpers<'_>,
) -> Vec<UnsupportedEffect> {
    let check = |hook: &str| {
        let Helper { effects, line, .. } = *helpers.named(hook)?;
        let body = helpers.body_of_macro(hook);
        let word = if body.iter().any(|it| it.text == "continue") { "continue" } else { "break" };
        // Leaving the action by `break` is what `YY_BREAK` is for.
        let breaks = (effects.may_exit && hook != "YY_BREAK").then_some(word);
        let is_given_condition =
            |&at: &usize| statements::condition_passed(&body[at..], conditions).is_some();
        let given_condition = (0..body.len()).find(is_given_condition).map(|at| body[at].text);
        let scanner_call = effects.mode_change.or(effects.scanner_call);
        let call = scanner_call.or(effects.jump).or(breaks).or(given_condition)?;
        Some(UnsupportedEffect { what: format!("{} inside `{hook}`", Quoted(call)), line })
    };
    HOOKS.into_iter().filter_map(check).collect()
}
