//! Translates flex's patterns into lexlift's regex syntax, matching bytes.

mod class;
mod definitions;
mod escape;
mod parser;
mod regex;
mod tokens;

use super::input::Input;
use crate::error::Error;
pub(super) use definitions::{Definition, Definitions};
pub(super) use parser::Pattern;
pub(super) use tokens::{END_OF_FILE, at_plain_brace};

/// Reads a pattern, up to the blank before the action. Returns `None` for `<<EOF>>`.
///
/// `may_anchor` says whether a leading `^` is an anchor.
pub(super) fn read<'a>(
    input: &mut Input<'a>,
    definitions: &mut Definitions<'a>,
    may_anchor: bool,
) -> Result<Option<Pattern>, Error> {
    input.begin_pattern();
    if input.looking_at("/*") {
        input.skip(2);
        return Err(input.error("a comment between rules must be indented"));
    }
    let is_anchored = may_anchor && input.eat("^");
    parser::Parser::new(tokens::Tokens::new(input, definitions)).rule(is_anchored)
}
