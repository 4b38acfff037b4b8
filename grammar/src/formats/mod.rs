//! Spec files: bytes are decoded, parsed into a tree, and read by the schema into a spec.
//! `to_toml` goes the other way.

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
