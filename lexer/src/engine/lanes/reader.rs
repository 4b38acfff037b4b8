//! Turns the marks of a window into tokens, and has an exact engine *repair* the gaps between them.
//!
//! Seven of the eight lanes start in a guessed state, and any lane can meet an unresolved mark. So a
//! mark by itself proves nothing.
//!
//! **Invariant:** `request.pos` is always a true token boundary. It moves in only two ways:
//!
//! 1. The exact engine moves it.
//! 2. It follows the marks, starting from one at its own offset where the lane restarted in the scan's
//!    true mode. From there the lane did just what a sequential walk of the DFA does (the invariant of
//!    [`fuse`](super::fuse)). It stops before the next mark that is unresolved or a seam, and at a
//!    special one. After a change of mode it goes on only where the lane made the same change.
//!
//! This is why a wrong guess cannot change a token. The guess only decides a lane's marks before the
//! first one that meets `pos`, and those are never used. At worst none meets it, and the exact engine
//! scans the whole lane. Seams, backtracking, errors and wrong modes are all this one case.
//!
//! An unresolved mark is as good a place to resync as any other, since the lane restarted there. A seam
//! is not: the lane began there in a guessed state, which need not be the start state. The one
//! exception is the window's start, where the first lane began at a true boundary.
//!
//! # Example
//!
//! The rules are `STRING`, `WORD` and a skipped `SPACE`. Lanes are 8 bytes long, and the second starts
//! inside a string. This is the test `a_lane_that_starts_inside_a_string`.
//!
//! ```text
//! offset  0       8       16
//! text    a "b c d e" f g h i j k
//! marks   |ws     |sw     |wswswsw      | seam, w WORD, s SPACE
//! ```
//!
//! 1. The marks at 1 and 2 give the first two tokens. Next comes a seam.
//! 2. A repair scans from 2. It finds the string, which ends at 11. The wrong marks at 9 and 10 are
//!    passed over.
//! 3. The second lane took the quote at 10 for an opening one, and has no further mark. A repair scans
//!    to the next entry, at 16.
//! 4. That is a seam, so another repair follows. It is longer, as the third in a row, and ends at 21.
//! 5. The third lane restarted at 21, so its marks are used from there.

use super::compact::Selection;
use super::context::Context;
use super::window::Window;
use lexlift_automata::Tag;
use lexlift_grammar::tags::{Effects, Tags};
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use std::ops::Range;

/// After n repairs in a row, the exact engine is asked for at least n * n + 1 bytes. This caps n. A
/// repair at the cap sets `lost_sync`, so that the next window also tries lane starts inside a string.
const MAX_MISSES: usize = 12;

/// What a window has given, for the cost model.
#[derive(Clone, Copy, Default)]
pub(crate) struct WindowStats {
    /// The bytes and tokens that were taken from marks.
    pub bytes: usize,
    pub tokens: usize,
    /// The calls of the exact engine, and the special matches, which interrupt lanes just as much.
    pub repairs: usize,
}

/// The progress of a scan through one window.
pub(super) struct WindowReader {
    /// The window's offset in the whole input.
    start: u64,
    length: usize,
    /// The index of the first entry that the scan has not gone past.
    cursor: usize,
    /// The repairs since a token was last taken from the marks.
    misses: usize,
    pub lost_sync: bool,
    pub stats: WindowStats,
}

impl WindowReader {
    pub fn new(start: u64, length: usize) -> WindowReader {
        WindowReader {
            start,
            length,
            cursor: 0,
            misses: 0,
            lost_sync: false,
            stats: WindowStats::default(),
        }
    }

    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.start..self.start + self.length as u64
    }

    /// Scans from a position in the window.
    #[inline]
    pub fn scan(
        &mut self,
        context: Context<'_>,
        window: &mut Window,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
        mut exact: impl FnMut(&mut ScanRequest<'_>, &mut Batch) -> Halt,
    ) -> Halt {
        // The window's offset in the text. It wraps if a stream has dropped the window's start.
        let base = self.start.wrapping_sub(context.input.origin) as usize;
        loop {
            let offset = request.pos.wrapping_sub(base);
            debug_assert!(offset < self.length);
            self.cursor = window.find(self.cursor, offset);
            let is_in_sync = window.offset(self.cursor) == offset
                && window.restarts_at(context.table, self.cursor, request.modes.current());
            match is_in_sync.then(|| self.take_marks(context, window, base, request, batch)) {
                Some(Some(Halt::Special { tag, end }))
                    if change_mode(context.tags, tag, end, request, batch) =>
                {
                    if batch.is_full()
                        || request.modes.journal_is_long()
                        || end >= request.text.len()
                    {
                        return Halt::Paused;
                    }
                    continue;
                }
                Some(Some(halt)) => return halt,
                Some(None) | None => {}
            }
            let next_entry = base.wrapping_add(window.offset(self.cursor));
            request.stop =
                next_entry.max(request.pos + 1 + self.misses * self.misses).min(request.text.len());
            self.lost_sync |= self.misses == MAX_MISSES;
            self.misses = (self.misses + 1).min(MAX_MISSES);
            self.stats.repairs += 1;
            let halt = exact(request, batch);
            let has_left =
                request.pos.wrapping_sub(base) >= self.length || request.pos >= request.text.len();
            if has_left
                || batch.is_full()
                || halt != Halt::Paused
                || request.pending.start().is_some()
            {
                return halt;
            }
        }
    }

    /// Takes the tokens from the cursor on. Returns `None`, with the cursor on it, if it comes to an
    /// unresolved mark or a seam.
    #[inline]
    fn take_marks(
        &mut self,
        context: Context<'_>,
        window: &mut Window,
        base: usize,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Option<Halt> {
        let (tags, from) = (context.tags, self.cursor);
        if window.tag(from + 1) >= tags.first_skipped {
            let selection = Selection {
                from,
                first_skipped: tags.first_skipped.0 as u16,
                first_kept: tags.first_kept(request.keep_skipped).0 as u16,
                room: Batch::FULL - batch.len(),
            };
            self.cursor = window.drain(context.table, selection, base, batch);
            self.stats.tokens += self.cursor - from;
            self.stats.bytes += window.offset(self.cursor) - window.offset(from);
            request.pos = base.wrapping_add(window.offset(self.cursor));
            self.misses = 0;
            if batch.is_full() || request.pos >= request.text.len() {
                return Some(Halt::Paused);
            }
        }
        self.cursor += 1;
        let (tag, end) = (window.tag(self.cursor), base.wrapping_add(window.offset(self.cursor)));
        (tag >= Tag::FIRST_RULE).then(|| {
            self.stats.tokens += 1;
            self.stats.bytes += end - request.pos;
            self.stats.repairs += 1;
            self.misses = 0;
            Halt::Special { tag, end }
        })
    }
}

/// Takes a match whose only effect is a change of mode. Returns false, having done nothing, for any other.
#[inline]
fn change_mode(
    tags: &Tags,
    tag: Tag,
    end: usize,
    request: &mut ScanRequest<'_>,
    batch: &mut Batch,
) -> bool {
    let effects = &tags.effects[tag.index()];
    let (&Effects { change: Some(change), more: false, skip, .. }, true, Some(max_depth)) =
        (effects, effects.is_simple(), request.max_depth)
    else {
        return false;
    };
    let has_changed =
        request.modes.change(change.map(|mode| mode.index() as u16), request.pos, max_depth);
    if has_changed {
        if !skip || request.keep_skipped {
            batch.push(request.pos, end, tag);
        }
        request.pos = end;
    }
    has_changed
}
