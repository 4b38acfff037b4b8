//! Random grammars. Each uses only some features, so that fast paths are reached as well as mixes.

use super::language;
use super::pattern::{self, Patterns};
use super::rng::Dice;
use crate::grammar::INITIAL;
use crate::{Grammar, RuleSpec};

const MODES: [&str; 3] = [INITIAL, "one", "two"];

struct Features {
    patterns: Patterns,
    modes: bool,
    context: bool,
    except: bool,
    more: bool,
}

pub(super) fn grammar(dice: &mut Dice<'_>) -> Grammar {
    let mut grammar = Grammar {
        unicode: dice.one_in(3).then_some(false),
        ignore_case: dice.one_in(10),
        ..Grammar::default()
    };
    let mut patterns = Patterns { unicode: grammar.is_unicode(), ..Patterns::default() };
    patterns.assertions = dice.one_in(3);
    while patterns.definitions < 2 && dice.one_in(4) {
        grammar.define.insert(format!("d{}", patterns.definitions), patterns.any(dice));
        patterns.definitions += 1;
    }
    patterns.lazy = dice.one_in(4);
    let [modes, context, except, more] = [3, 3, 5, 4].map(|odds| dice.one_in(odds));
    let features = Features { patterns, modes, context, except, more };
    if modes {
        grammar.modes = MODES[1..].iter().map(|&mode| mode.to_owned()).collect();
        grammar.mode_depth = dice.sometimes(6, |dice| dice.roll(0..=30));
    }
    if dice.one_in(64) {
        grammar.rules.extend(keywords(dice.roll(245..=270)));
    }
    let is_language = dice.one_in(3);
    if is_language {
        for mut rule in language::rules(dice, grammar.is_unicode()) {
            if modes {
                rule.modes = live_modes(dice);
            }
            grammar.rules.push(rule);
        }
    }
    let count = if is_language { 0..=2 } else { 1..=if modes { 9 } else { 6 } };
    for _ in 0..dice.roll(count) {
        grammar.rules.insert(dice.roll(0..=grammar.rules.len()), features.rule(dice));
    }
    grammar
}

/// More rules than a byte can number.
fn keywords(count: usize) -> impl Iterator<Item = RuleSpec> {
    (0..count).map(|index| RuleSpec {
        name: format!("K{index}"),
        literal: Some(format!("k{index:o}")),
        skip: index % 50 == 7,
        ..RuleSpec::default()
    })
}

impl Features {
    fn rule(&self, dice: &mut Dice<'_>) -> RuleSpec {
        let mut rule = RuleSpec {
            name: format!("R{}", dice.roll(0..=7)),
            skip: dice.one_in(4),
            ignore_case: dice.sometimes(12, |dice| dice.one_in(2)),
            more: self.more && dice.one_in(3),
            ..RuleSpec::default()
        };
        self.add_patterns(dice, &mut rule);
        if self.modes {
            add_modes(dice, &mut rule);
        }
        rule
    }

    fn add_patterns(&self, dice: &mut Dice<'_>, rule: &mut RuleSpec) {
        let mut patterns = self.patterns;
        if self.except && dice.one_in(2) {
            patterns.lazy = false;
            rule.except = Some(patterns.any(dice));
        }
        if self.context {
            rule.followed_by = dice.sometimes(3, |dice| patterns.any(dice));
            rule.not_followed_by = dice.sometimes(3, |dice| patterns.class(dice));
            rule.allow_empty = rule.followed_by.is_some() && dice.one_in(4);
        }
        if dice.one_in(5) {
            rule.literal = Some(pattern::word(dice));
        } else if rule.followed_by.is_some() && !rule.allow_empty {
            rule.regex = Some(patterns.non_empty(dice));
        } else {
            rule.regex = Some(patterns.any(dice));
        }
    }
}

fn mode(dice: &mut Dice<'_>) -> String {
    (*dice.pick(&MODES)).to_owned()
}

fn live_modes(dice: &mut Dice<'_>) -> Option<Vec<String>> {
    match dice.roll(0..=4) {
        0 => None,
        1 => Some(vec![mode(dice)]),
        2 => Some(vec![mode(dice), mode(dice)]),
        _ => Some(vec!["*".to_owned()]),
    }
}

fn add_modes(dice: &mut Dice<'_>, rule: &mut RuleSpec) {
    rule.modes = live_modes(dice);
    match dice.roll(0..=5) {
        3 => rule.begin = Some(mode(dice)),
        4 => rule.push = Some(mode(dice)),
        5 => rule.pop = true,
        _ => {}
    }
}
