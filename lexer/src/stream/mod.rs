//! Tokens of input that arrives in pieces.

mod reader;
mod token;

use crate::engine::Program;
use crate::scan::{Pooled, ScanOptions, Scanner};
use crate::spec::ModeChange;
use crate::{Limit, Mode, ScanError};
pub use reader::Reader;
use std::{fmt, sync::Arc};
pub use token::StreamToken;

/// Assertions look at the character before a token.
const HISTORY: usize = 4;

/// A scan that is fed chunks, for asynchronous and interactive input.
///
/// Any chunking gives the tokens of the whole, each as soon as no later input could change it. Only
/// the text of undelivered tokens is kept.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
/// let mut stream = lexer.stream();
/// stream.feed(b"one tw")?;
/// assert_eq!(stream.next_token()?.unwrap().text(), b"one");
/// assert!(stream.next_token()?.is_none());
/// stream.feed(b"o")?;
/// stream.finish();
/// assert_eq!(stream.next_token()?.unwrap().span(), 4..7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stream {
    program: Arc<Program>,
    scanner: Pooled,
    /// Input is in `buffer[..filled]`; the rest is room to read into.
    buffer: Vec<u8>,
    filled: usize,
    finished: bool,
    taken: usize,
    ready: usize,
}

impl Stream {
    pub(crate) fn new(program: Arc<Program>, options: ScanOptions) -> Self {
        let scanner = Scanner::take(options);
        Stream {
            program,
            scanner,
            buffer: Vec::new(),
            filled: 0,
            finished: false,
            taken: 0,
            ready: 0,
        }
    }

    /// Appends a chunk of input. Fails only after [`finish`](Self::finish).
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), ScanError> {
        if self.finished {
            return Err(ScanError::fed_after_finish(self.bytes_received()));
        }
        let chunk = chunk.as_ref();
        self.room(chunk.len()).copy_from_slice(chunk);
        self.filled += chunk.len();
        Ok(())
    }

    /// Ends the input, which makes the remaining tokens certain.
    pub fn finish(&mut self) {
        self.finished = true;
    }

    /// The next token that is certain. `None` asks for more input, or after
    /// [`finish`](Self::finish) is the end. A passed limit is an error, after all tokens before it.
    #[inline]
    pub fn next_token(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self.has_token()?.then(|| self.take_token()))
    }

    /// As [`next_token`](Self::next_token), without taking the token.
    pub fn peek(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self.has_token()?.then(|| self.token(self.taken)))
    }

    /// The mode after the last token taken.
    pub fn mode(&self) -> Mode {
        self.scanner.mode_after(self.taken)
    }

    /// Replaces the mode, from the end of the last token taken. Text that was skipped before a
    /// request for more input stays skipped.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode() {
            self.change_mode(ModeChange::Begin(mode));
        }
    }

    /// Saves the mode and enters another, at the same place as [`set_mode`](Self::set_mode).
    pub fn push_mode(&mut self, mode: Mode) {
        self.change_mode(ModeChange::Push(mode));
    }

    /// Returns to the saved mode, at the same place as [`set_mode`](Self::set_mode).
    pub fn pop_mode(&mut self) {
        self.change_mode(ModeChange::Pop);
    }

    /// The bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.scanner.steps()
    }

    fn change_mode(&mut self, change: ModeChange<Mode>) {
        self.scanner.change_mode_after(self.taken, change, &self.program);
        (self.taken, self.ready) = (0, 0);
    }

    fn bytes_received(&self) -> u64 {
        self.scanner.origin() + self.filled as u64
    }

    #[inline]
    fn has_token(&mut self) -> Result<bool, ScanError> {
        if self.taken < self.ready { Ok(true) } else { self.refill() }
    }

    fn refill(&mut self) -> Result<bool, ScanError> {
        self.ready = self.scanner.refill(&self.program, &self.buffer[..self.filled], self.finished);
        self.taken = 0;
        if self.ready > 0 {
            return Ok(true);
        }
        self.scanner.commit();
        let (held_from, limit) =
            (self.scanner.offset_after(0), self.program.options.limits.token_length);
        match self.scanner.failure() {
            Some(failure) => Err(failure.clone()),
            None if self.filled - held_from > limit => Err(ScanError::passed(
                self.scanner.origin() + held_from as u64,
                Limit::TokenLength,
                limit,
            )),
            None => Ok(false),
        }
    }

    #[inline]
    fn take_token(&mut self) -> StreamToken<'_> {
        self.taken += 1;
        self.token(self.taken - 1)
    }

    #[inline]
    fn token(&self, index: usize) -> StreamToken<'_> {
        let (start, end, tag) = self.scanner.batch.get(index);
        StreamToken { stream: self, start, end, label: self.program.grammar.tags.labels[tag] }
    }

    /// The `length` bytes after the input.
    fn room(&mut self, length: usize) -> &mut [u8] {
        // Moving no more than is dropped keeps the copying linear.
        let dropped = self.scanner.offset_after(self.taken).saturating_sub(HISTORY);
        if dropped > 0 && dropped >= self.filled - dropped {
            self.scanner.drop_text(self.taken, dropped);
            (self.taken, self.ready) = (0, self.ready - self.taken);
            self.buffer.copy_within(dropped..self.filled, 0);
            self.filled -= dropped;
        }
        let needed = self.filled + length;
        if self.buffer.len() < needed {
            self.buffer.resize(needed, 0);
        } else if self.buffer.len() / 8 > needed.max(reader::CHUNK) {
            self.buffer.truncate(needed);
            self.buffer.shrink_to_fit();
        }
        &mut self.buffer[self.filled..needed]
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("received", &self.bytes_received())
            .field("finished", &self.finished)
            .finish()
    }
}
