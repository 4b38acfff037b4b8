//! The true scan, on the calling thread. It leaps over each piece that was guessed right.

use super::board::{Board, Turn};
use super::cursor::Cursor;
use super::guide::Guide;
use super::job::{Guess, Job, Map};
use super::piece::Piece;
use crate::{Checkpoint, ScanError, Text};

/// Each wrong guess in a row, up to this many, doubles the pieces that are scanned without one.
const MOST_DOUBLINGS: u32 = 5;

struct Chain<'c, 'i, T: ?Sized, R, E> {
    job: &'c Job<'c, 'i, T>,
    map: &'c Map<'c, 'i, T, R>,
    consume: &'c mut dyn FnMut(R) -> Result<(), E>,
    cursor: Cursor<'i>,
}

pub(super) fn run<'i, T: Text + ?Sized, R: Send, E: From<ScanError>>(
    job: &Job<'_, 'i, T>,
    map: &Map<'_, 'i, T, R>,
    consume: &mut dyn FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let mut chain = Chain { job, map, consume, cursor: Cursor::new(job) };
    if job.threads > 1 || job.always_guesses() {
        chain.scan_with_guesses()?;
    } else {
        (1..job.piece_count()).try_for_each(|index| chain.scan_until(job.border(index)))?;
    }
    chain.scan_until(usize::MAX)?;
    chain.cursor.failure().map_or(Ok(()), |failure| Err(failure.clone().into()))
}

impl<T: Text + ?Sized, R: Send, E> Chain<'_, '_, T, R, E> {
    fn scan_with_guesses(&mut self) -> Result<(), E> {
        let (job, map, start) = (self.job, self.map, self.cursor.checkpoint());
        let learn = |truth: &_| Guide::learn(job, &start.modes, truth);
        let board = Board::new(job.piece_count(), job.threads, learn(&start));
        let help = || {
            let mut scout = Cursor::new(job);
            while let Some(mut claim) = board.help() {
                claim.guess = job.guess(&mut scout, claim.index, &claim.guide, map);
            }
        };
        if job.threads == 1 {
            return self.follow(&board, learn, || ());
        }
        rayon::in_place_scope(|scope| self.follow(&board, learn, || scope.spawn(|_| help())))
    }

    fn follow(
        &mut self,
        board: &Board<R>,
        learn: impl Fn(&Checkpoint) -> Guide,
        start_helper: impl Fn(),
    ) -> Result<(), E> {
        let (job, map, mut index, mut misses) = (self.job, self.map, 0, 0);
        let mut scout = Cursor::new(job);
        while index < job.piece_count() {
            board.advance(index, index + 1);
            (0..board.hire()).for_each(|_| start_helper());
            let guess = loop {
                match board.turn(index) {
                    Turn::Meanwhile(mut claim) => {
                        claim.guess = job.guess(&mut scout, claim.index, &claim.guide, map);
                    }
                    Turn::Guessed(guess) => break Some(guess),
                    Turn::Unclaimed if index > 0 && job.always_guesses() => {
                        break Some(job.guess(&mut scout, index, &board.guide(), map));
                    }
                    Turn::Unclaimed => break None,
                }
            };
            match guess.map(|guess| self.leap(guess)).transpose()? {
                Some(true) => misses = 0,
                Some(false) => {
                    misses = MOST_DOUBLINGS.min(misses + 1);
                    board.advance(index, index + (1 << misses));
                    board.set_guide(learn(&self.cursor.checkpoint()));
                }
                None => {}
            }
            self.scan_until(job.border(index + 1))?;
            index = (index + 1).max(self.cursor.offset() / job.piece_size);
        }
        Ok(())
    }

    /// Takes the guess in place of scanning, if it is right.
    fn leap(&mut self, guess: Option<Guess<R>>) -> Result<bool, E> {
        let Some(guess) = guess.filter(|guess| guess.start == self.cursor.checkpoint()) else {
            return Ok(false);
        };
        self.cursor.jump(&guess.end);
        (self.consume)(guess.result).map(|()| true)
    }

    /// Makes a piece of the tokens up to the first that reaches `border`.
    fn scan_until(&mut self, border: usize) -> Result<(), E> {
        self.cursor.stop_at(border);
        let Some(result) = Piece::new(&mut self.cursor, self.job).map(self.map) else {
            return Ok(());
        };
        self.cursor.run_out();
        (self.consume)(result)
    }
}
