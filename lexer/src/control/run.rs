//! One scan with actions.

use super::actions::Actions;
use super::checkpoint::RunCheckpoint;
use super::lexeme::Lexeme;
use super::runner::Runner;
use crate::input::{Input, Text};
use crate::scan_error::ScanError;
use crate::tokens::Tokens;
use lexlift_grammar::ids::Mode;
use std::{fmt, iter::FusedIterator, ops::Range};

/// An iterator over the values that [`Actions`] produce from one input, in which a parser can peek,
/// change the mode or go back.
#[must_use]
pub struct Run<'a, 'i, V, S = (), T: ?Sized = str> {
    actions: &'a Actions<V, S, T>,
    tokens: Tokens<'a, 'i, T>,
    runner: Runner<V, S, Lexeme<'i, V, T>>,
}

impl<V, S, T: Text + ?Sized> Actions<V, S, T> {
    /// Scans `input`, running each closure only when the next value is asked for.
    pub fn run<'i, I>(&self, input: &'i I, state: S) -> Run<'_, 'i, V, S, T>
    where
        I: Input<Text = T> + ?Sized,
    {
        let tokens = Tokens::new(&self.lexer.program, input.as_text(), self.scan_options());
        Run { actions: self, tokens, runner: Runner::new(state) }
    }
}

impl<'i, V, S, T: Text + ?Sized> Run<'_, 'i, V, S, T> {
    /// Returns the next value, without taking it. See [`peek_nth`](Self::peek_nth).
    #[inline]
    pub fn peek(&mut self) -> Option<&Lexeme<'i, V, T>> {
        self.peek_nth(0)
    }

    /// Returns the value that `n` others come before, without taking any.
    ///
    /// Each closure runs once: this runs them ahead, and keeps their values until they are taken. So the
    /// state and the mode are then those after the peeked values, and a change to either affects only
    /// later ones. To scan values anew, go back to a [`checkpoint`](Self::checkpoint).
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("DIGIT", "[0-9]").build()?;
    /// let actions = lexer.actions(|found, sum: &mut u32| {
    ///     *sum += found.text().parse::<u32>().ok()?;
    ///     Some(*sum)
    /// });
    /// let mut run = actions.run("123", 0);
    /// assert_eq!(run.peek_nth(1).unwrap().text(), "2");
    /// assert_eq!(*run.state(), 3);
    /// assert_eq!(Vec::from_iter(run.map(|sum| sum.into_value())), [1, 3, 6]);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    #[inline]
    pub fn peek_nth(&mut self, n: usize) -> Option<&Lexeme<'i, V, T>> {
        while self.runner.queue.len() <= n && !self.runner.ended {
            if let Some(lexeme) = self.step() {
                self.runner.queue.push_back(lexeme);
            }
        }
        self.runner.queue.get(n)
    }

    /// Saves the position after the last value taken, with the modes and clones of the state and of the
    /// values that are peeked or inserted but not yet taken.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("LETTER", "[a-z]").build()?;
    /// let actions = lexer.actions(|_, count: &mut u32| Some(*count += 1));
    /// let mut run = actions.run("abc", 0);
    /// run.next();
    /// let saved = run.checkpoint();
    /// assert_eq!((run.by_ref().count(), *run.state()), (2, 3));
    /// run.resume(&saved);
    /// assert_eq!((run.next().unwrap().text(), *run.state()), ("b", 2));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    #[inline]
    pub fn checkpoint(&self) -> RunCheckpoint<'i, V, S, T>
    where
        V: Clone,
        S: Clone,
    {
        RunCheckpoint::new(&self.tokens, &self.runner)
    }

    /// Goes on from a checkpoint of the same actions and input, with a clone of its state. The closures
    /// run again from there, and give the same values if they depend on nothing but that state.
    #[inline]
    pub fn resume(&mut self, checkpoint: &RunCheckpoint<'i, V, S, T>)
    where
        V: Clone,
        S: Clone,
    {
        self.runner = checkpoint.restore(&mut self.tokens);
    }

    /// Yields each value with its byte offsets, as chumsky takes tokens. The run keeps its state and error.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
    /// let actions = lexer.actions(|found, _| Some(found.text().len()));
    /// assert_eq!(Vec::from_iter(actions.run("a bc", ()).spanned()), [(1, 0..1), (2, 2..4)]);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn spanned(&mut self) -> impl Iterator<Item = (V, Range<usize>)> {
        self.map(|lexeme| (lexeme.value, lexeme.span))
    }

    /// Returns the state, as the closures so far have left it.
    pub fn state(&self) -> &S {
        &self.runner.state
    }

    /// Returns the state mutably, so that a parser can pass information to the closures.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.runner.state
    }

    /// Ends the scan and takes the state.
    pub fn into_state(self) -> S {
        self.runner.state
    }

    /// Returns the mode after the last closure that ran.
    pub fn mode(&self) -> Mode {
        self.tokens.mode()
    }

    /// Replaces the mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.tokens.set_mode(mode);
    }

    /// Saves the mode and enters another.
    pub fn push_mode(&mut self, mode: Mode) {
        self.tokens.push_mode(mode);
    }

    /// Returns to the saved mode. With none saved, it stays.
    pub fn pop_mode(&mut self) {
        self.tokens.pop_mode();
    }

    /// Returns why the scan gave up, if it did: [`Limit::ModeDepth`](crate::Limit::ModeDepth) or
    /// [`Limit::Stalls`](crate::Limit::Stalls) was exceeded. The rest of the input is then unmatched text,
    /// and no closure runs for the end.
    pub fn error(&self) -> Option<&ScanError> {
        self.runner.failure.as_ref().or(self.tokens.error())
    }

    /// Returns the number of bytes that engines have read, counting those read again.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.tokens.steps()
    }

    /// Handles one token, or the end of the input.
    #[inline(always)]
    fn step(&mut self) -> Option<Lexeme<'i, V, T>> {
        match self.tokens.next() {
            Some(token) => self.runner.on_token(self.actions, &mut self.tokens, token),
            None => self.runner.on_end(self.actions, &mut self.tokens),
        }
    }
}

impl<Tok, E, S, T: Text + ?Sized> Run<'_, '_, Result<Tok, E>, S, T> {
    /// Yields each token between its start and its end, or else its error, as LALRPOP takes tokens.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("NUMBER", "[0-9]+").skip("SPACE", " ").build()?;
    /// let actions = lexer.actions(|found, _| Some(found.text().parse::<u8>().map_err(|_| found.span())));
    /// assert_eq!(Vec::from_iter(actions.run("7 700", ()).triples()), [Ok((0, 7, 1)), Err(2..5)]);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn triples(&mut self) -> impl Iterator<Item = Result<(usize, Tok, usize), E>> {
        self.spanned().map(|(value, span)| value.map(|token| (span.start, token, span.end)))
    }
}

impl<'i, V, S, T: Text + ?Sized> Iterator for Run<'_, 'i, V, S, T> {
    type Item = Lexeme<'i, V, T>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'i, V, T>> {
        while self.runner.queue.is_empty() && !self.runner.ended {
            let lexeme = self.step();
            if lexeme.is_some() {
                return lexeme;
            }
        }
        self.runner.queue.pop_front()
    }
}

impl<V, S, T: Text + ?Sized> FusedIterator for Run<'_, '_, V, S, T> {}

impl<V, S, T: Text + ?Sized> fmt::Debug for Run<'_, '_, V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("tokens", &self.tokens).finish_non_exhaustive()
    }
}
