//! The example grammars in a form from which lexlift and every peer are built. The build script
//! shares this file.

use regex_syntax::{ParserBuilder, hir::Hir};
use serde::Deserialize;

/// The names and texts of the grammars.
pub const GRAMMARS: [(&str, &str); 6] = [
    ("c", include_str!("../../examples/grammars/c.toml")),
    ("rust", include_str!("../../examples/grammars/rust.toml")),
    ("json", include_str!("../../examples/grammars/json.toml")),
    ("log", include_str!("../../examples/grammars/log.toml")),
    ("sql", include_str!("../../examples/grammars/sql.toml")),
    ("csv", include_str!("../../examples/grammars/csv.toml")),
];

const ANY_BYTE: &str = r"[\x00-\xff]";

/// The part of the spec format that every peer can express.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Spec {
    unicode: bool,
    #[serde(default)]
    ignore_case: bool,
    rules: Vec<SpecRule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SpecRule {
    name: String,
    regex: Option<String>,
    literal: Option<String>,
    #[serde(default)]
    skip: bool,
}

/// A rule on bytes. Its index is its kind.
#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub pattern: String,
    pub skip: bool,
}

impl Rule {
    pub fn syntax(&self) -> Hir {
        let mut parser = ParserBuilder::new().unicode(false).utf8(false).build();
        parser.parse(&self.pattern).unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }
}

/// The rules of a grammar. The last takes any byte, as lexers treat unmatched text differently.
pub fn rules(grammar: &str) -> Vec<Rule> {
    let (_, text) = GRAMMARS.iter().find(|(name, _)| *name == grammar).expect("a listed grammar");
    let spec: Spec = toml::from_str(text).unwrap_or_else(|error| panic!("{grammar}: {error}"));
    assert!(!spec.unicode, "{grammar}: flex works on bytes");
    let flags = if spec.ignore_case { "(?i)" } else { "" };
    let lower = |SpecRule { name, regex, literal, skip }| {
        let pattern = regex.or(literal.as_deref().map(regex_syntax::escape)).expect("a pattern");
        Rule { name, pattern: format!("{flags}{pattern}"), skip }
    };
    let mut rules: Vec<Rule> = spec.rules.into_iter().map(lower).collect();
    if rules.last().is_none_or(|last| last.pattern != ANY_BYTE) {
        rules.push(Rule { name: "OTHER".into(), pattern: ANY_BYTE.into(), skip: false });
    }
    rules
}
