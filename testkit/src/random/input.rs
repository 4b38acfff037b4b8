//! Random inputs, generated from the rules so that most of the text matches.

use super::rng::ByteRng;
use super::sampler::Sampler;
use crate::Grammar;
use crate::grammar::BOM;
use crate::reference::syntax::Pattern;

/// Beyond this length, an input is extended with copies of its own text.
const MAX_GENERATED: usize = 2000;

pub(super) struct InputGenerator<'g> {
    grammar: &'g Grammar,
    patterns: Vec<RulePatterns>,
}

struct RulePatterns {
    head: Pattern,
    followed_by: Option<Pattern>,
    /// Left out if it is one class, which chance meets often enough.
    not_followed_by: Option<Pattern>,
    until: Option<Pattern>,
}

impl<'g> InputGenerator<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let patterns = grammar.rules.iter().map(|rule| {
            let [followed_by, not_followed_by, until] =
                [&rule.followed_by, &rule.not_followed_by, &rule.until]
                    .map(|text| text.as_ref().map(|text| Pattern::new(grammar, rule, text)));
            let not_followed_by = not_followed_by.filter(|it| !it.is_class());
            RulePatterns { head: Pattern::head(grammar, rule), followed_by, not_followed_by, until }
        });
        InputGenerator { grammar, patterns: patterns.collect() }
    }

    /// Returns about `length` bytes: matches of the rules active in each mode, some of them
    /// corrupted or followed by junk.
    pub fn generate(&self, rng: &mut ByteRng<'_>, mode: &str, length: usize) -> Vec<u8> {
        let (corrupt_odds, long_loop_odds) =
            (*rng.choose(&[8, 3, 50, 250]), *rng.choose(&[10, 3, 100]));
        let mut sampler = Sampler::new(rng, long_loop_odds);
        if self.grammar.skip_bom {
            // No mark, one, two, or the start of one.
            let length = *sampler.rng.choose(&[3, 3, 3, 3, 0, 6, 1, 2]);
            sampler.text.extend(BOM.iter().cycle().take(length));
        }
        let mut modes = vec![mode];
        for _ in 0..length {
            if sampler.text.len() >= length.min(MAX_GENERATED) || sampler.rng.is_exhausted() {
                break;
            }
            let index = self.active_rule(sampler.rng, modes[modes.len() - 1]);
            if self.grammar.rules[index].at_end {
                continue;
            }
            self.grammar.rules[index].change_mode(&mut modes);
            sampler.start_match(length.min(700));
            self.patterns[index].write(&mut sampler);
            if sampler.rng.one_in(corrupt_odds) {
                sampler.corrupt();
            }
            if self.grammar.skip_bom && sampler.rng.one_in(30) {
                sampler.text.extend(BOM);
            }
        }
        let generated = sampler.text.len();
        while length > MAX_GENERATED && generated > 0 && sampler.text.len() < length {
            sampler.text.extend_from_within(sampler.rng.range(0..=generated - 1)..generated);
        }
        sampler.text
    }

    fn active_rule(&self, rng: &mut ByteRng<'_>, mode: &str) -> usize {
        let rules = &self.grammar.rules;
        let first = rng.range(0..=rules.len() - 1);
        (first..rules.len()).chain(0..first).find(|&i| rules[i].is_active_in(mode)).unwrap_or(first)
    }
}

impl RulePatterns {
    fn write(&self, sampler: &mut Sampler<'_, '_>) {
        sampler.write_match(&self.head);
        if let Some(forbidden) = self.not_followed_by.as_ref().filter(|_| sampler.rng.one_in(4)) {
            sampler.write_match(forbidden);
        }
        self.followed_by.iter().for_each(|tail| sampler.write_match(tail));
        self.until.iter().for_each(|closer| sampler.write_until(closer));
    }
}
