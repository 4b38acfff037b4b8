//! Different constructions and matchers must agree on random rules.

use crate::random::{self, RuleText};
use crate::{minimal, pattern};
use lexlift_automata::{Budget, Dfa, Language, Nfa, Node, Route, Rule, Simulation, StateId};
use proptest::prelude::*;
use std::collections::{HashMap, HashSet};

fn parse(texts: &[RuleText]) -> Vec<Rule> {
    texts.iter().map(RuleText::parse).collect()
}

/// Returns the number of inequivalent states, by Moore's algorithm.
fn distinct_states(dfa: &Dfa) -> usize {
    let mut blocks = vec![0; dfa.state_count()];
    loop {
        let mut numbers = HashMap::new();
        let block = |state: StateId| {
            let (output, targets) = match dfa.node(state) {
                Node::Step { accept } => (Ok(accept), dfa.row(state).to_vec()),
                Node::Test { condition, yes, no } => (Err(condition), vec![yes, no]),
            };
            let targets: Vec<usize> = targets.iter().map(|target| blocks[target.index()]).collect();
            let next_id = numbers.len();
            *numbers.entry((output, targets)).or_insert(next_id)
        };
        let refined: Vec<usize> = dfa.states().map(block).collect();
        if refined == blocks {
            return numbers.len();
        }
        blocks = refined;
    }
}

proptest! {
    #![proptest_config(random::config(400))]

    #[test]
    fn both_routes_give_the_same_minimal_automaton(texts in random::rule_texts()) {
        let by = |route| Dfa::by_route(&parse(&texts), route, &mut Budget::default()).unwrap();
        prop_assert!(by(Route::Thompson) == by(Route::Followpos));
    }

    #[test]
    fn simulation_and_both_dfas_find_the_same_matches(
        rules in random::rule_texts(),
        texts in random::texts(),
    ) {
        let budget = &mut Budget::default();
        let nfa = Nfa::new(&parse(&rules), budget).unwrap();
        let dfa = Dfa::from_nfa(&nfa, budget).unwrap();
        let (minimal, mut simulation) = (dfa.minimize(), Simulation::new(&nfa));
        for text in &texts {
            for (mode, start) in (0..=text.len()).flat_map(|start| [(0, start), (1, start)]) {
                let expected = simulation.longest_match(mode, text, start);
                prop_assert_eq!(dfa.longest_match(mode, text, start), expected);
                prop_assert_eq!(minimal.longest_match(mode, text, start), expected);
            }
        }
    }

    #[test]
    fn a_minimal_dfa_has_no_equivalent_states_or_equal_columns(texts in random::rule_texts()) {
        let dfa = minimal(&parse(&texts));
        prop_assert_eq!(distinct_states(&dfa), dfa.state_count());
        let column = |byte| dfa.states().map(|state| dfa.next(state, byte)).collect::<Vec<_>>();
        let columns: HashSet<_> = dfa.classes().representatives().into_iter().map(column).collect();
        prop_assert_eq!(columns.len(), dfa.classes().count());
    }

    #[test]
    fn a_language_contains_the_full_matches_of_its_rule(
        text in random::any_pattern(),
        inputs in random::texts(),
    ) {
        let (rule, budget) = (Rule::new(pattern(&text)), &mut Budget::default());
        let language = Language::of_rule(&rule, budget).unwrap();
        let nfa = Nfa::new(&[rule], budget).unwrap();
        let mut simulation = Simulation::new(&nfa);
        let prefixes = inputs.iter().flat_map(|input| (0..=input.len()).map(|end| &input[..end]));
        for input in prefixes.chain(language.shortest().as_deref()) {
            let end = simulation.longest_match(0, input, 0).map(|(_, end)| end);
            prop_assert_eq!(language.contains(input), end == Some(input.len()), "{:?}", input);
        }
    }

    #[test]
    fn except_is_the_difference(kept in random::plain(), taken in random::plain()) {
        let budget = &mut Budget::default();
        let rule = Rule::new(pattern(&kept)).except(pattern(&taken));
        let difference = crate::language(&kept).difference(&crate::language(&taken), budget);
        prop_assert!(Language::of_rule(&rule, budget).unwrap() == difference.unwrap());
    }
}
