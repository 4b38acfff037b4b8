//! Automata as pictures and tables.
//!
//! ```
//! use lexlift_automata::picture::{Legend, Picture};
//! use lexlift_automata::{Budget, Dfa, Nfa, Pattern, Rule, Syntax};
//!
//! let budget = &mut Budget::default();
//! let pattern = Pattern::parse("[0-9]+", &Syntax::new(), budget)?;
//! let dfa = Dfa::from_nfa(&Nfa::new(&[Rule::new(pattern)], budget)?, budget)?.minimize();
//! let picture = Picture::of_dfa(&dfa, &Legend::new().rules(["NUMBER"]));
//! assert!(picture.to_dot().contains(r#"1 -> 2 [label="[0-9]"]"#));
//! assert!(picture.to_table().contains("NUMBER"));
//! # Ok::<(), lexlift_automata::Error>(())
//! ```

mod dot;
mod fold;
mod sketch;
mod symbols;
mod table;
#[doc(hidden)]
pub mod text;

use crate::{Dfa, Nfa, RuleId, StateId};
#[doc(hidden)]
pub use {fold::Fold, symbols::Symbols};

/// What a [`Picture`] shows, and under which names.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Legend {
    rules: Vec<String>,
    modes: Vec<String>,
    only_mode: Option<usize>,
    bytes: bool,
}

impl Legend {
    /// All modes, whole characters, and numbers for names.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the rules, in order.
    pub fn rules(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Legend { rules: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Names the modes, in order.
    pub fn modes(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Legend { modes: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Shows only what can be reached in one mode.
    pub fn only_mode(self, mode: usize) -> Self {
        Legend { only_mode: Some(mode), ..self }
    }

    /// Whether each byte of a UTF-8 character is a move of its own. By default a character is one
    /// move, and the states in the middle of it are left out.
    pub fn bytes(self, bytes: bool) -> Self {
        Legend { bytes, ..self }
    }

    fn rule(&self, rule: RuleId) -> String {
        name(&self.rules, rule.index(), "rule")
    }

    /// The modes to show, with their names.
    fn shown_modes(&self, count: usize) -> impl Iterator<Item = (usize, String)> {
        let modes = self
            .only_mode
            .map_or(0..count.max(self.modes.len()), |mode| mode..mode.saturating_add(1));
        modes.map(|mode| (mode, name(&self.modes, mode, "mode")))
    }
}

fn name(names: &[String], index: usize, what: &str) -> String {
    names.get(index).map_or_else(|| format!("{what} {index}"), |name| text::escape(name.as_bytes()))
}

/// The states of an automaton that can be reached, with readable labels. They keep their numbers,
/// and the dead state is left out.
#[derive(Clone, Debug)]
pub struct Picture {
    /// Each mode's name, and where it starts.
    entries: Vec<(String, Vec<StateId>)>,
    states: Vec<Drawn>,
}

#[derive(Clone, Debug)]
struct Drawn {
    id: StateId,
    role: Role,
    arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
enum Role {
    Plain,
    Accepts(String),
    Tests,
}

#[derive(Clone, Debug)]
struct Arrow {
    label: String,
    target: StateId,
    consumes: bool,
}

impl Picture {
    /// The picture of a DFA.
    pub fn of_dfa(dfa: &Dfa, legend: &Legend) -> Picture {
        sketch::of_dfa(dfa, legend)
    }

    /// The picture of an NFA.
    pub fn of_nfa(nfa: &Nfa, legend: &Legend) -> Picture {
        sketch::of_nfa(nfa, legend)
    }

    /// Source text for Graphviz.
    pub fn to_dot(&self) -> String {
        dot::write(self)
    }

    /// A transition table with a line for each move.
    pub fn to_table(&self) -> String {
        table::write(self)
    }
}
