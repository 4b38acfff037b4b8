//! The benchmarks, as data that both the `report` command and the criterion suites run.
//!
//! A [`Group`] is a table. Each of its rows is a [`Case`], and each cell a [`Side`].

mod digest;
mod downloads;
mod engines;
mod grammar;
mod groups;
mod inputs;
mod model;
mod peers;
mod texts;

pub use groups::GROUPS;
pub use model::{Case, Group, Ratio, Side, Unit};

/// The root of the checkout.
pub fn root() -> &'static std::path::Path {
    std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// The versions of the compiler, and of the scanner generators that were found.
pub const TOOL_VERSIONS: &str = env!("TOOL_VERSIONS");
