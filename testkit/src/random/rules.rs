//! Random grammars. Each uses a random subset of the features, so that both the fast paths and
//! combinations of features are tested.

use super::pattern::{self, PatternGenerator};
use super::rng::ByteRng;
use super::{closer, language};
use crate::grammar::INITIAL;
use crate::{Grammar, MatchKind, RuleSpec};

const MODES: [&str; 3] = [INITIAL, "one", "two"];

struct Features {
    patterns: PatternGenerator,
    modes: bool,
    context: bool,
    except: bool,
    more: bool,
    extras: Extras,
}

/// The features beyond those of Lex. One that is off draws nothing from the generator, so the basic
/// grammar of a seed does not depend on them.
#[derive(Clone, Copy, Default)]
struct Extras {
    look_around: bool,
    captures: bool,
    first_match: bool,
    until: bool,
    at_end: bool,
    /// `allow_empty` without `followed_by`, and `pop` with `begin` or `push`.
    mode_changes: bool,
    skip_bom: bool,
}

impl Extras {
    fn new(rng: &mut ByteRng<'_>) -> Extras {
        let [look_around, captures, first_match, until, at_end, mode_changes, skip_bom] =
            [2, 2, 3, 3, 3, 3, 4].map(|odds| rng.one_in(odds));
        Extras { look_around, captures, first_match, until, at_end, mode_changes, skip_bom }
    }
}

/// Returns random rules. If `is_basic`, and otherwise one time in three, they have no [`Extras`].
pub(super) fn grammar(rng: &mut ByteRng<'_>, is_basic: bool) -> Grammar {
    let is_basic = is_basic || rng.range(0..=2) == 0;
    let extras = if is_basic { Extras::default() } else { Extras::new(rng) };
    let mut grammar = Grammar {
        unicode: rng.one_in(3).then_some(false),
        ignore_case: rng.one_in(10),
        match_kind: if extras.first_match { MatchKind::First } else { MatchKind::Longest },
        skip_bom: extras.skip_bom,
        ..Grammar::default()
    };
    let mut patterns = PatternGenerator {
        unicode: grammar.is_unicode(),
        look_around: if extras.look_around { 2 } else { 0 },
        captures: extras.captures && rng.one_in(2),
        rival_choices: extras.first_match || extras.captures,
        ..PatternGenerator::default()
    };
    patterns.assertions = rng.one_in(3);
    while patterns.definitions < 2 && rng.one_in(4) {
        grammar.define.insert(format!("d{}", patterns.definitions), patterns.any(rng));
        patterns.definitions += 1;
    }
    patterns.captures = extras.captures;
    patterns.lazy = rng.one_in(4);
    let [modes, context, except, more] = [3, 3, 5, 4].map(|odds| rng.one_in(odds));
    let (modes, except) = (modes || extras.mode_changes, except && !extras.first_match);
    let features = Features { patterns, modes, context, except, more, extras };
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
    let count = match is_language {
        true if is_basic => 0..=2,
        true => 2..=4,
        false => 1..=if modes { 9 } else { 6 },
    };
    for _ in 0..rng.range(count) {
        grammar.rules.insert(rng.range(0..=grammar.rules.len()), features.rule(rng));
    }
    for _ in 0..if extras.at_end { rng.range(1..=3) } else { 0 } {
        grammar.rules.insert(rng.range(0..=grammar.rules.len()), features.at_end_rule(rng));
    }
    if extras.until {
        grammar.define.extend([closer::definition(rng)]);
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
        if self.extras.until && !rule.allow_empty && rng.one_in(2) {
            closer::add_until(rng, self.patterns, &mut rule);
        }
        if self.modes {
            add_modes(rng, &mut rule);
        }
        if self.extras.mode_changes {
            add_mode_changes(rng, &mut rule);
        }
        rule
    }

    fn at_end_rule(&self, rng: &mut ByteRng<'_>) -> RuleSpec {
        let (name, skip) = (format!("R{}", rng.range(0..=9)), rng.one_in(5));
        let mut rule = RuleSpec { name, skip, at_end: true, ..RuleSpec::default() };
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
        if self.extras.look_around && rng.one_in(6) {
            rule.not_followed_by = Some(patterns.any(rng));
        }
        if rng.one_in(5) {
            rule.literal = Some(pattern::word(rng));
        } else if rule.followed_by.is_some() && !rule.allow_empty && !self.extras.first_match {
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

/// Sometimes lets the rule pop before it enters a mode, or change the mode on no text.
fn add_mode_changes(rng: &mut ByteRng<'_>, rule: &mut RuleSpec) {
    rule.pop |= (rule.begin.is_some() || rule.push.is_some()) && !rng.one_in(3);
    if rule.until.is_none() && rng.one_in(4) {
        rule.allow_empty = true;
        let pattern = rule.regex.take().filter(|_| rng.one_in(2));
        rule.regex = Some(pattern.map(|it| format!("(?:{it})?")).unwrap_or_default());
        rule.literal = None;
    }
}
