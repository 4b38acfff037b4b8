//! Reads the part of the spec format that the peers can express.

use super::rules::{Effect, Grammar, Rule};
use serde::Deserialize;

const INITIAL: &str = "INITIAL";
const ANY_BYTE: &str = r"[\x00-\xff]";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spec {
    unicode: bool,
    #[serde(default)]
    ignore_case: bool,
    rules: Vec<SpecRule>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SpecRule {
    name: String,
    regex: Option<String>,
    literal: Option<String>,
    skip: bool,
    modes: Option<Vec<String>>,
    push: Option<String>,
    pop: bool,
}

impl Spec {
    pub fn parse(name: &str, text: &str) -> Spec {
        toml::from_str(text).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Drops the rules with these names.
    pub fn without(mut self, names: &[&str]) -> Spec {
        self.rules.retain(|rule| !names.contains(&rule.name.as_str()));
        self
    }

    /// Appends the rules of `other`.
    pub fn with(mut self, other: Spec) -> Spec {
        self.rules.extend(other.rules);
        self
    }

    /// A grammar on bytes ends in a rule for any byte, as lexers treat unmatched text differently.
    pub fn lower(self) -> Grammar {
        let flags = if self.ignore_case { "(?i)" } else { "" };
        let mut modes = vec![INITIAL.to_owned()];
        let mut rules: Vec<Rule> =
            self.rules.into_iter().map(|rule| rule.lower(flags, &mut modes)).collect();
        if !self.unicode && rules.last().is_none_or(|last| last.pattern != ANY_BYTE) {
            rules.push(Rule {
                name: "OTHER".into(),
                pattern: ANY_BYTE.into(),
                skip: false,
                modes: (0..modes.len()).collect(),
                effect: None,
            });
        }
        Grammar { unicode: self.unicode, modes, rules }
    }
}

impl SpecRule {
    /// Adds the modes that the rule is the first to name to `known_modes`.
    fn lower(self, flags: &str, known_modes: &mut Vec<String>) -> Rule {
        let mut index = |mode: String| {
            known_modes.iter().position(|known| *known == mode).unwrap_or_else(|| {
                known_modes.push(mode);
                known_modes.len() - 1
            })
        };
        let modes = self.modes.map_or(vec![0], |modes| modes.into_iter().map(&mut index).collect());
        let effect = self.push.map(index).map(Effect::Push).or(self.pop.then_some(Effect::Pop));
        let literal = self.literal.as_deref().map(regex_syntax::escape);
        let pattern = format!("{flags}{}", self.regex.or(literal).expect("a pattern"));
        Rule { name: self.name, pattern, skip: self.skip, modes, effect }
    }
}
