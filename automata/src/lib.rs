#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod analysis;
mod budget;
mod captures;
mod classes;
mod closer;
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
#[doc(hidden)]
pub mod runtime;
mod split;
mod tag;
#[doc(hidden)]
pub mod utf8;

pub use budget::Budget;
#[doc(hidden)]
pub use budget::{CostliestRule, CostliestRule as Heaviest};
#[doc(hidden)]
pub use captures::CaptureGroups;
pub use classes::ByteClasses;
#[doc(hidden)]
pub use closer::{Closer, CloserPart};
#[doc(hidden)]
pub use compat::survey;
#[doc(hidden)]
pub use compile::Oversized;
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
#[doc(hidden)]
pub use nfa::LookArounds;
pub use nfa::{Edge, Nfa, NfaState};
pub use pattern::{Pattern, Syntax};
pub use rule::Rule;
#[doc(inline)]
pub use runtime::Simulation;
#[doc(hidden)]
pub use split::{Split, Splitter};
#[doc(hidden)]
pub use tag::Tag;
