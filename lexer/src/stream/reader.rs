//! A stream that feeds itself from an `io::Read`.

use super::{Stream, StreamToken};
use crate::{Mode, ScanError};
use std::io::{ErrorKind, Read};

/// The most that one read asks for. It stays in the second-level cache until it is scanned.
pub(super) const CHUNK: usize = 256 << 10;
const FIRST_CHUNK: usize = 8 << 10;

/// The tokens of an [`io::Read`](Read), in memory that follows the longest token.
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
    source: R,
    chunk: usize,
}

impl<R: Read> Reader<R> {
    pub(crate) fn new(stream: Stream, source: R) -> Self {
        Reader { stream, source, chunk: FIRST_CHUNK }
    }

    /// The next token, or `None` at the end.
    ///
    /// An I/O error comes after all tokens that were certain, and loses nothing: the next call
    /// reads again.
    #[inline]
    pub fn next_token(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self.has_token()?.then(|| self.stream.take_token()))
    }

    /// As [`next_token`](Self::next_token), without taking the token.
    pub fn peek(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        self.has_token()?;
        self.stream.peek()
    }

    /// See [`Stream::mode`].
    pub fn mode(&self) -> Mode {
        self.stream.mode()
    }

    /// See [`Stream::set_mode`].
    pub fn set_mode(&mut self, mode: Mode) {
        self.stream.set_mode(mode);
    }

    /// See [`Stream::push_mode`].
    pub fn push_mode(&mut self, mode: Mode) {
        self.stream.push_mode(mode);
    }

    /// See [`Stream::pop_mode`].
    pub fn pop_mode(&mut self) {
        self.stream.pop_mode();
    }

    /// The source, which has been read past the last token.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source
    }

    #[inline]
    fn has_token(&mut self) -> Result<bool, ScanError> {
        if self.stream.taken < self.stream.ready { Ok(true) } else { self.read_until_token() }
    }

    #[inline(never)]
    fn read_until_token(&mut self) -> Result<bool, ScanError> {
        while !self.stream.has_token()? {
            if self.stream.finished {
                return Ok(false);
            }
            match self.source.read(self.stream.room(self.chunk)) {
                Ok(0) => self.stream.finish(),
                Ok(length) => {
                    self.stream.filled += length.min(self.chunk);
                    self.chunk = self.chunk.max(length.saturating_mul(4)).min(CHUNK);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(ScanError::reading(self.stream.bytes_received(), error)),
            }
        }
        Ok(true)
    }
}
