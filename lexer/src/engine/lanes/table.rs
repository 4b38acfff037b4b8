//! The fused automaton in the form that suits the grammar.

use super::backups::{self, Patches};
use super::fuse::{Fused, LOST, Move};
use super::kernel::{self, Bytes, LANES, Pairs};
use super::simd::Simd;
use super::window::Size;
use crate::engine::Program;

/// A row takes up to a kilobyte.
const MOST_ROWS: usize = 4096;
/// A byte can number this many.
const FEW_ROWS: usize = 256;

/// From the fastest to the most general.
enum Form {
    Pairs(Pairs),
    FewRows(Bytes<u16, 1>),
    ManyRows(Bytes<u32, 1>),
    /// Marks of two bytes, for many tags or several modes: the tag, and above it the mode.
    Wide(Bytes<u32, 2>),
}

pub(super) struct LanesTable {
    pub simd: Simd,
    fused: Fused,
    form: Form,
    patches: Patches,
    tag_bits: u32,
}

impl LanesTable {
    /// `None` for a grammar with so many rules and modes that no mark could hold them.
    pub fn new(program: &Program) -> Option<LanesTable> {
        let (tags, tuning) = (&program.grammar.tags, &program.options.tuning);
        let (tag_bits, modes) =
            (tags.labels.len().next_power_of_two().ilog2(), program.dfa.mode_count());
        // Vectors compare tags as signed.
        if tag_bits > 14 || modes << tag_bits > 1 << 16 {
            return None;
        }
        let most_rows = tuning.hot_states.unwrap_or(MOST_ROWS);
        let mut fused = Fused::new(&program.dfa, tags, most_rows);
        let (width, plain_rows) = (fused.classes.count(), fused.accepts.len());
        let most_paired_rows = if tuning.no_pairs { 0 } else { Pairs::most_rows(width) };
        let is_wide = modes > 1 || tag_bits > 8;
        let is_exact = !is_wide && program.dfa.conditions().is_empty() && plain_rows < most_rows;
        // Backing up is not worth a slower form.
        let room =
            [most_paired_rows, FEW_ROWS, most_rows].into_iter().find(|&most| plain_rows <= most);
        let mut patches = Patches::default();
        if let Some(added) = room.filter(|_| is_exact).and_then(|room| backups::add(&fused, room)) {
            (fused.moves, patches) = added;
        }
        let rows = fused.moves.len() / width;
        let by_class = |row: usize, class: usize| match fused.step(row as u32, class) {
            Move { row, tag: 0, .. } => (row, 0),
            Move { row, tag, mode } => (row, mode << tag_bits | tag),
        };
        let by_byte = |row: usize, byte: u8| by_class(row, fused.classes.get(byte));
        let form = if is_wide {
            Form::Wide(Bytes::new(rows, by_byte)?)
        } else if rows <= most_paired_rows {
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

    /// The row in which a token begins after the byte `behind`.
    pub fn start(&self, mode: usize, behind: u8) -> usize {
        let contexts = &self.fused.contexts;
        let start = self.fused.starts.get(mode * contexts.count() + contexts.get(behind));
        start.map_or(LOST, |&row| row as usize)
    }

    /// The row that waits for the end of the line after the byte `behind`.
    pub fn wait(&self, mode: usize, behind: u8) -> usize {
        let wait = self.fused.waits.get(mode).map_or(LOST, |&row| row as usize);
        self.step(wait, behind).0
    }

    /// The next row, and the tag that is marked on the way.
    #[inline]
    pub fn step(&self, row: usize, byte: u8) -> (usize, u32) {
        let Move { row, tag, .. } = self.fused.step(row as u32, self.fused.classes.get(byte));
        (row as usize, tag)
    }

    /// Stores a mark for each byte of `text`, which is zero within a token.
    pub fn mark(&self, size: Size, rows: [usize; LANES], text: &[u8], marks: &mut [u8]) {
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

    /// The bits of a mark that hold its tag.
    pub fn tag_mask(&self) -> u16 {
        (1 << self.tag_bits) - 1
    }

    /// The mode in which a lane went on from a wide mark.
    #[inline]
    pub fn mode(&self, mark: [u8; 2]) -> usize {
        usize::from(u16::from_le_bytes(mark)) >> self.tag_bits
    }
}
