//! The tokens of a slice.

mod checkpoint;
mod columns;

use crate::engine::Program;
use crate::input::Text;
use crate::scan::{PooledScanner, ScanOptions, Scanner};
use crate::scan_error::ScanError;
use crate::token::Token;
pub use checkpoint::Checkpoint;
pub use columns::Columns;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Label;
use lexlift_plan::{Batch, BatchEntry};
use std::{fmt, iter::FusedIterator};

/// An iterator over the tokens of a slice, in which a parser can change the mode or go back.
///
/// ```
/// use lexlift::{Lexer, Rule};
///
/// let lexer = Lexer::builder()
///     .literal("HASH", "#")
///     .regex("WORD", "[a-z]+")
///     .rule(Rule::regex("REST", ".+").modes(["raw"]))
///     .build()?;
/// let mut tokens = lexer.tokens("#a#b");
/// tokens.next();
/// assert_eq!(tokens.peek().unwrap().text(), "a");
/// let saved = tokens.checkpoint();
/// tokens.set_mode(lexer.mode("raw").unwrap());
/// assert_eq!(tokens.next().unwrap().text(), "a#b");
/// tokens.resume(&saved);
/// assert_eq!(tokens.next().unwrap().text(), "a");
/// # Ok::<(), lexlift::Error>(())
/// ```
#[must_use]
pub struct Tokens<'l, 'i, T: ?Sized = str> {
    // Only the boxed scanner is ever lent out, so a loop keeps these fields in registers.
    pub(crate) program: &'l Program,
    labels: &'l [Label],
    pub(crate) input: &'i T,
    pub(crate) scanner: PooledScanner,
    /// The tokens of the scanner's batch that have been returned, and the length of that batch.
    pub(crate) taken: usize,
    pub(crate) ready: usize,
}

impl<'l, 'i, T: Text + ?Sized> Tokens<'l, 'i, T> {
    #[inline]
    pub(crate) fn new(program: &'l Program, input: &'i T, options: ScanOptions) -> Self {
        let labels = &program.grammar.tags.labels;
        Tokens { program, labels, input, scanner: Scanner::take(options), taken: 0, ready: 0 }
    }

