//! Looks up the names that a caller gives, with a suggestion for one that is unknown.

use crate::lexer::Lexer;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::ids::Kind;
use lexlift_grammar::spec;

/// Returns the kind called `name`, or an error that suggests the nearest name.
pub(super) fn kind_named(lexer: &Lexer, name: &str) -> Result<Kind, Error> {
    let names = lexer.kinds().map(|kind| lexer.name(kind));
    lexer.kind(name).ok_or_else(|| unknown_name("rule", name, names))
}

pub(super) fn unknown_name<'a>(
    what: &str,
    name: &str,
    known: impl Iterator<Item = &'a str>,
) -> Error {
    let nearest = spec::nearest(name, known).unwrap_or_default().escape_debug();
    error::new(format!("no {what} is named `{}`; the nearest is `{nearest}`", name.escape_debug()))
}
