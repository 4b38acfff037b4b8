//! The constructions, checked against known results, brute force and each other.

mod agreement;
mod algebra;
mod known;
mod packed;
mod random;
mod syntax;

use lexlift_automata::{Budget, Dfa, Language, Pattern, Rule, Syntax};

fn pattern(text: &str) -> Pattern {
    Pattern::parse(text, &Syntax::new(), &mut Budget::default()).unwrap()
}

fn rules(patterns: &[&str]) -> Vec<Rule> {
    patterns.iter().map(|text| Rule::new(pattern(text))).collect()
}

fn minimal(rules: &[Rule]) -> Dfa {
    Dfa::new(rules, &mut Budget::default()).unwrap()
}

fn language(text: &str) -> Language {
    Language::new(&pattern(text), &mut Budget::default()).unwrap()
}
