//! The characters that a search tries, grouped by how they look to assertions.

use super::units;
use crate::{Budget, Condition, Error, Rule};
use rustc_hash::FxHashMap;

pub(super) struct Alphabet {
    pub units: Vec<Unit>,
    /// Whatever can come next, the end of the input first. All text is like one of these.
    pub sequels: Vec<Sequel>,
    /// False if rules on bytes meet assertions on characters. Units then do not cover all text,
    /// and bytes in a row may look to an assertion as neither does alone.
    pub is_exact: bool,
}

/// A character, or a byte.
pub(super) struct Unit {
    pub text: Vec<u8>,
    /// Units of one group get the same answer from every condition.
    pub group: usize,
}

/// As much of the text after a position as assertions can see.
pub(super) struct Sequel {
    pub sample: Vec<u8>,
    /// The group of the next unit. At the end of the input there is none.
    pub group: Option<usize>,
    /// Whether `\n` comes after that unit, where that matters: to `$` before `\r`.
    pub then_newline: Option<bool>,
}

impl Alphabet {
    pub fn new(
        rules: &[Rule],
        conditions: &[Condition],
        unicode: bool,
        budget: &mut Budget,
    ) -> Result<Alphabet, Error> {
        let texts = units::of(rules, conditions, unicode);
        budget.spend(8 * texts.len() * conditions.len())?;
        let answers = |text: &[u8], unit_length: usize| -> Vec<Option<bool>> {
            let at = |asked: &Condition| if asked.looks_behind() { unit_length } else { 0 };
            conditions.iter().map(|asked| asked.holds(text, at(asked), true)).collect()
        };
        let mut sequels = vec![Sequel { sample: Vec::new(), group: None, then_newline: None }];
        let mut groups = FxHashMap::default();
        let mut units = Vec::new();
        for text in texts {
            let with_newline = [&text[..], b"\n"].concat();
            let looks = (answers(&text, text.len()), answers(&with_newline, text.len()));
            let (newline_matters, fresh) = (looks.0 != looks.1, groups.len());
            let group = *groups.entry(looks).or_insert_with(|| {
                let sequel =
                    |sample, then_newline| Sequel { sample, group: Some(fresh), then_newline };
                sequels.push(sequel(text.clone(), newline_matters.then_some(false)));
                sequels.extend(newline_matters.then(|| sequel(with_newline, Some(true))));
                fresh
            });
            units.push(Unit { text, group });
        }
        let has_bytes = units.iter().any(|unit| matches!(unit.text[..], [0x80..=0xFF]));
        let is_exact = !has_bytes || conditions.iter().all(|asked| asked.chars.is_empty());
        Ok(Alphabet { units, sequels, is_exact })
    }
}
