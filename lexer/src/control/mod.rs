//! Layers on top of plain tokens: closures as actions, the caller's own type for kinds, and a
//! symbol table.

mod actions;
mod checkpoint;
mod cursor;
mod lexeme;
mod lookup;
mod matched;
mod run;
mod runner;
mod stalls;
mod stream;
mod symbols;
mod typed;
mod typed_builder;

pub use actions::Actions;
pub use checkpoint::RunCheckpoint;
pub use lexeme::Lexeme;
pub use matched::Match;
pub use run::Run;
pub use stream::{ActionReader, ActionStream, StreamLexeme};
pub use symbols::{Symbol, Symbols};
pub use typed::{TypedLexer, TypedToken, TypedTokens};
pub use typed_builder::TypedBuilder;
