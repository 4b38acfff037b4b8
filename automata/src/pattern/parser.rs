//! Calls the parser of regex-syntax within the limits, and converts its errors.

use super::brackets;
use crate::{Budget, Error, Limit};
use regex_syntax::ast::{self, Ast, ErrorKind};
use std::ops::Range;

/// The cost of parsing.
pub(super) const STEPS_PER_BYTE: usize = 20;
/// The memory that the parser uses for a group or class until it is closed.
const BYTES_PER_BRACKET: usize = 300;

pub(super) const NO_BACKREFERENCES: &str = "a pattern has no backreferences; to end a token with \
    text that began it, name the group and give the rule `until` with `\\k<name>`";

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Ast, (Error, Range<usize>)> {
    let nesting = budget.get(Limit::Nesting) as u32;
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(nesting).build();
    parser.parse(text).map_err(|error| convert_error(&error, text, budget))
}

/// Fails if the parser would exceed the size limit with all brackets of `text` open at once. That
/// can happen because the parser checks nesting only at the end.
pub(super) fn check_bracket_memory(text: &str, budget: &Budget) -> Result<(), Error> {
    let brackets = text.match_indices(['(', '[']).filter(|&(at, _)| !text[..at].ends_with('\\'));
    match brackets.count() {
        few if few <= budget.get(Limit::Nesting) => Ok(()),
        many => budget.check(Limit::NfaSize, many.saturating_mul(BYTES_PER_BRACKET)),
    }
}

/// Returns this crate's error for a parse error, and its span in `text`.
pub(super) fn convert_error(
    error: &ast::Error,
    text: &str,
    budget: &Budget,
) -> (Error, Range<usize>) {
    let span = offsets(error.span());
    let cause = match error.kind() {
        ErrorKind::NestLimitExceeded(_) => budget.limit_error(Limit::Nesting),
        ErrorKind::UnsupportedLookAround => {
            Error::new("a comment cannot stand within the opening of a look-around; move it")
        }
        ErrorKind::FlagUnrecognized if text[span.start..].starts_with('>') => Error::new(
            "a pattern has no atomic groups; write `(?:...)`, and end a repeat that must take all it \
             can with look-ahead, as in `a+(?!a)`",
        ),
        ErrorKind::FlagUnrecognized if text[span.start..].starts_with("P=") => {
            Error::new(NO_BACKREFERENCES)
        }
        ErrorKind::FlagUnrecognized if text[span.start..].starts_with('#') => Error::new(
            "a pattern has no `(?#...)`; under `(?x)`, a comment runs from `#` to the line's end",
        ),
        ErrorKind::FlagUnrecognized if text[span.start..].starts_with('(') => {
            Error::new("a pattern has no conditionals; write each case as a choice of its own")
        }
        ErrorKind::EscapeUnrecognized if text[span.start..].starts_with(r"\Z") => {
            Error::new(r"a pattern has no `\Z`; the end of the input is `\z`")
        }
        ErrorKind::RepetitionCountDecimalEmpty if text[span.start..].starts_with(',') => {
            Error::new("a counted repeat needs a decimal minimum; write `{0,n}` for `{,n}`")
        }
        ErrorKind::UnsupportedBackreference => return numbered_escape(text, span),
        ErrorKind::ClassUnclosed
        | ErrorKind::ClassEscapeInvalid
        | ErrorKind::ClassRangeInvalid
        | ErrorKind::ClassRangeLiteral
            if let Some(explained) = brackets::explain(error) =>
        {
            return explained;
        }
        kind => Error::new(kind.to_string()),
    };
    (cause, span)
}

pub(crate) fn offsets(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Returns the error for a backslash and a digit, which other syntaxes read as an octal escape or a
/// backreference.
fn numbered_escape(text: &str, span: Range<usize>) -> (Error, Range<usize>) {
    let rest = &text[span.start + 1..];
    let digits = &rest[..rest.bytes().take(3).take_while(|b| matches!(b, b'0'..=b'7')).count()];
    let Ok(code) = u32::from_str_radix(digits, 8) else {
        return (Error::new(NO_BACKREFERENCES), span);
    };
    let hex = if code > 0xFF { format!(r"\x{{{code:X}}}") } else { format!(r"\x{code:02X}") };
    let message = match digits.starts_with('0') || digits.len() == 3 {
        true => format!("a pattern has no octal escapes; write this character as `{hex}`"),
        false => format!(
            "a pattern has no backreferences; if this is an octal escape, write it as `{hex}`; to end \
             a token with text that began it, name the group and give the rule `until` with `\\k<name>`"
        ),
    };
    (Error::new(message), span.start..span.start + 1 + digits.len())
}
