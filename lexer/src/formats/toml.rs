//! TOML text to a tree.

use super::tree::{DEPTH, Entry, Node, Value};
use crate::Error;
use std::ops::Range;
use toml::de::{DeTable, DeValue};

pub(super) fn parse(text: &str) -> Result<Node, Error> {
    let root = DeTable::parse(text).map_err(|error| explain(text, &error))?;
    Ok(Node { value: table(root.get_ref(), DEPTH), place: 0..0 })
}

fn table(table: &DeTable<'_>, depth: usize) -> Value {
    let mut entries: Vec<Entry> = table
        .iter()
        .map(|(key, value)| Entry {
            key: key.get_ref().to_string(),
            key_place: key.span(),
            node: node(value.get_ref(), value.span(), depth - 1),
        })
        .collect();
    entries.sort_by_key(|entry| entry.key_place.start);
    Value::Table(entries)
}

fn node(value: &DeValue<'_>, place: Range<usize>, depth: usize) -> Node {
    let value = match value {
        DeValue::Boolean(value) => Value::Bool(*value),
        DeValue::String(text) => Value::String(text.to_string()),
        DeValue::Integer(_) | DeValue::Float(_) => Value::Other("a number"),
        DeValue::Datetime(_) => Value::Other("a date"),
        _ if depth == 0 => Value::TOO_DEEP,
        DeValue::Array(items) => Value::List(
            items.iter().map(|item| node(item.get_ref(), item.span(), depth - 1)).collect(),
        ),
        DeValue::Table(entries) => table(entries, depth),
    };
    Node { value, place }
}

fn explain(text: &str, error: &toml::de::Error) -> Error {
    let place = error.span().unwrap_or(text.len()..text.len());
    let place = text.floor_char_boundary(place.start)..text.ceil_char_boundary(place.end);
    let cause = error.message();
    let backslash = text[..place.start].rfind('\\');
    match backslash.filter(|_| cause.contains("escaped value") || cause.contains("unicode")) {
        Some(backslash) => Error::new(
            "TOML does not know this escape in double quotes; \
             put a pattern in single quotes, where a backslash is itself",
        )
        .at(Some(backslash..text.ceil_char_boundary(backslash + 2))),
        None => Error::new(format!("this is not TOML: {cause}")).at(Some(place)),
    }
}
