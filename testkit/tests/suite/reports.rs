//! Problems that users of other lexers have reported. Each case expects tokens, a warning or an
//! error.

use lexlift::{Builder, Engine, Error, Loader, Rule, SpecFormat};
use lexlift_testkit::{Grammar, Reference, Scanned, Setup, TestInput, setups};
use serde::Deserialize;
use std::collections::BTreeMap;

const LARGE_AUTOMATA: [&str; 2] = ["loop-then-counted-tail", "unicode-address"];
/// Enough to cross the end of the input's padded copy, and many tiny windows.
const MAX_REPEATS: usize = 700;

#[derive(Deserialize)]
struct Report {
    id: String,
    spec: Option<serde_json::Value>,
    file: Option<File>,
    /// A text and how often it is repeated before `input`.
    repeat: Option<(String, usize)>,
    #[serde(default)]
    input: String,
    expect: Option<Vec<(String, usize, usize)>>,
    /// The named spans of each token.
    captures: Option<Vec<BTreeMap<String, (usize, usize)>>>,
    /// The name of the rule, or a word of the warning on loading a flex file.
    warns: Option<String>,
    /// The error's message must contain one of these.
    refuses: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct File {
    name: String,
    text: String,
}

impl Report {
    fn input(&self) -> TestInput {
        let (unit, count) = self.repeat.clone().unwrap_or_default();
        let chunks = vec![1 + count / 30];
        TestInput { chunks, ..TestInput::new(unit.repeat(count) + &self.input) }
    }

    /// Cuts `repeat` to `MAX_REPEATS`. Every expected token lies after the text that is cut.
    fn shorten(&mut self) {
        let Some((unit, count)) = &mut self.repeat else { return };
        let cut = (std::mem::replace(count, MAX_REPEATS) - MAX_REPEATS) * unit.len();
        for (_, start, end) in self.expect.iter_mut().flatten() {
            (*start, *end) = (*start - cut, *end - cut);
        }
    }
}

fn load(report: &Report) -> Result<Builder, Error> {
    match &report.file {
        None => Builder::from_json(&report.spec.as_ref().unwrap().to_string()),
        Some(File { name, text }) if name.ends_with(".toml") => Builder::from_toml(text),
        Some(File { text, .. }) => Loader::new().parse(SpecFormat::Flex, text),
    }
}

fn warns(rules: &Builder, word: &str) -> bool {
    match rules.flex_report() {
        Some(report) => report.warnings().iter().any(|warning| warning.message().contains(word)),
        None => rules.check().unwrap().warnings().iter().any(|it| it.rule_name() == Some(word)),
    }
}

fn assert_expected(report: &Report, names: &[&str], found: &Scanned, label: &str) {
    let name = |rule: Option<usize>| rule.map_or("error", |rule| names[rule]).to_owned();
    let named = found.tokens.iter().map(|token| (name(token.rule), token.start, token.end));
    assert_eq!(Some(named.collect()), report.expect, "{}: {label}", report.id);
    for (token, expected) in found.tokens.iter().zip(report.captures.iter().flatten()) {
        let captures = found.captures.iter().filter(|capture| capture.token == *token);
        let spans = captures.map(|it| (it.name.clone(), (it.span.start, it.span.end)));
        assert_eq!(BTreeMap::from_iter(spans), *expected, "{}: {label}", report.id);
    }
}

fn check_setup(report: &Report, rules: &Builder, setup: &Setup) {
    let (lexer, input) = (setup.build(rules), report.input());
    let found = input.scanned(&lexer);
    let names: Vec<_> = lexer.rules().iter().map(Rule::name).collect();
    assert_expected(report, &names, &found, &setup.to_string());
    assert_eq!(input.check_captures(&lexer, &found), Ok(()), "{}: {setup}", report.id);
}

/// Checks the reference and every setup. A costly case runs at its full size just once, and
/// otherwise with fewer repeats, or with fewer states built ahead.
fn check_tokens(mut report: Report, rules: &Builder) {
    let is_large = LARGE_AUTOMATA.contains(&report.id.as_str());
    if is_large || report.repeat.is_some() {
        check_setup(&report, rules, &Setup { lanes: true, ..Setup::plain(Engine::Auto) });
    }
    report.shorten();
    if let Some(grammar) = report.spec.as_ref().and_then(|spec| Grammar::deserialize(spec).ok()) {
        let found = Reference::new(&grammar).scan(&report.input(), usize::MAX).unwrap();
        let names: Vec<_> = grammar.rules.iter().map(|rule| rule.name.as_str()).collect();
        assert_expected(&report, &names, &found, "the reference");
    }
    for mut setup in setups() {
        setup.tuning.eager_states = setup.tuning.eager_states.or(is_large.then_some(40));
        check_setup(&report, rules, &setup);
    }
}

#[test]
fn reports() {
    for line in include_str!("../../cases/reports.jsonl").lines() {
        let report: Report = serde_json::from_str(line).unwrap();
        let (id, rules) = (&report.id, load(&report));
        if let Some(words) = &report.refuses {
            let error = rules.and_then(Builder::build).expect_err(id);
            assert!(words.iter().any(|word| error.message().contains(word)), "{id}: {error}");
        } else if let Some(word) = &report.warns {
            assert!(warns(&rules.unwrap(), word), "{id}");
        } else {
            check_tokens(report, &rules.unwrap());
        }
    }
}
