//! Parses the tokens of a flex pattern into a [`Regex`].

use super::class::ByteSet;
use super::regex::Regex;
use super::tokens::{Group, Token, Tokens};
use crate::error::Error;

/// The pattern of a rule.
pub(in crate::flex) struct Pattern {
    /// What the token matches.
    pub head: Regex,
    /// The trailing context.
    pub tail: Option<Regex>,
}

pub(super) struct Parser<'t, 'a> {
    tokens: Tokens<'t, 'a>,
    /// A token that has been read but not consumed.
    lookahead: Option<Token>,
}

/// An alternation that is being read: its finished branches, and the current one.
#[derive(Default)]
struct PartialAlternation {
    alternation: Option<Regex>,
    concat: Option<Regex>,
}

fn joined(first: Option<Regex>, second: Regex, join: fn(Regex, Regex) -> Regex) -> Regex {
    match first {
        Some(first) => join(first, second),
        None => second,
    }
}

impl<'t, 'a> Parser<'t, 'a> {
    pub fn new(tokens: Tokens<'t, 'a>) -> Self {
        Parser { tokens, lookahead: None }
    }

    /// Parses the whole pattern. Returns `None` for `<<EOF>>`.
    pub fn rule(mut self, mut is_anchored: bool) -> Result<Option<Pattern>, Error> {
        match self.next()? {
            Token::EndOfFile if !is_anchored => return self.end().map(|()| None),
            Token::LineStart if !is_anchored => is_anchored = true,
            token => self.lookahead = Some(token),
        }
        let head = self.alternation()?;
        let head = if is_anchored { Regex::line_start().then(head) } else { head };
        let tail = match self.next()? {
            Token::Slash => Some(self.alternation()?),
            Token::LineEnd => Some(Regex::bytes(b"\n")),
            token => {
                self.lookahead = Some(token);
                None
            }
        };
        self.end()?;
        Ok(Some(Pattern { head, tail }))
    }

    fn next(&mut self) -> Result<Token, Error> {
        self.lookahead.take().map_or_else(|| self.tokens.next(), Ok)
    }

    fn peek(&mut self) -> Result<&Token, Error> {
        let token = self.next()?;
        Ok(self.lookahead.insert(token))
    }

    fn end(&mut self) -> Result<(), Error> {
        match self.next()? {
            Token::End => Ok(()),
            Token::Slash | Token::LineEnd => {
                Err(self.tokens.input.error("a rule takes only one `/` or `$`"))
            }
            token => Err(self.unexpected(&token)),
        }
    }

    /// Parses an alternation. Open groups are kept on the heap, so that nesting cannot overflow the
    /// stack.
    fn alternation(&mut self) -> Result<Regex, Error> {
        let mut open: Vec<(Group, PartialAlternation)> = Vec::new();
        let mut partial = PartialAlternation::default();
        loop {
            let mut atom = match self.next()? {
                Token::Atom(atom) => atom,
                Token::Class { set, ignore_case } => {
                    Regex::class(self.set_operations(set)?, ignore_case)
                }
                Token::Open(group) => {
                    open.push((group, std::mem::take(&mut partial)));
                    continue;
                }
                token => return Err(self.unexpected(&token)),
            };
            // A group that ends here is the next atom of the enclosing group.
            while let Some(whole) = self.append(&mut partial, atom)? {
                let Some((group, outer)) = open.pop() else { return Ok(whole) };
                (atom, partial) = (self.close(group, whole)?, outer);
            }
        }
    }

    /// Adds `atom` and its repeats to `partial`. Returns the whole alternation if it ends there.
    fn append(
        &mut self,
        partial: &mut PartialAlternation,
        atom: Regex,
    ) -> Result<Option<Regex>, Error> {
        let repeat = self.repeats(atom)?;
        let mut concat = joined(partial.concat.take(), repeat, Regex::then);
        // A count is left only in POSIX syntax, where it repeats the whole concatenation.
        while let Token::Count(min, max) = *self.peek()? {
            concat = self.finish_repeat(concat.counted(min, max))?;
        }
        match self.peek()? {
            Token::Atom(_) | Token::Class { .. } | Token::Open(_) => partial.concat = Some(concat),
            Token::Or => {
                self.lookahead = None;
                partial.alternation = Some(joined(partial.alternation.take(), concat, Regex::or));
            }
            _ => return Ok(Some(joined(partial.alternation.take(), concat, Regex::or))),
        }
        Ok(None)
    }

    fn repeats(&mut self, mut regex: Regex) -> Result<Regex, Error> {
        let counts_bind_tightly = !self.tokens.definitions.options.has_posix_syntax();
        loop {
            regex = match *self.peek()? {
                Token::Repeat(operator) => self.finish_repeat(regex.repeated(operator))?,
                Token::Count(min, max) if counts_bind_tightly => {
                    self.finish_repeat(regex.counted(min, max))?
                }
                _ => return Ok(regex),
            };
        }
    }

    /// Consumes the repeat operator that produced `regex`, and checks the nesting limit.
    fn finish_repeat(&mut self, regex: Regex) -> Result<Regex, Error> {
        self.lookahead = None;
        self.tokens.input.check_nesting(regex.depth())?;
        Ok(regex)
    }

    /// Applies any `{+}` and `{-}` that follow a class.
    fn set_operations(&mut self, mut set: ByteSet) -> Result<ByteSet, Error> {
        loop {
            let operation = match self.peek()? {
                Token::Union => ByteSet::union,
                Token::Difference => ByteSet::difference,
                _ => return Ok(set),
            };
            self.lookahead = None;
            let Token::Class { set: other, .. } = self.next()? else {
                return Err(self.unexpected(&Token::Union));
            };
            set = operation(set, other);
        }
    }

    /// Consumes the `)` of a group that holds `regex`.
    fn close(&mut self, group: Group, mut regex: Regex) -> Result<Regex, Error> {
        match self.next()? {
            Token::Close => {}
            Token::End => {
                let cause =
                    "the pattern ends here, inside a group (a plain blank is written `\" \"`)";
                return Err(self.tokens.input.error(cause));
            }
            Token::Slash | Token::LineEnd => {
                let cause = "`/` and `$` cannot stand in a group, which a definition also is";
                return Err(self.tokens.input.error(cause));
            }
            token => return Err(self.unexpected(&token)),
        }
        if let Some(ignore_case) = group.ignore_case {
            regex = regex.ignoring_case(ignore_case);
        }
        Ok(match group.definition {
            // The text of a definition can close its group early, or leave it open.
            Some((number, expansion)) if self.tokens.input.is_at_end_of_expansion(expansion) => {
                self.tokens.definitions.keep(number, regex)
            }
            _ => regex,
        })
    }

    fn unexpected(&self, token: &Token) -> Error {
        self.tokens.input.error(match token {
            Token::Union | Token::Difference => "`{+}` and `{-}` need a `[...]` on each side",
            Token::Repeat(_) | Token::Count(..) => "there is nothing here to repeat",
            Token::LineStart => "a `^` that begins a definition must also begin the rule",
            Token::EndOfFile | Token::Atom(_) | Token::Class { .. } | Token::Open(_) => {
                "`<<EOF>>` must be the whole pattern"
            }
            Token::Close | Token::Or | Token::Slash | Token::LineEnd | Token::End => {
                "expected a pattern (the empty one is written `\"\"`)"
            }
        })
    }
}
