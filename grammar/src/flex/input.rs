//! A cursor over a flex file, with pushback for the text of definitions.
//!
//! Flex expands `{name}` by pushing the definition's text back onto its input. Real files depend on
//! the side effects of that, so this reader does the same.

use super::text::{is_blank, lossy_text};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use lexlift_automata as automata;
use std::ops::Range;

/// What a byte of an expanded definition costs, in steps of [`Limit::Work`].
const STEPS_PER_BYTE: usize = 50;

/// A definition whose text is being read.
struct Expansion<'a> {
    name: &'a str,
    /// The serial number of this expansion.
    number: usize,
    /// The length that `pushback` has once the definition's text has been read.
    end: usize,
}

pub(super) struct Input<'a> {
    bytes: &'a [u8],
    /// `bytes` as text of the same length, for finding character boundaries.
    lossy_text: &'a str,
    at: usize,
    line: usize,
    /// Text to read before the rest of the file, in reverse order.
    pushback: Vec<u8>,
    /// The definitions being read, outermost first.
    open: Vec<Expansion<'a>>,
    expansion_count: usize,
    /// The span of the `{name}` in the file that `pushback` came from.
    reference: Range<usize>,
    token_start: usize,
    limits: &'a Limits,
    /// The bytes pushed back for the current pattern, which [`Limit::Expansion`] bounds.
    expanded_in_pattern: usize,
    /// The steps spent on the whole file, which [`Limit::Work`] bounds.
    steps: usize,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8], lossy_text: &'a str, limits: &'a Limits) -> Self {
        Input {
            bytes,
            lossy_text,
            at: 0,
            line: 1,
            pushback: Vec::new(),
            open: Vec::new(),
            expansion_count: 0,
            reference: 0..0,
            token_start: 0,
            limits,
            expanded_in_pattern: 0,
            steps: 0,
        }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn is_at_line_start(&self) -> bool {
        self.pushback.is_empty() && self.bytes[..self.at].last().is_none_or(|&byte| byte == b'\n')
    }

    pub fn peek(&self, ahead: usize) -> Option<u8> {
        match ahead.checked_sub(self.pushback.len()) {
            Some(beyond) => self.bytes.get(self.at + beyond).copied(),
            None => Some(self.pushback[self.pushback.len() - 1 - ahead]),
        }
    }

    /// Counts the consecutive bytes that satisfy `predicate`, from `ahead` bytes past the cursor.
    pub fn run_length(&self, ahead: usize, predicate: impl Fn(u8) -> bool) -> usize {
        (ahead..).take_while(|&at| self.peek(at).is_some_and(&predicate)).count()
    }

    /// Returns the length of the name that starts `ahead` bytes past the cursor, or 0.
    pub fn name_length(&self, ahead: usize) -> usize {
        match self.peek(ahead) {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => {
                self.run_length(ahead, |byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
            }
            _ => 0,
        }
    }

    /// Returns whether `text` starts `ahead` bytes past the cursor. Case is ignored, as flex
    /// ignores it in its own keywords.
    pub fn matches_at(&self, ahead: usize, text: &str) -> bool {
        let matches = |(at, wanted)| self.peek(at).is_some_and(|b| b.eq_ignore_ascii_case(&wanted));
        (ahead..).zip(text.bytes()).all(matches)
    }

    pub fn looking_at(&self, text: &str) -> bool {
        self.matches_at(0, text)
    }

    pub fn bump(&mut self) -> Option<u8> {
        self.pushback.pop().or_else(|| {
            let byte = *self.bytes.get(self.at)?;
            self.at += 1;
            self.line += usize::from(byte == b'\n');
            Some(byte)
        })
    }

    pub fn skip(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.bump());
    }

    pub fn take(&mut self, count: usize) -> Vec<u8> {
        (0..count).filter_map(|_| self.bump()).collect()
    }

    /// Skips `text` if it comes next, and returns whether it did.
    pub fn eat(&mut self, text: &str) -> bool {
        self.looking_at(text).then(|| self.skip(text.len())).is_some()
    }

    pub fn skip_blanks(&mut self) {
        self.skip(self.run_length(0, is_blank));
    }

    /// Returns the length of the rest of the line, without the line feed.
    pub fn line_length(&self) -> usize {
        self.run_length(0, |byte| byte != b'\n')
    }

    pub fn take_line(&mut self) -> Vec<u8> {
        self.take(self.line_length() + 1)
    }

    /// Takes a name, or nothing if none comes next.
    pub fn take_name(&mut self) -> String {
        lossy_text(&self.take(self.name_length(0)))
    }

    /// Starts the token that an [`error`](Self::error) will point at, and closes the expansions
    /// that have been read to their end.
    pub fn begin_token(&mut self) {
        self.token_start = self.at;
        while self.open.pop_if(|open| open.end >= self.pushback.len()).is_some() {}
    }

    pub fn begin_pattern(&mut self) {
        self.expanded_in_pattern = 0;
    }

    /// Pushes back the parts of `text` in place of the current token, a reference to `name`.
    /// Returns the number of the expansion.
    pub fn expand(&mut self, name: &'a str, text: &[&[u8]]) -> Result<usize, Error> {
        if let Some(first) = self.open.iter().position(|open| open.name == name) {
            let cycle: Vec<&str> = self.open[first..].iter().map(|open| open.name).collect();
            let cycle = cycle.join(" -> ");
            let cause = format!("the definition `{name}` refers to itself ({cycle} -> {name})");
            return Err(Error::new(cause).at(Some(self.token_span())));
        }
        let length: usize = text.iter().map(|part| part.len()).sum();
        self.expanded_in_pattern += length;
        self.check_nesting(self.open.len() + 1)?;
        let what = "the pattern, with its definitions expanded, passes the size";
        self.check(automata::Limit::Expansion, self.expanded_in_pattern, what)?;
        self.spend(length * STEPS_PER_BYTE)?;
        self.reference = self.token_span();
        self.expansion_count += 1;
        self.open.push(Expansion { name, number: self.expansion_count, end: self.pushback.len() });
        self.pushback.extend(text.iter().copied().flatten().rev());
        Ok(self.expansion_count)
    }

    /// Returns whether the current token is the last of the expansion with this number.
    pub fn is_at_end_of_expansion(&self, number: usize) -> bool {
        self.open
            .last()
            .is_some_and(|open| (open.number, open.end) == (number, self.pushback.len()))
    }

    pub fn check_nesting(&self, depth: usize) -> Result<(), Error> {
        self.check(automata::Limit::Nesting, depth, "the pattern passes the nesting")
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps);
        self.check(automata::Limit::Work, self.steps, "loading passes the work")
    }

    fn check(&self, limit: automata::Limit, value: usize, what: &str) -> Result<(), Error> {
        let max = self.limits.budget.get(limit);
        if value <= max {
            return Ok(());
        }
        Err(self.error(&format!("{what} limit of {max}")).with_limit(Limit::of_automata(limit)))
    }

    /// Returns an error at [`token_span`](Self::token_span), which names the definition being read.
    pub fn error(&self, cause: &str) -> Error {
        let error = match self.open.last() {
            Some(Expansion { name, .. }) => {
                Error::new(format!("in the definition `{name}`: {cause}"))
            }
            None => Error::new(cause),
        };
        error.at(Some(self.token_span()))
    }

    /// Returns the span of the current token or, inside a definition, of the reference to it.
    pub fn token_span(&self) -> Range<usize> {
        match self.open.is_empty() {
            true => self.clip_span(self.token_start..self.at.max(self.token_start + 1)),
            false => self.reference.clone(),
        }
    }

    /// Aligns `span` to character boundaries, and cuts it at the end of its first line.
    pub fn clip_span(&self, span: Range<usize>) -> Range<usize> {
        let last = self.lossy_text.len().saturating_sub(1);
        let start = self.lossy_text.floor_char_boundary(span.start.min(last));
        let end = self.lossy_text.ceil_char_boundary(span.end);
        start..self.lossy_text[start..end].find('\n').map_or(end, |length| start + length)
    }
}
