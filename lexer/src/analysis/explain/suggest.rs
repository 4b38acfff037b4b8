//! Tries single edits near a failure, and keeps the one that mends most.

use super::bounds::LOOK_BEHIND;
use super::cursor::{Fuel, TraceStep};
use super::edit::{Change, Edit, EditKind};
use super::trace::Trace;
use lexlift_automata::picture::{Fold, text::obscurity};

/// Characters before the failure at which edits are tried.
const MAX_EDIT_OFFSETS: usize = 16;
/// Bytes after the failure within which the mended token must end.
const MAX_LOOKAHEAD: usize = 4096;
/// Bytes of the line after the failure by which edits are compared.
const MAX_SCORED: usize = 200;
/// Characters outside ASCII that are tried at one place.
const MAX_SAMPLES: usize = 64;

/// `completion` finishes the rule that came furthest.
pub(super) fn best_edit(trace: &Trace<'_>, completion: Option<&[u8]>) -> Option<Edit> {
    let mut last = trace.steps.len() - 1;
    if trace.is_truncated_at(trace.steps[last].at) {
        // The failure is out of sight, and the likeliest cause is a delimiter missing on this line.
        last = trace.steps.iter().position(|step| trace.ends_line(step.at))?;
    } else if last > 0 && trace.text[trace.steps[last - 1].at..].starts_with(b"\r\n") {
        // The rule took the first half of a line end, which an edit should not split.
        last -= 1;
    }
    let mut tester = EditTester::new(trace, trace.steps[last].at);
    let mut best: Option<(usize, Change, usize)> = None;
    'offsets: for index in (0..=last).rev().take(MAX_EDIT_OFFSETS) {
        // A test can look two characters ahead.
        let resume = trace.steps[index.saturating_sub(2)];
        for change in candidates(trace, trace.steps[index], completion) {
            let Some((rule, error_free_to)) = tester.run(&change, resume) else { continue };
            // A quote put before a stray character may hide later errors too, but only by chance.
            let is_enough = error_free_to == tester.scored_end
                || trace.fails_at_first_character() && change.kind == EditKind::Delete;
            if best.as_ref().is_none_or(|best| error_free_to > best.0) {
                best = Some((error_free_to, change, rule));
            }
            if is_enough {
                break 'offsets;
            }
        }
    }
    best.map(|(_, change, rule)| Edit::new(trace, change, rule))
}

/// The edits at one place, the likeliest first.
fn candidates(trace: &Trace<'_>, step: TraceStep, completion: Option<&[u8]>) -> Vec<Change> {
    let at = step.at;
    let here = trace.character(at);
    let next = trace.character(at + here.len());
    let change = |kind: EditKind, length: usize, replacement: &[u8]| Change {
        kind,
        span: at..at + length,
        replacement: replacement.to_vec(),
    };
    let characters = characters(trace, step, completion);
    let mut candidates: Vec<Change> =
        characters.iter().map(|new| change(EditKind::Insert, 0, new)).collect();
    if !next.is_empty() {
        candidates.push(change(EditKind::Swap, here.len() + next.len(), &[next, here].concat()));
    }
    if !here.is_empty() {
        candidates.insert(
            if trace.fails_at_first_character() { 0 } else { candidates.len() },
            change(EditKind::Delete, here.len(), &[]),
        );
        candidates.extend(characters.iter().map(|new| change(EditKind::Replace, here.len(), new)));
    }
    candidates
}

/// All of ASCII, since an assertion may want what no move reads, and samples of the rest.
fn characters(trace: &Trace<'_>, step: TraceStep, completion: Option<&[u8]>) -> Vec<Vec<u8>> {
    let dfa = trace.dfa();
    let edges = dfa.edges(dfa.settle(step.state, trace.text, step.at));
    let transitions =
        Fold::of_dfa(dfa, trace.cursor.lexer.is_unicode()).moves(&Vec::from_iter(edges));
    let samples =
        transitions.iter().map(|(symbols, _)| symbols.sample()).filter(|text| !text.is_ascii());
    let mut characters: Vec<Vec<u8>> =
        (0..0x80).map(|byte| vec![byte]).chain(samples.take(MAX_SAMPLES)).collect();
    let doubles_backslash = |new: &[u8]| new == b"\\" && trace.text[..step.at].ends_with(new);
    characters.sort_by_cached_key(|new| {
        (Some(&new[..]) != completion, !doubles_backslash(new), obscurity(new))
    });
    characters
}

/// Scans edited copies of the text.
struct EditTester<'a> {
    trace: &'a Trace<'a>,
    failure: usize,
    scored_end: usize,
    /// The text up to the end of the window, and the offset from which its copy begins.
    text: &'a [u8],
    origin: usize,
    edited: Vec<u8>,
    /// The length of the copy that no edit has touched.
    unchanged_length: usize,
    fuel: Fuel,
}

impl<'a> EditTester<'a> {
    fn new(trace: &'a Trace<'a>, failure: usize) -> Self {
        let text = &trace.text[..trace.text.len().min(failure + MAX_LOOKAHEAD)];
        let limit = text.len().min(failure + MAX_SCORED);
        let scored_end = (failure..limit).find(|&at| trace.ends_line(at)).unwrap_or(limit);
        let origin = trace.cursor.at.saturating_sub(LOOK_BEHIND);
        let (edited, fuel) = (Vec::new(), Fuel::default());
        EditTester { trace, failure, scored_end, text, origin, edited, unchanged_length: 0, fuel }
    }

    /// The rule of the token that `change` makes, and how far the text then scans without an error.
    /// The token must reach the failure, and hold some of the original text and all of a swap.
    fn run(&mut self, change: &Change, resume: TraceStep) -> Option<(usize, usize)> {
        self.fuel.consume(1 + self.trace.cursor.depth())?;
        self.apply(change);
        let (origin, text) = (self.origin, &self.edited[..]);
        let new_end = change.span.start + change.replacement.len();
        let original_offset = |at: usize| match (origin + at).checked_sub(new_end) {
            Some(beyond) => change.span.end + beyond,
            None => change.span.start.min(origin + at),
        };
        let mut cursor = self.trace.cursor.clone();
        cursor.at -= origin;
        let resume = TraceStep { at: resume.at - origin, ..resume };
        let rule = cursor.next_token(text, Some(resume), &mut self.fuel)?;
        let is_all_new =
            change.span.start == self.trace.error_start && origin + cursor.at <= new_end;
        let reaches_end_of_input = self.trace.complete && self.text.len() == self.trace.text.len();
        let is_useless = match change.kind {
            EditKind::Swap => origin + cursor.at < new_end,
            _ => is_all_new,
        };
        if is_useless
            || original_offset(cursor.at) < self.failure
            || cursor.at == text.len() && !reaches_end_of_input
        {
            return None;
        }
        let mut error_free_to = original_offset(cursor.at);
        while error_free_to < self.scored_end
            && cursor.next_token(text, None, &mut self.fuel).is_some()
        {
            error_free_to = original_offset(cursor.at);
        }
        Some((rule, error_free_to.min(self.scored_end)))
    }

    fn apply(&mut self, change: &Change) {
        self.edited.truncate(self.unchanged_length.min(change.span.start - self.origin));
        self.edited.extend(&self.text[self.origin + self.edited.len()..change.span.start]);
        self.unchanged_length = self.edited.len();
        self.edited.extend(&change.replacement);
        self.edited.extend(&self.text[change.span.end..]);
    }
}
