//! Lines and columns of tokens.

use super::buffer::BLOCK;
use lexlift::{Position, Positions};

/// Counts lines and columns in one batch or piece, from an anchor whose position is known. Threads
/// thus need no lock on a shared `Positions` for each token.
pub struct Locator<'t> {
    text: &'t [u8],
    positions: Positions<'t>,
    /// The offset of `text` in the input.
    text_offset: u64,
    /// The anchor's position, counted from the start of `text`.
    anchor_in_text: Position,
    /// The anchor's position, counted from the start of the input.
    anchor_in_input: Position,
}

impl<'t> Locator<'t> {
    /// Returns a locator anchored at `text[at]`, which has this `offset` and `position` in the
    /// input.
    pub fn new(text: &'t [u8], at: usize, offset: u64, position: Position) -> Self {
        // Rules on bytes can start a token inside a character, so keep up to 3 bytes before it.
        let lookbehind = at.min(3);
        let text = &text[at - lookbehind..];
        let mut positions = Positions::new(text);
        let anchor_in_text = positions.at(lookbehind);
        Locator {
            text,
            positions,
            text_offset: offset - lookbehind as u64,
            anchor_in_text,
            anchor_in_input: position,
        }
    }

    /// Returns the `BLOCK` bytes of input from `offset`, if `text` holds that many.
    #[inline]
    pub fn block(&self, offset: u64) -> Option<&'t [u8; BLOCK]> {
        self.text[(offset - self.text_offset) as usize..].first_chunk()
    }

    /// Returns the line and column of `offset`, which must not lie before the anchor.
    #[inline]
    pub fn at(&mut self, offset: u64) -> (u64, u64) {
        let position = self.positions.at((offset - self.text_offset) as usize);
        match position.line() - self.anchor_in_text.line() {
            0 => (
                self.anchor_in_input.line(),
                self.anchor_in_input.column() + position.column() - self.anchor_in_text.column(),
            ),
            lines => (self.anchor_in_input.line() + lines, position.column()),
        }
    }
}
