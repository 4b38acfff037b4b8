//! Errors that come from a `[` within a class. Python and PCRE read it as a bracket, as in `[^[]+`,
//! but here it opens a nested class.

use crate::Error;
use regex_syntax::ast::{self, ErrorKind, parse::ParserBuilder};
use std::ops::Range;

/// The most open classes that are searched for the outermost. Each takes a parse.
const MAX_OPEN_CLASSES: usize = 8;

/// Returns a better error and span for `error`, which arose in a class, if that class has such a `[`.
pub(super) fn explain(error: &ast::Error) -> Option<(Error, Range<usize>)> {
    let (text, span) = (error.pattern(), error.span().start.offset..error.span().end.offset);
    let outermost = outermost_class(text, span.start);
    if *error.kind() == ErrorKind::ClassUnclosed {
        let at = inner_bracket(text, outermost.unwrap_or(span.start))?;
        let message = "unclosed character class, since a `[` within a class opens another; write \
                       `\\[` for the bracket, or close the class before it";
        return Some((Error::new(message), at..at + 1));
    }
    inner_bracket(&text[..span.start], outermost?)?;
    let hint = "a `[` within this class opens another, so write `\\[` if it is a bracket";
    Some((Error::new(format!("{}; {hint}", error.kind())), span))
}

/// Returns the start of the outermost class that is open at `offset`.
fn outermost_class(text: &str, offset: usize) -> Option<usize> {
    let innermost = |&end: &usize| {
        let error = ParserBuilder::new().nest_limit(u32::MAX).build().parse(&text[..end]).err()?;
        (*error.kind() == ErrorKind::ClassUnclosed).then(|| error.span().start.offset)
    };
    std::iter::successors(innermost(&offset), innermost).take(MAX_OPEN_CLASSES).last()
}

/// Returns the first `[` in the class at `start`, as Python delimits that class. A POSIX class and
/// an operand of a set operation do not count.
fn inner_bracket(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let first = start + 1 + usize::from(bytes.get(start + 1) == Some(&b'^'));
    let mut at = first;
    loop {
        at += match bytes.get(at..)? {
            [] | [b'&', b'&', b'[', ..] | [b'-', b'-', b'[', ..] | [b'~', b'~', b'[', ..] => {
                return None;
            }
            [b']', ..] if at > first => return None,
            [b'\\', ..] => 2,
            [b'[', ..] => match posix_class_length(&text[at..]) {
                Some(length) => length,
                None => return Some(at),
            },
            _ => 1,
        };
    }
}

fn posix_class_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix("[:")?;
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '^');
    Some(text.len() - after.strip_prefix(":]")?.len())
}
