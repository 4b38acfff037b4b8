//! Inputs derived from the DFA, so that every transition of the generated code runs.

use lexlift::{Engine, Lexer};
use lexlift_automata::{Budget, Dfa, Nfa, Pattern, Rule, StateId, Syntax};
use lexlift_testkit::{Case, Grammar, RuleSpec, Setup, TestToken};
use std::collections::VecDeque;

/// Native code scans the end of the input in a padded copy. A probe followed by this padding is
/// scanned in place.
const PADDING: [u8; 520] = [b' '; 520];

fn automaton(grammar: &Grammar) -> Dfa {
    let syntax = Syntax::new().unicode(grammar.is_unicode());
    let syntax =
        grammar.define.iter().fold(syntax, |syntax, (name, text)| syntax.define(name, text));
    let rule = |rule: &RuleSpec| {
        let syntax = syntax.clone().ignore_case(rule.ignore_case.unwrap_or(grammar.ignore_case));
        let literal = || regex_syntax::escape(rule.literal.as_ref().unwrap());
        let text = rule.regex.clone().unwrap_or_else(literal);
        Rule::new(Pattern::parse(&text, &syntax, &mut Budget::default()).unwrap())
    };
    let rules: Vec<Rule> = grammar.rules.iter().map(rule).collect();
    let budget = &mut Budget::default();
    Dfa::from_nfa(&Nfa::new(&rules, budget).unwrap(), budget).unwrap().minimize()
}

/// Returns a shortest text from `from` to each state, breadth first. The search ends at the first
/// state for which `is_goal` holds.
fn paths(dfa: &Dfa, from: StateId, is_goal: impl Fn(StateId) -> bool) -> Vec<(StateId, Vec<u8>)> {
    let (mut seen, mut found) = (vec![false; dfa.state_count()], Vec::new());
    let mut queue = VecDeque::from([(from, Vec::new())]);
    while let Some((state, text)) = queue.pop_front() {
        if std::mem::replace(&mut seen[state.index()], true) {
            continue;
        }
        queue.extend(dfa.edges(state).map(|edge| (edge.target, [&text[..], &[edge.low]].concat())));
        found.push((state, text));
        if is_goal(state) {
            break;
        }
    }
    found
}

/// Returns texts that take each transition on the bytes at both ends of its range, and then
/// complete a token.
fn probes(dfa: &Dfa) -> Vec<Vec<u8>> {
    let completion = |state| paths(dfa, state, |end| dfa.accept(end).is_some()).pop().unwrap().1;
    let completions: Vec<Vec<u8>> = dfa.states().map(completion).collect();
    let reached = paths(dfa, dfa.start(0), |_| false);
    assert!(reached.len() >= dfa.live_state_count(), "some state is never reached");
    let mut probes = Vec::new();
    for (state, text) in reached {
        let next = |byte: Option<u8>| byte.map(|byte| dfa.next(state, byte));
        for byte in (0..=255_u8).filter(|b| {
            next(b.checked_sub(1)) != next(Some(*b)) || next(b.checked_add(1)) != next(Some(*b))
        }) {
            probes.push([&text[..], &[byte], &completions[dfa.next(state, byte).index()]].concat());
        }
        probes.push(text);
    }
    probes
}

/// Compares native code with the table on every probe. Returns `false`, and checks nothing, if the
/// patterns have assertions.
fn check_every_transition(grammar: &Grammar) -> bool {
    // Context and modes are left out, so that every probe stays on its path.
    let plain = |rule: &RuleSpec| {
        let RuleSpec { name, regex, literal, skip, ignore_case, .. } = rule.clone();
        RuleSpec { name, regex, literal, skip, ignore_case, ..RuleSpec::default() }
    };
    let grammar = Grammar { rules: grammar.rules.iter().map(plain).collect(), ..grammar.clone() };
    let (dfa, rules) = (automaton(&grammar), grammar.builder());
    if !dfa.conditions().is_empty() {
        return false;
    }
    let table = Setup::plain(Engine::Table).build(&rules);
    let native = [false, true].map(|baseline| {
        Setup::plain(Engine::Jit).with(|t| t.baseline_cpu = baseline).build(&rules)
    });
    let tokens = |lexer: &Lexer, text: &[u8]| -> Vec<TestToken> {
        lexer.tokens(text).take(3).map(TestToken::from).collect()
    };
    for text in probes(&dfa).into_iter().flat_map(|probe| [[&probe[..], &PADDING].concat(), probe])
    {
        let expected = tokens(&table, &text);
        for lexer in &native {
            assert_eq!(tokens(lexer, &text), expected, "{grammar} on {}", text.escape_ascii());
        }
    }
    true
}

#[test]
fn every_transition_of_the_example_grammars() {
    for spec in [
        include_str!("../../../examples/grammars/c.toml"),
        include_str!("../../../examples/grammars/json.toml"),
        include_str!("../../../examples/grammars/log.toml"),
        include_str!("../../../examples/grammars/rust.toml"),
    ] {
        assert!(check_every_transition(&toml::from_str(spec).unwrap()));
    }
}

#[test]
fn every_transition_of_random_grammars() {
    let cases =
        (0..20).map(Case::basic_from_seed).filter(|case| case.limited_rules().build().is_ok());
    assert!(cases.filter(|case| check_every_transition(&case.grammar)).count() >= 10);
}
