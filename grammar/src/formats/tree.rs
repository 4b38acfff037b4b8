//! The tree that TOML and JSON are parsed into: values with their spans.

use crate::error::{self, Error};
use crate::limits::Limit;
use std::ops::Range;

/// The depth of the schema: spec, rules, rule, modes, mode. Deeper values are not converted, which
/// bounds all recursion over the tree.
pub(super) const MAX_DEPTH: usize = 5;

pub(super) struct Node {
    pub value: Value,
    pub span: Range<usize>,
}

pub(super) enum Value {
    Null,
    Bool(bool),
    String(String),
    List(Vec<Node>),
    /// The entries, in source order.
    Table(Vec<Entry>),
    /// A value of a type that the schema never accepts, with the type's name for error messages.
    Other(&'static str),
}

pub(super) struct Entry {
    pub key: String,
    pub key_span: Range<usize>,
    pub node: Node,
}

impl Value {
    pub const TOO_DEEP: Value = Value::Other("a nested value");

    pub fn description(&self) -> &'static str {
        match self {
            Value::Null => "null",
            Value::Bool(_) => "a boolean",
            Value::String(_) => "a string",
            Value::List(_) => "a list",
            Value::Table(_) => "a table",
            Value::Other(description) => description,
        }
    }
}

/// Returns the error for a spec with too many values. A value takes far more memory than its text,
/// so the size limit also bounds their number.
pub(super) fn too_many_values(size_limit: usize) -> Error {
    let message = format!("the spec has more values than the limit of {size_limit} bytes allows");
    error::over_limit(message, Limit::SpecSize)
}
