//! Calls the parser of regex-syntax within limits, and words its errors.

use crate::{Budget, Error, Limit};
use regex_syntax::ast::{self, Ast, ErrorKind};
use std::ops::Range;

/// What parsing costs.
pub(super) const STEPS_PER_BYTE: usize = 20;
/// What the parser holds for a group or class until it is closed.
const BYTES_PER_BRACKET: usize = 300;

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Ast, (Error, Range<usize>)> {
    let nesting = budget.get(Limit::Nesting) as u32;
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(nesting).build();
    parser.parse(text).map_err(|error| convert_error(&error, text, budget))
}

/// The parser checks nesting only at the end, so there must be room for all brackets to stay open.
pub(super) fn check_bracket_memory(text: &str, budget: &Budget) -> Result<(), Error> {
    let brackets = text.match_indices(['(', '[']).filter(|&(at, _)| !text[..at].ends_with('\\'));
    match brackets.count() {
        few if few <= budget.get(Limit::Nesting) => Ok(()),
        many => budget.check(Limit::NfaSize, many.saturating_mul(BYTES_PER_BRACKET)),
    }
}

/// The cause, and its place in `text`.
pub(super) fn convert_error(
    error: &ast::Error,
    text: &str,
    budget: &Budget,
) -> (Error, Range<usize>) {
    let span = offsets(error.span());
    let cause = match error.kind() {
        ErrorKind::NestLimitExceeded(_) => budget.limit_error(Limit::Nesting),
        ErrorKind::UnsupportedLookAround => Error::new(
            "a pattern has no look-around; to look ahead, give the rule `followed_by` or \
             `not_followed_by`",
        ),
        ErrorKind::UnsupportedBackreference => return numbered_escape(text, span),
        kind => Error::new(kind.to_string()),
    };
    (cause, span)
}

pub(crate) fn offsets(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// A backslash and a digit, which elsewhere is an octal escape or a backreference.
fn numbered_escape(text: &str, span: Range<usize>) -> (Error, Range<usize>) {
    let rest = &text[span.start + 1..];
    let digits = &rest[..rest.bytes().take(3).take_while(|b| matches!(b, b'0'..=b'7')).count()];
    let Ok(code) = u32::from_str_radix(digits, 8) else {
        return (Error::new("a pattern has no backreferences"), span);
    };
    let hex = if code > 0xFF { format!(r"\x{{{code:X}}}") } else { format!(r"\x{code:02X}") };
    let message = match digits.starts_with('0') || digits.len() == 3 {
        true => format!("a pattern has no octal escapes; write this character as `{hex}`"),
        false => format!(
            "a pattern has no backreferences; if this is an octal escape, write it as `{hex}`"
        ),
    };
    (Error::new(message), span.start..span.start + 1 + digits.len())
}
