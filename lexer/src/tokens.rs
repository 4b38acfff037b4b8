//! The tokens of a slice.

use crate::engine::Program;
use crate::input::Text;
use crate::scan::{PooledScanner, ScanOptions, Scanner};
use crate::scan_error::ScanError;
use crate::token::Token;
use lexlift_grammar::ids::{self, Kind, Mode};
use lexlift_grammar::spec::ModeChange;
use lexlift_grammar::tags::Label;
use lexlift_plan::Batch;
use lexlift_plan::modes::ModeStack;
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

/// A position between two tokens, with the modes that hold there.
///
/// Resuming from it gives the same tokens again only in the same text. A token can depend on text
/// far after it and just before it, so a checkpoint need not lie between tokens after an edit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    pub(crate) offset: usize,
    pub(crate) modes: ModeStack,
    /// Whether the token of a rule with `at_end` lies before it.
    pub(crate) has_ended: bool,
}

impl Checkpoint {
    /// Returns the position after the first `taken` tokens of the scanner's batch.
    pub(crate) fn after(scanner: &Scanner, taken: usize) -> Self {
        let (offset, modes) = (scanner.offset_after(taken), scanner.modes_after(taken));
        Checkpoint { offset, modes, has_ended: scanner.has_ended_after(taken) }
    }

    /// Returns the byte offset.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Returns the same modes at another offset.
    #[must_use]
    pub fn with_offset(self, offset: usize) -> Self {
        Checkpoint { offset, has_ended: self.has_ended && offset == self.offset, ..self }
    }

    /// Returns the current mode.
    pub fn mode(&self) -> Mode {
        ids::mode(self.modes.current.into())
    }

    /// Returns whether the current mode and all saved ones equal those of `other`.
    pub fn has_same_modes(&self, other: &Checkpoint) -> bool {
        self.modes == other.modes
    }
}

/// A batch of tokens as three columns of equal length, filled by [`Tokens::next_batch`].
#[derive(Clone, Debug, Default)]
pub struct Columns {
    kinds: Vec<Kind>,
    starts: Vec<usize>,
    ends: Vec<usize>,
}

impl Columns {
    /// Returns an empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns the kind of each token.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Returns the offset at which each token starts.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// Returns the offset at which each token ends.
    pub fn ends(&self) -> &[usize] {
        &self.ends
    }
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
        let (start, end, tag) = self.scanner.batch.get(self.taken);
        let matched = self.scanner.batch.matches()[self.taken];
        Some(Token { input: self.input, start, end, label: self.labels[tag], matched })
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
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::after(&self.scanner, self.taken)
    }

    /// Goes on from a checkpoint, or from the end of the input if that comes first.
    pub fn resume(&mut self, checkpoint: &Checkpoint) {
        self.seek(checkpoint.offset);
        self.scanner.set_modes(&checkpoint.modes);
        self.scanner
            .set_ended(checkpoint.has_ended && checkpoint.offset >= self.input.bytes().len());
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
    fn refill(&mut self) -> bool {
        // The cap never applies. It tells the compiler that a loop over the batch needs no other check.
        let ready = self.scanner.refill_whole(self.program, self.input.bytes()).min(Batch::COLUMN);
        (self.taken, self.ready) = (0, ready);
        self.ready > 0
    }
}

impl<'i, T: Text + ?Sized> Iterator for Tokens<'_, 'i, T> {
    type Item = Token<'i, T>;

    // Left to itself, the compiler inlines this only into a program's sole loop. A call halves the speed.
    #[inline(always)]
    fn next(&mut self) -> Option<Token<'i, T>> {
        if self.taken >= self.ready && self.scanner.end_short_scan() {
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
