//! Actions on input that arrives in chunks.
//!
//! An `ActionDriver` runs them over a [`Stream`](crate::Stream). [`ActionStream`] is its public face,
//! and [`ActionReader`] feeds one from an `io::Read`.

mod cursor;
mod driver;
mod lexeme;
mod reader;
mod utf8;

use super::actions::Actions;
use crate::input::Text;
use crate::position::Position;
use crate::scan_error::ScanError;
use driver::ActionDriver;
pub use lexeme::StreamLexeme;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
pub use reader::ActionReader;
use std::fmt;

/// A scan with [`Actions`] that is fed chunks, for asynchronous and interactive input.
///
/// The values do not depend on how the input is split into chunks. They are those of [`Actions::run`], unless
/// a closure needs more of [`Match::rest`](crate::Match::rest) than the [look-ahead](Self::with_lookahead)
/// shows. Where a run gives up and makes the rest unmatched, a stream returns the error. It borrows nothing,
/// and is `Send` if its values and its state are.
///
/// For closures on `str`, a chunk may end within a character. A byte that is not UTF-8 is an error, which ends
/// the scan. A match that could have gone on there, such as a word just before it, gives no value.
/// [`Lexer::byte_actions`](crate::Lexer::byte_actions) accept any input.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("NUMBER", "[0-9]+").skip("SPACE", " ").build()?;
/// let actions = lexer.actions(|found, _| found.text().parse::<u32>().ok());
/// let mut stream = actions.stream(());
/// stream.feed(b"12 3")?;
/// assert_eq!(stream.next_lexeme()?.unwrap().into_value(), 12);
/// assert!(stream.next_lexeme()?.is_none());
/// stream.feed(b"4")?;
/// stream.finish();
/// let last = stream.next_lexeme()?.unwrap();
/// assert_eq!((last.value(), last.span()), (&34, 3..5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ActionStream<V, S = (), T: ?Sized = str> {
    driver: ActionDriver<V, S, T>,
}

impl<V, S, T: Text + ?Sized> Actions<V, S, T> {
    /// Returns a stream to feed in chunks. Each closure runs only when the next value is asked for.
    pub fn stream(&self, state: S) -> ActionStream<V, S, T> {
        ActionStream { driver: ActionDriver::new(self, state) }
    }
}

impl<V, S, T: Text + ?Sized> ActionStream<V, S, T> {
    /// Enables [`StreamLexeme::position`], as [`Stream::with_positions`](crate::Stream::with_positions).
    #[must_use]
    pub fn with_positions(mut self) -> Self {
        self.driver.stream = self.driver.stream.with_positions();
        self
    }

    /// Makes each closure wait until `bytes` bytes follow its match, or the input has ended.
    /// [`Match::rest`](crate::Match::rest) ends after those bytes, and
    /// [`Match::extend`](crate::Match::extend) can take them. For closures on `str`, both stop early at a byte
    /// that is not UTF-8, and to extend past it gives that error in place of the value.
    ///
    /// The default is 0, so that no value comes late. To extend past those bytes, or to ask for the rest
    /// when none of them is left, ends the scan with an error. That holds even if more has arrived: otherwise
    /// a closure would fail only where a chunk happens to end.
    ///
    /// ```
    /// // A digit gives the length of the text after it.
    /// let lexer = lexlift::Lexer::builder().regex("LENGTH", "[0-9]").build()?;
    /// let actions = lexer.actions(|found, _| Some(found.extend(found.text().parse().ok()?)));
    /// let mut stream = actions.stream(()).with_lookahead(9);
    /// stream.feed("4ab")?;
    /// assert!(stream.next_lexeme()?.is_none());
    /// stream.feed("cd7example")?;
    /// assert_eq!(stream.next_lexeme()?.unwrap().text(), "4abcd");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_lookahead(mut self, bytes: usize) -> Self {
        self.driver.lookahead = bytes;
        self
    }

    /// Appends a chunk of input. This fails, and keeps nothing of the chunk, after
    /// [`finish`](Self::finish) and once an error has been reported.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), ScanError> {
        self.driver.feed(chunk.as_ref())
    }

    /// Ends the input, which makes the remaining matches certain and lets the end actions run.
    pub fn finish(&mut self) {
        self.driver.finish();
    }

    /// Returns the next value. `None` means that more input is needed or, after
    /// [`finish`](Self::finish), that the input has ended. An error comes after all values before it.
    #[inline]
    pub fn next_lexeme(&mut self) -> Result<Option<StreamLexeme<'_, V, T>>, ScanError> {
        Ok(self.driver.next()?.map(|next| self.driver.lexeme(next)))
    }

    /// Goes on after a token that was too long, as [`Stream::recover`](crate::Stream::recover).
    ///
    /// Text that `more` has left pending is part of the failed token, and the mode changes since its
    /// start are undone. The state stays as it is. The closure for unmatched text runs on each `error`
    /// token, and its `more` is ignored.
    pub fn recover(&mut self, delimiter: impl AsRef<[u8]>) -> bool {
        self.driver.recover(delimiter.as_ref())
    }

    /// Returns the line and column of an offset, as [`Stream::position`](crate::Stream::position).
    pub fn position(&self, offset: u64) -> Option<Position> {
        self.driver.stream.position(offset)
    }

    /// Returns the state, as the closures so far have left it.
    pub fn state(&self) -> &S {
        &self.driver.runner.state
    }

    /// Returns the state mutably, so that a parser can pass information to the closures.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.driver.runner.state
    }

    /// Ends the scan and takes the state.
    pub fn into_state(self) -> S {
        self.driver.runner.state
    }

    /// Returns the mode after the last closure that ran.
    pub fn mode(&self) -> Mode {
        self.driver.stream.mode()
    }

    /// Replaces the mode. If [`next_lexeme`](Self::next_lexeme) has given `None` since the last value,
    /// the matches that it passed stay passed.
    pub fn set_mode(&mut self, mode: Mode) {
        self.driver.change_mode(ModeChange::Begin(mode));
    }

    /// Saves the mode and enters another, at the same offset as [`set_mode`](Self::set_mode).
    pub fn push_mode(&mut self, mode: Mode) {
        self.driver.change_mode(ModeChange::Push(mode));
    }

    /// Returns to the saved mode, at the same offset as [`set_mode`](Self::set_mode).
    pub fn pop_mode(&mut self) {
        self.driver.change_mode(ModeChange::Pop);
    }

    /// Returns the number of bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.driver.stream.steps()
    }
}

impl<V, S, T: ?Sized> fmt::Debug for ActionStream<V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ActionStream")
            .field("received", &self.driver.received)
            .field("finished", &self.driver.finished)
            .finish_non_exhaustive()
    }
}
