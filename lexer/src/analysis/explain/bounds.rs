//! How much of the input an explanation reads.

use crate::lexer::Lexer;

/// Returns the most bytes that are read, from the start of the error.
pub(super) fn max_text(lexer: &Lexer) -> usize {
    // Each step may evaluate a look-ahead afresh, which may read all the rest.
    if lexer.program.has_long_look_around { 1 << 12 } else { 1 << 20 }
}

/// Returns the bytes before an offset that can matter: one UTF-8 character, and those of look-behind.
pub(super) fn look_behind(lexer: &Lexer) -> usize {
    lexer.program.grammar.look_behind_length.saturating_add(4)
}
