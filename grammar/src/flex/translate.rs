//! Turns the parts of a flex file into a spec.

use super::action::{self, Doubt, Helpers, Reading};
use super::c_code::blocks::Code;
use super::conditions::{Conditions, Live};
use super::file::{Entry, File};
use super::pattern::Pattern;
use crate::source::Field;
use crate::spec::{
    ERROR, EVERY_MODE, EndRule, FlexExtras, ModeChange, Rule, RuleFields, Spec, Warning,
};
use lexlift_automata::lint;
use std::sync::Arc;

pub(super) fn spec(file: File) -> Spec {
    let actions = file.entries.iter().filter_map(|entry| entry.action.as_ref());
    let helpers = Helpers::new(
        file.prefix.as_deref(),
        &file.outer_code,
        file.inner_code.iter().chain(actions),
    );
    let mut translation = Translation {
        conditions: &file.conditions,
        helpers: &helpers,
        rules: Vec::new(),
        extras: FlexExtras {
            unused_definitions: file.unused_definitions,
            hides_mode_changes: helpers.change_modes(),
            ..FlexExtras::default()
        },
        has_end_rule: vec![false; file.conditions.names.len()],
    };
    for group in file.entries.split_inclusive(|entry| entry.action.is_some()) {
        translation.add_group(group);
    }
    let Translation { rules, mut extras, .. } = translation;
    let mut doubts = action::doubts_in_hooks(&file.conditions, &helpers);
    for code in &file.inner_code {
        let reading = action::read(code, false, &file.conditions, &helpers);
        extras.hides_mode_changes |= reading.is_mode_unknown;
        doubts.extend(reading.doubts);
    }
    for doubt in doubts {
        let message = format!("code outside the actions is not followed: {}", doubt.what);
        extras.report.warnings.push(Warning { line: doubt.line, rule: None, message });
    }
    extras.report.warnings.sort_by_key(Warning::line);
    Spec {
        unicode: false,
        ignore_case: file.ignore_case,
        definitions: file.definitions,
        modes: file.conditions.names,
        rules,
        flex: Some(Arc::new(extras)),
        ..Spec::default()
    }
}

struct Translation<'t> {
    conditions: &'t Conditions,
    helpers: &'t Helpers<'t>,
    rules: Vec<Rule>,
    extras: FlexExtras,
    has_end_rule: Vec<bool>,
}

impl Translation<'_> {
    /// Adds rules that share the action of the last.
    fn add_group(&mut self, group: &[Entry]) {
        // A `|` on the last rule leads to the action of flex's default rule.
        let echo = Code { line: 0, text: "ECHO;".into() };
        let code = group.last().and_then(|entry| entry.action.as_ref()).unwrap_or(&echo);
        let text: Arc<str> = code.text.trim_start().into();
        let read = |is_followed| action::read(code, is_followed, self.conditions, self.helpers);
        let (mut in_rule, mut at_end) = (None, None);
        for entry in group {
            match &entry.pattern {
                Some(pattern) => {
                    self.add_rule(entry, pattern, in_rule.get_or_insert_with(|| read(true)), &text);
                }
                None => self.add_end_rule(entry, at_end.get_or_insert_with(|| read(false)), &text),
            }
        }
    }

    fn add_rule(&mut self, entry: &Entry, pattern: &Pattern, reading: &Reading, text: &Arc<str>) {
        self.extras.hides_mode_changes |= reading.is_mode_unknown;
        self.extras.rejecting_rules.extend(reading.rejects.then_some(self.rules.len()));
        if !reading.doubts.is_empty() {
            let doubts = list(&reading.doubts, entry.line);
            let message = format!("the action steers the scanner, which is not followed: {doubts}");
            let rule = Some(self.rules.len());
            self.extras.report.warnings.push(Warning { line: entry.line, rule, message });
        }
        let field = |value: String| Field { value, place: Some(entry.place.clone()) };
        let mode = |number: usize| field(self.conditions.names[number].value.clone());
        let kind = reading.kind.clone().filter(|kind| kind != ERROR);
        let skip = reading.is_silent && !reading.more;
        // Once converted, a literal such as `\s` would look like a mistake.
        let literal = pattern.head.as_literal().filter(|text| !lint::reads_as_regex(text, skip));
        let change = reading.change.map(|change| match change {
            ModeChange::Begin(target) => ModeChange::Begin(mode(target)),
            ModeChange::Push(target) => ModeChange::Push(mode(target)),
            ModeChange::Pop => ModeChange::Pop,
        });
        self.rules.push(Rule(RuleFields {
            name: field(kind.unwrap_or_else(|| format!("line_{}", entry.line))),
            is_literal: literal.is_some(),
            pattern: field(literal.unwrap_or_else(|| pattern.head.clone().into_text())),
            followed_by: pattern.tail.clone().map(|tail| field(tail.into_text())),
            allow_empty: pattern.tail.is_some() && pattern.head.is_nullable(),
            modes: match self.listed(&entry.live) {
                _ if entry.live.everywhere => Some(vec![field(EVERY_MODE.into())]),
                [0] => None,
                listed => Some(listed.iter().copied().map(mode).collect()),
            },
            skip,
            more: reading.more,
            changes: change.into_iter().collect(),
            origin: Some((entry.line, entry.place.clone())),
            action: Some(text.clone()),
            ..RuleFields::default()
        }));
    }

    fn listed<'l>(&'l self, live: &'l Live) -> &'l [usize] {
        if live.is_unsaid() { &self.conditions.inclusive } else { &live.listed }
    }

    /// An `<<EOF>>` rule takes those of its conditions that have none yet: all, if it names none.
    fn add_end_rule(&mut self, entry: &Entry, reading: &Reading, text: &Arc<str>) {
        let names = &self.conditions.names;
        let wanted: Vec<usize> = match entry.live.is_unsaid() || entry.live.everywhere {
            true => (0..names.len()).collect(),
            false => entry.live.listed.clone(),
        };
        let is_free = |&mode: &usize| !std::mem::replace(&mut self.has_end_rule[mode], true);
        let modes = wanted.into_iter().filter(is_free).map(|mode| names[mode].value.clone());
        let line = entry.line;
        self.extras.report.end_rules.push(EndRule {
            line,
            modes: modes.collect(),
            action: text.clone(),
        });
        self.extras.hides_mode_changes |= reading.is_mode_unknown;
        let token = reading.may_give_token.then(|| Doubt { what: "`return`".into(), line });
        let doubts: Vec<Doubt> = reading.doubts.iter().cloned().chain(token).collect();
        if !doubts.is_empty() {
            let message = format!("the `<<EOF>>` action is not followed: {}", list(&doubts, line));
            self.extras.report.warnings.push(Warning { line, rule: None, message });
        }
    }
}

/// The doubts in words, for a warning at `line`.
fn list(doubts: &[Doubt], line: usize) -> String {
    let describe = |doubt: &Doubt| match doubt.line == line {
        true => doubt.what.clone(),
        false => format!("{} (line {})", doubt.what, doubt.line),
    };
    doubts.iter().map(describe).collect::<Vec<_>>().join("; ")
}
