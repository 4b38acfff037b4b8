//! What an action sees of a match, and how it controls the scan.

use crate::captures::Captures;
use crate::input::Text;
use crate::lexer::Lexer;
use crate::token::Token;
use crate::tokens::Tokens;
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
    /// The token's span before actions added text to it, or gave some back.
    pub(super) scanned: Range<usize>,
    pub(super) more: bool,
    pub(super) modes: &'m mut dyn ModeControl,
    pub(super) inserted: &'m mut Vec<V>,
}

/// Access to the mode stack of [`Tokens`]. As a trait object, it keeps the lifetimes of `Tokens`
/// out of [`Match`].
pub(super) trait ModeControl {
    fn current(&self) -> Mode;
    fn change(&mut self, change: ModeChange<Mode>);
}

impl<T: Text + ?Sized> ModeControl for Tokens<'_, '_, T> {
    fn current(&self) -> Mode {
        self.mode()
    }

    fn change(&mut self, change: ModeChange<Mode>) {
        match change {
            ModeChange::Begin(mode) => self.set_mode(mode),
            ModeChange::Push(mode) => self.push_mode(mode),
            ModeChange::Pop => self.pop_mode(),
        }
    }
}

impl<'m, V, T: Text + ?Sized> Match<'m, V, T> {
    /// Returns the text, beginning with any that was kept by `more`.
    #[inline]
    pub fn text(&self) -> &'m T {
        self.token.text()
    }

    /// Returns the byte offsets of the text.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.token.span()
    }

    /// Returns the named groups of the rule's match, as [`Lexer::captures`] does.
    pub fn captures(&self) -> Captures<'m, 'm, T> {
        self.lexer.captures(&Token {
            start: self.scanned.start,
            end: self.scanned.end,
            ..self.token
        })
    }

    /// Returns all input after the text.
    pub fn rest(&self) -> &'m T {
        self.token.input.slice(self.token.end..self.token.input.bytes().len())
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
        self.modes.current()
    }

    /// Replaces the mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.modes.change(ModeChange::Begin(mode));
    }

    /// Saves the mode and enters another.
    pub fn push_mode(&mut self, mode: Mode) {
        self.modes.change(ModeChange::Push(mode));
    }

    /// Returns to the saved mode. With none saved, it stays.
    pub fn pop_mode(&mut self) {
        self.modes.change(ModeChange::Pop);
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
    pub fn extend(&mut self, length: usize) {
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
        f.debug_struct("Match").field("token", &self.token).field("mode", &self.mode()).finish()
    }
}
