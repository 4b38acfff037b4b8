//! Turns a tree into a spec. TOML and JSON share this schema.

use super::table::Table;
use super::tree::{Entry, Node, Value};
use crate::error::{Error, Quoted};
use crate::source::{Field, Lines};
use crate::spec::{ModeChange, Rule, RuleFields, Spec};
use std::ops::Range;

const SPEC_KEYS: [&str; 7] =
    ["rules", "define", "unicode", "ignore_case", "modes", "match", "skip_bom"];
const RULE_KEYS: [&str; 16] = [
    "name",
    "regex",
    "literal",
    "skip",
    "ignore_case",
    "followed_by",
    "not_followed_by",
    "except",
    "modes",
    "begin",
    "push",
    "pop",
    "more",
    "allow_empty",
    "until",
    "at_end",
];

pub(super) fn spec(root: Node, text: &str) -> Result<Spec, Error> {
    let Value::Table(entries) = root.value else {
        return Err(root.type_error("a spec", "a table with the key `rules`"));
    };
    let mut table = Table::new(entries, &SPEC_KEYS)?;
    Ok(Spec {
        unicode: table.boolean("unicode")?.unwrap_or(true),
        ignore_case: table.flag("ignore_case")?,
        first_match: table.string("match")?.map(is_first_match).transpose()?.unwrap_or(false),
        skip_bom: table.flag("skip_bom")?,
        definitions: table.take("define").map(definitions).transpose()?.unwrap_or_default(),
        modes: table.strings("modes")?.unwrap_or_default(),
        rules: table.take("rules").map(|list| rules(list, text)).transpose()?.unwrap_or_default(),
        ..Spec::default()
    })
}

fn is_first_match(kind: Field) -> Result<bool, Error> {
    match kind.value.as_str() {
        "longest" => Ok(false),
        "first" => Ok(true),
        other => {
            let message = format!("`match` must be `longest` or `first`, not {}", Quoted(other));
            Err(Error::new(message).at(kind.span))
        }
    }
}

fn definitions(table: Node) -> Result<Vec<(Field, Field)>, Error> {
    let Value::Table(entries) = table.value else {
        return Err(table.type_error("`define`", "a table of names and patterns"));
    };
    let read = |Entry { key, key_span, node }| {
        if SPEC_KEYS.contains(&key.as_str()) && !matches!(node.value, Value::String(_)) {
            return Err(misplaced_key(&key, key_span));
        }
        let pattern = node.into_field(|| format!("the definition {}", Quoted(&key)))?;
        Ok((Field { value: key, span: Some(key_span) }, pattern))
    };
    entries.into_iter().filter(|entry| !matches!(entry.node.value, Value::Null)).map(read).collect()
}

fn rules(list: Node, text: &str) -> Result<Vec<Rule>, Error> {
    let Value::List(items) = list.value else {
        return Err(list.type_error("`rules`", "a list"));
    };
    let lines = Lines::new(text);
    let read = |(index, item): (usize, Node)| {
        let Value::Table(entries) = item.value else {
            return Err(item.type_error("a rule", "a table").in_rule(Some(index), None));
        };
        let name = rule_name(&entries);
        let mut rule = rule(entries).map_err(|error| {
            error.at(Some(item.span.clone())).in_rule(Some(index), name.as_deref())
        })?;
        rule.origin = Some((lines.of(item.span.start), item.span));
        Ok(rule.into_rule())
    };
    items.into_iter().enumerate().map(read).collect()
}

/// Returns the error for a top-level key inside a table. In TOML a key belongs to the last header
/// above it, which is easy to overlook.
fn misplaced_key(key: &str, span: Range<usize>) -> Error {
    let message = format!("the key `{key}` belongs at the top of the spec, before any table");
    Error::new(message).at(Some(span))
}

fn rule_name(entries: &[Entry]) -> Option<String> {
    match &entries.iter().find(|entry| entry.key == "name")?.node.value {
        Value::String(name) => Some(name.clone()),
        _ => None,
    }
}

fn rule(entries: Vec<Entry>) -> Result<RuleFields, Error> {
    let is_misplaced = |entry: &&Entry| match (entry.key.as_str(), &entry.node.value) {
        // Other tools give a rule's pattern under this key.
        ("match", Value::String(value)) => value == "first" || value == "longest",
        (key, _) => SPEC_KEYS.contains(&key) && !RULE_KEYS.contains(&key),
    };
    if let Some(entry) = entries.iter().find(is_misplaced) {
        return Err(misplaced_key(&entry.key, entry.key_span.clone()));
    }
    let mut table = Table::new(entries, &RULE_KEYS)?;
    let name = table.string("name")?.ok_or_else(|| Error::new("a rule needs a `name`"))?;
    let at_end = table.flag("at_end")?;
    let (pattern, is_literal) = match (table.string("regex")?, table.string("literal")?) {
        (None, None) if at_end => (Field::default(), true),
        (Some(pattern), _) | (_, Some(pattern)) if at_end => {
            let error = Error::new(
                "a rule with `at_end` takes no pattern; for text that ends the input, end the \
                 pattern with `\\z` instead",
            );
            return Err(error.at(pattern.span));
        }
        (Some(regex), None) => (regex, false),
        (None, Some(literal)) => (literal, true),
        (None, None) => return Err(Error::new("a rule needs a `regex` or a `literal`")),
        (Some(_), Some(literal)) => {
            let error = Error::new("a rule takes only one of `regex` and `literal`");
            return Err(error.at(literal.span));
        }
    };
    let changes = [
        table.string("begin")?.map(ModeChange::Begin),
        table.string("push")?.map(ModeChange::Push),
        table.flag("pop")?.then_some(ModeChange::Pop),
    ];
    Ok(RuleFields {
        name,
        pattern,
        is_literal,
        skip: table.flag("skip")?,
        ignore_case: table.boolean("ignore_case")?,
        followed_by: table.string("followed_by")?,
        not_followed_by: table.string("not_followed_by")?,
        except: table.string("except")?,
        until: table.string("until")?,
        at_end,
        modes: table.strings("modes")?,
        changes: changes.into_iter().flatten().collect(),
        more: table.flag("more")?,
        allow_empty: table.flag("allow_empty")?,
        ..RuleFields::default()
    })
}
