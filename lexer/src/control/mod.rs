//! Typed kinds, actions and symbols.

mod actions;
mod lexeme;
mod matched;
mod run;
mod stalls;
mod symbols;
mod typed;
mod typed_builder;

pub use actions::Actions;
pub use lexeme::Lexeme;
pub use matched::Match;
pub use run::Run;
pub use symbols::{Symbol, Symbols};
pub use typed::{TypedLexer, TypedToken, TypedTokens};
pub use typed_builder::TypedBuilder;

use crate::lexer::Lexer;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::ids::Kind;
use lexlift_grammar::spec;

fn kind_named(lexer: &Lexer, name: &str) -> Result<Kind, Error> {
    let names = lexer.kinds().map(|kind| lexer.name(kind));
    lexer.kind(name).ok_or_else(|| unknown("rule", name, names))
}

fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let nearest = spec::nearest(name, known).unwrap_or_default().escape_debug();
    error::new(format!("no {what} is named `{}`; the nearest is `{nearest}`", name.escape_debug()))
}
