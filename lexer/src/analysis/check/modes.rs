//! Modes that no rule enters.
//!
//! The caller can enter any mode, and so can C code in a flex file. A mode that may be meant for
//! them is not warned of, and neither are the modes that it leads to.

use super::finding::{Code, Finding};
use super::subject::Subject;
use crate::analysis::words::quote;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::source::Field;
use lexlift_grammar::spec::ModeChange;
use std::ops::Range;

/// What the spec says of one mode.
#[derive(Clone, Default)]
struct Usage<'a> {
    declaration: Option<&'a Field>,
    first_rule: Option<usize>,
    is_target: bool,
}

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Finding> {
    let usages = usages(subject);
    let mut by_rules = match subject.spec.flex {
        Some(_) => named_in_code(subject, &usages),
        None => vec![false; usages.len()],
    };
    by_rules[Mode::INITIAL.index()] = true;
    spread(subject, &mut by_rules);
    let is_open = |usage: &Usage<'_>| match &subject.spec.flex {
        Some(flex) => flex.hides_mode_changes,
        None => usage.declaration.is_some(),
    };
    let mut from_outside: Vec<bool> = usages.iter().map(is_open).collect();
    spread(subject, &mut from_outside);
    let unentered = subject.lexer.modes().filter(|mode| !by_rules[mode.index()]);
    unentered
        .map(|mode| finding(subject, mode, &usages[mode.index()], from_outside[mode.index()]))
        .collect()
}

fn finding(subject: &Subject<'_>, mode: Mode, usage: &Usage<'_>, is_open: bool) -> Finding {
    let name = quote(subject.lexer.mode_name(mode));
    let cause = match (&subject.spec.flex, usage.is_target) {
        (Some(_), _) if is_open => "no code in this file names it, so only a computed mode change",
        (Some(_), _) => "no code in this file names it, so only code elsewhere",
        (None, true) => "the rules that lead to it are never used, so only the caller",
        (None, false) => "no rule leads to it, so only the caller",
    };
    let verdict = if is_open { "may never be entered" } else { "is never entered" };
    let mut message = format!("mode {name} {verdict}: {cause} could enter it");
    let contest = usage.first_rule.and_then(|rule| subject.contests[rule].as_ref());
    let example = contest.and_then(|contest| contest.shortest.as_ref()).map(|(example, _)| example);
    let example = example.filter(|example| example.mode == mode.index());
    if let Some((rule, example)) = usage.first_rule.zip(example) {
        message += &format!("; there {} would match {}", subject.name(rule), quote(&example.text));
    }
    let draft = match is_open {
        true => subject.note(Code::UnenteredMode, message),
        false => subject.warning(Code::UnenteredMode, message),
    };
    let draft = draft.at(usage.declaration.and_then(|declared| declared.place.clone()));
    usage.first_rule.into_iter().fold(draft, |draft, rule| draft.rule(rule)).example(example).done()
}

fn usages<'a>(subject: &Subject<'a>) -> Vec<Usage<'a>> {
    let mut usages = vec![Usage::default(); subject.lexer.modes().len()];
    let number = |name: &Field| subject.lexer.mode(&name.value).map(Mode::index);
    for declared in &subject.spec.modes {
        number(declared).into_iter().for_each(|mode| usages[mode].declaration = Some(declared));
    }
    // A rule that is live in few modes says most about them.
    let mut rules: Vec<usize> = (0..subject.spec.rules.len()).collect();
    rules.sort_by_key(|&rule| subject.spec.rule(rule).modes.as_ref().map(Vec::len));
    for rule in rules {
        for mode in subject.spec.rule(rule).modes.iter().flatten().filter_map(number) {
            usages[mode].first_rule.get_or_insert(rule);
        }
        target(subject, rule).into_iter().for_each(|mode| usages[mode].is_target = true);
    }
    usages
}

fn target(subject: &Subject<'_>, rule: usize) -> Option<usize> {
    match subject.spec.rule(rule).changes.first()? {
        ModeChange::Begin(name) | ModeChange::Push(name) => {
            subject.lexer.mode(&name.value).map(Mode::index)
        }
        ModeChange::Pop => None,
    }
}

/// Adds the modes that the `entered` ones lead to: without an exact survey, all that any rule leads to.
fn spread(subject: &Subject<'_>, entered: &mut [bool]) {
    match subject.survey.as_ref().filter(|survey| survey.is_exact()) {
        Some(survey) => survey.spread_modes(entered, |rule| target(subject, rule.index())),
        None => (0..subject.spec.rules.len())
            .filter_map(|rule| target(subject, rule))
            .for_each(|mode| entered[mode] = true),
    }
}

/// The modes that a flex file names other than in their declaration and in `<A,B>`. A macro from
/// a header could hide any `BEGIN`, but hardly the name.
fn named_in_code(subject: &Subject<'_>, usages: &[Usage<'_>]) -> Vec<bool> {
    let text = subject.spec.source.as_ref().map_or("", |source| &source.text);
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut named = vec![false; usages.len()];
    for list in runs(text, 0..text.len(), |c| is_in_word(c) || c == ',') {
        if text[..list.start].ends_with('<') && text[list.end..].starts_with('>') {
            continue;
        }
        for word in runs(text, list, is_in_word) {
            let Some(mode) = subject.lexer.mode(&text[word.clone()]) else { continue };
            let declared = usages[mode.index()].declaration.and_then(|field| field.place.as_ref());
            named[mode.index()] |= declared.is_none_or(|place| !place.contains(&word.start));
        }
    }
    named
}

/// The longest stretches of characters that belong, within a part of `text`.
fn runs(
    text: &str,
    mut part: Range<usize>,
    belongs: impl Fn(char) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = part.start + text[part.clone()].find(&belongs)?;
        let length = text[start..part.end].find(|c| !belongs(c));
        part.start = length.map_or(part.end, |length| start + length);
        Some(start..part.start)
    })
}
