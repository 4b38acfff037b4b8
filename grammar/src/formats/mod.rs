//! Reads and writes spec files.
//!
//! The bytes are decoded (`decode`). TOML and JSON are then parsed into one kind of `tree`, which
//! `schema` turns into a spec. A flex file goes to [`crate::flex`] instead. [`to_toml()`] writes a
//! spec back as TOML.

mod decode;
mod json;
mod read;
mod schema;
mod spec_format;
mod table;
mod to_toml;
mod toml;
mod tree;

pub use read::{load, parse};
pub use spec_format::SpecFormat;
pub use to_toml::to_toml;
