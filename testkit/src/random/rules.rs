//! Random grammars. Each uses a random subset of the features, so that both the fast paths and
//! combinations of features are tested.

use super::language;
use super::pattern::{self, PatternGenerator};
use super::rng::ByteRng;
use crate::grammar::INITIAL;
use crate::{Grammar, RuleSpec};

const MODES: [&str; 3] = [INITIAL, "one", "two"];

struct Features {
    patterns: PatternGenerator,
    modes: bool,
    context: bool,
    except: bool,
    more: bool,
}

pub(super) fn grammar(rng: &mut ByteRng<'_>) -> Grammar {
    let mut grammar = Grammar {
        unicode: rng.one_in(3).then_some(false),
        ignore_case: rng.one_in(10),
        ..Grammar::default()
    };
    let mut patterns =
        PatternGenerator { unicode: grammar.is_unicode(), ..PatternGenerator::default() };
    patterns.assertions = rng.one_in(3);
    while patterns.definitions < 2 && rng.one_in(4) {
        grammar.define.insert(format!("d{}", patterns.definitions), patterns.any(rng));
        patterns.definitions += 1;
    }
    patterns.lazy = rng.one_in(4);
    let [modes, context, except, more] = [3, 3, 5, 4].map(|odds| rng.one_in(odds));
    let features = Features { patterns, modes, context, except, more };
    if modes {
        grammar.modes = MODES[1..].iter().map(|&mode| mode.to_owned()).collect();
        grammar.mode_depth = rng.sometimes(6, |rng| rng.range(0..=30));
    }
    if rng.one_in(64) {
        grammar.rules.extend(keywords(rng.range(245..=270)));
    }
    let is_language = rng.one_in(3);
    if is_language {
        for mut rule in language::rules(rng, grammar.is_unicode()) {
            if modes {
                rule.modes = active_modes(rng);
            }
            grammar.rules.push(rule);
        }
    }
    let count = if is_language { 0..=2 } else { 1..=if modes { 9 } else { 6 } };
    for _ in 0..rng.range(count) {
        grammar.rules.insert(rng.range(0..=grammar.rules.len()), features.rule(rng));
    }
    grammar
}

/// Returns `count` keywords, for grammars with about as many rules as a byte can number, or more.
fn keywords(count: usize) -> impl Iterator<Item = RuleSpec> {
    (0..count).map(|index| RuleSpec {
        name: format!("K{index}"),
        literal: Some(format!("k{index:o}")),
        skip: index % 50 == 7,
        ..RuleSpec::default()
    })
}

impl Features {
    fn rule(&self, rng: &mut ByteRng<'_>) -> RuleSpec {
        let mut rule = RuleSpec {
            name: format!("R{}", rng.range(0..=7)),
            skip: rng.one_in(4),
            ignore_case: rng.sometimes(12, |rng| rng.one_in(2)),
            more: self.more && rng.one_in(3),
            ..RuleSpec::default()
        };
        self.add_patterns(rng, &mut rule);
        if self.modes {
            add_modes(rng, &mut rule);
        }
        rule
    }

    fn add_patterns(&self, rng: &mut ByteRng<'_>, rule: &mut RuleSpec) {
        let mut patterns = self.patterns;
        if self.except && rng.one_in(2) {
            patterns.lazy = false;
            rule.except = Some(patterns.any(rng));
        }
        if self.context {
            rule.followed_by = rng.sometimes(3, |rng| patterns.any(rng));
            rule.not_followed_by = rng.sometimes(3, |rng| patterns.class(rng));
            rule.allow_empty = rule.followed_by.is_some() && rng.one_in(4);
        }
        if rng.one_in(5) {
            rule.literal = Some(pattern::word(rng));
        } else if rule.followed_by.is_some() && !rule.allow_empty {
            rule.regex = Some(patterns.non_empty(rng));
        } else {
            rule.regex = Some(patterns.any(rng));
        }
    }
}

fn mode(rng: &mut ByteRng<'_>) -> String {
    (*rng.choose(&MODES)).to_owned()
}

fn active_modes(rng: &mut ByteRng<'_>) -> Option<Vec<String>> {
    match rng.range(0..=4) {
        0 => None,
        1 => Some(vec![mode(rng)]),
        2 => Some(vec![mode(rng), mode(rng)]),
        _ => Some(vec!["*".to_owned()]),
    }
}

fn add_modes(rng: &mut ByteRng<'_>, rule: &mut RuleSpec) {
    rule.modes = active_modes(rng);
    match rng.range(0..=5) {
        3 => rule.begin = Some(mode(rng)),
        4 => rule.push = Some(mode(rng)),
        5 => rule.pop = true,
        _ => {}
    }
}
