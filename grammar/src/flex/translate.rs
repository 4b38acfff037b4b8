//! Turns a parsed flex file into a spec.

use super::action::{self, ActionSummary, Helpers, UnsupportedEffect};
use super::c_code::blocks::Code;
use super::conditions::{ConditionList, Conditions};
use super::file::{File, FlexRule};
use super::pattern::Pattern;
use crate::source::Field;
use crate::spec::{
    ERROR, EVERY_MODE, EndRule, FlexExtras, ModeChange, Rule, RuleFields, Spec, Warning,
};
use lexlift_automata::lint;
use std::sync::Arc;

pub(super) fn spec(file: File) -> Spec {
    let actions = file.rules.iter().filter_map(|rule| rule.action.as_ref());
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
            hides_mode_changes: helpers.any_changes_mode(),
            ..FlexExtras::default()
        },
        has_end_rule: vec![false; file.conditions.names.len()],
    };
    for group in file.rules.split_inclusive(|rule| rule.action.is_some()) {
        translation.add_group(group);
    }
    let Translation { rules, mut extras, .. } = translation;
    let mut unsupported = action::unsupported_in_hooks(&file.conditions, &helpers);
    for code in &file.inner_code {
        let summary = action::summarize(code, false, &file.conditions, &helpers);
        extras.hides_mode_changes |= summary.is_mode_unknown;
        unsupported.extend(summary.unsupported);
    }
    for effect in unsupported {
        let message = format!("code outside the actions is not followed: {}", effect.what);
        extras.report.warnings.push(Warning { line: effect.line, rule: None, message });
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
    /// For each start condition, whether it has an `<<EOF>>` rule yet.
    has_end_rule: Vec<bool>,
}

impl Translation<'_> {
    /// Adds a run of rules whose action is `|`, and the rule after them whose action they share.
    fn add_group(&mut self, group: &[FlexRule]) {
        // A `|` on the last rule leads to the action of flex's default rule.
        let echo = Code { line: 0, text: "ECHO;".into() };
        let code = group.last().and_then(|rule| rule.action.as_ref()).unwrap_or(&echo);
        let text: Arc<str> = code.text.trim_start().into();
        let summarize =
            |is_translated| action::summarize(code, is_translated, self.conditions, self.helpers);
        let (mut in_rule, mut at_end) = (None, None);
        for rule in group {
            match &rule.pattern {
                Some(pattern) => {
                    let summary = in_rule.get_or_insert_with(|| summarize(true));
                    self.add_rule(rule, pattern, summary, &text);
                }
                None => {
                    let summary = at_end.get_or_insert_with(|| summarize(false));
                    self.add_end_rule(rule, summary, &text);
                }
            }
        }
    }

    fn add_rule(
        &mut self,
        rule: &FlexRule,
        pattern: &Pattern,
        summary: &ActionSummary,
        text: &Arc<str>,
    ) {
        self.extras.hides_mode_changes |= summary.is_mode_unknown;
        self.extras.rejecting_rules.extend(summary.rejects.then_some(self.rules.len()));
        if !summary.unsupported.is_empty() {
            let unsupported = describe_all(&summary.unsupported, rule.line);
            let message =
                format!("the action steers the scanner, which is not followed: {unsupported}");
            let index = Some(self.rules.len());
            self.extras.report.warnings.push(Warning { line: rule.line, rule: index, message });
        }
        let field = |value: String| Field { value, span: Some(rule.span.clone()) };
        let mode = |number: usize| field(self.conditions.names[number].value.clone());
        let kind = summary.kind.clone().filter(|kind| kind != ERROR);
        let skip = summary.has_no_other_effect && !summary.more;
        // A literal such as `\s` stays a regex, or `check` would warn of it after `to_toml`.
        let literal = pattern.head.as_literal().filter(|text| !lint::looks_like_regex(text, skip));
        let change = summary.change.map(|change| match change {
            ModeChange::Begin(target) => ModeChange::Begin(mode(target)),
            ModeChange::Push(target) => ModeChange::Push(mode(target)),
            ModeChange::Pop => ModeChange::Pop,
        });
        self.rules.push(
            RuleFields {
                name: field(kind.unwrap_or_else(|| format!("line_{}", rule.line))),
                is_literal: literal.is_some(),
                pattern: field(literal.unwrap_or_else(|| pattern.head.clone().into_text())),
                followed_by: pattern.tail.clone().map(|tail| field(tail.into_text())),
                allow_empty: pattern.tail.is_some() && pattern.head.is_nullable(),
                modes: match self.listed(&rule.active_in) {
                    _ if rule.active_in.is_wildcard => Some(vec![field(EVERY_MODE.into())]),
                    [0] => None,
                    listed => Some(listed.iter().copied().map(mode).collect()),
                },
                skip,
                more: summary.more,
                changes: change.into_iter().collect(),
                origin: Some((rule.line, rule.span.clone())),
                action: Some(text.clone()),
                ..RuleFields::default()
            }
            .into_rule(),
        );
    }

    /// Returns the conditions in which a rule is live, unless it has `<*>`.
    fn listed<'l>(&'l self, active_in: &'l ConditionList) -> &'l [usize] {
        if active_in.is_empty() { &self.conditions.inclusive } else { &active_in.listed }
    }

    /// Adds an `<<EOF>>` rule for those of its conditions that have none yet. A rule that names no
    /// condition names them all.
    fn add_end_rule(&mut self, rule: &FlexRule, summary: &ActionSummary, text: &Arc<str>) {
        let names = &self.conditions.names;
        let wanted: Vec<usize> = match rule.active_in.is_empty() || rule.active_in.is_wildcard {
            true => (0..names.len()).collect(),
            false => rule.active_in.listed.clone(),
        };
        let is_free = |&mode: &usize| !std::mem::replace(&mut self.has_end_rule[mode], true);
        let modes = wanted.into_iter().filter(is_free).map(|mode| names[mode].value.clone());
        let line = rule.line;
        self.extras.report.end_rules.push(EndRule {
            line,
            modes: modes.collect(),
            action: text.clone(),
        });
        self.extras.hides_mode_changes |= summary.is_mode_unknown;
        let token =
            summary.may_return_token.then(|| UnsupportedEffect { what: "`return`".into(), line });
        let unsupported: Vec<UnsupportedEffect> =
            summary.unsupported.iter().cloned().chain(token).collect();
        if !unsupported.is_empty() {
            let message = format!(
                "the `<<EOF>>` action is not followed: {}",
                describe_all(&unsupported, line)
            );
            self.extras.report.warnings.push(Warning { line, rule: None, message });
        }
    }
}

/// Lists `unsupported` for a warning at `line`. An effect on another line is given with its line.
fn describe_all(unsupported: &[UnsupportedEffect], line: usize) -> String {
    let describe = |effect: &UnsupportedEffect| match effect.line == line {
        true => effect.what.clone(),
        false => format!("{} (line {})", effect.what, effect.line),
    };
    unsupported.iter().map(describe).collect::<Vec<_>>().join("; ")
}
