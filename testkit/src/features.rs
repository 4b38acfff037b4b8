//! The features of rules by name, to check that random grammars cover them all.

use crate::{Grammar, RuleSpec};

/// The name of a feature, and a test of whether a rule of a grammar uses it.
pub type Feature = (&'static str, fn(&Grammar, &RuleSpec) -> bool);

/// The features that random rules have.
pub const FEATURES: &[Feature] = &[
    ("bytes", |grammar, _| !grammar.is_unicode()),
    ("definitions", |_, rule| has(&rule.regex, &["{d0}"])),
    ("ignore_case", |_, rule| rule.ignore_case == Some(true)),
    ("literals", |_, rule| rule.literal.is_some()),
    ("lazy repeats", |_, rule| has(&rule.regex, &["*?", "+?"])),
    ("assertions", |_, rule| has(&rule.regex, &[r"\b"])),
    ("skip", |_, rule| rule.skip),
    ("followed_by", |_, rule| rule.followed_by.is_some()),
    ("not_followed_by", |_, rule| rule.not_followed_by.is_some()),
    ("except", |_, rule| rule.except.is_some()),
    ("begin", |_, rule| rule.begin.is_some()),
    ("push", |_, rule| rule.push.is_some()),
    ("pop", |_, rule| rule.pop),
    ("more", |_, rule| rule.more),
    ("look-ahead", |_, rule| has(&rule.regex, &["(?="])),
    ("negative look-ahead", |_, rule| has(&rule.regex, &["(?!"])),
    ("look-behind", |_, rule| has(&rule.regex, &["(?<="])),
    ("negative look-behind", |_, rule| has(&rule.regex, &["(?<!"])),
    ("not_followed_by a loop", |_, rule| has(&rule.not_followed_by, &[")+", ")*", "]+", "]*"])),
    ("first match", |grammar, _| grammar.is_first_match()),
    ("first match with context", |it, rule| it.is_first_match() && rule.followed_by.is_some()),
    ("captures", |_, rule| has(&rule.regex, &["(?<y>"])),
    ("captures with more", |_, rule| has(&rule.regex, &["(?<x>"]) && rule.more),
    ("until", |_, rule| rule.until.is_some()),
    ("until with a capture", |_, rule| has(&rule.until, &[r"\k<"])),
    ("until with look-around", |_, rule| has(&rule.until, &["(?=", "(?!", "(?<=", "(?<!"])),
    ("at_end", |_, rule| rule.at_end),
    ("allow_empty alone", |_, rule| rule.allow_empty && rule.followed_by.is_none()),
    ("pop and enter", |_, rule| rule.pop && (rule.begin.is_some() || rule.push.is_some())),
    ("skip_bom", |grammar, _| grammar.skip_bom),
];

fn has(pattern: &Option<String>, parts: &[&str]) -> bool {
    pattern.iter().any(|pattern| parts.iter().any(|part| pattern.contains(part)))
}
