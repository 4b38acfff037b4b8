//! The engines, which find longest matches in bulk, and the choice between them.
//!
//! All obey one [contract](lexlift_plan::contract): scan from here into this batch, and say why you
//! stopped. It is stated in `plan/src/contract.rs`, where generated code can depend on it too.
//!
//! | Module | Engine |
//! |---|---|
//! | [`table`] | Walks a transition table. It is always there, and decides the tokens that others give up on |
//! | [`native`] | Runs code generated for the DFA |
//! | [`lanes`] | Marks token ends in bulk, and calls one of the other two wherever its marks do not suffice |
//!
//! The first two need no help to find a match, so each is an *exact engine*. [`select`] makes every
//! choice between engines. No engine imports it, or another engine.

mod config;
mod lanes;
mod native;
mod select;
pub(crate) mod table;
#[cfg(test)]
mod tests;

pub(crate) use config::Options;
pub use config::{Engine, TableLayout};
pub(crate) use lanes::InputView;
#[cfg(feature = "threads")]
pub(crate) use lanes::Simd;
pub(crate) use select::{EngineSelector, Program};
