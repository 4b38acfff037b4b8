//! A window of input after the lanes have run over it: a list of its marks, in the order of the text.
//!
//! An *entry* of that list is an offset in the window, and the tag of the token that the lane ended
//! there. The first byte of each lane is listed as a *seam*, in place of any mark. So is the window's end.

use super::compact::{MarkList, STAGING, Selection, Staging};
use super::fuse::DEAD_ROW;
use super::geometry::{LANES, ROUND, WindowSize, mark_index};
use super::table::LanesTable;
use lexlift_automata::Tag;
use lexlift_plan::Batch;

const CAPACITY: usize = WindowSize::Large.bytes();

#[repr(align(64))]
struct Aligned<T>(T);

pub(super) struct Window {
    /// Interleaved. Where marks are wide, this has their tags, capped at 255.
    marks: Box<Aligned<[[u8; ROUND]; CAPACITY / ROUND]>>,
    wide_marks: Vec<[u8; 2]>,
    list: MarkList,
    size: WindowSize,
    /// The mode in which the first lane started, or `None` if its start state had no row.
    first_mode: Option<usize>,
    staging: Box<Aligned<Staging>>,
}

impl Window {
    pub fn new() -> Window {
        let list = || vec![0; CAPACITY + 2 * ROUND].into();
        Window {
            marks: Box::new(Aligned([[0; ROUND]; CAPACITY / ROUND])),
            wide_marks: Vec::new(),
            list: MarkList { ends: list(), tags: list() },
            size: WindowSize::Large,
            first_mode: None,
            staging: Box::new(Aligned([[0; STAGING]; 3])),
        }
    }

    /// Marks and lists `text`, which starts with a token in `mode`, with lanes that start in `rows`.
    pub fn fill(
        &mut self,
        table: &LanesTable,
        size: WindowSize,
        text: &[u8],
        mode: usize,
        rows: [usize; LANES],
    ) {
        (self.size, self.first_mode) = (size, (rows[0] != DEAD_ROW).then_some(mode));
        let marks = &mut self.marks.0[..size.bytes() / ROUND];
        if table.is_wide() {
            self.wide_marks.resize(size.bytes(), [0; 2]);
            table.mark(size, rows, text, self.wide_marks.as_flattened_mut());
            let (pairs, tag_mask) =
                (marks.as_flattened_mut().iter_mut().zip(&self.wide_marks), table.tag_mask());
            table.simd.enable(
                #[inline(always)]
                move || {
                    pairs.for_each(|(mark, &wide)| {
                        *mark = (u16::from_le_bytes(wide) & tag_mask).min(0xFF) as u8
                    })
                },
            );
        } else {
            table.mark(size, rows, text, marks.as_flattened_mut());
        }
        (0..LANES)
            .for_each(|lane| marks.as_flattened_mut()[mark_index(lane, 0)] = Tag::SEAM.0 as u8);
        let count = table.simd.list(marks, &mut self.list);
        if table.tag_mask() > 0xFF {
            self.restore_high_tags(table.tag_mask(), count);
        }
        (self.list.ends[count], self.list.tags[count]) = (size.bytes() as u16, Tag::SEAM.0 as u16);
    }

    /// Looks up the tags that a byte could not hold.
    fn restore_high_tags(&mut self, tag_mask: u16, count: usize) {
        let MarkList { ends, tags } = &mut self.list;
        let (stride, mut seam) = (self.size.stride(), 0);
        for lane in 0..LANES {
            let next_seam =
                ends[..count].partition_point(|&end| usize::from(end) < (lane + 1) * stride);
            for (tag, &end) in tags[seam + 1..next_seam].iter_mut().zip(&ends[seam + 1..]) {
                *tag = u16::from_le_bytes(
                    self.wide_marks[mark_index(lane, usize::from(end) - lane * stride)],
                ) & tag_mask;
            }
            seam = next_seam;
        }
    }

    #[inline]
    pub fn offset(&self, entry: usize) -> usize {
        usize::from(self.list.ends[entry])
    }

    #[inline]
    pub fn tag(&self, entry: usize) -> Tag {
        Tag(self.list.tags[entry].into())
    }

    /// Returns the first entry from `from` on that lies at `offset` or later. `offset` is in the window.
    #[inline]
    pub fn find(&self, from: usize, offset: usize) -> usize {
        from + self.list.ends[from..].iter().take_while(|&&end| usize::from(end) < offset).count()
    }

    /// Returns whether a lane was in the start state of `mode` at this entry.
    #[inline]
    pub fn restarts_at(&self, table: &LanesTable, entry: usize, mode: usize) -> bool {
        match entry {
            0 => Some(mode) == self.first_mode,
            _ if self.tag(entry) == Tag::SEAM => false,
            _ if table.is_wide() => {
                let (offset, stride) = (self.offset(entry) as u32, self.size.stride() as u32);
                let index = mark_index((offset / stride) as usize, (offset % stride) as usize);
                table.mode(self.wide_marks[index]) == mode
            }
            _ => mode == 0,
        }
    }

    /// Appends the selected tokens to `batch`, with `base` added to their offsets. Returns the entry
    /// at which the last one ends.
    #[inline]
    pub fn drain(
        &mut self,
        table: &LanesTable,
        selection: Selection,
        base: usize,
        batch: &mut Batch,
    ) -> usize {
        let (reached, kept) = table.simd.select(&self.list, selection, &mut self.staging.0);
        let (columns, len) = batch.parts_mut();
        let (staging, first) = (&self.staging.0, *len);
        table.simd.enable(
            #[inline(always)]
            move || {
                let [starts, ends, tags] = columns;
                let mut at = 0;
                while at < kept {
                    widen(&staging[0][at..], base, &mut starts[first + at..]);
                    widen(&staging[1][at..], base, &mut ends[first + at..]);
                    widen(&staging[2][at..], 0, &mut tags[first + at..]);
                    at += WIDENED;
                }
            },
        );
        *len += kept;
        reached
    }
}

/// Entries are widened from 16 bits this many at a time. A batch has room for the excess.
const WIDENED: usize = 32;

#[inline(always)]
fn widen(narrow: &[u16], base: usize, wide: &mut [usize]) {
    // The copy cannot overlap `wide`, which lets the compiler use vectors.
    let mut copy = [0; WIDENED];
    copy.copy_from_slice(&narrow[..WIDENED]);
    for (wide, &narrow) in wide[..WIDENED].iter_mut().zip(&copy) {
        *wide = base.wrapping_add(narrow.into());
    }
}
