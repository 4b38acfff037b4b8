//! Writes patterns in lexlift's regex syntax, with no more parentheses than they need.

use super::class::ByteSet;
use std::fmt::Write;

const SPECIAL: &[u8] = br"\.+*?()|[]{}^$";
const SPECIAL_IN_CLASS: &[u8] = br"\[]^-&~";

/// A longer run of punctuation is written as a range.
const MAX_LISTED: usize = 8;

/// The text of a pattern, and what is needed to combine it with others.
#[derive(Clone)]
pub(in crate::flex) struct Regex {
    text: String,
    precedence: Precedence,
    is_nullable: bool,
    /// How deep its parentheses nest.
    depth: usize,
}

/// The outermost operator of a pattern, in order from the one that binds most tightly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Atom,
    /// The text ends in this operator: `*`, `+` or `?`.
    Repeat(char),
    Concat,
    Alternation,
}

impl Regex {
    fn atom(text: String, is_nullable: bool) -> Self {
        Regex { text, precedence: Precedence::Atom, is_nullable, depth: 0 }
    }

    pub(super) fn bytes(bytes: &[u8]) -> Self {
        let mut text = String::new();
        bytes.iter().for_each(|&byte| write_byte(&mut text, byte, SPECIAL));
        match bytes.len() {
            0 => Regex::atom("()".into(), true),
            1 => Regex::atom(text, false),
            _ => Regex { precedence: Precedence::Concat, ..Regex::atom(text, false) },
        }
    }

    pub(super) fn dot(matches_newline: bool) -> Self {
        Regex::atom(if matches_newline { "(?s:.)" } else { "." }.into(), false)
    }

    pub(super) fn line_start() -> Self {
        Regex::atom("^".into(), true)
    }

    /// Returns a class that matches exactly `set`. `ignore_case` says whether the enclosing pattern
    /// ignores case.
    pub(super) fn class(set: ByteSet, ignore_case: bool) -> Self {
        let is_negated = matches!(set.len(), 0 | 129..256);
        let listed = if is_negated { set.complement() } else { set };
        let members: Vec<u8> = (0..=u8::MAX).filter(|&byte| listed.contains(byte)).collect();
        let mut text = String::from(if is_negated { "[^" } else { "[" });
        for run in members.chunk_by(|low, high| high - low == 1) {
            write_run(&mut text, run);
        }
        let class = Regex::atom(text + "]", false);
        if ignore_case && !set.is_caseless() { class.ignoring_case(false) } else { class }
    }

    /// Returns `{name}`, a reference to this pattern as a definition.
    pub(super) fn as_reference(&self, name: &str) -> Self {
        Regex::atom(format!("{{{name}}}"), self.is_nullable)
    }

    pub(super) fn ignoring_case(self, ignore_case: bool) -> Self {
        self.enclosed(if ignore_case { "(?i:" } else { "(?-i:" })
    }

    pub(super) fn then(self, next: Regex) -> Self {
        let (mut concat, next) =
            (self.grouped_for(Precedence::Concat), next.grouped_for(Precedence::Concat));
        concat.text.push_str(&next.text);
        let is_nullable = concat.is_nullable && next.is_nullable;
        Regex {
            precedence: Precedence::Concat,
            is_nullable,
            depth: concat.depth.max(next.depth),
            ..concat
        }
    }

    pub(super) fn or(mut self, other: Regex) -> Self {
        self.text.extend(["|", &other.text]);
        let is_nullable = self.is_nullable || other.is_nullable;
        Regex {
            precedence: Precedence::Alternation,
            is_nullable,
            depth: self.depth.max(other.depth),
            ..self
        }
    }

    /// Applies `*`, `+` or `?`. Two in a row are merged into one, since `*?` would be a lazy
    /// repeat.
    pub(super) fn repeated(mut self, mut operator: char) -> Self {
        if let Precedence::Repeat(inner) = self.precedence {
            self.text.pop();
            operator = if inner == operator { operator } else { '*' };
        } else {
            self = self.grouped_for(Precedence::Atom);
        }
        self.text.push(operator);
        let is_nullable = self.is_nullable || operator != '+';
        Regex { precedence: Precedence::Repeat(operator), is_nullable, ..self }
    }

    pub(super) fn counted(self, min: u32, max: Option<u32>) -> Self {
        let mut counted = self.grouped_for(Precedence::Atom);
        counted.text += &match max {
            Some(max) if max == min => format!("{{{min}}}"),
            Some(max) => format!("{{{min},{max}}}"),
            None => format!("{{{min},}}"),
        };
        Regex {
            precedence: Precedence::Concat,
            is_nullable: counted.is_nullable || min == 0,
            ..counted
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub fn is_nullable(&self) -> bool {
        self.is_nullable
    }

    /// Returns the one string that the pattern matches, if it consists of printable characters
    /// only.
    pub fn as_literal(&self) -> Option<String> {
        let is_special = |c: &char| SPECIAL.contains(&(*c as u8));
        let (mut rest, mut literal) = (self.text.chars(), String::new());
        while let Some(c) = rest.next() {
            literal.push(match c {
                '\\' => rest.next().filter(is_special)?,
                _ => Some(c).filter(|c| !is_special(c))?,
            });
        }
        Some(literal)
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Adds parentheses if the pattern binds less tightly than `precedence`.
    fn grouped_for(self, precedence: Precedence) -> Self {
        if self.precedence <= precedence { self } else { self.enclosed("(") }
    }

    fn enclosed(self, opening: &str) -> Self {
        let text = [opening, &self.text, ")"].concat();
        Regex { text, precedence: Precedence::Atom, depth: self.depth + 1, ..self }
    }
}

/// Writes a run of consecutive bytes in a class. A range such as `*-/` would look like a misplaced
/// hyphen, so a range between printable characters is written in hex unless it holds only digits or
/// letters.
fn write_run(text: &mut String, run: &[u8]) {
    match *run {
        [first, _, .., last] if run.iter().all(u8::is_ascii_alphanumeric) => {
            text.extend([first.into(), '-', last.into()]);
        }
        [first, _, .., last] if run.len() > MAX_LISTED || !run.iter().all(u8::is_ascii_graphic) => {
            let is_plain = |end: u8| matches!(end, b' '..=b'~');
            if is_plain(first) && is_plain(last) {
                _ = write!(text, r"\x{first:02X}-\x{last:02X}");
            } else {
                write_byte(text, first, SPECIAL_IN_CLASS);
                text.push('-');
                write_byte(text, last, SPECIAL_IN_CLASS);
            }
        }
        _ => run.iter().for_each(|&byte| write_byte(text, byte, SPECIAL_IN_CLASS)),
    }
}

fn write_byte(text: &mut String, byte: u8, special: &[u8]) {
    match byte {
        b'\t' => text.push_str(r"\t"),
        b'\n' => text.push_str(r"\n"),
        b'\r' => text.push_str(r"\r"),
        _ if special.contains(&byte) => text.extend(['\\', byte.into()]),
        b' '..=b'~' => text.push(byte.into()),
        _ => _ = write!(text, r"\x{byte:02X}"),
    }
}