    /// Returns the next token, without taking it. Changing the mode afterwards scans it anew.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<Token<'i, T>> {
        if self.taken >= self.ready && !self.refill() {
            return None;
        }
        Some(self.token(self.scanner.batch.entry(self.taken)))
    }

    /// Returns the token that `n` others come before, without taking any. So `peek_nth(0)` is
    /// [`peek`](Self::peek).
    ///
    /// Peeked tokens are kept until they are taken, so peeking at every token stays linear for any `n`.
    /// Changing the mode afterwards scans them anew.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
    /// let mut tokens = lexer.tokens("to be");
    /// assert_eq!(tokens.peek_nth(1).unwrap().text(), "be");
    /// assert_eq!(tokens.peek_nth(2), None);
    /// assert_eq!(tokens.next().unwrap().text(), "to");
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    #[inline(always)]
    pub fn peek_nth(&mut self, n: usize) -> Option<Token<'i, T>> {
        let index = self.taken.saturating_add(n);
        if index < self.ready.min(Batch::COLUMN) {
            return Some(self.token(self.scanner.batch.entry(index)));
        }
        let (taken, entry) = self.scanner.peek_nth(self.program, self.input.bytes(), self.taken, n);
        (self.taken, self.ready) = (taken, self.scanner.batch.len().min(Batch::COLUMN));
        entry.map(|entry| self.token(entry))
    }

    /// Replaces the contents of `columns` with the next few hundred tokens. Returns false at the end.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
    /// let (mut tokens, mut columns) = (lexer.tokens("to be"), lexlift::Columns::new());
    /// assert!(tokens.next_batch(&mut columns));
    /// assert_eq!((columns.starts(), columns.ends()), (&[0, 3][..], &[2, 5][..]));
    /// assert!(!tokens.next_batch(&mut columns));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn next_batch(&mut self, columns: &mut Columns) -> bool {
        let any = self.peek().is_some();
        let [starts, ends, tags] = self.scanner.batch.columns().map(|column| &column[self.taken..]);
        starts.clone_into(&mut columns.starts);
        ends.clone_into(&mut columns.ends);
        columns.kinds.clear();
        columns.kinds.extend(tags.iter().map(|&tag| self.labels[tag].kind));
        self.taken = self.ready;
        if !any {
            self.scanner.commit();
        }
        any
    }

    /// Returns the end of the last token taken.
    pub fn offset(&self) -> usize {
        self.scanner.offset_after(self.taken)
    }

    /// Returns the mode after the last token taken. Once `next` has given `None`, that at the end.
    pub fn mode(&self) -> Mode {
        self.scanner.mode_after(self.taken)
    }

    /// Replaces the mode, from the end of the last token taken.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode() {
            self.change_mode(ModeChange::Begin(mode));
        }
    }

    /// Saves the mode and enters another, from the end of the last token taken.
    pub fn push_mode(&mut self, mode: Mode) {
        self.change_mode(ModeChange::Push(mode));
    }

    /// Returns to the saved mode, from the end of the last token taken. With none saved, it stays.
    pub fn pop_mode(&mut self) {
        self.change_mode(ModeChange::Pop);
    }

    /// Saves the position after the last token taken.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::after(&self.scanner, self.taken)
    }

    /// Goes on from a checkpoint, or from the end of the input if that comes first.
    ///
    /// The scanner holds a few hundred tokens at a time. Going to one of those scans nothing again, unless
    /// the caller has changed the mode since the checkpoint.
    #[inline]
    pub fn resume(&mut self, checkpoint: &Checkpoint) {
        let length = self.input.bytes().len();
        let has_ended = checkpoint.has_ended && checkpoint.offset >= length;
        let offset = checkpoint.offset.min(length);
        self.taken = self.scanner.resume(self.taken, offset, &checkpoint.modes, has_ended);
        self.ready = self.scanner.batch.len().min(Batch::COLUMN);
    }

    /// Returns why the scan failed, if it did: modes nested past [`Limit::ModeDepth`](crate::Limit).
    /// The rest of the input is then one `error` token.
    pub fn error(&self) -> Option<&ScanError> {
        self.scanner.failure()
    }

    /// Returns a count of the bytes read and read again, for tests of linear time.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.scanner.steps()
    }

    /// Goes on from `offset` in the modes after the last token taken.
    pub(crate) fn seek(&mut self, offset: usize) {
        self.scanner.rewind(self.taken);
        self.scanner.seek(offset.min(self.input.bytes().len()));
        (self.taken, self.ready) = (0, 0);
    }

    pub(crate) fn change_mode(&mut self, change: ModeChange<Mode>) {
        self.scanner.change_mode_after(self.taken, change, self.program);
        (self.taken, self.ready) = (0, 0);
    }

    #[inline(always)]
    fn token(&self, BatchEntry { start, end, tag, matched }: BatchEntry) -> Token<'i, T> {
        Token { input: self.input, start, end, label: self.labels[tag], matched }
    }

    #[inline(always)]
    fn refill(&mut self) -> bool {
        // The cap never applies. It tells the compiler that a loop over the batch needs no other check.
        let new = self.scanner.refill_whole(self.program, self.input.bytes());
        (self.taken, self.ready) = (new.start, new.end.min(Batch::COLUMN));
        self.taken < self.ready
    }
}

impl<'i, T: Text + ?Sized> Iterator for Tokens<'_, 'i, T> {
    type Item = Token<'i, T>;

    // Left to itself, the compiler inlines this only into a program's sole loop. A call halves the speed.
    #[inline(always)]
    fn next(&mut self) -> Option<Token<'i, T>> {
        if self.taken >= self.ready && self.scanner.end_if_done() {
            (self.taken, self.ready) = (0, 0);
            return None;
        }
        let Some(token) = self.peek() else {
            self.scanner.commit();
            return None;
        };
        self.taken += 1;
        Some(token)
    }
}

impl<T: Text + ?Sized> FusedIterator for Tokens<'_, '_, T> {}

/// The clone goes on from the last token taken.
impl<T: Text + ?Sized> Clone for Tokens<'_, '_, T> {
    fn clone(&self) -> Self {
        let mut clone = Tokens::new(self.program, self.input, self.scanner.options());
        clone.resume(&self.checkpoint());
        clone
    }
}

impl<T: Text + ?Sized> fmt::Debug for Tokens<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish()
    }
}
