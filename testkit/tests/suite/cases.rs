//! Rules and inputs whose tokens are written down, through the reference and every setup.

use lexlift_testkit::{Grammar, Reference, Setup, Trial, engines, setups};
use serde::Deserialize;

#[derive(Deserialize)]
struct Pitfall {
    id: String,
    spec: Grammar,
    input: String,
    expect: Vec<(String, usize, usize)>,
}

fn check(
    id: &str,
    grammar: &Grammar,
    trial: &Trial,
    expect: &[(String, usize, usize)],
    setups: &[Setup],
) {
    let tokens = Reference::new(grammar).tokens(trial, usize::MAX).unwrap();
    let name = |rule: Option<usize>| rule.map_or("error", |rule| &grammar.rules[rule].name);
    let named: Vec<_> = tokens.iter().map(|t| (name(t.rule).to_owned(), t.start, t.end)).collect();
    assert_eq!(named, expect, "{id}: the reference");
    for setup in setups {
        let lexer = setup.build(&grammar.builder());
        trial.check(&lexer, &tokens).unwrap_or_else(|why| panic!("{id}: {setup}: {why}"));
    }
}

/// Faults that other lexers have shipped.
#[test]
fn pitfalls() {
    const HUGE: [&str; 3] =
        ["huge-caseless-word-list", "large-counted-repeat", "unicode-identifier-build"];
    for line in include_str!("../../cases/pitfalls.jsonl").lines() {
        let Pitfall { id, spec, input, expect } = serde_json::from_str(line).unwrap();
        let setups = if HUGE.contains(&id.as_str()) { engines() } else { setups() };
        check(&id, &spec, &Trial::new(input), &expect, &setups);
    }
}
