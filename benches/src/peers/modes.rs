//! The stack of modes of the peers that are written in Rust.

use crate::grammar::Effect;
use std::mem;

#[derive(Default)]
pub struct ModeStack {
    current: usize,
    saved: Vec<usize>,
}

impl ModeStack {
    pub fn current(&self) -> usize {
        self.current
    }

    /// As in lexlift, a pop with no saved mode does nothing.
    #[inline]
    pub fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::Push(mode) => self.saved.push(mem::replace(&mut self.current, mode)),
            Effect::Pop => self.current = self.saved.pop().unwrap_or(self.current),
        }
    }
}
