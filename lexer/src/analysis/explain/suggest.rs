//! Tries single edits near a failure, and picks the one after which most text scans without an
//! error.

use super::bounds::look_behind;
use super::cursor::{Fuel, TraceStep};
use super::edit::{Change, Edit, EditKind};
use super::trace::Trace;
use lexlift_automata::picture::{EdgeGrouper, text::readability_rank};

/// The number of offsets at which edits are tried, from the failure backwards.
const MAX_EDIT_OFFSETS: usize = 16;
/// The edited token must end within this many bytes after the failure.
const MAX_LOOKAHEAD: usize = 4096;
/// Edits are compared on the rest of the line, up to this many bytes after the failure.
const MAX_SCORED: usize = 200;
/// The most non-ASCII characters that are tried at one offset.
const MAX_SAMPLES: usize = 64;

/// Returns the best edit, if any yields a token. `completion` is that of the rule which got
/// furthest.
pub(super) fn best_edit(trace: &Trace<'_>, completion: Option<&[u8]>) -> Option<Edit> {
    let mut last = trace.steps.len() - 1;
    if trace.is_truncated_at(trace.steps[last].at) {
        // The failure lies past the text that was read. The likeliest cause is a delimiter missing
        // on the first line.
        last = trace.steps.iter().position(|step| trace.ends_line(step.at))?;
    } else if last > 0 && trace.text[trace.steps[last - 1].at..].starts_with(b"\r\n") {
        // The rule consumed the CR of a CRLF, which an edit should not split.
        last -= 1;
    }
    let mut tester = EditTester::new(trace, trace.steps[last].at);
    let mut best: Option<(usize, Change, usize)> = None;
    'offsets: for index in (0..=last).rev().take(MAX_EDIT_OFFSETS) {
        // An assertion can look two characters ahead, so resume two steps before the edit. A look-ahead
        // can see it from anywhere.
        let resume = trace.steps[if trace.cursor.lexer.program.has_long_look_around {
            0
        } else {
            index.saturating_sub(2)
        }];
        for change in candidates(trace, trace.steps[index], completion) {
            let Some((rule, error_free_to)) = tester.run(&change, resume) else { continue };
            // Accept the deletion of a character that no rule can start with. A quote inserted
            // before it might score higher by enclosing later errors, but only by chance.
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

/// Returns the edits to try at `step`, the likeliest first.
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

/// Returns the characters to insert at `step`, the likeliest first: all of ASCII, since an
/// assertion may need a character that no transition reads, and samples of the rest.
fn characters(trace: &Trace<'_>, step: TraceStep, completion: Option<&[u8]>) -> Vec<Vec<u8>> {
    let dfa = trace.dfa();
    let edges = dfa.edges(dfa.settle(step.state, trace.text, step.at));
    let transitions = EdgeGrouper::of_dfa(dfa, trace.cursor.lexer.is_unicode())
        .transitions(&Vec::from_iter(edges));
    let samples =
        transitions.iter().map(|(symbols, _)| symbols.sample()).filter(|text| !text.is_ascii());
    let mut characters: Vec<Vec<u8>> =
        (0..0x80).map(|byte| vec![byte]).chain(samples.take(MAX_SAMPLES)).collect();
    let doubles_backslash = |new: &[u8]| new == b"\\" && trace.text[..step.at].ends_with(new);
    characters.sort_by_cached_key(|new| {
        (Some(&new[..]) != completion, !doubles_backslash(new), readability_rank(new))
    });
    characters
}

/// Scans edited copies of the text.
struct EditTester<'a> {
    trace: &'a Trace<'a>,
    /// The offset at which the match failed.
    failure: usize,
    /// The end of the text on which edits are compared.
    scored_end: usize,
    /// The original text, up to `MAX_LOOKAHEAD` bytes after the failure.
    text: &'a [u8],
    /// The offset in `text` at which `edited` begins.
    origin: usize,
    edited: Vec<u8>,
    /// The length of the prefix of `edited` that equals the original, and need not be copied again.
    unchanged_length: usize,
    fuel: Fuel,
}

impl<'a> EditTester<'a> {
    fn new(trace: &'a Trace<'a>, failure: usize) -> Self {
        let text = &trace.text[..trace.text.len().min(failure + MAX_LOOKAHEAD)];
        let limit = text.len().min(failure + MAX_SCORED);
        let scored_end = (failure..limit).find(|&at| trace.ends_line(at)).unwrap_or(limit);
        let origin = trace.cursor.at.saturating_sub(look_behind(trace.cursor.lexer));
        let (edited, fuel) = (Vec::new(), Fuel::new(trace.cursor.lexer));
        EditTester { trace, failure, scored_end, text, origin, edited, unchanged_length: 0, fuel }
    }

    /// Applies `change` and scans. Returns the rule of the first token, and the original offset up
    /// to which the text scans without an error.
    ///
    /// Returns `None` unless that token reaches the failure, and holds some of the original text
    /// and both characters of a swap.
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
        let reaches_end_of_input = self.trace.complete && self.text.len() == self.trace.text.len();
        cursor.complete = reaches_end_of_input;
        let rule = cursor.next_token(text, Some(resume), &mut self.fuel)?;
        // The tokens after it only rank the edit, so they may assume that the input ends.
        cursor.complete = true;
        let is_all_new =
            change.span.start == self.trace.error_start && origin + cursor.at <= new_end;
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
