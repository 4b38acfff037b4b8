//! What TOML and JSON have in common: values that know where they stand in the text.

use crate::error::Error;
use crate::limits::Limit;
use std::ops::Range;

/// The schema reaches a rule's modes: spec, rules, rule, modes, mode. Nothing deeper is converted,
/// so no walk recurses further.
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
    /// In the order of the text.
    Table(Vec<Entry>),
    /// Something for which the schema has no use, and what to call it.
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

/// A value takes far more memory than its text, so their number is bounded along with the size.
pub(super) fn too_many_values(size_limit: usize) -> Error {
    Error::new(format!("the spec has more values than the limit of {size_limit} bytes allows"))
        .with_limit(Some(Limit::SpecSize))
}
