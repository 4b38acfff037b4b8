//! Tries single edits near a failure, and keeps the one that mends most.

use super::bounds::LOOK_BEHIND;
use super::cursor::{Footing, Fuel};
use super::edit::{Change, Edit, EditKind};
use super::trail::Trail;
use lexlift_automata::picture::{Fold, text::obscurity};

/// Characters before the failure at which edits are tried.
const MOST_PLACES: usize = 16;
/// Bytes after the failure within which the mended token must end.
const WINDOW: usize = 4096;
/// Bytes of the line after the failure by which edits are compared.
const HORIZON: usize = 200;
/// Characters outside ASCII that are tried at one place.
const MOST_SAMPLES: usize = 64;

/// `completion` finishes the rule that came furthest.
pub(super) fn best_edit(trail: &Trail<'_>, completion: Option<&[u8]>) -> Option<Edit> {
    let mut last = trail.footings.len() - 1;
    if trail.is_cut_off(trail.footings[last].at) {
        // The failure is out of sight, and the likeliest cause is a delimiter missing on this line.
        last = trail.footings.iter().position(|footing| trail.ends_line(footing.at))?;
    } else if last > 0 && trail.text[trail.footings[last - 1].at..].starts_with(b"\r\n") {
        // The rule took the first half of a line end, which an edit should not split.
        last -= 1;
    }
    let mut trial = Trial::new(trail, trail.footings[last].at);
    let mut best: Option<(usize, Change, usize)> = None;
    'places: for index in (0..=last).rev().take(MOST_PLACES) {
        // A test can look two characters ahead.
        let resume = trail.footings[index.saturating_sub(2)];
        for change in changes(trail, trail.footings[index], completion) {
            let Some((rule, clean_to)) = trial.run(&change, resume) else { continue };
            // A quote put before a stray character may hide later errors too, but only by chance.
            let is_enough =
                clean_to == trial.horizon || trail.is_stray() && change.kind == EditKind::Delete;
            if best.as_ref().is_none_or(|best| clean_to > best.0) {
                best = Some((clean_to, change, rule));
            }
            if is_enough {
                break 'places;
            }
        }
    }
    best.map(|(_, change, rule)| Edit::new(trail, change, rule))
}

/// The edits at one place, the likeliest first.
fn changes(trail: &Trail<'_>, footing: Footing, completion: Option<&[u8]>) -> Vec<Change> {
    let at = footing.at;
    let here = trail.character(at);
    let next = trail.character(at + here.len());
    let change = |kind: EditKind, length: usize, replacement: &[u8]| Change {
        kind,
        span: at..at + length,
        replacement: replacement.to_vec(),
    };
    let characters = characters(trail, footing, completion);
    let mut changes: Vec<Change> =
        characters.iter().map(|new| change(EditKind::Insert, 0, new)).collect();
    if !next.is_empty() {
        changes.push(change(EditKind::Swap, here.len() + next.len(), &[next, here].concat()));
    }
    if !here.is_empty() {
        changes.insert(
            if trail.is_stray() { 0 } else { changes.len() },
            change(EditKind::Delete, here.len(), &[]),
        );
        changes.extend(characters.iter().map(|new| change(EditKind::Replace, here.len(), new)));
    }
    changes
}

/// All of ASCII, since an assertion may want what no move reads, and samples of the rest.
fn characters(trail: &Trail<'_>, footing: Footing, completion: Option<&[u8]>) -> Vec<Vec<u8>> {
    let dfa = trail.dfa();
    let edges = dfa.edges(dfa.settle(footing.state, trail.text, footing.at));
    let moves = Fold::of_dfa(dfa, trail.cursor.lexer.is_unicode()).moves(&Vec::from_iter(edges));
    let samples = moves.iter().map(|(symbols, _)| symbols.sample()).filter(|text| !text.is_ascii());
    let mut characters: Vec<Vec<u8>> =
        (0..0x80).map(|byte| vec![byte]).chain(samples.take(MOST_SAMPLES)).collect();
    let doubles_backslash = |new: &[u8]| new == b"\\" && trail.text[..footing.at].ends_with(new);
    characters.sort_by_cached_key(|new| {
        (Some(&new[..]) != completion, !doubles_backslash(new), obscurity(new))
    });
    characters
}

/// Scans edited copies of the text.
struct Trial<'a> {
    trail: &'a Trail<'a>,
    failure: usize,
    horizon: usize,
    /// The text up to the end of the window, and the offset from which its copy begins.
    text: &'a [u8],
    origin: usize,
    edited: Vec<u8>,
    /// The length of the copy that no edit has touched.
    intact: usize,
    fuel: Fuel,
}

impl<'a> Trial<'a> {
    fn new(trail: &'a Trail<'a>, failure: usize) -> Self {
        let text = &trail.text[..trail.text.len().min(failure + WINDOW)];
        let limit = text.len().min(failure + HORIZON);
        let horizon = (failure..limit).find(|&at| trail.ends_line(at)).unwrap_or(limit);
        let origin = trail.cursor.at.saturating_sub(LOOK_BEHIND);
        let (edited, fuel) = (Vec::new(), Fuel::default());
        Trial { trail, failure, horizon, text, origin, edited, intact: 0, fuel }
    }

    /// The rule of the token that `change` makes, and how far the text then scans without an error.
    /// The token must reach the failure, and hold some of the original text and all of a swap.
    fn run(&mut self, change: &Change, resume: Footing) -> Option<(usize, usize)> {
        self.fuel.burn(1 + self.trail.cursor.depth())?;
        self.apply(change);
        let (origin, text) = (self.origin, &self.edited[..]);
        let new_end = change.span.start + change.replacement.len();
        let unedited = |at: usize| match (origin + at).checked_sub(new_end) {
            Some(beyond) => change.span.end + beyond,
            None => change.span.start.min(origin + at),
        };
        let mut cursor = self.trail.cursor.clone();
        cursor.at -= origin;
        let resume = Footing { at: resume.at - origin, ..resume };
        let rule = cursor.token(text, Some(resume), &mut self.fuel)?;
        let is_all_new =
            change.span.start == self.trail.error_start && origin + cursor.at <= new_end;
        let sees_the_end = self.trail.complete && self.text.len() == self.trail.text.len();
        let is_pointless = match change.kind {
            EditKind::Swap => origin + cursor.at < new_end,
            _ => is_all_new,
        };
        if is_pointless
            || unedited(cursor.at) < self.failure
            || cursor.at == text.len() && !sees_the_end
        {
            return None;
        }
        let mut clean_to = unedited(cursor.at);
        while clean_to < self.horizon && cursor.token(text, None, &mut self.fuel).is_some() {
            clean_to = unedited(cursor.at);
        }
        Some((rule, clean_to.min(self.horizon)))
    }

    fn apply(&mut self, change: &Change) {
        self.edited.truncate(self.intact.min(change.span.start - self.origin));
        self.edited.extend(&self.text[self.origin + self.edited.len()..change.span.start]);
        self.intact = self.edited.len();
        self.edited.extend(&change.replacement);
        self.edited.extend(&self.text[change.span.end..]);
    }
}
