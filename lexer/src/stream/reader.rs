//! A stream that feeds itself from an `io::Read`.

use super::Stream;
use super::batch::StreamBatch;
use super::driver::{Driver, Purpose};
use super::source::Source;
use super::token::StreamToken;
use crate::position::Position;
use crate::scan::Scanner;
use crate::scan_error::ScanError;
use lexlift_grammar::ids::Mode;
use std::io::Read;

/// The tokens of an [`io::Read`](Read), in memory proportional to the longest token.
///
/// It reads only when it has no token that is certain, and needs no `BufReader`.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
/// let mut reader = lexer.reader(&b"one two"[..]);
/// let mut letters = 0;
/// while let Some(token) = reader.next_token()? {
///     letters += token.text().len();
/// }
/// assert_eq!(letters, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    stream: Stream,
    // Boxed for the same reason as the stream's driver.
    source: Box<Source<R>>,
}

impl<R: Read> Reader<R> {
    pub(crate) fn new(stream: Stream, source: R) -> Self {
        Reader { stream, source: Box::new(Source::new(source)) }
    }

    /// Enables positions, as [`Stream::with_positions`].
    #[must_use]
    pub fn with_positions(self) -> Self {
        Reader { stream: self.stream.with_positions(), ..self }
    }

    /// Returns the next token, or `None` at the end.
    ///
    /// An I/O error comes after all tokens that were certain, and loses nothing: the next call
    /// reads again.
    #[inline]
    pub fn next_token(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self.has_token(Purpose::Take)?.then(|| self.stream.take_token()))
    }

    /// Works as [`next_token`](Self::next_token), but takes up to a few hundred tokens at once.
    #[inline]
    pub fn next_batch(&mut self) -> Result<Option<StreamBatch<'_>>, ScanError> {
        Ok(self.has_token(Purpose::Take)?.then(|| self.stream.take_batch()))
    }

    /// Works as [`next_token`](Self::next_token), but does not take the token.
    pub fn peek(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self.has_token(Purpose::Peek)?.then(|| self.stream.peek_token()))
    }

    /// Goes on after a token that was too long, as [`Stream::recover`].
    pub fn recover(&mut self, delimiter: impl AsRef<[u8]>) -> bool {
        self.stream.recover(delimiter)
    }

    /// Returns the line and column of an offset, as [`Stream::position`].
    pub fn position(&self, offset: u64) -> Option<Position> {
        self.stream.position(offset)
    }

    /// Returns the current mode, as [`Stream::mode`].
    pub fn mode(&self) -> Mode {
        self.stream.mode()
    }

    /// Replaces the mode, as [`Stream::set_mode`].
    pub fn set_mode(&mut self, mode: Mode) {
        self.stream.set_mode(mode);
    }

    /// Saves the mode and enters another, as [`Stream::push_mode`].
    pub fn push_mode(&mut self, mode: Mode) {
        self.stream.push_mode(mode);
    }

    /// Returns to the saved mode, as [`Stream::pop_mode`].
    pub fn pop_mode(&mut self) {
        self.stream.pop_mode();
    }

    /// Returns the source, which has been read past the last token.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source.inner
    }

    #[inline]
    fn has_token(&mut self, purpose: Purpose) -> Result<bool, ScanError> {
        let source = &mut *self.source;
        self.stream.has_token(|driver, scanner| source.read_until_token(driver, scanner, purpose))
    }
}

impl<R: Read> Source<R> {
    #[inline(never)]
    fn read_until_token(
        &mut self,
        driver: &mut Driver,
        scanner: &mut Scanner,
        purpose: Purpose,
    ) -> Result<usize, ScanError> {
        loop {
            let ready = driver.refill(scanner, purpose)?;
            if ready > 0 || driver.finished {
                return Ok(ready);
            }
            driver.drop_taken(scanner, 0, None);
            match self.read(driver.buffer.spare_mut(self.chunk)) {
                Ok(0) => driver.finished = true,
                Ok(length) => driver.buffer.advance(length),
                Err(error) => return Err(ScanError::reading(driver.buffer.received(), error)),
            }
        }
    }
}
