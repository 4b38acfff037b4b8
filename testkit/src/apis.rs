//! Scans one input through every API of a lexer.

use crate::{GuardedBuffer, TestInput, TestToken, compare};
use lexlift::{Columns, Kind, Lexer, ScanError, Stream};

impl TestInput {
    /// Scans by iterator, in batches, with checkpoints, on threads and as a stream. Describes the
    /// first difference from `expected`.
    pub fn check(&self, lexer: &Lexer, expected: &[TestToken]) -> Result<(), String> {
        let mut memory = GuardedBuffer::new(self.bytes.len());
        let mut tokens = self.scan(lexer).tokens(memory.at_end(&self.bytes, 0));
        compare("iterator", expected, &tokens.by_ref().map(TestToken::from).collect::<Vec<_>>())?;
        let failure = tokens.error().map(ScanError::offset);
        drop(tokens);

        let row = |token: &TestToken| {
            let name = token.rule.map_or("error", |rule| lexer.rules()[rule].name());
            (lexer.kind(name).expect("every rule has a kind"), token.start, token.end)
        };
        let rows: Vec<_> = expected.iter().map(row).collect();
        compare("batches", &rows, &self.batched(lexer, memory.at_start(&self.bytes, 0)))?;
        compare("resuming", expected, &self.with_checkpoints(lexer))?;

        let mut found = Vec::new();
        let failed = self.threaded(lexer, &mut found).err();
        compare("threads", expected, &found)?;
        compare("failure on threads", &[failure], &[failed.map(|error| error.offset())])?;
        self.check_stream(lexer, expected, failure)
    }

    /// Scans as a stream, and describes the first difference from `expected`. `failure` is the
    /// offset of the iterator's `ScanError`, if it had one.
    pub fn check_stream(
        &self,
        lexer: &Lexer,
        expected: &[TestToken],
        failure: Option<u64>,
    ) -> Result<(), String> {
        let mut found = Vec::new();
        let failed = self.streamed(lexer, &mut found).err();
        // After a `ScanError`, the iterator returns the rest of the input as an error token. A
        // stream returns only the error.
        compare("stream", &expected[..expected.len() - usize::from(failure.is_some())], &found)?;
        compare("failure of the stream", &[failure], &[failed.map(|error| error.offset())])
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

    /// Scans while repeatedly reading one token ahead and resuming from a checkpoint, as a
    /// backtracking parser does.
    fn with_checkpoints(&self, lexer: &Lexer) -> Vec<TestToken> {
        let (mut tokens, mut found) = (self.scan(lexer).tokens(&self.bytes), Vec::new());
        for &count in self.chunks.iter().cycle() {
            found.extend(tokens.by_ref().take(count).map(TestToken::from));
            let checkpoint = tokens.checkpoint();
            if tokens.next().is_none() {
                break;
            }
            tokens.resume(&checkpoint);
        }
        found
    }

    fn threaded(&self, lexer: &Lexer, found: &mut Vec<TestToken>) -> Result<(), ScanError> {
        self.scan(lexer).threads(self.threads).try_for_each(
            &self.bytes,
            |piece| piece.map(TestToken::from).collect::<Vec<_>>(),
            |tokens| {
                found.extend(tokens);
                Ok(())
            },
        )
    }

    fn streamed(&self, lexer: &Lexer, found: &mut Vec<TestToken>) -> Result<(), ScanError> {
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
        found: &mut Vec<TestToken>,
    ) -> Result<(), ScanError> {
        for _ in 0..max_tokens {
            let Some(token) = stream.next_token()? else { break };
            let (start, end) = (token.span().start as usize, token.span().end as usize);
            assert_eq!(self.bytes.get(start..end), Some(token.text()), "the text of {token:?}");
            found.push(TestToken { rule: token.rule(), start, end });
        }
        Ok(())
    }
}
