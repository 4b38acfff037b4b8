//! Notes on how scanning goes: where it backs up, and what it leaves unmatched.

use super::finding::{Code, Finding};
use super::subject::Subject;
use lexlift_automata::survey::Backup;

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Finding> {
    let Some(survey) = &subject.survey else { return Vec::new() };
    let unmatched = subject.lexer.modes().filter_map(|mode| {
        let example = survey.unmatched(mode.index())?;
        let message = format!("some input matches no rule, such as {}", subject.show(&example));
        Some(subject.note(Code::UnmatchedInput, message).example(Some(&example)).done())
    });
    survey.backups().iter().map(|found| backup(subject, found)).chain(unmatched).collect()
}

fn backup(subject: &Subject<'_>, backup: &Backup) -> Finding {
    let unit = if subject.spec.unicode { "character" } else { "byte" };
    let (code, distance) = match backup.distance {
        None => (Code::UnboundedBackup, format!("any number of {unit}s")),
        Some(1) => (Code::Backup, format!("1 {unit}")),
        Some(most) => (Code::Backup, format!("up to {most} {unit}s")),
    };
    let rivals = Vec::from_iter(backup.fallback.map(|rule| rule.index()));
    let outcome = if rivals.is_empty() { "an error".to_owned() } else { subject.list(&rivals) };
    let (name, shown) = (subject.name(backup.rule.index()), subject.show(&backup.example));
    let message =
        format!("rule {name} can fail and back up by {distance}: {shown} falls back to {outcome}");
    let note = subject.note(code, message).rule(backup.rule.index());
    note.rivals(rivals).example(Some(&backup.example)).done()
}
