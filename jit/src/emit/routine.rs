//! The names of the blocks that states share.

use crate::frame;
use lexlift_automata::Tag;
use lexlift_plan::{Effect, Plan};

/// A block that states share. Most have a copy for each mode, and one for code that does not know its mode.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Routine {
    /// Between two tokens: pauses, or goes on.
    Resume(Option<usize>),
    /// Chooses masks or the states for the next token.
    ChooseMethod(Option<usize>),
    /// Begins a token in the start state.
    StartToken(Option<usize>),
    /// Finds tokens from bit masks.
    Masks(usize),
    /// Keeps or skips the match in the slot, which is not special.
    Finish(Option<usize>),
    /// Ends the token at the last match, which is in the slot.
    Backtrack(Option<usize>),
    /// Goes on by the special or reserved tag in the slot.
    ChooseEffect,
    Effect(Effect, Option<usize>),
    Unmatched(Option<usize>),
    /// Returns this result.
    Return(u32),
}

impl Routine {
    /// Returns the routine for a match of a special rule in `mode`.
    pub fn of_special(plan: &Plan, tag: Tag, mode: Option<usize>) -> Routine {
        match plan.effects.get(tag.index()) {
            Some(&Some(effect)) => {
                Routine::Effect(effect, mode.filter(|_| effect.change.is_none()))
            }
            _ => Routine::Return(frame::SPECIAL),
        }
    }

    /// Returns its name in an assembly listing.
    pub fn label(self) -> String {
        let (name, mode) = match self {
            Routine::Resume(mode) => ("between tokens", mode),
            Routine::ChooseMethod(mode) => ("choose masks or states", mode),
            Routine::StartToken(mode) => ("begin a token", mode),
            Routine::Masks(mode) => ("go on with masks", Some(mode)),
            Routine::Finish(mode) => ("finish a token", mode),
            Routine::Backtrack(mode) => ("backtrack", mode),
            Routine::ChooseEffect => ("choose an effect", None),
            Routine::Effect(Effect { change: None, .. }, mode) => ("more", mode),
            Routine::Effect(..) => ("change the mode", None),
            Routine::Unmatched(mode) => ("unmatched text", mode),
            Routine::Return(frame::PAUSED) => ("pause", None),
            Routine::Return(frame::SPECIAL) => ("return a match", None),
            Routine::Return(_) => ("leave this token to the table", None),
        };
        mode.map_or(name.to_owned(), |mode| format!("{name} in mode {mode}"))
    }
}
