//! Makes plans from patterns, for tests.

use crate::{Effect, Plan, PlanInput};
use lexlift_automata::{Budget, Dfa, Pattern, Rule, RuleId, Syntax, Tag};

/// Rules are tagged in order from [`Tag::FIRST_RULE`]: special, skipped, then plain.
pub struct Rules<'a> {
    pub special: &'a [&'a str],
    /// Those of the first special rules.
    pub effects: &'a [Option<Effect>],
    pub skipped: &'a [&'a str],
    pub plain: &'a [&'a str],
    /// The plain rules of mode 1.
    pub second_mode: &'a [&'a str],
    /// The plain rules of both modes.
    pub every_mode: &'a [&'a str],
    pub max_states: usize,
    pub can_shuffle: bool,
    pub unicode: bool,
}

impl<'a> Rules<'a> {
    pub fn plain(plain: &'a [&'a str]) -> Self {
        Rules {
            special: &[],
            skipped: &[],
            plain,
            second_mode: &[],
            every_mode: &[],
            max_states: 1024,
            can_shuffle: true,
            unicode: false,
            effects: &[],
        }
    }

    pub fn plan(&self) -> Plan {
        let (budget, syntax) = (&mut Budget::default(), Syntax::new().unicode(self.unicode));
        let mut rules = Vec::new();
        let groups: [(_, &[u16]); 5] = [
            (self.special, &[0]),
            (self.skipped, &[0]),
            (self.plain, &[0]),
            (self.second_mode, &[1]),
            (self.every_mode, &[0, 1]),
        ];
        for (patterns, modes) in groups {
            for pattern in patterns {
                let rule = Rule::new(Pattern::parse(pattern, &syntax, budget).unwrap());
                rules.push(rule.modes(modes.iter().copied()));
            }
        }
        let tag = |index: usize| Tag(Tag::FIRST_RULE.0 + index as u32);
        let mut effects = vec![None; Tag::FIRST_RULE.index()];
        effects.extend(self.effects);
        let input = PlanInput {
            dfa: &Dfa::new(&rules, budget).unwrap(),
            tag_of: &|rule: RuleId| tag(rule.index()),
            effects: &effects,
            drops_characters: self.unicode,
            first_skipped: tag(self.special.len()),
            first_plain: tag(self.special.len() + self.skipped.len()),
            max_states: self.max_states,
        };
        Plan::new(&input, self.can_shuffle)
    }
}
