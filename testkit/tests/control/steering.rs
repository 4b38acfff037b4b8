//! Closures that steer a scan at random, and whose values tell all that they saw.

use lexlift::{Actions, Lexer, Match, Text};
use std::fmt::Debug;

/// The most bytes after its match that `steer` reads.
pub const LOOKAHEAD: usize = 6;

/// The state of the closures, from which all their choices follow.
#[derive(Clone, Debug, PartialEq)]
pub struct Dice {
    seed: u64,
    /// Closures only describe unmatched text that ends at this offset.
    pub spared_end: Option<usize>,
    /// Whether closures use `rest` and `extend`.
    pub looks_ahead: bool,
}

impl Dice {
    pub fn new(seed: u64, looks_ahead: bool) -> Dice {
        Dice { seed, spared_end: None, looks_ahead }
    }

    pub fn roll(&mut self, sides: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.seed >> 33) as usize % sides
    }
}

pub fn steer<T>(found: &mut Match<String, T>, dice: &mut Dice) -> Option<String>
where
    T: Text + AsRef<[u8]> + Debug + ?Sized,
{
    let mut seen = format!("{:?} {:?} {:?}", found.rule(), found.mode(), found.captures());
    if found.rule().is_none() && dice.spared_end == Some(found.span().end) {
        return Some(seen);
    }
    if dice.looks_ahead && dice.roll(4) == 0 {
        let rest = found.rest().as_ref();
        seen += &format!(" before {:?}", &rest[..rest.len().min(LOOKAHEAD)]);
        found.extend(dice.roll(LOOKAHEAD + 1) * dice.roll(2));
    }
    for _ in 0..2 {
        let mut modes = found.lexer().modes();
        let mode = modes.nth(dice.roll(modes.len()))?;
        match dice.roll(24) {
            0 | 1 => found.less(dice.roll(3)),
            2 | 3 => found.more(),
            4 => found.push_mode(mode),
            5 | 6 => found.pop_mode(),
            7 => found.set_mode(mode),
            8 => found.insert(format!("inserted at {:?}", found.span())),
            _ => {}
        }
    }
    (dice.roll(8) > 0).then(|| format!("{seen} {:?} {:?}", found.span(), found.text()))
}

/// Attaches `steer` to the end, and to all, some or none of the rules. Whether it runs on rules with
/// `more` or `allow_empty` decides who applies their effects.
pub fn steered<T>(
    lexer: &Lexer,
    actions: Actions<String, Dice, T>,
    seed: u64,
) -> Actions<String, Dice, T>
where
    T: Text + AsRef<[u8]> + Debug + ?Sized + 'static,
{
    let mut dice = Dice::new(seed, false);
    let share = dice.roll(4);
    let mut rules = (0..lexer.rules().len()).filter(|_| dice.roll(2) < share);
    let actions = actions.on_end("*", steer).unwrap();
    rules.try_fold(actions, |all, rule| all.on_rule(rule, steer)).unwrap()
}
