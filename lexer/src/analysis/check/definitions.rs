//! Finds definitions that no rule uses.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use crate::analysis::quote::quote;
use lexlift_automata::Syntax;
use lexlift_grammar::source::Field;
use lexlift_grammar::spec::{RuleFields, Spec};
use rustc_hash::FxHashMap;

pub(super) fn findings(context: &CheckContext<'_>) -> Vec<Finding> {
    let names = match &context.spec.flex {
        Some(flex) => flex.unused_definitions.iter().collect(),
        None => unused(context.spec),
    };
    let warning = |name: &Field| {
        let message = format!("no rule uses the definition {}", quote(&name.value));
        context.warning(Code::UnusedDefinition, message).at(name.span.clone()).build()
    };
    names.into_iter().map(warning).collect()
}

fn unused(spec: &Spec) -> Vec<&Field> {
    let mut unused: FxHashMap<&str, &Field> =
        spec.definitions.iter().map(|(name, pattern)| (name.value.as_str(), pattern)).collect();
    let mut pending: Vec<&Field> = spec.rule_fields().flat_map(RuleFields::patterns).collect();
    while let Some(pattern) = pending.pop() {
        let names = Syntax::references(&pattern.value).into_iter();
        pending.extend(names.filter_map(|name| unused.remove(name)));
    }
    let names = spec.definitions.iter().map(|(name, _)| name);
    names.filter(|name| unused.contains_key(name.value.as_str())).collect()
}
