#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod analysis;
mod budget;
mod classes;
mod compat;
mod compile;
mod condition;
mod dfa;
mod error;
mod ids;
mod language;
mod limit;
#[doc(hidden)]
pub mod lint;
mod mode_change;
mod nfa;
pub mod packed;
mod pattern;
pub mod picture;
mod rule;
mod split;
mod tag;
#[doc(hidden)]
pub mod utf8;

pub use budget::Budget;
#[doc(hidden)]
pub use budget::{CostliestRule, CostliestRule as Heaviest};
pub use classes::ByteClasses;
#[doc(hidden)]
pub use compat::survey;
pub use compile::Route;
pub use condition::Condition;
pub use dfa::Dfa;
#[doc(hidden)]
pub use dfa::Node;
pub use error::Error;
pub use ids::{ConditionId, RuleId, StateId};
pub use language::Language;
pub use limit::Limit;
#[doc(hidden)]
pub use mode_change::ModeChange;
pub use nfa::{Edge, Nfa, NfaState, Simulation};
pub use pattern::{Pattern, Syntax};
pub use rule::Rule;
#[doc(hidden)]
pub use split::{Split, SplitScratch};
#[doc(hidden)]
pub use tag::Tag;
