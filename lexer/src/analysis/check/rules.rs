//! Rules that never win, that overlap, or that match the empty string.

use super::finding::{Code, Finding};
use super::subject::Subject;
use lexlift_automata::survey::{Contest, Survey};

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Finding> {
    let mut rejects = vec![false; subject.spec.rules.len()];
    let rejecting = subject.spec.flex.as_ref().map_or(&[][..], |flex| &flex.rejecting_rules);
    rejecting.iter().for_each(|&rule| rejects[rule] = true);
    let mut findings = Vec::new();
    for (rule, contest) in subject.contests.iter().enumerate() {
        let Some(contest) = contest else {
            if !subject.can_win[rule] && rejecting.is_empty() {
                let message = format!("rule {} can never win", subject.name(rule));
                findings.push(subject.warning(Code::NeverWins, message).rule(rule).done());
            }
            continue;
        };
        // Flex's `REJECT` passes the text on to the next rule.
        if subject.can_win[rule] || contest.rivals.iter().any(|rival| rejects[rival.index()]) {
            findings.extend(overlap(subject, rule, contest));
        } else {
            findings.push(never_wins(subject, rule, contest));
        }
        findings.extend(matches_empty(subject, rule, contest));
    }
    findings
}

fn never_wins(subject: &Subject<'_>, rule: usize, contest: &Contest) -> Finding {
    let warning = |cause: &str| {
        let message = format!("rule {} can never win: {cause}", subject.name(rule));
        subject.warning(Code::NeverWins, message).rule(rule)
    };
    let Some((example, winner)) = &contest.shortest else {
        let cause = match contest.empty {
            Some(_) => "it matches only the empty string",
            None if subject.survey.as_ref().is_some_and(Survey::is_exact) => {
                "there is no text that it matches"
            }
            None => "earlier rules take any text that it matches",
        };
        return warning(cause).example(contest.empty.as_ref()).done();
    };
    let others = contest.rivals.iter().filter(|&rival| rival != winner);
    let rivals: Vec<usize> =
        [winner].into_iter().chain(others).map(|rival| rival.index()).collect();
    let cause =
        format!("it is shadowed by {}, as on {}", subject.list(&rivals), subject.show(example));
    warning(&cause).rivals(rivals).example(Some(example)).done()
}

fn overlap(subject: &Subject<'_>, rule: usize, contest: &Contest) -> Option<Finding> {
    let example = contest.tie.as_ref()?;
    let rivals: Vec<usize> = contest.rivals.iter().map(|rival| rival.index()).collect();
    let (name, list, shown) = (subject.name(rule), subject.list(&rivals), subject.show(example));
    let message = format!("rule {name} loses by order to {list}, as on {shown}");
    Some(
        subject
            .note(Code::Overlap, message)
            .rule(rule)
            .rivals(rivals)
            .example(Some(example))
            .done(),
    )
}

fn matches_empty(subject: &Subject<'_>, rule: usize, contest: &Contest) -> Option<Finding> {
    let example = contest.empty.as_ref()?;
    let name = subject.name(rule);
    let message = format!("rule {name} can match the empty string, which is never a token");
    Some(subject.warning(Code::MatchesEmpty, message).rule(rule).example(Some(example)).done())
}
