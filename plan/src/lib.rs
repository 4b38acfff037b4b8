//! The back end of lexlift that is common to all targets. This crate is internal, and any of it may
//! change in any release. Programs use `lexlift`.
//!
//! - [`contract`] defines what every engine is asked, and why it stops.
//! - A [`Plan`] says how generated code tests each state of a DFA. It is plain data, made from a
//!   [`PlanInput`], and prints as text. An emitter turns it into code, and decides nothing itself.
//! - [`bounds`] has the rules that an emitter must obey to be memory safe.

mod batch;
pub mod bounds;
mod byte_set;
mod choice;
pub mod contract;
mod estimate;
mod graph;
mod input;
mod keywords;
mod plan;
mod punctuation;
mod run;
pub mod word_table;

pub use batch::Batch;
pub use byte_set::ByteSet;
pub use choice::{ByteTest, Choice, Otherwise};
pub use estimate::Estimate;
pub use graph::{Accept, Goal, Reads};
pub use input::PlanInput;
pub use plan::{CallerInfo, Plan, Step};
pub use run::{Run, VECTOR, VectorTest};
