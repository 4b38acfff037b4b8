//! Checks the definitions of a spec: their names, and the patterns of those that no rule uses.

use super::diagnostics;
use crate::error::Error;
use crate::source::Field;
use crate::spec::{RuleFields, Spec};
use lexlift_automata::{Budget, Pattern, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

/// Returns the spec's settings and definitions as a [`Syntax`] for parsing patterns. Fails if the
/// name of a definition is malformed or repeated.
pub fn syntax(spec: &Spec) -> Result<Syntax, Error> {
    let syntax = Syntax::new().unicode(spec.unicode).ignore_case(spec.ignore_case);
    let mut syntax = syntax.possessive(spec.first_match);
    let mut seen = FxHashSet::default();
    for (name, pattern) in &spec.definitions {
        let refuse = |why: &str| {
            let error = Error::new(format!("the definition `{}` {why}", name.value.escape_debug()));
            Err(error.at(name.span.clone()).in_source(spec.source.as_ref()))
        };
        if Syntax::references(&reference(name)) != [&name.value] {
            return refuse(
                "needs a name of letters, digits, `_` and `-` that starts with a letter or `_`",
            );
        }
        if !seen.insert(&name.value) {
            return refuse("is given twice");
        }
        syntax = syntax.define(&name.value, &pattern.value);
    }
    Ok(syntax)
}

/// Parses the definitions that no rule refers to, so that an error in one is reported now rather
/// than at its first use.
pub(super) fn check_unused(spec: &Spec, syntax: &Syntax, budget: &mut Budget) -> Result<(), Error> {
    if spec.definitions.is_empty() {
        return Ok(());
    }
    let mut unparsed: FxHashMap<&str, &str> =
        spec.definitions.iter().map(|(name, body)| (&*name.value, &*body.value)).collect();
    for field in spec.rule_fields().flat_map(RuleFields::patterns) {
        remove_referenced(&field.value, &mut unparsed);
    }
    for (name, _) in &spec.definitions {
        if let Some(body) = unparsed.remove(&*name.value) {
            Pattern::parse(&reference(name), syntax, budget).map_err(|error| {
                let located = match error.definition() {
                    Some(_) => diagnostics::locate_parse_error(spec, &error, name),
                    None => diagnostics::in_definition(&name.value, &error).at(name.span.clone()),
                };
                located.in_source(spec.source.as_ref())
            })?;
            remove_referenced(body, &mut unparsed);
        }
    }
    Ok(())
}

fn reference(name: &Field) -> String {
    format!("{{{}}}", name.value)
}

/// Removes from `unparsed` each definition that `pattern` refers to, directly or not.
fn remove_referenced<'a>(pattern: &'a str, unparsed: &mut FxHashMap<&str, &'a str>) {
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        let names = Syntax::references(pattern);
        pending.extend(names.into_iter().filter_map(|name| unparsed.remove(name)));
    }
}
