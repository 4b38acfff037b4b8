//! Renders automata as Graphviz graphs and as transition tables.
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

mod build;
mod dot;
mod escape;
mod grouper;
mod legend;
mod symbols;
mod table;
#[doc(hidden)]
pub mod text;

use crate::StateId;
pub use legend::Legend;
#[doc(hidden)]
pub use {grouper::EdgeGrouper, grouper::EdgeGrouper as Fold, symbols::Symbols};

/// The reachable states of an automaton, with readable labels. States keep their IDs, and the dead
/// state is left out.
#[derive(Clone, Debug)]
pub struct Picture {
    /// Each mode's name and start states.
    starts: Vec<(String, Vec<StateId>)>,
    states: Vec<DrawnState>,
}

#[derive(Clone, Debug)]
struct DrawnState {
    id: StateId,
    role: Role,
    arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
enum Role {
    Plain,
    /// Accepts the rule with this name.
    Accept(String),
    Test,
}

#[derive(Clone, Debug)]
struct Arrow {
    label: String,
    target: StateId,
    /// False for an ε-transition or a branch of a test.
    consumes: bool,
}
