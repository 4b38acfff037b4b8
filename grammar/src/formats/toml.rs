//! Parses TOML into a tree.

use super::tree::{Entry, MAX_DEPTH, Node, Value, too_many_values};
use crate::error::Error;
use std::ops::Range;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

pub(super) fn parse(text: &str, size_limit: usize) -> Result<Node, Error> {
    check_density(text, size_limit)?;
    let root = DeTable::parse(text).map_err(|error| syntax_error(text, &error))?;
    Ok(Node { value: table(root.get_ref(), MAX_DEPTH), span: 0..0 })
}

/// Refuses text with far more tokens, tables or dots in a key than a real spec of `size_limit`
/// bytes has.
///
/// The `toml` parser spends a kilobyte on each table and a stack frame on each part of a dotted
/// key, and either takes only two bytes to write.
fn check_density(text: &str, size_limit: usize) -> Result<(), Error> {
    const BYTES_PER_TOKEN: usize = 3;
    const BYTES_PER_TABLE: usize = 48;
    // A key cannot span lines, so this test passes most specs without lexing them twice.
    let has_few_dots = |line: &str| memchr::memchr_iter(b'.', line.as_bytes()).count() <= MAX_DEPTH;
    if text.len() <= size_limit / BYTES_PER_TABLE && text.lines().all(has_few_dots) {
        return Ok(());
    }
    let (mut tables, mut dots_in_key) = (0, 0);
    for (tokens, token) in toml_parser::Source::new(text).lex().enumerate() {
        match token.kind() {
            TokenKind::Dot => (tables, dots_in_key) = (tables + 1, dots_in_key + 1),
            TokenKind::LeftCurlyBracket | TokenKind::RightSquareBracket => tables += 1,
            TokenKind::Equals | TokenKind::Comma | TokenKind::Newline => dots_in_key = 0,
            _ => {}
        }
        let error = if dots_in_key > MAX_DEPTH {
            Error::new("invalid TOML: no key of a spec has this many dots; are quotes missing?")
        } else if tokens > size_limit / BYTES_PER_TOKEN || tables > size_limit / BYTES_PER_TABLE {
            too_many_values(size_limit)
        } else {
            continue;
        };
        return Err(error.at(Some(token.span().start()..token.span().end())));
    }
    Ok(())
}

fn table(table: &DeTable<'_>, depth: usize) -> Value {
    let mut entries: Vec<Entry> = table
        .iter()
        .map(|(key, value)| Entry {
            key: key.get_ref().to_string(),
            key_span: key.span(),
            node: node(value.get_ref(), value.span(), depth - 1),
        })
        .collect();
    entries.sort_by_key(|entry| entry.key_span.start);
    Value::Table(entries)
}

fn node(value: &DeValue<'_>, span: Range<usize>, depth: usize) -> Node {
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
    Node { value, span }
}

fn syntax_error(text: &str, error: &toml::de::Error) -> Error {
    let span = error.span().unwrap_or(text.len()..text.len());
    let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
    let cause = error.message();
    let backslash = text[..span.start].rfind('\\');
    match backslash.filter(|_| cause.contains("escaped value") || cause.contains("unicode")) {
        Some(backslash) => Error::new(
            "TOML does not know this escape in double quotes; \
             put a pattern in single quotes, where a backslash is itself",
        )
        .at(Some(backslash..text.ceil_char_boundary(backslash + 2))),
        None => Error::new(format!("invalid TOML: {cause}")).at(Some(span)),
    }
}
