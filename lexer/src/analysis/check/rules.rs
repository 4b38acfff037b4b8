//! Finds rules that never win, that overlap, or that match the empty string.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use lexlift_automata::analysis::{Overlaps, RuleAnalysis};
use lexlift_automata::{Rule, RuleId, lint};

pub(super) fn findings(context: &CheckContext<'_>, lowered: &[Rule]) -> Vec<Finding> {
    let mut rejects = vec![false; context.spec.rules.len()];
    let rejecting = context.spec.flex.as_ref().map_or(&[][..], |flex| &flex.rejecting_rules);
    rejecting.iter().for_each(|&rule| rejects[rule] = true);
    let mut findings = Vec::new();
    for (rule, overlaps) in context.overlaps.iter().enumerate() {
        if context.spec.rule(rule).at_end {
            findings.extend(shadowed_end_rule(context, rule));
            continue;
        }
        if lint::forbids_empty_string(&lowered[rule]) {
            let message = format!(
                "rule {} can never win: what it forbids matches the empty string, and so is found \
                 everywhere",
                context.rule_name(rule)
            );
            findings.push(context.warning(Code::NeverWins, message).rule(rule).build());
            continue;
        }
        let Some(overlaps) = overlaps else {
            if !context.can_win[rule] && rejecting.is_empty() {
                let message = format!("rule {} can never win", context.rule_name(rule));
                findings.push(context.warning(Code::NeverWins, message).rule(rule).build());
            }
            continue;
        };
        // Flex's `REJECT` passes the text on to the next rule.
        if context.can_win[rule]
            || overlaps.rivals.iter().any(|rival| rejects[context.origin(*rival)])
        {
            findings.extend(overlap_note(context, rule, overlaps));
        } else {
            findings.push(never_wins(context, rule, overlaps));
        }
        findings.extend(matches_empty(context, rule, overlaps));
    }
    findings
}

fn shadowed_end_rule(context: &CheckContext<'_>, rule: usize) -> Option<Finding> {
    let tags = &context.lexer.program.grammar.tags;
    let is_live = tags.at_end.contains(&Some(tags.of_rule(RuleId::new(rule))));
    let message = format!(
        "rule {} can never win: each of its modes has an earlier rule with `at_end`",
        context.rule_name(rule)
    );
    (!is_live).then(|| context.warning(Code::NeverWins, message).rule(rule).build())
}

fn never_wins(context: &CheckContext<'_>, rule: usize, overlaps: &Overlaps) -> Finding {
    let warning = |cause: &str| {
        let message = format!("rule {} can never win: {cause}", context.rule_name(rule));
        context.warning(Code::NeverWins, message).rule(rule)
    };
    let Some((example, winner)) = &overlaps.shortest else {
        let cause = match overlaps.empty {
            Some(_) => "it matches only the empty string",
            None if context.analysis.as_ref().is_some_and(RuleAnalysis::is_exact) => {
                "there is no text that it matches"
            }
            None => "earlier rules take any text that it matches",
        };
        return warning(cause).example(overlaps.empty.as_ref()).build();
    };
    let others = overlaps.rivals.iter().filter(|&rival| rival != winner);
    let rivals: Vec<usize> =
        [winner].into_iter().chain(others).map(|&rival| context.origin(rival)).collect();
    let cause = format!(
        "it is shadowed by {}, as on {}{}",
        context.list_rules(&rivals),
        context.describe_example(example),
        if context.spec.first_match { ", since the first match wins" } else { "" }
    );
    warning(&cause).rivals(rivals).example(Some(example)).build()
}

fn overlap_note(context: &CheckContext<'_>, rule: usize, overlaps: &Overlaps) -> Option<Finding> {
    let example = overlaps.tie.as_ref()?;
    let rivals: Vec<usize> = overlaps.rivals.iter().map(|&rival| context.origin(rival)).collect();
    let (name, list, shown) =
        (context.rule_name(rule), context.list_rules(&rivals), context.describe_example(example));
    let message = format!("rule {name} loses by order to {list}, as on {shown}");
    Some(
        context
            .note(Code::Overlap, message)
            .rule(rule)
            .rivals(rivals)
            .example(Some(example))
            .build(),
    )
}

fn matches_empty(context: &CheckContext<'_>, rule: usize, overlaps: &Overlaps) -> Option<Finding> {
    let example = overlaps.empty.as_ref().filter(|_| !context.spec.rule(rule).allow_empty)?;
    let name = context.rule_name(rule);
    let message = format!("rule {name} can match the empty string, which is never a token");
    Some(context.warning(Code::MatchesEmpty, message).rule(rule).example(Some(example)).build())
}
