//! Scans one input through every API of a lexer.

use crate::{GuardedBuffer, Scanned, TestInput, TestToken, compare};
use lexlift::{Columns, Kind, Lexer, ScanError, Stream};

impl TestInput {
    /// Scans by iterator, in batches, with checkpoints and peeks, on threads and as a stream.
    /// Describes the first difference from `expected`, or from the captures that the iterator gives.
    pub fn check(&self, lexer: &Lexer, expected: &[TestToken]) -> Result<(), String> {
        let (found, failure) = self.iterated(lexer);
        compare("iterator", expected, &found.tokens)?;
        self.check_other_apis(lexer, &found, failure)
    }

    /// Like [`check`](Self::check), where the captures are known too.
    pub fn check_captures(&self, lexer: &Lexer, expected: &Scanned) -> Result<(), String> {
        let (found, failure) = self.iterated(lexer);
        expected.compare("iterator", &found)?;
        self.check_other_apis(lexer, expected, failure)
    }

    /// Scans as a stream, and describes the first difference from `expected`. `failure` is the
    /// offset of the iterator's `ScanError`, if it had one.
    pub fn check_stream(
        &self,
        lexer: &Lexer,
        expected: &Scanned,
        failure: Option<u64>,
    ) -> Result<(), String> {
        let mut found = Scanned::default();
        let failed = self.streamed(lexer, &mut found).err();
        // After a `ScanError`, the iterator returns the rest of the input as an error token. A
        // stream returns only the error.
        found.tokens.extend(failure.and(expected.tokens.last()));
        expected.compare("stream", &found)?;
        compare("failure of the stream", &[failure], &[failed.map(|error| error.offset())])
    }

    fn check_other_apis(
        &self,
        lexer: &Lexer,
        expected: &Scanned,
        failure: Option<u64>,
    ) -> Result<(), String> {
        let row = |token: &TestToken| {
            let name = token.rule.map_or("error", |rule| lexer.rules()[rule].name());
            (lexer.kind(name).expect("every rule has a kind"), token.start, token.end)
        };
        let rows: Vec<_> = expected.tokens.iter().map(row).collect();
        let mut memory = GuardedBuffer::new(self.bytes.len());
        compare("batches", &rows, &self.batched(lexer, memory.at_start(&self.bytes, 0)))?;
        expected.compare("resuming", &self.with_checkpoints(lexer))?;
        self.check_peeks(lexer, expected)?;

        let mut found = Scanned::default();
        let failed = self.threaded(lexer, &mut found).err();
        expected.compare("threads", &found)?;
        compare("failure on threads", &[failure], &[failed.map(|error| error.offset())])?;
        self.check_stream(lexer, expected, failure)
    }

    /// Returns what the iterator gives, and the offset of its `ScanError`.
    fn iterated(&self, lexer: &Lexer) -> (Scanned, Option<u64>) {
        let (mut memory, mut found) = (GuardedBuffer::new(self.bytes.len()), Scanned::default());
        let mut tokens = self.scan(lexer).tokens(memory.at_end(&self.bytes, 0));
        found.extend(lexer, &self.bytes, tokens.by_ref());
        (found, tokens.error().map(ScanError::offset))
    }

    fn batched(&self, lexer: &Lexer, bytes: &[u8]) -> Vec<(Kind, usize, usize)> {
        let mut tokens = self.scan(lexer).tokens(bytes);
        let (mut columns, mut rows) = (Columns::new(), Vec::new());
        while tokens.next_batch(&mut columns) {
            let spans = columns.starts().iter().zip(columns.ends());
            rows.extend(columns.kinds().iter().zip(spans).map(|(&k, (&s, &e))| (k, s, e)));
        }
        rows
    }

    /// Scans while repeatedly reading ahead and resuming from a checkpoint, as a backtracking parser
    /// does. Every other time a mode change discards the batch, so that its tokens are scanned again.
    fn with_checkpoints(&self, lexer: &Lexer) -> Scanned {
        let (mut tokens, mut found) =
            (self.scan(lexer).tokens(&self.bytes[..]), Scanned::default());
        for (round, &count) in self.chunks.iter().cycle().enumerate() {
            found.extend(lexer, &self.bytes, tokens.by_ref().take(count));
            let checkpoint = tokens.checkpoint();
            let has_ended = tokens.next().is_none();
            tokens.by_ref().take(round % 3).for_each(drop);
            if round % 2 == 0 {
                tokens.pop_mode();
            }
            tokens.resume(&checkpoint);
            if has_ended {
                break;
            }
        }
        // Resuming at the end must not bring back the token of an `at_end` rule.
        found.extend(lexer, &self.bytes, tokens);
        found
    }

    /// Peeks before each step: a few tokens ahead, and now and then further than a batch holds.
    fn check_peeks(&self, lexer: &Lexer, expected: &Scanned) -> Result<(), String> {
        let (mut tokens, mut found) =
            (self.scan(lexer).tokens(&self.bytes[..]), Scanned::default());
        for (round, &count) in self.chunks.iter().cycle().enumerate() {
            let n = if (round + count) % 16 == 7 { 37 * round % 1500 } else { round % 4 };
            let (taken, peeked) = (found.tokens.len(), tokens.peek_nth(n).map(TestToken::from));
            let label = format!("peeking {n} after {taken} tokens");
            compare(&label, &[expected.tokens.get(taken + n).copied()], &[peeked])?;
            if taken >= expected.tokens.len() {
                break;
            } else if round % 64 == 23 {
                // A mode change discards all that was peeked.
                let checkpoint = tokens.checkpoint();
                tokens.pop_mode();
                tokens.resume(&checkpoint);
            }
            found.extend(lexer, &self.bytes, tokens.by_ref().take(count));
        }
        found.extend(lexer, &self.bytes, tokens);
        expected.compare("peeking", &found)
    }

    fn threaded(&self, lexer: &Lexer, found: &mut Scanned) -> Result<(), ScanError> {
        self.scan(lexer).threads(self.threads).try_for_each(
            &self.bytes[..],
            |piece| {
                let mut part = Scanned::default();
                part.extend(lexer, &self.bytes, piece);
                part
            },
            |part| {
                found.tokens.extend(part.tokens);
                found.captures.extend(part.captures);
                Ok(())
            },
        )
    }

    fn streamed(&self, lexer: &Lexer, found: &mut Scanned) -> Result<(), ScanError> {
        let (mut stream, mut rest) = (self.scan(lexer).stream(), &self.bytes[..]);
        for &size in self.chunks.iter().cycle() {
            let (chunk, after) = rest.split_at(size.min(rest.len()));
            stream.feed(chunk)?;
            // After some chunks, take only two tokens, so that the stream's buffer moves while
            // tokens are still pending.
            self.take(&mut stream, if size % 5 == 0 { 2 } else { usize::MAX }, found)?;
            rest = after;
            if rest.is_empty() {
                break;
            }
        }
        stream.finish();
        self.take(&mut stream, usize::MAX, found)
    }

    fn take(
        &self,
        stream: &mut Stream,
        max_tokens: usize,
        found: &mut Scanned,
    ) -> Result<(), ScanError> {
        for _ in 0..max_tokens {
            let Some(token) = stream.next_token()? else { break };
            found.push_streamed(&self.bytes, &token);
        }
        Ok(())
    }
}
