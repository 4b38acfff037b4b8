//! Scans input that arrives in chunks.
//!
//! A `Buffer` holds the text that is still needed, and a `Driver` runs the scanner over it.
//! [`Stream`] hands out the tokens of the scanner's batch, and [`Reader`] is a stream that feeds
//! itself.

mod actions;
mod batch;
mod buffer;
mod driver;
mod reader;
mod source;
mod steering;
mod token;

use crate::engine::Program;
use crate::position::Position;
use crate::scan::{PooledScanner, ScanOptions, Scanner};
use crate::scan_error::ScanError;
pub use batch::StreamBatch;
pub(crate) use buffer::should_shrink;
use driver::{Driver, Purpose};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Label;
pub use reader::Reader;
pub(crate) use source::Source;
use std::{fmt, sync::Arc};
pub(crate) use steering::Steering;
use token::BatchView;
pub use token::StreamToken;

/// A scan that is fed chunks, for asynchronous and interactive input.
///
/// The tokens are the same however the input is split into chunks. Each is available as soon as no
/// later input could change it. Only the text of undelivered tokens is kept.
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
    // Calls that are not inlined borrow only the boxed parts, so a caller's loop can keep the other
    // fields in registers.
    driver: Box<Driver>,
    scanner: PooledScanner,
    /// Copies of the grammar's labels and the buffer's origin, which every token needs.
    labels: Box<[Label]>,
    origin: u64,
    /// The number of tokens of the scanner's batch that have been handed out.
    taken: usize,
    /// The number of tokens in the scanner's batch.
    ready: usize,
}

impl Stream {
    #[inline]
    pub(crate) fn new(program: Arc<Program>, options: ScanOptions) -> Self {
        let (scanner, labels) = (Scanner::take(options), program.grammar.tags.labels[..].into());
        Stream {
            driver: Box::new(Driver::new(program)),
            scanner,
            labels,
            origin: 0,
            taken: 0,
            ready: 0,
        }
    }

