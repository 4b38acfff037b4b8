//! The back end of lexlift that is common to all targets. This crate is internal, and any of it may
//! change in any release. Programs use `lexlift`.
//!
//! - [`contract`] defines what every engine is asked, and why it stops.
//! - A [`Plan`] says how generated code tests each state of a DFA. It is plain data, made from a
//!   [`PlanInput`], and prints as text. An emitter turns it into code, and needs no DFA.
//! - [`masks`] finds the common tokens without those states, and [`sequences`] steps over UTF-8 by table.
//! - [`bounds`] has the rules that an emitter must obey to be memory safe.
//!
//! [`Plan::new`] lists the steps of planning, and `tests/snapshots/` has the plans of small grammars.
//! A plan assumes three things of its target: [`bounds::MARGIN`] readable bytes past the limit, vectors
//! of [`VECTOR`] bytes, and another engine that takes the tokens on which the code
//! [gives up](JumpTarget::GiveUp).

mod accel;
mod batch;
pub mod bounds;
mod byte_set;
pub mod contract;
mod dispatch;
mod dump;
mod estimate;
mod graph;
mod input;
pub mod keyword_table;
mod keywords;
pub mod masks;
pub mod modes;
mod padding;
mod plan;
pub mod sequences;
mod single_byte;
#[cfg(test)]
mod test_support;
mod unmatched;

pub use accel::{LoopAccel, VECTOR, VectorTest};
pub use batch::{Batch, BatchEntry, MatchSpan};
pub use byte_set::ByteSet;
pub use dispatch::{ByteTest, Dispatch, Fallback};
pub use estimate::Estimate;
pub use graph::{Accept, JumpTarget, Reads};
pub use input::{Effect, PlanInput};
pub use plan::{CallerInfo, Plan, State};
pub use unmatched::Unmatched;
