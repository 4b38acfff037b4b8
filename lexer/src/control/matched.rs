//! What an action sees of a match, and how it controls the scan.

use super::cursor::Control;
use crate::captures::Captures;
use crate::input::Text;
use crate::lexer::Lexer;
use crate::token::Token;
use lexlift_grammar::ids::{Kind, Mode};
use lexlift_grammar::spec::ModeChange;
use std::{fmt, ops::Range};

/// The match that a closure of [`Actions`](crate::Actions) runs on.
///
/// ```
/// // A Hollerith constant begins with the length of its text, which no pattern can say.
/// let lexer = lexlift::Lexer::builder().regex("TEXT", "(?<length>[0-9])H").build()?;
/// let actions = lexer.actions(|found, _| {
///     found.extend(found.captures().get("length")?.parse().ok()?);
///     Some(found.text()[2..].to_owned())
/// });
/// let values: Vec<_> = actions.run("3Ha 11Hb", ()).map(|text| text.into_value()).collect();
/// assert_eq!(values, ["a 1", "b"]);
/// # Ok::<(), lexlift::Error>(())
/// ```
pub struct Match<'m, V, T: ?Sized = str> {
    pub(super) lexer: &'m Lexer,
    pub(super) token: Token<'m, T>,
    /// The offset in the whole input of the token's `input`, which for a stream is its buffer.
    pub(super) origin: u64,
    /// The token's span before actions added text to it, or gave some back.
    pub(super) scanned: Range<usize>,
    pub(super) more: bool,
    pub(super) control: &'m mut dyn Control,
    pub(super) inserted: &'m mut Vec<V>,
}

impl<'m, V, T: Text + ?Sized> Match<'m, V, T> {
    /// Returns the text, beginning with any that was kept by `more`.
    #[inline]
    pub fn text(&self) -> &'m T {
        self.token.text()
    }

    /// Returns the byte offsets of the text in the whole input. On a 32-bit target those of a stream
    /// wrap at 4 GiB, unlike [`StreamLexeme::span`](crate::StreamLexeme::span).
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.in_input(self.token.start)..self.in_input(self.token.end)
    }

    /// Returns the named groups of the rule's match, as [`Lexer::captures`] does.
    pub fn captures(&self) -> Captures<'m, 'm, T> {
        let token = Token { start: self.scanned.start, end: self.scanned.end, ..self.token };
        let place = (self.origin, self.control.is_complete());
        Captures::new(&self.lexer.program.grammar, &token, place, |at| self.in_input(at))
    }

    /// Returns all input after the text.
    ///
    /// On a stream it ends with the bytes after the match that
    /// [`with_lookahead`](crate::ActionStream::with_lookahead) asked for, or for a `str` before a byte that
    /// is not UTF-8. If none were asked for, or [`extend`](Self::extend) has taken them all, this call
    /// ends the stream with an error.
    pub fn rest(&self) -> &'m T {
        self.token.input.slice(self.token.end..self.control.look_ahead(self.token.end))
    }

    /// Returns the kind of the rule: `error` for unmatched text and at the end of the input.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.token.kind()
    }

    /// Returns the name of the kind.
    pub fn name(&self) -> &'m str {
        self.lexer.name(self.kind())
    }

    /// Returns the index in [`Lexer::rules`] of the rule that matched, if one did.
    #[inline]
    pub fn rule(&self) -> Option<usize> {
        self.token.rule()
    }

    /// Returns the lexer, to look up kinds and modes.
    pub fn lexer(&self) -> &'m Lexer {
        self.lexer
    }

    /// Returns the current mode.
    pub fn mode(&self) -> Mode {
        self.control.current()
    }

    /// Replaces the mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.control.change(ModeChange::Begin(mode));
    }

    /// Saves the mode and enters another.
    pub fn push_mode(&mut self, mode: Mode) {
        self.control.change(ModeChange::Push(mode));
    }

    /// Returns to the saved mode. With none saved, it stays.
    pub fn pop_mode(&mut self) {
        self.control.change(ModeChange::Pop);
    }

    /// Keeps the first `length` bytes of the text and gives the others back to be scanned again, as
    /// Lex's `yyless`. A character of a `str` that this would cut is kept whole.
    ///
    /// Actions that keep giving everything back are stopped by
    /// [`Limit::Stalls`](crate::Limit::Stalls).
    pub fn less(&mut self, length: usize) {
        self.token.end = self.token.end.min(self.offset_after(self.token.start, length));
    }

    /// Adds up to `length` bytes of the [`rest`](Self::rest) to the text, as calls of Lex's `input`
    /// would. A character of a `str` that this would cut is taken whole.
    ///
    /// On a stream, to go past the bytes that [`with_lookahead`](crate::ActionStream::with_lookahead)
    /// asked for is an error, unless the input ends within those. So is to go past a byte that is not UTF-8
    /// in a `str`.
    pub fn extend(&mut self, length: usize) {
        if length > 0 {
            self.control
                .note_extend(self.token.input.ceil_boundary(self.token.end).saturating_add(length));
        }
        self.token.end = self.offset_after(self.token.end, length);
    }

    /// Joins the text to the front of the next match, as Lex's `yymore`. If none follows, it is
    /// unmatched text.
    pub fn more(&mut self) {
        self.more = true;
    }

    /// Yields a value with an empty span, such as a dedent, just before the value of this match.
    pub fn insert(&mut self, value: V) {
        self.inserted.push(value);
    }

    #[inline]
    fn in_input(&self, offset: usize) -> usize {
        (self.origin as usize).wrapping_add(offset)
    }

    fn offset_after(&self, from: usize, length: usize) -> usize {
        let input = self.token.input;
        if length == 0 {
            from
        } else {
            input.ceil_boundary(input.ceil_boundary(from).saturating_add(length))
        }
    }
}

impl<V, T: Text + ?Sized> fmt::Debug for Match<'_, V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("text", &String::from_utf8_lossy(self.text().bytes()))
            .field("mode", &self.mode())
            .finish()
    }
}
