//! A stretch of text that the lanes have passed over, as a list of the boundaries that they marked.

use super::fuse::LOST;
use super::kernel::{LANES, place};
use super::simd::{BLOCK, Boundaries, STAGING, Selection, Staging};
use super::table::LanesTable;
use lexlift_grammar::tags::Tag;
use lexlift_plan::Batch;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Large,
    Small,
    /// For tests.
    Tiny,
}

impl Size {
    /// The bytes of a lane. Not a power of two, so that lanes use different sets of the cache.
    pub const fn stride(self) -> usize {
        match self {
            Size::Large => 6216,
            Size::Small => 776,
            Size::Tiny => 8,
        }
    }

    pub const fn bytes(self) -> usize {
        LANES * self.stride()
    }
}

const CAPACITY: usize = Size::Large.bytes();

#[repr(align(64))]
struct Aligned<T>(T);

pub(super) struct Window {
    marks: Box<Aligned<[[u8; BLOCK]; CAPACITY / BLOCK]>>,
    wide_marks: Vec<[u8; 2]>,
    /// The first boundary is the start. After the last comes a seam, at the end of the window.
    list: Boundaries,
    size: Size,
    /// `None` if the first lane began lost, for want of a row.
    first_mode: Option<usize>,
    staging: Box<Aligned<Staging>>,
}

impl Window {
    pub fn new() -> Window {
        let list = || vec![0; CAPACITY + 2 * BLOCK].into();
        Window {
            marks: Box::new(Aligned([[0; BLOCK]; CAPACITY / BLOCK])),
            wide_marks: Vec::new(),
            list: Boundaries { ends: list(), tags: list() },
            size: Size::Large,
            first_mode: None,
            staging: Box::new(Aligned([[0; STAGING]; 3])),
        }
    }

    /// Passes over `text`, which begins with a token in `mode`, with lanes that begin in `rows`.
    pub fn fill(
        &mut self,
        table: &LanesTable,
        size: Size,
        text: &[u8],
        mode: usize,
        rows: [usize; LANES],
    ) {
        (self.size, self.first_mode) = (size, (rows[0] != LOST).then_some(mode));
        let marks = &mut self.marks.0[..size.bytes() / BLOCK];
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
        (0..LANES).for_each(|lane| marks.as_flattened_mut()[place(lane, 0)] = Tag::SEAM.0 as u8);
        let count = table.simd.list(marks, &mut self.list);
        if table.tag_mask() > 0xFF {
            self.restore_high_tags(table.tag_mask(), count);
        }
        (self.list.ends[count], self.list.tags[count]) = (size.bytes() as u16, Tag::SEAM.0 as u16);
    }

    /// Looks up the tags that a byte could not hold.
    fn restore_high_tags(&mut self, tag_mask: u16, count: usize) {
        let Boundaries { ends, tags } = &mut self.list;
        let (stride, mut seam) = (self.size.stride(), 0);
        for lane in 0..LANES {
            let next_seam =
                ends[..count].partition_point(|&end| usize::from(end) < (lane + 1) * stride);
            for (tag, &end) in tags[seam + 1..next_seam].iter_mut().zip(&ends[seam + 1..]) {
                *tag = u16::from_le_bytes(
                    self.wide_marks[place(lane, usize::from(end) - lane * stride)],
                ) & tag_mask;
            }
            seam = next_seam;
        }
    }

    #[inline]
    pub fn offset(&self, boundary: usize) -> usize {
        usize::from(self.list.ends[boundary])
    }

    #[inline]
    pub fn tag(&self, boundary: usize) -> Tag {
        Tag(self.list.tags[boundary].into())
    }

    /// The first boundary from `from` on that lies at `offset` or later, which is in the window.
    #[inline]
    pub fn find(&self, from: usize, offset: usize) -> usize {
        from + self.list.ends[from..].iter().take_while(|&&end| usize::from(end) < offset).count()
    }

    /// Whether a lane began a token at this boundary, in `mode`.
    #[inline]
    pub fn begins_token(&self, table: &LanesTable, boundary: usize, mode: usize) -> bool {
        match boundary {
            0 => Some(mode) == self.first_mode,
            _ if self.tag(boundary) == Tag::SEAM => false,
            _ if table.is_wide() => {
                let (offset, stride) = (self.offset(boundary) as u32, self.size.stride() as u32);
                let place = place((offset / stride) as usize, (offset % stride) as usize);
                table.mode(self.wide_marks[place]) == mode
            }
            _ => mode == 0,
        }
    }

    /// Adds tokens to the batch, `base` further on than they lie here. Gives the boundary reached.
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

/// Entries are widened this many at a time, past the last if need be.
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
