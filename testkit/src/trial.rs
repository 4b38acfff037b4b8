//! One input, and every way in which a lexer can be asked for its tokens.

use crate::grammar::INITIAL;
use lexlift::{Columns, Kind, Lexer, Scan, Stream};
use std::fmt;

/// A token, reduced to what all ways of scanning have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The index of the rule; `None` for unmatched text.
    pub rule: Option<usize>,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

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
}

impl Trial {
    /// A scan with the default options, whose stream gets a byte at a time.
    pub fn new(input: impl Into<Vec<u8>>) -> Trial {
        let (input, mode) = (input.into(), INITIAL.to_owned());
        Trial { input, mode, skipped: false, mode_changes: true, more: true, chunks: vec![1] }
    }

    /// The tokens that iterating gives.
    pub fn tokens(&self, lexer: &Lexer) -> Vec<Found> {
        self.scan(lexer).tokens(&self.input).map(Found::from).collect()
    }

    /// Scans in every way, and describes the first difference from `expected`.
    pub fn check(&self, lexer: &Lexer, expected: &[Found]) -> Result<(), String> {
        compare("iterator", expected, &self.tokens(lexer))?;
        compare("stream", expected, &self.streamed(lexer)?)?;
        let kind = |token: &Found| {
            let name = token.rule.map_or("error", |rule| lexer.rules()[rule].name());
            lexer.kind(name).expect("every rule has a kind")
        };
        let rows: Vec<_> = expected.iter().map(|t| (kind(t), t.start, t.end)).collect();
        compare("batches", &rows, &self.batched(lexer))
    }

    fn scan<'l>(&self, lexer: &'l Lexer) -> Scan<'l> {
        let mode = lexer.mode(&self.mode).expect("a trial begins in a mode of its grammar");
        let scan = lexer.scan().mode(mode).skipped(self.skipped);
        scan.mode_changes(self.mode_changes).more(self.more)
    }

    fn batched(&self, lexer: &Lexer) -> Vec<(Kind, usize, usize)> {
        let mut tokens = self.scan(lexer).tokens(&self.input);
        let (mut columns, mut rows) = (Columns::new(), Vec::new());
        while tokens.next_batch(&mut columns) {
            let spans = columns.starts().iter().zip(columns.ends());
            rows.extend(columns.kinds().iter().zip(spans).map(|(&k, (&s, &e))| (k, s, e)));
        }
        rows
    }

    fn streamed(&self, lexer: &Lexer) -> Result<Vec<Found>, String> {
        let (mut stream, mut found) = (self.scan(lexer).stream(), Vec::new());
        let mut rest = &self.input[..];
        for &size in self.chunks.iter().cycle() {
            let (chunk, after) = rest.split_at(size.min(rest.len()));
            stream.feed(chunk).map_err(|error| error.to_string())?;
            // Some chunks leave tokens waiting, so that the buffer moves under them.
            self.take(&mut stream, if size % 5 == 0 { 2 } else { usize::MAX }, &mut found)?;
            rest = after;
            if rest.is_empty() {
                break;
            }
        }
        stream.finish();
        self.take(&mut stream, usize::MAX, &mut found)?;
        Ok(found)
    }

    fn take(&self, stream: &mut Stream, most: usize, found: &mut Vec<Found>) -> Result<(), String> {
        for _ in 0..most {
            let Some(token) = stream.next_token().map_err(|e| e.to_string())? else { break };
            let (start, end) = (token.span().start as usize, token.span().end as usize);
            if self.input.get(start..end) != Some(token.text()) {
                return Err(format!("stream: wrong text in {token:?}"));
            }
            found.push(Found { rule: token.rule(), start, end });
        }
        Ok(())
    }
}

impl<T: lexlift::Text + ?Sized> From<lexlift::Token<'_, T>> for Found {
    fn from(token: lexlift::Token<'_, T>) -> Found {
        Found { rule: token.rule(), start: token.span().start, end: token.span().end }
    }
}

impl fmt::Debug for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trial { input, mode, skipped, mode_changes, more, chunks } = self;
        write!(f, "b\"{}\" ({} bytes) in {mode}, ", input.escape_ascii(), input.len())?;
        write!(f, "skipped {skipped}, mode changes {mode_changes}, more {more}, chunks {chunks:?}")
    }
}

fn compare<T: PartialEq + fmt::Debug>(way: &str, expected: &[T], got: &[T]) -> Result<(), String> {
    match (0..expected.len().max(got.len())).find(|&i| expected.get(i) != got.get(i)) {
        Some(i) => Err(format!("{way}: token {i} is {:?}, not {:?}", got.get(i), expected.get(i))),
        None => Ok(()),
    }
}
