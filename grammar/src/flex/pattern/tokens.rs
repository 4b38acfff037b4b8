//! Tokenizes a flex pattern, and expands its references to definitions.

use super::class::{self, ByteSet};
use super::definitions::Definitions;
use super::escape;
use super::regex::Regex;
use crate::error::Error;
use crate::flex::c_code::blocks;
use crate::flex::input::Input;
use crate::flex::text::is_blank;
use crate::spec::nearest;

pub(in crate::flex) const END_OF_FILE: &str = "<<EOF>>";

/// Returns whether a `{` comes next that is not a count, a reference or a set operator.
pub(in crate::flex) fn at_plain_brace(input: &Input<'_>) -> bool {
    input.looking_at("{")
        && !input.peek(1).is_some_and(|byte| byte.is_ascii_digit())
        && !(input.looking_at("{-}") || input.looking_at("{+}") || at_reference(input))
}

fn at_reference(input: &Input<'_>) -> bool {
    let length = input.name_length(1);
    length > 0 && input.matches_at(1 + length, "}")
}

pub(super) enum Token {
    Atom(Regex),
    Class {
        set: ByteSet,
        ignore_case: bool,
    },
    /// `{+}`
    Union,
    /// `{-}`
    Difference,
    Repeat(char),
    /// `{min,max}`
    Count(u32, Option<u32>),
    Open(Group),
    Close,
    Or,
    Slash,
    LineStart,
    LineEnd,
    /// `<<EOF>>`
    EndOfFile,
    /// The blank or line feed that ends the pattern.
    End,
}

#[derive(Default)]
pub(super) struct Group {
    /// Whether case is ignored inside, if that differs from outside.
    pub ignore_case: Option<bool>,
    /// If the group may be kept as a definition: the number of that, and of its expansion.
    pub definition: Option<(usize, usize)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Flags {
    ignore_case: bool,
    dot_matches_newline: bool,
    ignore_space: bool,
}

pub(super) struct Tokens<'t, 'a> {
    pub input: &'t mut Input<'a>,
    pub definitions: &'t mut Definitions<'a>,
    flags: Flags,
    /// The flags outside each open group.
    outer_flags: Vec<Flags>,
    is_in_trailing_context: bool,
}

impl<'t, 'a> Tokens<'t, 'a> {
    pub fn new(input: &'t mut Input<'a>, definitions: &'t mut Definitions<'a>) -> Self {
        let flags = Flags { ignore_case: definitions.options.ignore_case, ..Flags::default() };
        Tokens { input, definitions, flags, outer_flags: Vec::new(), is_in_trailing_context: false }
    }

    pub fn next(&mut self) -> Result<Token, Error> {
        loop {
            self.input.begin_token();
            if !self.skip_comment_or_blank()?
                && let Some(token) = self.token()?
            {
                return Ok(token);
            }
        }
    }

    /// Skips one comment, or one blank under `(?x:...)`. Returns whether there was one.
    fn skip_comment_or_blank(&mut self) -> Result<bool, Error> {
        let input = &mut *self.input;
        if !self.definitions.options.has_posix_syntax() && input.eat("(?#") {
            input.skip(input.run_length(0, |byte| byte != b')'));
            return input.bump().map(|_| true).ok_or_else(|| input.error("this `(?#` has no `)`"));
        }
        Ok(match input.peek(0).filter(|_| self.flags.ignore_space) {
            Some(b'/') if input.looking_at("/*") => blocks::comment(input).map(|_| true)?,
            Some(b' ' | b'\t' | b'\n') => input.bump().is_some(),
            _ => false,
        })
    }

    /// Reads one token. Returns `None` after a reference that has been replaced by its text.
    fn token(&mut self) -> Result<Option<Token>, Error> {
        let ends = |byte: Option<u8>| byte.is_none_or(|byte| is_blank(byte) || byte == b'\n');
        let token = match self.input.peek(0) {
            byte if ends(byte) => return Ok(Some(Token::End)),
            Some(b'{') if at_reference(self.input) => return self.reference(),
            Some(b'{') => return self.brace().map(Some),
            Some(b'(') => return self.open().map(|group| Some(Token::Open(group))),
            Some(b'"') => return self.string().map(Some),
            Some(b'[') if !self.input.looking_at("[\n") => {
                self.input.skip(1);
                let ignore_case = self.flags.ignore_case;
                let set = class::read(self.input, ignore_case)?;
                return Ok(Some(Token::Class { set, ignore_case }));
            }
            Some(b'<') if self.input.eat(END_OF_FILE) => return Ok(Some(Token::EndOfFile)),
            Some(b'}') => return Err(self.input.error(r"a plain `}` is written `\}`")),
            Some(b')') => {
                let outer = self.outer_flags.pop();
                self.flags = outer.ok_or_else(|| self.input.error("this `)` closes no group"))?;
                Token::Close
            }
            Some(b'/') => {
                self.is_in_trailing_context = true;
                Token::Slash
            }
            Some(b'$') if ends(self.input.peek(1)) => Token::LineEnd,
            Some(b'|') => Token::Or,
            Some(b'.') => Token::Atom(Regex::dot(self.flags.dot_matches_newline)),
            Some(operator @ (b'*' | b'+' | b'?')) => Token::Repeat(operator.into()),
            _ => return Ok(Some(Token::Atom(Regex::bytes(escape::byte(self.input).as_slice())))),
        };
        self.input.skip(1);
        Ok(Some(token))
    }

