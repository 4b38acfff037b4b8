//! The characters that the search tries, grouped by how conditions classify them.

use super::units;
use crate::{Budget, Condition, Error, Rule};
use rustc_hash::FxHashMap;

pub(super) struct Alphabet {
    pub units: Vec<Unit>,
    /// The classes of text that can follow a position. Index 0 is the end of the input. Conditions
    /// treat every text like one of these.
    pub lookaheads: Vec<Lookahead>,
    /// False if rules on bytes are combined with assertions on characters. The units then do not
    /// cover all text, because a sequence of bytes may satisfy a condition that none of them does
    /// alone. Also false with look-around of several characters, which no one unit decides.
    pub is_exact: bool,
}

/// One input symbol of the search: a character or a byte.
pub(super) struct Unit {
    pub text: Vec<u8>,
    /// Units of one group get the same answer from every condition.
    pub group: usize,
}

/// A class of texts after a position that no condition distinguishes.
pub(super) struct Lookahead {
    /// One text of the class.
    pub sample: Vec<u8>,
    /// The group of the next unit, or `None` at the end of the input.
    pub group: Option<usize>,
    /// Whether `\n` follows that unit, or `None` if that does not matter. It matters to `$` before
    /// `\r`.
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
            let at = |condition: &Condition| if condition.looks_behind() { unit_length } else { 0 };
            conditions.iter().map(|condition| condition.holds(text, at(condition), true)).collect()
        };
        let mut lookaheads =
            vec![Lookahead { sample: Vec::new(), group: None, then_newline: None }];
        let mut groups = FxHashMap::default();
        let mut units = Vec::new();
        for text in texts {
            let with_newline = [&text[..], b"\n"].concat();
            let signature = (answers(&text, text.len()), answers(&with_newline, text.len()));
            let (newline_matters, next_id) = (signature.0 != signature.1, groups.len());
            let group = *groups.entry(signature).or_insert_with(|| {
                let lookahead =
                    |sample, then_newline| Lookahead { sample, group: Some(next_id), then_newline };
                lookaheads.push(lookahead(text.clone(), newline_matters.then_some(false)));
                lookaheads.extend(newline_matters.then(|| lookahead(with_newline, Some(true))));
                next_id
            });
            units.push(Unit { text, group });
        }
        let has_bytes = units.iter().any(|unit| matches!(unit.text[..], [0x80..=0xFF]));
        let is_decided = |it: &Condition| !it.has_pattern() && (!has_bytes || it.chars.is_empty());
        let is_exact = conditions.iter().all(is_decided);
        Ok(Alphabet { units, lookaheads, is_exact })
    }
}
