//! Rules in the form from which lexlift and every peer are built.

use regex_syntax::{ParserBuilder, hir::Hir};

pub struct Grammar {
    /// Whether patterns match characters of UTF-8, and not bytes.
    pub unicode: bool,
    /// The names of the modes. A mode is an index here, and scanning begins in mode 0.
    pub modes: Vec<String>,
    /// The index of a rule is its kind.
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub name: String,
    pub pattern: String,
    pub skip: bool,
    /// The modes in which the rule is live.
    pub modes: Vec<usize>,
    pub effect: Option<Effect>,
}

/// How a match changes the mode.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Push(usize),
    Pop,
}

impl Grammar {
    /// The rules that are live in `mode`, each with its kind.
    pub fn live_rules(&self, mode: usize) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(move |(_, rule)| rule.modes.contains(&mode))
    }

    pub fn syntax(&self, rule: &Rule) -> Hir {
        let mut parser = ParserBuilder::new().unicode(self.unicode).utf8(false).build();
        parser.parse(&rule.pattern).unwrap_or_else(|error| panic!("{}: {error}", rule.name))
    }
}
