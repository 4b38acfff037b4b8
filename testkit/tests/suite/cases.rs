//! The cases in `cases/` that list their expected tokens, run through the reference and every
//! setup.

use lexlift_testkit::{Grammar, Reference, Setup, TestInput, engines, setups};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
struct Pitfall {
    id: String,
    spec: Grammar,
    input: String,
    expect: Vec<(String, usize, usize)>,
}

#[derive(Deserialize)]
struct Feature {
    spec: Grammar,
    tokens: Vec<(String, String)>,
}

fn check(
    id: &str,
    grammar: &Grammar,
    input: &TestInput,
    expect: &[(String, usize, usize)],
    setups: &[Setup],
) {
    let reference = Reference::new(grammar);
    let tokens = reference.tokens(input, usize::MAX).unwrap();
    let name = |rule: Option<usize>| rule.map_or("error", |rule| &grammar.rules[rule].name);
    let named: Vec<_> = tokens.iter().map(|t| (name(t.rule).to_owned(), t.start, t.end)).collect();
    assert_eq!(named, expect, "{id}: the reference");
    // Short input takes other paths than long input, so each input is also scanned repeated.
    let bytes = input.bytes.repeat(1 + 700 / input.bytes.len());
    let long = TestInput { bytes, skipped: false, chunks: vec![97], ..input.clone() };
    let long_tokens = reference.tokens(&long, usize::MAX).unwrap();
    for setup in setups {
        let lexer = setup.build(&grammar.builder());
        let checked = input.check(&lexer, &tokens).and_then(|()| long.check(&lexer, &long_tokens));
        checked.unwrap_or_else(|why| panic!("{id}: {setup}: {why}"));
    }
}

#[test]
fn features() {
    let cases: BTreeMap<String, Feature> =
        toml::from_str(include_str!("../../cases/features.toml")).unwrap();
    for (id, Feature { spec, tokens }) in cases {
        let (mut input, mut expect) = (String::new(), Vec::new());
        for (name, text) in tokens {
            expect.push((name, input.len(), input.len() + text.len()));
            input += &text;
        }
        check(
            &id,
            &spec,
            &TestInput { skipped: true, ..TestInput::new(input) },
            &expect,
            &setups(),
        );
    }
}

#[test]
fn text_that_is_not_utf8_is_dropped_a_byte_at_a_time() {
    let spec =
        r#"rules = [{ name = "CHAR", regex = '[^x]' }, { name = "BYTE", regex = '(?-u:\x82)' }]"#;
    let input = TestInput::new(b"\xE2\x82\xE2\x82\xAC\xED\xA0\x80x\xC0\xAFa\xF0\x9D");
    let expect = [
        ("error", 0, 1),
        ("BYTE", 1, 2),
        ("CHAR", 2, 5),
        ("error", 5, 11),
        ("CHAR", 11, 12),
        ("error", 12, 14),
    ];
    let expect = expect.map(|(name, start, end)| (name.to_owned(), start, end));
    check("not UTF-8", &toml::from_str(spec).unwrap(), &input, &expect, &setups());
}

/// Faults that other lexers have shipped.
#[test]
fn pitfalls() {
    const HUGE: [&str; 3] =
        ["huge-caseless-word-list", "large-counted-repeat", "unicode-identifier-build"];
    for line in include_str!("../../cases/pitfalls.jsonl").lines() {
        let Pitfall { id, spec, input, expect } = serde_json::from_str(line).unwrap();
        let setups = if HUGE.contains(&id.as_str()) { engines() } else { setups() };
        check(&id, &spec, &TestInput::new(input), &expect, &setups);
    }
}

#[test]
fn unmatched_text_joins_the_rest_when_modes_nest_too_deep() {
    let spec = r#"rules = [{ name = "OPEN", literal = "(", push = "INITIAL" }]"#;
    let grammar = Grammar { mode_depth: Some(1), ..toml::from_str(spec).unwrap() };
    let expect = [("OPEN".to_owned(), 0, 1), ("error".to_owned(), 1, 4)];
    check("too deep", &grammar, &TestInput::new("(?(("), &expect, &setups());
}
