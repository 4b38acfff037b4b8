//! Finds imports that run in a circle or against an order. `tests/workspace.rs` applies it to every
//! crate of the workspace.
//!
//! A module imports another if it names one of its items, in a `use` or by a path in code.
//! Re-exports are followed to the module that defines the item. Unit tests are left out, since they
//! may build their input with any part of their crate.

mod graph;
mod modules;
mod resolve;
#[cfg(test)]
mod tests;

pub use graph::{Order, circles};
pub use resolve::{Import, imports};
