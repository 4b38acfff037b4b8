//! Predicts the state in which each lane starts. A wrong prediction costs repairs, never a wrong token.
//!
//! Most lanes that start in the wrong state fall into sync within a token or two. But one that starts
//! inside a string takes the closing quote for an opening one, and may confuse strings with the text
//! between them to its end. So a lane skips to a newline if one is near. Where none is, and a window has
//! lost sync, both readings of its first bytes are tried, and the one with more familiar tags wins.

use super::context::Context;
use super::geometry::{LANES, WindowSize};
use super::table::LanesTable;
use lexlift_plan::Batch;
use lexlift_plan::contract::ScanRequest;

/// A lane with a newline within this many bytes skips to it, since few strings and comments go past one.
const NEAR_NEWLINE: usize = 96;
/// The bytes over which a start outside a string is compared with one inside.
const PROBE_BYTES: usize = 32;
/// The cap on `StartPredictor::credit`.
const MAX_CREDIT: u32 = 8;

#[derive(Default)]
pub(super) struct StartPredictor {
    /// The mode in which lanes start. It is chosen by a Boyer-Moore majority vote, a byte being a vote.
    usual_mode: usize,
    majority: usize,
    /// The windows for which lanes are still probed for a start inside a string. Each window uses one
    /// up, and each lane that is found to start inside a string adds one.
    credit: u32,
    hints: Option<Hints>,
}

/// What this input has looked like.
struct Hints {
    /// Its most frequent quote character.
    quote: u8,
    /// By the low byte of a tag: 1 if no true token has been seen with it, and else 0.
    unseen_tags: [u8; 256],
}

impl StartPredictor {
    /// Records that `bytes` were scanned in `mode`.
    #[inline]
    pub fn record_mode(&mut self, mode: usize, bytes: usize) {
        if mode == self.usual_mode {
            self.majority = (self.majority + bytes).min(WindowSize::Large.bytes());
        } else if bytes > self.majority {
            (self.usual_mode, self.majority) = (mode, bytes - self.majority);
        } else {
            self.majority -= bytes;
        }
    }

    /// Returns the row in which each lane starts, for a window at `request.pos`.
    pub fn start_rows(
        &mut self,
        context: Context<'_>,
        size: WindowSize,
        request: &ScanRequest<'_>,
    ) -> [usize; LANES] {
        let Context { table, input, .. } = context;
        let hints = self.hints.as_ref().filter(|_| self.credit > 0);
        self.credit = self.credit.saturating_sub(1);
        std::array::from_fn(|lane| {
            let first = request.pos + lane * size.stride();
            let (behind, text) = (input.text[first - 1], &input.text[first..][..size.stride()]);
            if lane == 0 {
                return table.start(request.modes.current(), behind);
            } else if text[..text.len().min(NEAR_NEWLINE)].contains(&b'\n') {
                return table.skip_to_newline(self.usual_mode, behind);
            }
            let row = table.start(self.usual_mode, behind);
            let inside = hints.and_then(|hints| hints.inside_string(table, row, text));
            self.credit = (self.credit + u32::from(inside.is_some())).min(MAX_CREDIT);
            inside.unwrap_or(row)
        })
    }

    /// Turns probing on, after a window lost sync. The true tokens of `batch` and the text from `pos`
    /// give the hints.
    pub fn learn(&mut self, context: Context<'_>, pos: usize, batch: &Batch) {
        let hints = self.hints.get_or_insert_with(|| Hints::new(context, pos));
        let [_, _, tags] = batch.columns();
        tags.iter().for_each(|tag| hints.unseen_tags[tag % 256] = 0);
        self.credit = self.credit.max(1);
    }
}

impl Hints {
    fn new(context: Context<'_>, pos: usize) -> Hints {
        let sample = context.input.text[pos..].iter().take(1024);
        let count = |quote: &u8| sample.clone().filter(|&byte| byte == quote).count();
        let quote = [b'`', b'\'', b'"'].into_iter().max_by_key(count).unwrap_or(b'"');
        let (tags, mut unseen_tags) = (context.tags, [1; 256]);
        let never_in_a_batch = (tags.first_skipped.index()..tags.first_plain.index()).chain([0]);
        never_in_a_batch.for_each(|tag| unseen_tags[tag % 256] = 0);
        Hints { quote, unseen_tags }
    }

    /// Returns the row inside a string, if `text` gives fewer unseen tags from there than from `start`.
    fn inside_string(&self, table: &LanesTable, start: usize, text: &[u8]) -> Option<usize> {
        let (inside, _) = table.step(table.step(start, self.quote).0, b'a');
        let mut probes = [(start, 0_u32), (inside, 0)];
        for &byte in text.iter().take(PROBE_BYTES) {
            for (row, unseen) in &mut probes {
                let (next, tag) = table.step(*row, byte);
                (*row, *unseen) = (next, *unseen + u32::from(self.unseen_tags[tag as usize % 256]));
            }
        }
        (probes[1].1 < probes[0].1).then_some(inside)
    }
}
