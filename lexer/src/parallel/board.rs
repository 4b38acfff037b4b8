//! Hands pieces to threads, and their guesses back in order.
//!
//! Only the calling thread ever waits, and only for a guess that is being made. A helper that finds
//! no work returns to the pool. So a scan finishes however small or busy the pool is.

use super::guide::Guide;
use super::job::Guess;
use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// The guesses that may be under way or waiting, for each thread.
const BACKLOG: usize = 3;

pub(super) struct Board<R> {
    state: Mutex<State<R>>,
    posted: Condvar,
    pieces: usize,
    threads: usize,
}

struct State<R> {
    /// The first piece that is open to guessing.
    open: usize,
    slots: BTreeMap<usize, Slot<R>>,
    helpers: usize,
    guide: Arc<Guide>,
}

enum Slot<R> {
    Claimed,
    Posted(Option<Guess<R>>),
}

/// The duty to guess at a piece. Dropping it posts `guess`, so that a panic leaves nobody waiting.
pub(super) struct Claim<'b, R> {
    board: &'b Board<R>,
    pub index: usize,
    pub guide: Arc<Guide>,
    pub guess: Option<Guess<R>>,
}

/// What the calling thread does about the next piece.
pub(super) enum Turn<'b, R> {
    /// Nobody has guessed at it.
    Unclaimed,
    Guessed(Option<Guess<R>>),
    /// A guess is under way, and meanwhile there is a later piece to work on.
    Meanwhile(Claim<'b, R>),
}

impl<R> Board<R> {
    pub fn new(pieces: usize, threads: usize, guide: Guide) -> Self {
        let state = State { open: 0, slots: BTreeMap::new(), helpers: 0, guide: Arc::new(guide) };
        Board { state: Mutex::new(state), posted: Condvar::new(), pieces, threads }
    }

    /// Forgets the pieces before `index`, and lets no guess begin before the piece `open`.
    pub fn advance(&self, index: usize, open: usize) {
        let mut state = self.lock();
        state.open = state.open.max(open);
        let later = state.slots.split_off(&index);
        let _dropped_after_unlocking = std::mem::replace(&mut state.slots, later);
        drop(state);
    }

    /// How many helpers to start. Each must call `help` until that gives nothing.
    pub fn hire(&self) -> usize {
        let mut state = self.lock();
        let hired = (self.threads - 1 - state.helpers).min(self.openings(&state));
        state.helpers += hired;
        hired
    }

    pub fn help(&self) -> Option<Claim<'_, R>> {
        let mut state = self.lock();
        let claim = self.claim(&mut state);
        state.helpers -= usize::from(claim.is_none());
        claim
    }

    pub fn turn(&self, index: usize) -> Turn<'_, R> {
        let mut state = self.lock();
        while let Some(Slot::Claimed) = state.slots.get(&index) {
            if let Some(claim) = self.claim(&mut state) {
                return Turn::Meanwhile(claim);
            }
            state = self.posted.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        match state.slots.remove(&index) {
            Some(Slot::Posted(guess)) => Turn::Guessed(guess),
            _ => Turn::Unclaimed,
        }
    }

    pub fn guide(&self) -> Arc<Guide> {
        self.lock().guide.clone()
    }

    pub fn set_guide(&self, guide: Guide) {
        self.lock().guide = Arc::new(guide);
    }

    fn openings(&self, state: &State<R>) -> usize {
        (self.threads * BACKLOG - state.slots.len()).min(self.pieces.saturating_sub(state.open))
    }

    fn claim(&self, state: &mut State<R>) -> Option<Claim<'_, R>> {
        (self.openings(state) > 0).then(|| {
            let index = state.open;
            state.open += 1;
            state.slots.insert(index, Slot::Claimed);
            Claim { board: self, index, guide: state.guide.clone(), guess: None }
        })
    }

    fn lock(&self) -> MutexGuard<'_, State<R>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<R> Drop for Claim<'_, R> {
    fn drop(&mut self) {
        if let Some(slot) = self.board.lock().slots.get_mut(&self.index) {
            *slot = Slot::Posted(self.guess.take());
        }
        self.board.posted.notify_one();
    }
}
