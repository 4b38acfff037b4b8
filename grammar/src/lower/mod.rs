//! Lowering: the patterns of a spec are parsed into the rules of an automaton.

mod definitions;
mod diagnostics;
mod rules;

pub use definitions::syntax;
pub use diagnostics::{convert, locate_in_pattern};
pub use rules::{Lowered, rules};
