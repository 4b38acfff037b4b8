//! The table of lanes: the fused automaton, laid out in the fastest form that can hold it.

use super::backtrack::{self, Patches};
use super::fuse::{DEAD_ROW, Fused, Transition};
use super::geometry::{LANES, WindowSize};
use super::kernel::{self, Bytes, Pairs};
use crate::engine::simd::Simd;
use crate::tuning::Tuning;
use lexlift_automata::Dfa;
use lexlift_grammar::tags::Tags;

/// A row takes up to 1 KiB, so this bounds the table to 4 MiB.
const MAX_ROWS: usize = 4096;
/// The rows that one byte can number.
const FEW_ROWS: usize = 256;
/// Vector code compares tags as signed 16-bit numbers, and the bound above them must fit too.
const MAX_TAG_BITS: u32 = 14;

/// From the fastest to the most general.
enum Form {
    /// Two bytes of text a step.
    Pairs(Pairs),
    FewRows(Bytes<u16, 1>),
    ManyRows(Bytes<u32, 1>),
    /// Marks of two bytes, for many tags or several modes: the tag, and above it the mode.
    Wide(Bytes<u32, 2>),
}

pub(crate) struct LanesTable {
    pub simd: Simd,
    fused: Fused,
    form: Form,
    patches: Patches,
    tag_bits: u32,
}

impl LanesTable {
    /// Returns `None` for a grammar with so many rules and modes that no mark could hold them.
    pub fn new(dfa: &Dfa, tags: &Tags, tuning: &Tuning) -> Option<LanesTable> {
        let (tag_bits, modes) = (tags.labels.len().next_power_of_two().ilog2(), dfa.mode_count());
        if tag_bits > MAX_TAG_BITS || modes << tag_bits > 1 << 16 {
            return None;
        }
        let max_rows = tuning.hot_states.unwrap_or(MAX_ROWS);
        let mut fused = Fused::new(dfa, tags, max_rows);
        let (width, fused_rows) = (fused.classes.count(), fused.accepts.len());
        let max_pair_rows = if tuning.no_pairs { 0 } else { Pairs::max_rows(width) };
        let is_wide = modes > 1 || tag_bits > 8;
        let can_patch = !is_wide && fused.behind_classes.count() == 1 && fused_rows < max_rows;
        // Patches may use the rows that the fastest possible form has left, but are not worth a slower one.
        let room = [max_pair_rows, FEW_ROWS, max_rows].into_iter().find(|&max| fused_rows <= max);
        let mut patches = Patches::default();
        if let Some(added) =
            room.filter(|_| can_patch).and_then(|room| backtrack::add(&fused, room))
        {
            (fused.transitions, patches) = added;
        }
        let rows = fused.transitions.len() / width;
        let by_class = |row: usize, class: usize| match fused.step(row as u32, class) {
            Transition { row, tag: 0, .. } => (row, 0),
            Transition { row, tag, mode, .. } => (row, mode << tag_bits | tag),
        };
        let by_byte = |row: usize, byte: u8| by_class(row, fused.classes.get(byte));
        let form = if is_wide {
            Form::Wide(Bytes::new(rows, by_byte)?)
        } else if rows <= max_pair_rows {
            Form::Pairs(Pairs::new(fused.classes.as_table(), rows, by_class)?)
        } else if rows <= FEW_ROWS {
            Form::FewRows(Bytes::new(rows, by_byte)?)
        } else {
            Form::ManyRows(Bytes::new(rows, by_byte)?)
        };
        Some(LanesTable { simd: Simd::detect(tuning.vectors), fused, form, patches, tag_bits })
    }

    #[inline]
    pub fn is_wide(&self) -> bool {
        matches!(self.form, Form::Wide(_))
    }

    /// Returns the row in which a token starts after the byte `behind`.
    pub(super) fn start(&self, mode: usize, behind: u8) -> usize {
        let behind_classes = &self.fused.behind_classes;
        let start =
            self.fused.starts.get(mode * behind_classes.count() + behind_classes.get(behind));
        start.map_or(DEAD_ROW, |&row| row as usize)
    }

    /// Returns the row that skips to the next newline, after the byte `behind`.
    pub(super) fn skip_to_newline(&self, mode: usize, behind: u8) -> usize {
        let row = self.fused.skip_rows.get(mode).map_or(DEAD_ROW, |&row| row as usize);
        self.step(row, behind).0
    }

    /// Returns the next row, and the mark on the way there.
    #[inline]
    pub(super) fn step(&self, row: usize, byte: u8) -> (usize, u32) {
        let Transition { row, tag, .. } = self.fused.step(row as u32, self.fused.classes.get(byte));
        (row as usize, tag)
    }

    /// Stores the mark of each byte of `text`, or zero where there is none.
    pub(super) fn mark(
        &self,
        size: WindowSize,
        rows: [usize; LANES],
        text: &[u8],
        marks: &mut [u8],
    ) {
        match &self.form {
            Form::Pairs(kernel) => kernel::run(kernel, size, rows, text, marks),
            Form::FewRows(kernel) => kernel::run(kernel, size, rows, text, marks),
            Form::ManyRows(kernel) => kernel::run(kernel, size, rows, text, marks),
            Form::Wide(kernel) => kernel::run(kernel, size, rows, text, marks),
        }
        if !self.patches.is_empty() {
            self.simd.enable(
                #[inline(always)]
                || self.patches.apply(marks.as_chunks_mut().0),
            );
        }
    }

    /// Returns the bits of a mark that hold its tag.
    pub(super) fn tag_mask(&self) -> u16 {
        (1 << self.tag_bits) - 1
    }

    /// Returns the mode in which a lane restarted at a wide mark.
    #[inline]
    pub(super) fn mode(&self, mark: [u8; 2]) -> usize {
        usize::from(u16::from_le_bytes(mark)) >> self.tag_bits
    }
}
