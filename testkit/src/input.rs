//! One input with the options of its scan.

use crate::grammar::INITIAL;
use crate::{Scanned, TestToken};
use lexlift::{Lexer, Scan};
use std::fmt;

/// An input with the options of its scan.
#[derive(Clone)]
pub struct TestInput {
    /// The text.
    pub bytes: Vec<u8>,
    /// The mode in which the scan begins.
    pub mode: String,
    /// Whether skipped tokens are returned.
    pub skipped: bool,
    /// Whether rules change the mode.
    pub mode_changes: bool,
    /// Whether `more` takes effect.
    pub more: bool,
    /// The sizes of the chunks fed to a stream, used cyclically. They are also the numbers of
    /// tokens between checkpoints.
    pub chunks: Vec<usize>,
    /// The number of threads for the parallel scan. If `Tuning::piece_size` is set, even one thread
    /// splits the input into pieces.
    pub threads: usize,
}

impl TestInput {
    /// Returns an input with the default options, which a stream gets one byte at a time.
    pub fn new(bytes: impl Into<Vec<u8>>) -> TestInput {
        let (bytes, mode) = (bytes.into(), INITIAL.to_owned());
        TestInput {
            bytes,
            mode,
            skipped: false,
            mode_changes: true,
            more: true,
            chunks: vec![1],
            threads: 2,
        }
    }

    /// Returns the tokens that the iterator of `lexer` gives.
    pub fn tokens(&self, lexer: &Lexer) -> Vec<TestToken> {
        self.scan(lexer).tokens(&self.bytes).map(TestToken::from).collect()
    }

    /// Returns the tokens that the iterator of `lexer` gives, with their captures.
    pub fn scanned(&self, lexer: &Lexer) -> Scanned {
        let mut scanned = Scanned::default();
        scanned.extend(lexer, &self.bytes, self.scan(lexer).tokens(&self.bytes[..]));
        scanned
    }

    /// Returns a `Scan` with this input's options.
    pub fn scan<'l>(&self, lexer: &'l Lexer) -> Scan<'l> {
        let mode = lexer.mode(&self.mode).expect("the start mode is in the grammar");
        let scan = lexer.scan().mode(mode).skipped(self.skipped);
        scan.mode_changes(self.mode_changes).more(self.more)
    }
}

impl fmt::Debug for TestInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TestInput { bytes, mode, skipped, mode_changes, more, chunks, threads } = self;
        write!(f, "b\"{}\" ({} bytes) in {mode}, ", bytes.escape_ascii(), bytes.len())?;
        write!(f, "skipped {skipped}, mode changes {mode_changes}, more {more}, ")?;
        write!(f, "chunks {chunks:?}, threads {threads}")
    }
}
