//! One input with the options of its scan.

use crate::Found;
use crate::grammar::INITIAL;
use lexlift::{Lexer, Scan};
use std::fmt;

/// An input with the options of its scan.
#[derive(Clone)]
pub struct Trial {
    /// The text.
    pub input: Vec<u8>,
    /// The mode in which the scan begins.
    pub mode: String,
    /// Whether skipped tokens are given.
    pub skipped: bool,
    /// Whether rules change the mode.
    pub mode_changes: bool,
    /// Whether `more` takes effect.
    pub more: bool,
    /// The sizes in which a stream is fed, over and over.
    pub chunks: Vec<usize>,
    /// The threads of the parallel scan. Even one cuts the input into pieces, if their size is set.
    pub threads: usize,
}

impl Trial {
    /// A scan with the default options, whose stream gets a byte at a time.
    pub fn new(input: impl Into<Vec<u8>>) -> Trial {
        let (input, mode) = (input.into(), INITIAL.to_owned());
        Trial {
            input,
            mode,
            skipped: false,
            mode_changes: true,
            more: true,
            chunks: vec![1],
            threads: 2,
        }
    }

    /// The tokens that iterating gives.
    pub fn tokens(&self, lexer: &Lexer) -> Vec<Found> {
        self.scan(lexer).tokens(&self.input).map(Found::from).collect()
    }

    /// A scan with these options.
    pub fn scan<'l>(&self, lexer: &'l Lexer) -> Scan<'l> {
        let mode = lexer.mode(&self.mode).expect("a trial begins in a mode of its grammar");
        let scan = lexer.scan().mode(mode).skipped(self.skipped);
        scan.mode_changes(self.mode_changes).more(self.more)
    }
}

impl fmt::Debug for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trial { input, mode, skipped, mode_changes, more, chunks, threads } = self;
        write!(f, "b\"{}\" ({} bytes) in {mode}, ", input.escape_ascii(), input.len())?;
        write!(f, "skipped {skipped}, mode changes {mode_changes}, more {more}, ")?;
        write!(f, "chunks {chunks:?}, threads {threads}")
    }
}
