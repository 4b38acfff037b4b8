//! The fused automaton in the form that suits the grammar.

use super::fuse::{Fused, LOST, Move};
use super::kernel::{self, Bytes, LANES, Pairs};
use super::simd::Simd;
use super::window::Size;
use crate::Mode;
use crate::engine::Program;

/// A row takes up to a kilobyte.
const MOST_ROWS: usize = 4096;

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
        let fused = Fused::new(&program.dfa, tags, tuning.hot_states.unwrap_or(MOST_ROWS));
        let (width, class_of) = (fused.classes.count(), fused.classes.as_table());
        let rows = fused.moves.len() / width;
        let by_class = |row: usize, class: usize| match fused.moves[row * width + class] {
            Move { row, tag: 0, .. } => (row, 0),
            Move { row, tag, mode } => (row, mode << tag_bits | tag),
        };
        let by_byte = |row: usize, byte: u8| by_class(row, fused.classes.get(byte));
        let form = if modes > 1 || tag_bits > 8 {
            Form::Wide(Bytes::new(rows, by_byte)?)
        } else if let Some(pairs) =
            (!tuning.no_pairs).then(|| Pairs::new(class_of, rows, by_class)).flatten()
        {
            Form::Pairs(pairs)
        } else if rows <= 256 {
            Form::FewRows(Bytes::new(rows, by_byte)?)
        } else {
            Form::ManyRows(Bytes::new(rows, by_byte)?)
        };
        Some(LanesTable { simd: Simd::detect(tuning.vectors), fused, form, tag_bits })
    }

    #[inline]
    pub fn is_wide(&self) -> bool {
        matches!(self.form, Form::Wide(_))
    }

    /// The row in which a token begins after the byte `behind`.
    pub fn start(&self, mode: Mode, behind: u8) -> usize {
        let contexts = &self.fused.contexts;
        let start = self.fused.starts.get(mode.index() * contexts.count() + contexts.get(behind));
        start.map_or(LOST, |&row| row as usize)
    }

    /// The row that waits for the end of the line after the byte `behind`.
    pub fn wait(&self, mode: Mode, behind: u8) -> usize {
        let wait = self.fused.waits.get(mode.index()).map_or(LOST, |&row| row as usize);
        self.step(wait, behind).0
    }

    /// The next row, and the tag that is marked on the way.
    #[inline]
    pub fn step(&self, row: usize, byte: u8) -> (usize, u32) {
        let Fused { moves, classes, .. } = &self.fused;
        let Move { row, tag, .. } = moves[row * classes.count() + classes.get(byte)];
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
