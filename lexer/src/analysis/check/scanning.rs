//! Finds where scanning backtracks, and what input it leaves unmatched.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use lexlift_automata::analysis::Backtrack;

pub(super) fn findings(context: &CheckContext<'_>) -> Vec<Finding> {
    let Some(analysis) = &context.analysis else { return Vec::new() };
    let unmatched = context.lexer.modes().filter_map(|mode| {
        let example = analysis.unmatched(mode.index())?;
        let message =
            format!("some input matches no rule, such as {}", context.describe_example(&example));
        Some(context.note(Code::UnmatchedInput, message).example(Some(&example)).build())
    });
    analysis
        .backtracks()
        .iter()
        .map(|found| backtracking_note(context, found))
        .chain(unmatched)
        .collect()
}

fn backtracking_note(context: &CheckContext<'_>, backtrack: &Backtrack) -> Finding {
    let unit = if context.spec.unicode { "character" } else { "byte" };
    let (code, distance) = match backtrack.distance {
        None => (Code::UnboundedBackup, format!("any number of {unit}s")),
        Some(1) => (Code::Backup, format!("1 {unit}")),
        Some(max) => (Code::Backup, format!("up to {max} {unit}s")),
    };
    let rivals = Vec::from_iter(backtrack.fallback.map(|rule| context.origin(rule)));
    let outcome =
        if rivals.is_empty() { "an error".to_owned() } else { context.list_rules(&rivals) };
    let (name, shown) = (
        context.rule_name(context.origin(backtrack.rule)),
        context.describe_example(&backtrack.example),
    );
    let message =
        format!("rule {name} can fail and back up by {distance}: {shown} falls back to {outcome}");
    let note = context.note(code, message).rule(context.origin(backtrack.rule));
    note.rivals(rivals).example(Some(&backtrack.example)).build()
}
