//! Parses JSON into a tree.
//!
//! `serde_json` reports no spans. So each level is read as raw slices of the text, whose addresses
//! give the spans.

use super::tree::{Entry, MAX_DEPTH, Node, Value, too_many_values};
use crate::error::Error;
use serde_core::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::{cell::Cell, fmt, ops::Range};

/// A spec may have one value for this many bytes of the size limit. The densest list of rules takes
/// slightly more bytes per value.
const BYTES_PER_VALUE: usize = 8;

pub(super) fn parse(text: &str, size_limit: usize) -> Result<Node, Error> {
    let document = Document { text, size_limit, values: Cell::new(0) };
    document.node(document.read(text)?, MAX_DEPTH)
}

struct Document<'t> {
    text: &'t str,
    size_limit: usize,
    /// The number of values read so far.
    values: Cell<usize>,
}

impl<'t> Document<'t> {
    /// Converts `raw`, and up to `depth` levels below it.
    fn node(&self, raw: &'t RawValue, depth: usize) -> Result<Node, Error> {
        let slice = raw.get();
        self.values.update(|values| values + 1);
        if self.values.get() > self.size_limit / BYTES_PER_VALUE {
            return Err(too_many_values(self.size_limit).at(Some(self.span(slice))));
        }
        let value = match slice.as_bytes().first() {
            Some(b'"') => Value::String(self.read(slice)?),
            Some(b't' | b'f') => Value::Bool(slice == "true"),
            Some(b'n') => Value::Null,
            Some(b'[' | b'{') if depth == 0 => Value::TOO_DEEP,
            Some(b'[') => {
                let items = self.read::<Vec<&RawValue>>(slice)?.into_iter();
                Value::List(items.map(|item| self.node(item, depth - 1)).collect::<Result<_, _>>()?)
            }
            Some(b'{') => {
                let members = self.read::<Members<'t>>(slice)?.0.into_iter();
                let entries = members.map(|(key, value)| self.entry(key, value, depth - 1));
                Value::Table(entries.collect::<Result<_, _>>()?)
            }
            _ => Value::Other("a number"),
        };
        Ok(Node { value, span: self.span(slice) })
    }

    fn entry(&self, key: &'t RawValue, value: &'t RawValue, depth: usize) -> Result<Entry, Error> {
        let (key_span, key) = (self.span(key.get()), self.read(key.get())?);
        Ok(Entry { key, key_span, node: self.node(value, depth)? })
    }

    /// Returns the span of `slice`, which must be a part of `self.text`.
    fn span(&self, slice: &'t str) -> Range<usize> {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + slice.len()
    }

    fn read<T: Deserialize<'t>>(&self, slice: &'t str) -> Result<T, Error> {
        serde_json::from_str(slice).map_err(|error| self.syntax_error(slice, &error))
    }

    /// Converts an error from parsing `slice`. Its line and column are relative to `slice`.
    fn syntax_error(&self, slice: &'t str, error: &serde_json::Error) -> Error {
        let lines_before = slice.split_inclusive('\n').take(error.line().saturating_sub(1));
        let line_start = self.span(slice).start + lines_before.map(str::len).sum::<usize>();
        let at = self.text.floor_char_boundary((line_start + error.column()).saturating_sub(1));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let hint = match cause {
            "invalid escape" => r"; write each backslash of a pattern twice, as in `\\d`",
            _ => "",
        };
        Error::new(format!("invalid JSON: {cause}{hint}"))
            .at(Some(at..self.text.ceil_char_boundary(at + 1)))
    }
}

/// An object's keys and values in order, repeated keys included.
struct Members<'t>(Vec<(&'t RawValue, &'t RawValue)>);

impl<'t> Deserialize<'t> for Members<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'t> Visitor<'t> for Members<'t> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
