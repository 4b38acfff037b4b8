//! Guesses the states in which lanes begin. A wrong guess costs a repair, never a wrong token.
//!
//! Most lanes that begin in the wrong state find the right one within a token or two. But one that
//! begins inside a string takes the closing quote for an opening one, and may stay inside out.

use super::Setting;
use super::kernel::LANES;
use super::table::LanesTable;
use super::window::Size;
use lexlift_plan::Batch;
use lexlift_plan::contract::ScanRequest;

/// A lane that is this near the end of a line waits for it: few strings and comments go past one.
const LINE: usize = 96;
/// Bytes over which two guesses are compared.
const TRIAL: usize = 32;
/// Each window of trials costs a credit, and each lane that they move earns one.
const MOST_CREDIT: u32 = 8;

#[derive(Default)]
pub(super) struct Guesses {
    /// The mode in which lanes begin, and by how many bytes it has lately outweighed the others.
    usual_mode: usize,
    majority: usize,
    /// Windows for which lanes are still tried inside strings.
    credit: u32,
    hints: Option<Hints>,
}

/// What true tokens have looked like.
struct Hints {
    quote: u8,
    /// By the low byte of a tag: 1 if it has not been seen.
    surprises: [u8; 256],
}

impl Guesses {
    /// Notes that `bytes` were scanned in `mode`.
    #[inline]
    pub fn count(&mut self, mode: usize, bytes: usize) {
        if mode == self.usual_mode {
            self.majority = (self.majority + bytes).min(Size::Large.bytes());
        } else if bytes > self.majority {
            (self.usual_mode, self.majority) = (mode, bytes - self.majority);
        } else {
            self.majority -= bytes;
        }
    }

    /// The rows in which the lanes of a window at the request's position begin.
    pub fn rows(
        &mut self,
        setting: Setting<'_>,
        size: Size,
        request: &ScanRequest<'_>,
    ) -> [usize; LANES] {
        let Setting { table, sight, .. } = setting;
        let hints = self.hints.as_ref().filter(|_| self.credit > 0);
        self.credit = self.credit.saturating_sub(1);
        std::array::from_fn(|lane| {
            let first = request.pos + lane * size.stride();
            let (behind, text) = (sight.text[first - 1], &sight.text[first..][..size.stride()]);
            if lane == 0 {
                return table.start(request.mode, behind);
            } else if text[..text.len().min(LINE)].contains(&b'\n') {
                return table.wait(self.usual_mode, behind);
            }
            let row = table.start(self.usual_mode, behind);
            let inside = hints.and_then(|hints| hints.inside_string(table, row, text));
            self.credit = (self.credit + u32::from(inside.is_some())).min(MOST_CREDIT);
            inside.unwrap_or(row)
        })
    }

    /// After a lane went astray, learns from the true tokens of `batch` and the text from `pos`.
    pub fn learn(&mut self, setting: Setting<'_>, went_astray: bool, pos: usize, batch: &Batch) {
        if went_astray {
            let hints = self.hints.get_or_insert_with(|| Hints::new(setting, pos));
            let [_, _, tags] = batch.columns();
            tags.iter().for_each(|tag| hints.surprises[tag % 256] = 0);
            self.credit = self.credit.max(1);
        }
    }
}

impl Hints {
    fn new(setting: Setting<'_>, pos: usize) -> Hints {
        let sample = setting.sight.text[pos..].iter().take(1024);
        let count = |quote: &u8| sample.clone().filter(|&byte| byte == quote).count();
        let quote = [b'`', b'\'', b'"'].into_iter().max_by_key(count).unwrap_or(b'"');
        let (tags, mut surprises) = (&setting.program.grammar.tags, [1; 256]);
        let never_in_a_batch = (tags.first_skipped.index()..tags.first_plain.index()).chain([0]);
        never_in_a_batch.for_each(|tag| surprises[tag % 256] = 0);
        Hints { quote, surprises }
    }

    /// The row inside a string, if `text` is less surprising from there than from `start`.
    fn inside_string(&self, table: &LanesTable, start: usize, text: &[u8]) -> Option<usize> {
        let (inside, _) = table.step(table.step(start, self.quote).0, b'a');
        let mut trials = [(start, 0_u32), (inside, 0)];
        for &byte in text.iter().take(TRIAL) {
            for (row, surprise) in &mut trials {
                let (next, tag) = table.step(*row, byte);
                (*row, *surprise) =
                    (next, *surprise + u32::from(self.surprises[tag as usize % 256]));
            }
        }
        (trials[1].1 < trials[0].1).then_some(inside)
    }
}
