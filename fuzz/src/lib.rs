//! Helpers for the fuzz targets, and the invariants that hold for any rules, however malformed.

pub mod pool;

use lexlift::{Builder, Engine, Error, Lexer, Limit};
use lexlift_testkit::TestToken;

/// Limits far below the defaults, so that large rules are refused within milliseconds.
pub const LIMITS: [(Limit, usize); 4] = [
    (Limit::Expansion, 1 << 14),
    (Limit::NfaSize, 1 << 18),
    (Limit::DfaSize, 1 << 19),
    (Limit::Work, 1_000_000),
];

/// Builds `rules` on the table within [`LIMITS`], and checks any error with [`check_error`].
pub fn build(rules: Builder) -> Result<Lexer, Error> {
    limited(rules).build().inspect_err(check_error)
}

fn limited(rules: Builder) -> Builder {
    let limited = LIMITS.into_iter().fold(rules, |rules, (limit, value)| rules.limit(limit, value));
    limited.engine(Engine::Table)
}

/// Asserts that each warning has no control characters, and that its span lies in the spec.
pub fn check_warnings(rules: Builder) {
    for warning in limited(rules).check().iter().flat_map(|report| report.warnings()) {
        assert!(!warning.message().contains(char::is_control), "{warning:?}");
        assert!(warning.spec().is_none_or(|(text, span)| text.get(span).is_some()), "{warning:?}");
    }
}

/// Asserts that `error` has a message, no control characters but newlines, and valid spans.
pub fn check_error(error: &Error) {
    let shown = error.to_string();
    assert!(!error.message().is_empty(), "{error:?}");
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    for (text, span) in [error.spec(), error.pattern()].into_iter().flatten() {
        assert!(text.get(span.clone()).is_some(), "{span:?} is not in the text of {shown:?}");
    }
}

/// Returns all tokens, including skipped ones, and asserts that they cover `input` without gaps or
/// overlaps. Only a byte-order mark may be left out, and only the last token may be empty.
pub fn contiguous_tokens(lexer: &Lexer, input: &[u8]) -> Vec<TestToken> {
    let tokens: Vec<TestToken> =
        lexer.scan().skipped(true).tokens(input).map(TestToken::from).collect();
    let first = tokens.first().map_or(input.len(), |token| token.start);
    assert!(matches!(&input[..first], b"" | b"\xEF\xBB\xBF"), "no token begins before {first}");
    let empty = tokens.iter().position(|token| token.end <= token.start);
    assert!(empty.is_none_or(|index| index + 1 == tokens.len()), "token {empty:?} is empty");
    let end = tokens.iter().fold(first, |start, token| {
        assert!(token.start == start, "{token:?} follows {start}");
        token.end
    });
    assert_eq!(end, input.len());
    tokens
}
