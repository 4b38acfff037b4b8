//! Lines and columns of tokens.

use super::lines::BLOCK;
use lexlift::{Position, Positions};

/// Lines and columns of a batch, counted from one known place. That takes no lock for each token.
pub struct Places<'t> {
    text: &'t [u8],
    positions: Positions<'t>,
    /// The offset of `text` in the input.
    origin: u64,
    /// The known place in that text, and in the input.
    local: Position,
    known: Position,
}

impl<'t> Places<'t> {
    /// `text[at]` has this `offset` and `position` in the input.
    pub fn new(text: &'t [u8], at: usize, offset: u64, position: Position) -> Self {
        // Rules on bytes can start a token inside a character.
        let behind = at.min(3);
        let text = &text[at - behind..];
        let mut positions = Positions::new(text);
        let local = positions.at(behind);
        Places { text, positions, origin: offset - behind as u64, local, known: position }
    }

    /// The input from an offset on, if that much is at hand.
    #[inline]
    pub fn block(&self, offset: u64) -> Option<&'t [u8; BLOCK]> {
        self.text[(offset - self.origin) as usize..].first_chunk()
    }

    /// The line and column of an offset that is not before the known one.
    #[inline]
    pub fn at(&mut self, offset: u64) -> (u64, u64) {
        let place = self.positions.at((offset - self.origin) as usize);
        match place.line() - self.local.line() {
            0 => (self.known.line(), self.known.column() + place.column() - self.local.column()),
            lines => (self.known.line() + lines, place.column()),
        }
    }
}