    /// Enables [`StreamToken::position`], by counting the lines of text before it is dropped. Call
    /// this before taking any token.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", r"\s").build()?;
    /// let mut stream = lexer.stream().with_positions();
    /// stream.feed("\n  word\n")?;
    /// assert_eq!(stream.next_token()?.unwrap().position().unwrap().to_string(), "2:3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_positions(mut self) -> Self {
        self.driver.buffer.enable_positions();
        self
    }

    /// Appends a chunk of input. This fails after [`finish`](Self::finish), and once an exceeded
    /// limit has been reported. Nothing of a refused chunk is kept, so feed it again after
    /// [`recover`](Self::recover).
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), ScanError> {
        self.make_room(None)?;
        self.append(chunk.as_ref());
        Ok(())
    }

    /// Ends the input, which makes the remaining tokens certain.
    pub fn finish(&mut self) {
        self.driver.finished = true;
    }

    /// Returns the next token that is certain. `None` means that more input is needed or, after
    /// [`finish`](Self::finish), that the input has ended. An exceeded limit is an error, which
    /// comes after all tokens before it.
    #[inline]
    pub fn next_token(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self
            .has_token(|driver, scanner| driver.refill(scanner, Purpose::Take))?
            .then(|| self.take_token()))
    }

    /// Works as [`next_token`](Self::next_token), but takes up to a few hundred tokens at once.
    #[inline]
    pub fn next_batch(&mut self) -> Result<Option<StreamBatch<'_>>, ScanError> {
        Ok(self
            .has_token(|driver, scanner| driver.refill(scanner, Purpose::Take))?
            .then(|| self.take_batch()))
    }

    /// Works as [`next_token`](Self::next_token), but does not take the token. Changing the mode
    /// afterwards scans it again.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<StreamToken<'_>>, ScanError> {
        Ok(self
            .has_token(|driver, scanner| driver.refill(scanner, Purpose::Peek))?
            .then(|| self.peek_token()))
    }

    /// Goes on after an error for [`Limit::TokenLength`](crate::Limit::TokenLength). Returns false,
    /// and does nothing, if the stream is not stopped by that error.
    ///
    /// The text from the start of the failed token up to the first `delimiter` after that start is
    /// unmatched, or up to the end of the input if none comes. So one unclosed string loses only its
    /// first line. That text comes as `error` tokens, none longer than 64 KiB or than a limit
    /// of 4 bytes or more. Scanning then goes on at the delimiter, in the modes that held before the
    /// failed token. An empty delimiter gives up as many bytes as the limit allows a token.
    ///
    /// What the failed token read beyond the delimiter is scanned again, and may fail again. To keep time
    /// linear, after 16 such failures each further one gives up at least 2, 4, 8 and so on bytes before a
    /// delimiter counts. Valid lines among those bytes become unmatched too.
    ///
    /// ```
    /// use lexlift::{Lexer, Limit};
    ///
    /// let rules = Lexer::builder().regex("WORD", "[a-z]+").skip("NEWLINE", "\n");
    /// let mut stream = rules.limit(Limit::TokenLength, 4).build()?.stream();
    /// stream.feed("overlong")?;
    /// assert!(stream.next_token().is_err() && stream.recover("\n"));
    /// stream.feed("x\nok\n")?;
    /// for (text, is_error) in [("over", true), ("long", true), ("x", true), ("ok", false)] {
    ///     let token = stream.next_token()?.unwrap();
    ///     assert_eq!((token.text(), token.is_error()), (text.as_bytes(), is_error));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn recover(&mut self, delimiter: impl AsRef<[u8]>) -> bool {
        self.driver.recover(&mut self.scanner, delimiter.as_ref())
    }

    /// Returns the line and column of an offset, such as that of a [`ScanError`] or of the last
    /// token. `None` without [`with_positions`](Self::with_positions), or if the stream does not
    /// hold that text.
    pub fn position(&self, offset: u64) -> Option<Position> {
        let buffer = &self.driver.buffer;
        buffer.position(offset.checked_sub(buffer.origin())?.try_into().ok()?)
    }

    /// Returns the mode after the last token taken.
    pub fn mode(&self) -> Mode {
        self.scanner.mode_after(self.taken)
    }

    /// Replaces the mode, from the end of the last token taken. If
    /// [`next_token`](Self::next_token) has since given `None`, the text that it skipped stays
    /// skipped.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode() {
            self.change_mode(ModeChange::Begin(mode));
        }
    }

    /// Saves the mode and enters another, at the same offset as [`set_mode`](Self::set_mode).
    pub fn push_mode(&mut self, mode: Mode) {
        self.change_mode(ModeChange::Push(mode));
    }

    /// Returns to the saved mode, at the same offset as [`set_mode`](Self::set_mode).
    pub fn pop_mode(&mut self) {
        self.change_mode(ModeChange::Pop);
    }

    /// Returns the number of bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.scanner.steps()
    }

    fn change_mode(&mut self, change: ModeChange<Mode>) {
        self.steer().1.change_mode(change);
    }

    /// Returns whether a token is ready, calling `refill` first if the batch is used up.
    #[inline]
    fn has_token(
        &mut self,
        refill: impl FnOnce(&mut Driver, &mut Scanner) -> Result<usize, ScanError>,
    ) -> Result<bool, ScanError> {
        if self.taken < self.ready {
            return Ok(true);
        }
        std::hint::cold_path();
        // The batch is gone even if refilling fails.
        (self.taken, self.ready) = (0, 0);
        let ready = refill(&mut self.driver, &mut self.scanner);
        self.origin = self.driver.buffer.origin();
        self.ready = ready?;
        Ok(self.ready > 0)
    }

    #[inline]
    fn peek_token(&self) -> StreamToken<'_> {
        self.view().token(self.taken)
    }

    #[inline]
    fn take_token(&mut self) -> StreamToken<'_> {
        self.taken += 1;
        self.view().token(self.taken - 1)
    }

    #[inline]
    fn take_batch(&mut self) -> StreamBatch<'_> {
        let first = std::mem::replace(&mut self.taken, self.ready);
        StreamBatch { view: self.view(), indices: first..self.ready }
    }

    #[inline]
    fn view(&self) -> BatchView<'_> {
        let Stream { driver, scanner, labels, origin, .. } = self;
        BatchView { driver, scanner, labels, origin: *origin }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("received", &self.driver.buffer.received())
            .field("finished", &self.driver.finished)
            .finish()
    }
}
