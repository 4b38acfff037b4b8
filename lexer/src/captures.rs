//! The spans of a token's named groups.

use crate::input::{Text, mark_length};
use crate::token::Token;
use lexlift_automata::runtime::Haystack;
use lexlift_grammar::grammar::Grammar;
use std::{fmt, ops::Range};

/// The named groups of one token's rule, from [`Lexer::captures`](crate::Lexer::captures).
///
/// Spans are offsets in the input, of type `O`. A group that took no part in the match is absent. One in a
/// repeat, and a name that is used twice, has its last span.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("SIZE", "(?<number>[0-9]+)(?<unit>k|kb)?").build()?;
/// let token = lexer.tokens("12kb").next().unwrap();
/// let captures = lexer.captures(&token);
/// assert_eq!((captures.get("number"), captures.span("unit")), (Some("12"), Some(2..4)));
/// # Ok::<(), lexlift::Error>(())
/// ```
pub struct Captures<'l, 'i, T: ?Sized = str, O = usize> {
    /// The groups that took part, in order of each name's first appearance.
    groups: Vec<(&'l str, Range<O>, &'i T)>,
}

impl<'l, 'i, T: Text + ?Sized, O: Copy> Captures<'l, 'i, T, O> {
    /// Works out the captures of `token`. Its input is `complete` or not, and lies at `origin` of the whole
    /// input, to whose offsets `offset` converts.
    pub(crate) fn new(
        grammar: &'l Grammar,
        token: &Token<'i, T>,
        (origin, complete): (u64, bool),
        offset: impl Fn(usize) -> O,
    ) -> Self {
        let groups = token.rule().and_then(|rule| {
            let matched = token.matched.within(token.span())?;
            let (groups, text) = (grammar.captures.get(&rule)?, token.input.bytes());
            let floor = if grammar.spec.skip_bom && origin == 0 { mark_length(text) } else { 0 };
            let haystack = Haystack {
                origin,
                complete,
                floor: floor.min(matched.start),
                ..Haystack::whole(text)
            };
            let spans = groups.spans(&haystack, matched, None);
            let taking_part = groups.names().iter().zip(spans).filter_map(|(name, span)| {
                span.map(|span| {
                    (&**name, offset(span.start)..offset(span.end), token.input.slice(span))
                })
            });
            let mut found = Vec::with_capacity(groups.names().len());
            found.extend(taking_part);
            Some(found)
        });
        Captures { groups: groups.unwrap_or_default() }
    }

    /// Returns the text of the group with this name.
    pub fn get(&self, name: &str) -> Option<&'i T> {
        self.groups.iter().find(|group| group.0 == name).map(|group| group.2)
    }

    /// Returns the byte offsets of the group with this name.
    pub fn span(&self, name: &str) -> Option<Range<O>> {
        self.iter().find(|group| group.0 == name).map(|group| group.1)
    }

    /// Returns the name and the byte offsets of each group, in the order of the pattern.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&'l str, Range<O>)> {
        self.groups.iter().map(|(name, span, _)| (*name, span.clone()))
    }
}

impl<T: ?Sized, O: Clone> Clone for Captures<'_, '_, T, O> {
    fn clone(&self) -> Self {
        Captures { groups: self.groups.clone() }
    }
}

impl<T: ?Sized, O: fmt::Debug> fmt::Debug for Captures<'_, '_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.groups.iter().map(|(name, span, _)| (name, span))).finish()
    }
}
