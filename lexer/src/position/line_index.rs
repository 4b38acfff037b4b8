//! Positions in a text that is edited.
//!
//! The index samples the position every few kilobytes, and a lookup counts on from the sample before it. An
//! edit counts anew between the samples around it, and shifts the later ones.

use super::line_column::Position;
use std::ops::Range;

/// The fewest bytes between samples, give or take a character. There are fewer than twice as many.
const SAMPLE_INTERVAL: usize = 2048;

/// The text is passed to each call.
#[derive(Clone)]
pub(crate) struct LineIndex {
    /// Offsets on character boundaries, with their positions. The first is the start.
    samples: Vec<(usize, Position)>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let start = (0, Position::START);
        LineIndex {
            samples: [start].into_iter().chain(samples_between(text, start, text.len())).collect(),
        }
    }

    /// Follows an edit that has replaced `range` with the bytes of `text` up to `new_end`.
    pub fn edit(&mut self, text: &str, range: Range<usize>, new_end: usize) {
        let shift = |offset: usize| offset - range.end + new_end;
        let first = self.samples.partition_point(|sample| sample.0 <= range.start);
        // A sample just after the edit goes too, so that deleting text does not bring samples close together.
        let next = self.samples.partition_point(|sample| sample.0 < range.end + SAMPLE_INTERVAL);
        let before = self.samples[first - 1];
        let kept = self.samples.get(next).map(|&(offset, position)| (shift(offset), position));
        let new = Vec::from_iter(samples_between(text, before, kept.map_or(text.len(), |it| it.0)));
        if let Some((offset, old)) = kept {
            let last = new.last().unwrap_or(&before);
            let now = last.1.after(text.as_bytes(), last.0..offset);
            for (offset, position) in &mut self.samples[next..] {
                if position.line == old.line {
                    position.column = position.column - old.column + now.column;
                    position.utf16_column =
                        position.utf16_column - old.utf16_column + now.utf16_column;
                }
                (*offset, position.line) = (shift(*offset), position.line - old.line + now.line);
            }
        }
        self.samples.splice(first..next, new);
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let (start, position) = self.samples[self.samples.partition_point(|it| it.0 <= offset) - 1];
        position.after(text.as_bytes(), start..offset)
    }

    /// See [`Document::offset`](crate::Document::offset).
    pub fn offset(&self, text: &str, line: u64, utf16_column: u64) -> usize {
        let wanted = (line.max(1), utf16_column.max(1));
        let before = self.samples.partition_point(|(_, it)| (it.line, it.utf16_column) <= wanted);
        let (mut start, sample) = self.samples[before - 1];
        let mut column = sample.utf16_column;
        if let Some(skipped) = (wanted.0 - sample.line).checked_sub(1) {
            let mut newlines = memchr::memchr_iter(b'\n', &text.as_bytes()[start..]);
            let newline = usize::try_from(skipped).ok().and_then(|skipped| newlines.nth(skipped));
            let Some(newline) = newline else { return text.len() };
            (start, column) = (start + newline + 1, 1);
        }
        let found = text[start..].find(|c: char| {
            column += c.len_utf16() as u64;
            c == '\n' || column > wanted.1
        });
        let offset = found.map_or(text.len(), |length| start + length);
        offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
    }
}

/// Returns evenly spaced samples after `from` and before `to`.
fn samples_between(
    text: &str,
    from: (usize, Position),
    to: usize,
) -> impl Iterator<Item = (usize, Position)> {
    let gaps = ((to - from.0) / SAMPLE_INTERVAL).max(1);
    let step = (to - from.0) / gaps;
    (1..gaps).scan(from, move |last, number| {
        let offset = text.floor_char_boundary(from.0 + number * step);
        *last = (offset, last.1.after(text.as_bytes(), last.0..offset));
        Some(*last)
    })
}
