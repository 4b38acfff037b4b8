//! Runs actions over a stream: which text is kept, when a closure may run, and when an error is due.
//!
//! **Invariant:** a closure sees nothing that depends on the chunks. Its token is certain, it has
//! waited for its look-ahead, and if it asks for more than that, its values are withdrawn. An
//! error comes only after all values before it.

use super::cursor::StreamCursor;
use super::lexeme::StreamLexeme;
use super::utf8::Utf8Buffer;
use crate::control::actions::Actions;
use crate::control::cursor::{Control, Cursor};
use crate::control::runner::Runner;
use crate::input::Text;
use crate::scan_error::ScanError;
use crate::stream::Stream;
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::ModeChange;
use std::ops::Range;

/// A value with its offsets in the whole input.
pub(super) type Placed<V> = (V, Range<u64>);

pub(super) struct ActionDriver<V, S, T: ?Sized> {
    actions: Actions<V, S, T>,
    pub stream: Stream,
    pub runner: Runner<V, S, Placed<V>>,
    /// Unused unless `T` is `str`.
    utf8: Utf8Buffer,
    /// The bytes after a match for which its closure waits.
    pub lookahead: usize,
    /// While `more` text is pending: what undoes the mode changes since its start, if applied last first.
    undo: Vec<ModeChange<Mode>>,
    /// The bytes that were fed. The stream gets only those that are valid.
    pub received: u64,
    /// Whether the caller has ended the input. The stream is finished only if all of it is valid.
    pub finished: bool,
    /// An error of actions that has been reported. The stream keeps its own.
    failure: Option<ScanError>,
}

impl<V, S, T: Text + ?Sized> ActionDriver<V, S, T> {
    pub fn new(actions: &Actions<V, S, T>, state: S) -> Self {
        ActionDriver {
            actions: actions.share(),
            stream: Stream::new(actions.lexer.program.clone(), actions.scan_options()),
            runner: Runner::new(state),
            utf8: Utf8Buffer::default(),
            lookahead: 0,
            undo: Vec::new(),
            received: 0,
            finished: false,
            failure: None,
        }
    }

    pub fn feed(&mut self, chunk: &[u8]) -> Result<(), ScanError> {
        if self.finished {
            return Err(ScanError::fed_after_finish(self.received));
        }
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let origin = self.stream.origin();
        let queued = self.runner.queue.front().map(|(_, span)| (span.start - origin) as usize);
        let dropped =
            self.stream.make_room(queued.into_iter().chain(self.runner.more_start).min())?;
        self.runner.drop_text(dropped);
        self.received += chunk.len() as u64;
        if T::IS_UTF8 {
            if dropped > 0 {
                self.utf8.drop_text(dropped);
            }
            self.stream.append(self.utf8.append(chunk).as_bytes());
        } else {
            self.stream.append(chunk);
        }
        Ok(())
    }

    pub fn finish(&mut self) {
        self.finished = true;
        self.utf8.is_invalid |= !self.utf8.partial.is_empty();
        if !self.utf8.is_invalid {
            self.stream.finish();
        }
    }

    /// Returns the next value. `None` means that more input is needed, or that the input has ended.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Placed<V>>, ScanError> {
        loop {
            if let Some(queued) = self.runner.queue.pop_front() {
                return Ok(Some(queued));
            }
            if let Some(failure) = self.failure.as_ref().or(self.runner.failure.as_ref()) {
                return Err(self.fail(failure.clone()));
            }
            if self.runner.ended {
                let (_, steering) = self.stream.steer();
                return steering.scanner.failure().cloned().map_or(Ok(None), Err);
            }
            let has_token = self.stream.has_token_holding(self.runner.more_start)?;
            let is_recovering = self.stream.is_recovering();
            let (bytes, steering) = self.stream.steer();
            let input = T::choose(bytes, &self.utf8.text);
            let token = has_token.then(|| steering.peek(input));
            // The closures for the end run only once the input has ended, so they may ask for anything.
            let is_end = |rule: usize| self.actions.by_rule[rule].at_end;
            let lookahead_end = match token.filter(|token| !token.rule().is_some_and(is_end)) {
                Some(token) => input.ceil_boundary(token.end).saturating_add(self.lookahead),
                None => usize::MAX,
            };
            let received = steering.origin + bytes.len() as u64;
            // Nothing more will come after a byte that is not UTF-8, so a certain token need not wait.
            let (is_cut, is_short) = (self.utf8.is_invalid, lookahead_end > bytes.len());
            if is_cut && token.is_none() {
                return Err(self.fail(ScanError::invalid_utf8(received)));
            } else if is_short && !is_cut && !steering.finished {
                return Ok(None);
            }
            let mut cursor = StreamCursor {
                lookahead_end,
                has_lookahead: self.lookahead > 0,
                is_cut,
                ..StreamCursor::new(input, steering, &mut self.undo)
            };
            let Some(token) = token else {
                match self.runner.on_end(&self.actions, &mut cursor) {
                    None => continue,
                    value => return Ok(value),
                }
            };
            if self.runner.more_start.is_none() {
                cursor.undo.clear();
            }
            cursor.steering.scanner.note_undo(cursor.offset()..token.end, cursor.undo);
            *cursor.steering.taken += 1;
            let value = self.runner.on_token(&self.actions, &mut cursor, token);
            if cursor.has_overrun.get() {
                let error = match is_short {
                    true => ScanError::invalid_utf8(received),
                    false => ScanError::overrun(cursor.origin() + token.end as u64, self.lookahead),
                };
                self.runner.queue.clear();
                return Err(self.fail(error));
            }
            if is_recovering {
                // Joined again, the error tokens would pass the limit at the same place, for ever.
                self.runner.more_start = None;
            }
            if value.is_some() {
                return Ok(value);
            }
        }
    }

    #[inline]
    pub fn lexeme(&self, (value, span): Placed<V>) -> StreamLexeme<'_, V, T> {
        let input = T::choose(self.stream.text(), &self.utf8.text);
        StreamLexeme { value, span, stream: &self.stream, input }
    }

    pub fn change_mode(&mut self, change: ModeChange<Mode>) {
        let (input, steering) = self.stream.steer();
        StreamCursor::new(input, steering, &mut self.undo).change(change);
    }

    pub fn recover(&mut self, delimiter: &[u8]) -> bool {
        if !self.stream.recover(delimiter) {
            return false;
        }
        self.runner.stalls.restart();
        // The failed token began with the pending text, so the stream has gone back to there.
        if self.runner.more_start.take().is_some() {
            let (_, mut steering) = self.stream.steer();
            self.undo.drain(..).rev().for_each(|change| steering.change_mode(change));
        }
        true
    }

    #[cold]
    fn fail(&mut self, error: ScanError) -> ScanError {
        self.failure.insert(error).clone()
    }
}
