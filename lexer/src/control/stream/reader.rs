//! Actions on an `io::Read`.

use super::ActionStream;
use super::lexeme::StreamLexeme;
use crate::control::actions::Actions;
use crate::input::Text;
use crate::position::Position;
use crate::scan_error::ScanError;
use crate::stream::Source;
use lexlift_grammar::ids::Mode;
use std::{fmt, io::Read};

/// The values that [`Actions`] produce from an [`io::Read`](Read): an [`ActionStream`] that feeds itself.
///
/// It reads only when it has no value to give, and needs no `BufReader`.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("NUMBER", "[0-9]+").skip("SPACE", " ").build()?;
/// let actions = lexer.actions(|found, _| found.text().parse::<u32>().ok());
/// let (mut reader, mut sum) = (actions.reader(&b"12 34"[..], ()), 0);
/// while let Some(number) = reader.next_lexeme()? {
///     sum += number.into_value();
/// }
/// assert_eq!(sum, 46);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ActionReader<R, V, S = (), T: ?Sized = str> {
    stream: ActionStream<V, S, T>,
    source: Source<R>,
    /// Space to read into. The stream takes only what is valid, so it cannot be read into directly.
    chunk: Vec<u8>,
}

impl<V, S, T: Text + ?Sized> Actions<V, S, T> {
    /// Returns the values of whatever `source` reads.
    pub fn reader<R: Read>(&self, source: R, state: S) -> ActionReader<R, V, S, T> {
        ActionReader { stream: self.stream(state), source: Source::new(source), chunk: Vec::new() }
    }
}

impl<R: Read, V, S, T: Text + ?Sized> ActionReader<R, V, S, T> {
    /// Enables positions, as [`ActionStream::with_positions`].
    #[must_use]
    pub fn with_positions(self) -> Self {
        ActionReader { stream: self.stream.with_positions(), ..self }
    }

    /// Lets closures look ahead, as [`ActionStream::with_lookahead`].
    #[must_use]
    pub fn with_lookahead(self, bytes: usize) -> Self {
        ActionReader { stream: self.stream.with_lookahead(bytes), ..self }
    }

    /// Returns the next value, or `None` at the end.
    ///
    /// An I/O error comes after all values that were certain, and loses nothing: the next call reads
    /// again.
    #[inline]
    pub fn next_lexeme(&mut self) -> Result<Option<StreamLexeme<'_, V, T>>, ScanError> {
        loop {
            match self.stream.driver.next()? {
                Some(next) => return Ok(Some(self.stream.driver.lexeme(next))),
                None if self.stream.driver.finished => return Ok(None),
                None => self.read()?,
            }
        }
    }

    /// Goes on after a token that was too long, as [`ActionStream::recover`].
    pub fn recover(&mut self, delimiter: impl AsRef<[u8]>) -> bool {
        self.stream.recover(delimiter)
    }

    /// Returns the line and column of an offset, as [`ActionStream::position`].
    pub fn position(&self, offset: u64) -> Option<Position> {
        self.stream.position(offset)
    }

    /// Returns the state, as the closures so far have left it.
    pub fn state(&self) -> &S {
        self.stream.state()
    }

    /// Returns the state mutably, so that a parser can pass information to the closures.
    pub fn state_mut(&mut self) -> &mut S {
        self.stream.state_mut()
    }

    /// Ends the scan and takes the state.
    pub fn into_state(self) -> S {
        self.stream.into_state()
    }

    /// Returns the mode after the last closure that ran.
    pub fn mode(&self) -> Mode {
        self.stream.mode()
    }

    /// Replaces the mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.stream.set_mode(mode);
    }

    /// Saves the mode and enters another.
    pub fn push_mode(&mut self, mode: Mode) {
        self.stream.push_mode(mode);
    }

    /// Returns to the saved mode. With none saved, it stays.
    pub fn pop_mode(&mut self) {
        self.stream.pop_mode();
    }

    /// Returns the source, which has been read past the last value.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source.inner
    }

    #[inline(never)]
    fn read(&mut self) -> Result<(), ScanError> {
        self.chunk.resize(self.source.chunk, 0);
        match self.source.read(&mut self.chunk) {
            Ok(0) => self.stream.finish(),
            Ok(length) => self.stream.feed(&self.chunk[..length])?,
            Err(error) => return Err(ScanError::reading(self.stream.driver.received, error)),
        }
        Ok(())
    }
}

impl<R, V, S, T: ?Sized> fmt::Debug for ActionReader<R, V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ActionReader").field("stream", &self.stream).finish_non_exhaustive()
    }
}
