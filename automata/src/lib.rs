//! Finite automata for lexical analysis.
//!
//! Rules flow through plain values: a [`Pattern`] is parsed, [`Rule`]s become one [`Nfa`], subset
//! construction makes a [`Dfa`], and [`Dfa::minimize`] makes it minimal. Every stage draws on a
//! [`Budget`], so that no rule can take unbounded time or memory.
//!
//! ```
//! use lexlift_automata::{Budget, Dfa, Nfa, Pattern, Rule, Syntax};
//!
//! let budget = &mut Budget::default();
//! let pattern = Pattern::parse("(a|b)*abb", &Syntax::new(), budget)?;
//! let nfa = Nfa::new(&[Rule::new(pattern)], budget)?;
//! let dfa = Dfa::from_nfa(&nfa, budget)?.minimize();
//! assert_eq!(dfa.live_state_count(), 4);
//! # Ok::<(), lexlift_automata::Error>(())
//! ```
#![forbid(unsafe_code)]

mod budget;
mod classes;
mod condition;
mod dfa;
mod error;
mod ids;
mod language;
mod nfa;
pub mod packed;
mod pattern;
pub mod picture;
mod rule;
mod split;
#[doc(hidden)]
pub mod survey;
#[doc(hidden)]
pub mod utf8;

#[doc(hidden)]
pub use budget::Heaviest;
pub use budget::{Budget, Limit};
pub use classes::ByteClasses;
pub use condition::Condition;
pub use dfa::{Dfa, Node};
pub use error::Error;
pub use ids::{ConditionId, RuleId, StateId};
pub use language::Language;
pub use nfa::{Edge, Nfa, NfaState, Route, Simulation};
pub use pattern::{Pattern, Syntax};
pub use rule::Rule;
#[doc(hidden)]
pub use split::{Split, SplitScratch};
