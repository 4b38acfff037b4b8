//! Matching that needs memory of its own while it runs: lazy DFAs, look-around, and the memos that keep
//! both linear. The scanner of `lexlift` is built on these.
#![allow(missing_docs)]

mod haystack;
mod lazy_dfa;
mod matcher;
mod memo;
mod pool;
mod search;
mod simulation;
mod state_key;
mod witness;

pub use haystack::Haystack;
pub use lazy_dfa::{LazyDfa, LazyNode};
pub(crate) use matcher::Suspended;
pub use matcher::{Evaluator, Matcher};
pub use memo::{Memos, STRIDE};
pub(crate) use pool::EvaluatorPool;
pub use search::{Automaton, Goal, Outcome, Search};
pub use simulation::Simulation;
pub use state_key::StateKey;
