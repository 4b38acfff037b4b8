//! Takes typed values out of a table whose keys are known in advance.

use super::tree::{Entry, Node, Value};
use crate::error::{Error, Quoted};
use crate::source::Field;
use crate::spec;

/// The entries of a table, each with a known key that is given once. A null counts as absent.
pub(super) struct Table(Vec<Entry>);

impl Table {
    pub fn new(mut entries: Vec<Entry>, known: &[&str]) -> Result<Table, Error> {
        for (index, entry) in entries.iter().enumerate() {
            let key = Quoted(&entry.key);
            let message = if !known.contains(&entry.key.as_str()) {
                let nearest = nearest_key(&entry.key, known);
                format!("unknown key {key}; the nearest known one is `{nearest}`")
            } else if entries[..index].iter().any(|earlier| earlier.key == entry.key) {
                format!("the key {key} is given twice")
            } else {
                continue;
            };
            return Err(Error::new(message).at(Some(entry.key_span.clone())));
        }
        entries.retain(|entry| !matches!(entry.node.value, Value::Null));
        Ok(Table(entries))
    }

    pub fn take(&mut self, key: &str) -> Option<Node> {
        let index = self.0.iter().position(|entry| entry.key == key)?;
        Some(self.0.swap_remove(index).node)
    }

    pub fn boolean(&mut self, key: &str) -> Result<Option<bool>, Error> {
        let read = |node: Node| match node.value {
            Value::Bool(value) => Ok(value),
            _ => Err(node.type_error(&format!("`{key}`"), "`true` or `false`")),
        };
        self.take(key).map(read).transpose()
    }

    /// Takes a boolean that defaults to false.
    pub fn flag(&mut self, key: &str) -> Result<bool, Error> {
        Ok(self.boolean(key)?.unwrap_or(false))
    }

    pub fn string(&mut self, key: &str) -> Result<Option<Field>, Error> {
        self.take(key).map(|node| node.into_field(|| format!("`{key}`"))).transpose()
    }

    pub fn strings(&mut self, key: &str) -> Result<Option<Vec<Field>>, Error> {
        let read = |node: Node| match node.value {
            Value::List(items) => items
                .into_iter()
                .map(|item| item.into_field(|| format!("each of `{key}`")))
                .collect(),
            _ => Err(node.type_error(&format!("`{key}`"), "a list of strings")),
        };
        self.take(key).map(read).transpose()
    }
}

impl Node {
    /// Returns the node as a string. If it has another type, `subject` names it in the error.
    pub fn into_field(self, subject: impl FnOnce() -> String) -> Result<Field, Error> {
        match self.value {
            Value::String(value) => Ok(Field { value, span: Some(self.span) }),
            _ => Err(self.type_error(&subject(), "a string")),
        }
    }

    pub fn type_error(&self, subject: &str, expected: &str) -> Error {
        let found = self.value.description();
        Error::new(format!("{subject} must be {expected}, not {found}")).at(Some(self.span.clone()))
    }
}

/// Each of our keys, and what other tools call it. Edit distance would not find these.
const SYNONYMS: [(&str, &[&str]); 9] = [
    ("regex", &["pattern", "match", "re"]),
    ("literal", &["text", "string", "keyword"]),
    ("name", &["kind", "token", "type"]),
    ("skip", &["ignore", "hidden", "discard"]),
    ("ignore_case", &["case_insensitive", "caseless", "nocase"]),
    ("followed_by", &["lookahead"]),
    ("modes", &["state", "states"]),
    ("rules", &["tokens"]),
    ("define", &["definitions", "macros", "fragments"]),
];

fn nearest_key<'k>(key: &str, known: &[&'k str]) -> &'k str {
    let synonym =
        SYNONYMS.iter().find(|(ours, theirs)| theirs.contains(&key) && known.contains(ours));
    synonym.map(|pair| pair.0).or_else(|| spec::nearest(key, known.iter().copied())).unwrap_or("")
}
