//! Guesses the states in which lanes begin. A wrong guess costs a repair, never a wrong token.
//!
//! Most lanes that begin in the wrong state find the right one within a token or two. But one that
//! begins inside a string takes the closing quote for an opening one, and may stay inside out.

use super::kernel::LANES;
use super::table::LanesTable;
use crate::Mode;
use crate::engine::Batch;
use crate::grammar::Tags;

/// Bytes over which two guesses are compared.
const TRIAL: usize = 40;

/// What true tokens have looked like, learnt once lanes have gone astray.
pub(super) struct Hints {
    quote: u8,
    /// By the low byte of a tag: 1 if it has not been seen.
    surprises: [u8; 256],
}

impl Hints {
    /// From some true tokens, and text like that to come.
    pub fn new(tags: &Tags, batch: &Batch, text: &[u8]) -> Hints {
        let sample = &text[..text.len().min(1024)];
        let count = |quote: &u8| sample.iter().filter(|&byte| byte == quote).count();
        let quote = [b'`', b'\'', b'"'].into_iter().max_by_key(count).unwrap_or(b'"');
        let mut hints = Hints { quote, surprises: [1; 256] };
        let unseen = tags.first_skipped.index()..tags.first_plain.index();
        unseen.chain([0]).for_each(|tag| hints.surprises[tag % 256] = 0);
        hints.learn(batch);
        hints
    }

    pub fn learn(&mut self, batch: &Batch) {
        let [_, _, tags] = batch.columns();
        tags.iter().for_each(|tag| self.surprises[tag % 256] = 0);
    }

    /// Moves each lane but the first into a string, if its text is less surprising that way.
    pub fn improve(&self, table: &LanesTable, mode: Mode, text: &[u8], rows: &mut [usize; LANES]) {
        let (opened, _) = table.step(table.start(mode, b' '), self.quote);
        let (inside, _) = table.step(opened, b'a');
        let stride = text.len() / LANES;
        for (row, lane) in rows.iter_mut().zip(text.chunks(stride)).skip(1) {
            let mut trials = [(*row, 0_u32), (inside, 0)];
            for &byte in lane.iter().take(TRIAL) {
                for (row, surprise) in &mut trials {
                    let (next, tag) = table.step(*row, byte);
                    (*row, *surprise) =
                        (next, *surprise + u32::from(self.surprises[tag as usize % 256]));
                }
            }
            if trials[1].1 < trials[0].1 {
                *row = inside;
            }
        }
    }
}
