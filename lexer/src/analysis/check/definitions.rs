//! Definitions that no rule uses.

use super::finding::{Code, Finding};
use super::subject::Subject;
use crate::analysis::words::quote;
use lexlift_automata::Syntax;
use lexlift_grammar::source::Field;
use lexlift_grammar::spec::{RuleFields, Spec};
use rustc_hash::FxHashMap;

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Finding> {
    let names = match &subject.spec.flex {
        Some(flex) => flex.unused_definitions.iter().collect(),
        None => unused(subject.spec),
    };
    let warning = |name: &Field| {
        let message = format!("no rule uses the definition {}", quote(&name.value));
        subject.warning(Code::UnusedDefinition, message).at(name.place.clone()).done()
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