    fn string(&mut self) -> Result<Token, Error> {
        self.input.skip(1);
        let mut bytes = Vec::new();
        while !self.input.eat("\"") {
            let byte = escape::byte(self.input);
            bytes.push(byte.ok_or_else(|| self.input.error("this quote is never closed"))?);
        }
        Ok(Token::Atom(Regex::bytes(&bytes)))
    }

    fn open(&mut self) -> Result<Group, Error> {
        let outer = self.flags;
        self.outer_flags.push(outer);
        self.input.skip(1);
        self.input.check_nesting(self.outer_flags.len())?;
        if !self.definitions.options.has_posix_syntax() && self.input.eat("?") {
            let mut is_on = true;
            loop {
                match self.input.bump().map(|byte| byte.to_ascii_lowercase()) {
                    Some(b':') => break,
                    Some(b'-') if is_on => is_on = false,
                    Some(b'i') => self.flags.ignore_case = is_on,
                    Some(b's') => self.flags.dot_matches_newline = is_on,
                    Some(b'x') => self.flags.ignore_space = is_on,
                    _ => return Err(self.input.error("flags are written `(?isx-isx:pattern)`")),
                }
            }
        }
        let ignore_case = Some(self.flags.ignore_case).filter(|&now| now != outer.ignore_case);
        Ok(Group { ignore_case, definition: None })
    }

    fn brace(&mut self) -> Result<Token, Error> {
        if self.input.eat("{+}") {
            return Ok(Token::Union);
        } else if self.input.eat("{-}") {
            return Ok(Token::Difference);
        }
        self.input.skip(1);
        let min = self.number()?;
        let max = if self.input.eat(",") { self.number()? } else { min };
        let cause = match (min, max, self.input.eat("}")) {
            (None, ..) | (.., false) => {
                r"expected `{name}`, `{n}`, `{n,}` or `{n,m}` (a plain `{` is written `\{`)"
            }
            (Some(0), None | Some(0), _) => "flex has no `{0}`, `{0,}` or `{0,0}`",
            (Some(min), Some(max), _) if min > max => "this count runs backwards",
            (Some(min), ..) => return Ok(Token::Count(min, max)),
        };
        Err(self.input.error(cause))
    }

    fn number(&mut self) -> Result<Option<u32>, Error> {
        let digits = self.input.take(self.input.run_length(0, |byte| byte.is_ascii_digit()));
        let append =
            |value: u32, digit: &u8| value.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
        let value = digits.iter().try_fold(0, append);
        let value = value.ok_or_else(|| self.input.error("this count is too large"))?;
        Ok((!digits.is_empty()).then_some(value))
    }

    /// Reads `{name}`. Flex puts parentheses around the definition's text, except under
    /// `lex_compat`, if the text has an anchor, or at the end of trailing context.
    fn reference(&mut self) -> Result<Option<Token>, Error> {
        self.input.skip(1);
        let name = self.input.take_name();
        self.input.skip(1);
        let (number, definition) =
            self.definitions.look_up(&name).ok_or_else(|| self.undefined(&name))?;
        let (name, text) = (definition.name.value.as_str(), definition.text.as_slice());
        let options = self.definitions.options;
        let ends_trailing_context = self.is_in_trailing_context
            && !self.flags.ignore_space
            && self.input.peek(0).is_some_and(class::is_space);
        if options.lex_compat
            || text.starts_with(b"^")
            || text.ends_with(b"$")
            || ends_trailing_context
        {
            self.input.expand(name, &[text])?;
            return Ok(self.input.eat("^").then_some(Token::LineStart));
        }
        let may_keep = self.flags == Flags { ignore_case: options.ignore_case, ..Flags::default() };
        if let Some(reference) = self.definitions.reference(number).filter(|_| may_keep) {
            return Ok(Some(Token::Atom(reference)));
        }
        let expansion = self.input.expand(name, &[b"(", text, b")"])?;
        let definition = may_keep.then_some((number, expansion));
        if self.skip_comment_or_blank()? {
            return Ok(None);
        }
        Ok(Some(Token::Open(Group { definition, ..self.open()? })))
    }

    fn undefined(&self, name: &str) -> Error {
        let nearest = nearest(name, self.definitions.names());
        let hint = nearest.map(|nearest| format!("; the nearest is `{nearest}`"));
        self.input.error(&format!("there is no definition `{name}`{}", hint.unwrap_or_default()))
    }
}
