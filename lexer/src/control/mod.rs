//! Layers on top of plain tokens: closures as actions, the caller's own types for kinds and
//! values, and a symbol table.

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
mod typed_scan;
mod value_iterators;
mod values;

pub use actions::Actions;
pub use checkpoint::RunCheckpoint;
pub use lexeme::Lexeme;
pub use matched::Match;
pub use run::Run;
pub use stream::{ActionReader, ActionStream, StreamLexeme};
pub use symbols::{Symbol, Symbols};
pub use typed::{TypedLexer, TypedToken, TypedTokens};
pub use typed_builder::TypedBuilder;
pub use typed_scan::TypedScan;
pub use value_iterators::{Spanned, Triples};
pub use values::Values;
