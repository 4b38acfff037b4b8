//! The stages of building, and pictures of them.

use super::quote::quote;
use crate::builder::Builder;
use crate::lexer::Lexer;
use lexlift_automata::picture::{self, Legend};
use lexlift_automata::{Dfa, Nfa};
use lexlift_grammar::error::Error;
use lexlift_grammar::{lower, names, spec};
use std::fmt;

/// One of the automata that rules are compiled through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Thompson's NFA.
    Nfa,
    /// The DFA from subset construction.
    Dfa,
    /// The minimal DFA, which the engines run.
    Minimal,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Stage::Nfa => "NFA",
            Stage::Dfa => "DFA",
            Stage::Minimal => "minimal DFA",
        })
    }
}

/// A drawing of one of a grammar's automata, from [`Builder::picture`].
///
/// ```
/// use lexlift::{Lexer, analysis::Stage};
///
/// let builder = Lexer::builder().regex("NUMBER", "[0-9]+");
/// let table = builder.picture(Stage::Minimal).to_table()?;
/// assert!(table.ends_with("2      NUMBER   [0-9]  2\n"));
/// assert!(builder.picture(Stage::Nfa).mode("INITIAL").to_dot()?.starts_with("digraph"));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Picture<'b> {
    builder: &'b Builder,
    stage: Stage,
    mode: Option<String>,
    bytes: bool,
}

impl Builder {
    /// Returns a picture of one stage. Later stages are not built, so they cannot exceed a limit.
    pub fn picture(&self, stage: Stage) -> Picture<'_> {
        Picture { builder: self, stage, mode: None, bytes: false }
    }
}

impl Picture<'_> {
    /// Draws only this mode.
    pub fn mode(self, name: impl Into<String>) -> Self {
        Picture { mode: Some(name.into()), ..self }
    }

    /// Sets whether each byte of a UTF-8 character is a transition of its own. By default a
    /// character is one transition, and the states in the middle of it are left out.
    pub fn bytes(self, bytes: bool) -> Self {
        Picture { bytes, ..self }
    }

    /// Returns source text for Graphviz.
    pub fn to_dot(&self) -> Result<String, Error> {
        Ok(self.draw()?.to_dot())
    }

    /// Returns a table with a line for each transition.
    pub fn to_table(&self) -> Result<String, Error> {
        Ok(self.draw()?.to_table())
    }

    fn draw(&self) -> Result<picture::Picture, Error> {
        let spec = &self.builder.spec;
        let budget = &mut self.builder.options.limits.budget.clone();
        names::kinds(spec)?;
        let modes = names::modes(spec)?;
        let lowered = lower::rules(spec, &modes, budget)?;
        let (rules, locate) = (&lowered.rules, |error| lowered.locate(spec, &error));
        let mode_names = (0..modes.len()).filter_map(|mode| modes.name(mode)).collect();
        let legend = self.legend(&lowered.origins, mode_names)?;
        if self.stage == Stage::Minimal {
            return Ok(picture::Picture::of_dfa(
                &Dfa::new(rules, budget).map_err(locate)?,
                &legend,
            ));
        }
        let nfa = Nfa::new(rules, budget).map_err(locate)?;
        Ok(match self.stage {
            Stage::Nfa => picture::Picture::of_nfa(&nfa, &legend),
            _ => picture::Picture::of_dfa(&Dfa::from_nfa(&nfa, budget).map_err(locate)?, &legend),
        })
    }

    /// `origins` has the spec's rule for each rule of the automaton.
    fn legend(&self, origins: &[usize], modes: Vec<&str>) -> Result<Legend, Error> {
        let spec = &self.builder.spec;
        let name = |(index, &origin): (usize, &usize)| match spec.rule(origin) {
            rule if index != origin => format!("{} (empty)", rule.name()),
            rule if rule.until.is_some() => format!("{} (opener)", rule.name()),
            rule => rule.name().to_owned(),
        };
        let legend = Legend::new()
            .rules(origins.iter().enumerate().map(name))
            .modes(modes.iter().copied())
            .bytes(self.bytes || !spec.unicode);
        let Some(name) = &self.mode else { return Ok(legend) };
        let mode = modes.iter().position(|mode| mode == name).ok_or_else(|| {
            let nearest = quote(spec::nearest(name, modes).unwrap_or(spec::INITIAL));
            let message = format!("there is no mode {}; the nearest is {nearest}", quote(name));
            spec.error(message)
        })?;
        Ok(legend.only_mode(mode))
    }
}

impl Lexer {
    /// Returns the native code for this machine as assembly, labelled by state of the minimal DFA.
    /// It is meant for people, and its form may change. This fails where there is no code
    /// generator.
    pub fn assembly(&self) -> Result<String, Error> {
        self.program.assembly()
    }
}
