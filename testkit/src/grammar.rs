//! Rules as plain data, in the schema of a spec file.
#![allow(missing_docs)]

use lexlift::{Builder, Limit, Rule};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fmt};

pub(crate) const INITIAL: &str = "INITIAL";
pub(crate) const BOM: &[u8] = b"\xEF\xBB\xBF";

/// A spec. It prints as a JSON spec file.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Grammar {
    #[serde(skip_serializing_if = "is_default")]
    pub unicode: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub ignore_case: bool,
    #[serde(rename = "match", skip_serializing_if = "is_default")]
    pub match_kind: MatchKind,
    #[serde(skip_serializing_if = "is_default")]
    pub skip_bom: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub define: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    pub modes: Vec<String>,
    pub rules: Vec<RuleSpec>,
    /// [`Limit::ModeDepth`], which no spec file holds.
    #[serde(skip)]
    pub mode_depth: Option<usize>,
}

/// The value of a spec's key `match`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum MatchKind {
    #[default]
    Longest,
    First,
}

/// One rule of a [`Grammar`].
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct RuleSpec {
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub regex: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub literal: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub skip: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub ignore_case: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub followed_by: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub not_followed_by: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub except: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub modes: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub begin: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub push: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub pop: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub more: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub allow_empty: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub until: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub at_end: bool,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Grammar {
    pub fn is_unicode(&self) -> bool {
        self.unicode.unwrap_or(true)
    }

    pub fn is_first_match(&self) -> bool {
        self.match_kind == MatchKind::First
    }

    /// Returns a `Builder` with these rules.
    pub fn builder(&self) -> Builder {
        let builder = Builder::new().unicode(self.is_unicode()).ignore_case(self.ignore_case);
        let builder = builder.first_match(self.is_first_match()).skip_bom(self.skip_bom);
        let builder = self.define.iter().fold(builder, |b, (name, text)| b.define(name, text));
        let builder = self.modes.iter().fold(builder, Builder::mode);
        let builder = self.mode_depth.iter().fold(builder, |b, &n| b.limit(Limit::ModeDepth, n));
        self.rules.iter().map(RuleSpec::rule).fold(builder, Builder::rule)
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl RuleSpec {
    pub(crate) fn is_active_in(&self, mode: &str) -> bool {
        match &self.modes {
            None => mode == INITIAL,
            Some(modes) => modes.iter().any(|name| name == mode || name == "*"),
        }
    }

    /// Applies the rule's `pop`, then its `begin` or `push`, to `stack`, whose last mode is the
    /// current one.
    pub(crate) fn change_mode<'g>(&'g self, stack: &mut Vec<&'g str>) {
        if self.pop && stack.len() > 1 {
            stack.pop();
        }
        if self.begin.is_some() {
            stack.pop();
        }
        stack.extend(self.begin.as_deref().or(self.push.as_deref()));
    }

    fn rule(&self) -> Rule {
        fn set<T>(rule: Rule, value: Option<T>, setter: fn(Rule, T) -> Rule) -> Rule {
            value.into_iter().fold(rule, setter)
        }
        let mut rule = match (&self.regex, &self.literal, self.at_end) {
            (Some(regex), None, false) => Rule::regex(&self.name, regex),
            (None, Some(literal), false) => Rule::literal(&self.name, literal),
            (None, None, true) => Rule::at_end(&self.name),
            _ => panic!("the rule {} needs one of `regex`, `literal` and `at_end`", self.name),
        };
        rule = set(rule, self.ignore_case, Rule::ignore_case);
        rule = set(rule, self.followed_by.as_ref(), Rule::followed_by);
        rule = set(rule, self.not_followed_by.as_ref(), Rule::not_followed_by);
        rule = set(rule, self.except.as_ref(), Rule::except);
        rule = set(rule, self.until.as_ref(), Rule::until);
        rule = set(rule, self.modes.as_ref(), Rule::modes);
        rule = set(rule, self.begin.as_ref(), Rule::begin);
        rule = set(rule, self.push.as_ref(), Rule::push);
        let flags = [self.skip, self.pop, self.more, self.allow_empty];
        let setters = flags.into_iter().zip([Rule::skip, Rule::pop, Rule::more, Rule::allow_empty]);
        setters.fold(rule, |rule, (wanted, setter)| if wanted { setter(rule) } else { rule })
    }
}
