//! The benchmarks, as data that both the `report` command and the criterion suites run.
//!
//! A [`Group`] is a table. Each of its rows is a [`Case`], and each cell a [`Benchmark`]. A
//! *peer* is another lexer, such as logos, re2c, flex, or a DFA from regex-automata.

pub mod cargo;
mod digest;
mod downloads;
mod edits;
mod engines;
mod grammar;
mod groups;
mod inputs;
mod model;
mod paths;
mod peers;
mod texts;
mod workload;

pub use edits::{EditTimes, edit_times};
pub use groups::{COMMAND, DEFAULT_TO_BEST_PEER, GROUPS};
pub use inputs::is_available;
pub use model::{Benchmark, Case, Group, Ratio, Unit};
pub use paths::root;

/// The versions of the compiler, and of the scanner generators that were found.
pub const TOOL_VERSIONS: &str = env!("TOOL_VERSIONS");
