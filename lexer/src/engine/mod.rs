//! The engines, which find longest matches in bulk, and the choice between them.
//!
//! They share one [contract](lexlift_plan::contract): scan from here into this batch, and say why you
//! stopped. It is stated in `plan/src/contract.rs`, where generated code can depend on it too.
//!
//! | Module | Engine |
//! |---|---|
//! | [`table`] | Walks a transition table. It is always there |
//! | [`native`] | Runs code generated for the DFA |
//! | [`lanes`] | Marks token ends in bulk, and calls one of the other two wherever its marks do not suffice |
//!
//! The first two start from a true token boundary and guess nothing, so each is an *exact engine*. Any
//! engine may give up on a token. The scanner then finds it with a [`Searcher`]: a slower walk of
//! the same table, or of a lazy DFA if the whole one was too large.
//!
//! [`select`] makes every choice between engines. No engine imports it, or another engine.

mod caches;
mod config;
mod input_view;
mod lanes;
mod native;
mod searcher;
mod select;
mod simd;
pub(crate) mod table;
#[cfg(test)]
mod tests;

pub(crate) use caches::Caches;
pub(crate) use config::Options;
pub use config::{Engine, TableLayout};
pub(crate) use input_view::InputView;
pub(crate) use searcher::Searcher;
pub(crate) use select::{EngineSelector, Program};
#[cfg(feature = "threads")]
pub(crate) use simd::Simd;
