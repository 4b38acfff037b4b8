//! Takes tokens from one window, and has the exact engine repair its doubts.

use super::Setting;
use super::pacing::Tally;
use super::simd::Selection;
use super::window::Window;
use lexlift_grammar::tags::Tag;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};

/// A lane that has missed this often in a row is astray, and repairs grow no longer.
const MOST_MISSES: usize = 12;

/// How far the window has been used.
pub(super) struct Pass {
    /// In the whole input.
    pub start: u64,
    pub length: usize,
    /// The first boundary that the scan has not gone past.
    cursor: usize,
    /// Repairs since the lanes were last right. Each goes further than the last.
    misses: usize,
    pub went_astray: bool,
    pub tally: Tally,
}

impl Pass {
    pub fn new(start: u64, length: usize) -> Pass {
        Pass { start, length, cursor: 0, misses: 0, went_astray: false, tally: Tally::default() }
    }

    pub fn end(&self) -> u64 {
        self.start + self.length as u64
    }

    /// The contract of every engine, from a position in the window.
    #[inline]
    pub fn scan(
        &mut self,
        setting: Setting<'_>,
        window: &mut Window,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        // A stream may have dropped the start of the window.
        let base = self.start.wrapping_sub(setting.sight.origin) as usize;
        loop {
            let offset = request.pos.wrapping_sub(base);
            self.cursor = window.find(self.cursor, offset);
            if window.offset(self.cursor) == offset
                && window.begins_token(setting.table, self.cursor, request.mode)
                && let Some(halt) = self.take(setting, window, base, request, batch)
            {
                return halt;
            }
            let next_boundary = base.wrapping_add(window.offset(self.cursor));
            request.stop = next_boundary
                .max(request.pos + 1 + self.misses * self.misses)
                .min(request.text.len());
            self.went_astray |= self.misses == MOST_MISSES;
            self.misses = (self.misses + 1).min(MOST_MISSES);
            self.tally.repairs += 1;
            let halt = setting.program.scan(request, batch);
            let has_left =
                request.pos.wrapping_sub(base) >= self.length || request.pos >= request.text.len();
            if has_left || batch.is_full() || !matches!(halt, Halt::Paused) {
                return halt;
            }
        }
    }

    /// Takes the tokens from the cursor on. `None` if it comes to a doubt or a seam.
    #[inline]
    fn take(
        &mut self,
        setting: Setting<'_>,
        window: &mut Window,
        base: usize,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Option<Halt> {
        let (tags, from) = (&setting.program.grammar.tags, self.cursor);
        if window.tag(from + 1) >= tags.first_skipped {
            let selection = Selection {
                from,
                first_skipped: tags.first_skipped.0 as u16,
                first_kept: tags.first_kept(request.keep_skipped).0 as u16,
                room: Batch::FULL - batch.len(),
            };
            self.cursor = window.drain(setting.table, selection, base, batch);
            self.tally.tokens += self.cursor - from;
            self.tally.bytes += window.offset(self.cursor) - window.offset(from);
            request.pos = base.wrapping_add(window.offset(self.cursor));
            self.misses = 0;
            if batch.is_full() || request.pos >= request.text.len() {
                return Some(Halt::Paused);
            }
        }
        self.cursor += 1;
        let (tag, end) = (window.tag(self.cursor), base.wrapping_add(window.offset(self.cursor)));
        (tag >= Tag::FIRST_RULE).then(|| {
            (self.tally.tokens, self.tally.bytes) =
                (self.tally.tokens + 1, self.tally.bytes + end - request.pos);
            // Lanes do not speed up a special match, and it interrupts them as a repair does.
            (self.misses, self.tally.repairs) = (0, self.tally.repairs + 1);
            Halt::Special { tag, end }
        })
    }
}
