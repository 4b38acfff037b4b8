//! Checks, pictures and explanations of a grammar.
//!
//! | Call | Tells |
//! |---|---|
//! | [`Builder::check`](crate::Builder::check) | Likely mistakes in the rules, and their cost |
//! | [`Builder::picture`](crate::Builder::picture) | What their automata look like |
//! | [`Builder::compare`](crate::Builder::compare) | Whether two patterns match the same strings |
//! | [`Lexer::explain`](crate::Lexer::explain) | Why some text is an error token |

mod check;
mod compare;
mod explain;
mod quote;
mod stage;

pub use check::{Code, Example, Finding, Report, StageCost, TableCost};
pub use compare::Difference;
pub use explain::{Attempt, Edit, EditKind, Explanation};
pub use stage::{Picture, Stage};
