//! Finds modes that no rule enters.
//!
//! The caller can enter any mode, and so can C code in a flex file. A mode that may be meant for
//! such external use gets a note instead of a warning, and so do the modes that it leads to.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use crate::analysis::quote::quote;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::source::Field;
use std::ops::Range;

/// What the spec says of one mode.
#[derive(Clone, Default)]
struct Usage<'a> {
    declaration: Option<&'a Field>,
    /// The rule that the finding cites: of those that name the mode, one that names the fewest
    /// modes.
    first_rule: Option<usize>,
    /// Whether some rule has the mode as its `begin` or `push`.
    is_target: bool,
}

pub(super) fn findings(context: &CheckContext<'_>) -> Vec<Finding> {
    let usages = usages(context);
    let mut entered_by_rules = match context.spec.flex {
        Some(_) => named_in_code(context, &usages),
        None => vec![false; usages.len()],
    };
    entered_by_rules[Mode::INITIAL.index()] = true;
    add_reachable(context, &mut entered_by_rules);
    let is_external = |usage: &Usage<'_>| match &context.spec.flex {
        Some(flex) => flex.hides_mode_changes,
        None => usage.declaration.is_some(),
    };
    let mut entered_externally: Vec<bool> = usages.iter().map(is_external).collect();
    add_reachable(context, &mut entered_externally);
    let unentered = context.lexer.modes().filter(|mode| !entered_by_rules[mode.index()]);
    unentered
        .map(|mode| finding(context, mode, &usages[mode.index()], entered_externally[mode.index()]))
        .collect()
}

fn finding(
    context: &CheckContext<'_>,
    mode: Mode,
    usage: &Usage<'_>,
    is_external: bool,
) -> Finding {
    let name = quote(context.lexer.mode_name(mode));
    let cause = match (&context.spec.flex, usage.is_target) {
        (Some(_), _) if is_external => {
            "no code in this file names it, so only a computed mode change"
        }
        (Some(_), _) => "no code in this file names it, so only code elsewhere",
        (None, true) => "the rules that lead to it are never used, so only the caller",
        (None, false) => "no rule leads to it, so only the caller",
    };
    let verdict = if is_external { "may never be entered" } else { "is never entered" };
    let mut message = format!("mode {name} {verdict}: {cause} could enter it");
    let overlaps = usage.first_rule.and_then(|rule| context.overlaps[rule].as_ref());
    let example =
        overlaps.and_then(|overlaps| overlaps.shortest.as_ref()).map(|(example, _)| example);
    let example = example.filter(|example| example.mode == mode.index());
    if let Some((rule, example)) = usage.first_rule.zip(example) {
        message +=
            &format!("; there {} would match {}", context.rule_name(rule), quote(&example.text));
    }
    let builder = match is_external {
        true => context.note(Code::UnenteredMode, message),
        false => context.warning(Code::UnenteredMode, message),
    };
    let builder = builder.at(usage.declaration.and_then(|declared| declared.span.clone()));
    usage
        .first_rule
        .into_iter()
        .fold(builder, |builder, rule| builder.rule(rule))
        .example(example)
        .build()
}

fn usages<'a>(context: &CheckContext<'a>) -> Vec<Usage<'a>> {
    let mut usages = vec![Usage::default(); context.lexer.modes().len()];
    let number = |name: &Field| context.lexer.mode(&name.value).map(Mode::index);
    for declared in &context.spec.modes {
        number(declared).into_iter().for_each(|mode| usages[mode].declaration = Some(declared));
    }
    // A rule that is live in few modes is the best example for them.
    let mut rules: Vec<usize> = (0..context.spec.rules.len()).collect();
    rules.sort_by_key(|&rule| context.spec.rule(rule).modes.as_ref().map(Vec::len));
    for rule in rules {
        for mode in context.spec.rule(rule).modes.iter().flatten().filter_map(number) {
            usages[mode].first_rule.get_or_insert(rule);
        }
        target(context, rule).into_iter().for_each(|mode| usages[mode].is_target = true);
    }
    usages
}

/// Returns the mode that `rule` enters by `begin` or `push`.
fn target(context: &CheckContext<'_>, rule: usize) -> Option<usize> {
    context.lexer.mode(&context.spec.rule(rule).target()?.value).map(Mode::index)
}

/// Adds to `entered` the modes that are reachable from it. Without an exact analysis, adds every
/// mode that any rule enters.
fn add_reachable(context: &CheckContext<'_>, entered: &mut [bool]) {
    match context.analysis.as_ref().filter(|analysis| analysis.is_exact()) {
        Some(analysis) => {
            analysis.add_reachable_modes(entered, |rule| target(context, context.origin(rule)))
        }
        None => (0..context.spec.rules.len())
            .filter_map(|rule| target(context, rule))
            .for_each(|mode| entered[mode] = true),
    }
}

/// Returns, for each mode, whether the flex file names it outside its declaration and `<A,B>`
/// lists. A macro from a header can hide a `BEGIN`, but hardly the mode's name.
fn named_in_code(context: &CheckContext<'_>, usages: &[Usage<'_>]) -> Vec<bool> {
    let text = context.spec.source.as_ref().map_or("", |source| &source.text);
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut named = vec![false; usages.len()];
    for list in runs(text, 0..text.len(), |c| is_in_word(c) || c == ',') {
        if text[..list.start].ends_with('<') && text[list.end..].starts_with('>') {
            continue;
        }
        for word in runs(text, list, is_in_word) {
            let Some(mode) = context.lexer.mode(&text[word.clone()]) else { continue };
            let declared = usages[mode.index()].declaration.and_then(|field| field.span.as_ref());
            named[mode.index()] |= declared.is_none_or(|span| !span.contains(&word.start));
        }
    }
    named
}

/// Returns the spans of the maximal runs of characters that satisfy `predicate`, within `part` of
/// `text`.
fn runs(
    text: &str,
    mut part: Range<usize>,
    predicate: impl Fn(char) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = part.start + text[part.clone()].find(&predicate)?;
        let length = text[start..part.end].find(|c| !predicate(c));
        part.start = length.map_or(part.end, |length| start + length);
        Some(start..part.start)
    })
}
