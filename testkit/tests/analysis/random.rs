//! Findings and explanations for random grammars, verified by scanning.

use lexlift::analysis::{Code, Example, Finding};
use lexlift::{Builder, Engine, Mode, Rule};
use lexlift_testkit::{Case, Grammar, Reference, RuleSpec, TestInput};
use std::collections::{BTreeSet, HashSet};

const MAX_REFERENCE_STEPS: usize = 1_000_000;

fn case_count() -> u64 {
    std::env::var("LEXLIFT_CASES").map_or(120, |count| count.parse().unwrap())
}

fn cases() -> impl Iterator<Item = Case> {
    (0..case_count())
        .map(Case::basic_from_seed)
        .filter(|case| !case.grammar.rules.iter().any(|r| r.allow_empty))
}

/// Returns the rule that the reference matches at the start of the example's span, among the rules
/// for which `is_enabled` holds.
fn winner(
    grammar: &Grammar,
    example: &Example,
    is_enabled: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut grammar = grammar.clone();
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        let modes = rule.modes.take().unwrap_or(vec!["INITIAL".into()]);
        let is_active =
            is_enabled(index) && modes.iter().any(|mode| mode == example.mode() || mode == "*");
        rule.modes = Some(Vec::from_iter(is_active.then(|| "here".to_owned())));
        (rule.begin, rule.push, rule.pop) = (None, None, false);
    }
    let start = example.span().start;
    grammar.rules.push(RuleSpec {
        regex: Some(format!("(?s-u:.){{{start}}}")),
        modes: Some(vec!["before".into()]),
        begin: Some("here".into()),
        ..RuleSpec::default()
    });
    let mode = if start == 0 { "here" } else { "before" }.to_owned();
    let input = TestInput { mode, skipped: true, more: false, ..TestInput::new(example.input()) };
    let tokens = Reference::new(&grammar).tokens(&input, MAX_REFERENCE_STEPS).unwrap();
    tokens.iter().find(|token| token.start == start).unwrap().rule
}

fn assert_example_holds(grammar: &Grammar, finding: &Finding, example: &Example) {
    let (rule, rival) = (finding.rule(), finding.rivals().first().copied());
    let among_all = || winner(grammar, example, |_| true);
    let alone = |rule| winner(grammar, example, |index| Some(index) == rule) == rule;
    let holds = match finding.code() {
        _ if example.text().is_empty() => {
            matches!(finding.code(), Code::MatchesEmpty | Code::NeverWins)
        }
        Code::NeverWins => alone(rule) && among_all() == rival && rival != rule,
        Code::Overlap => alone(rule) && alone(rival) && rival < rule,
        Code::Backup | Code::UnboundedBackup | Code::UnmatchedInput => among_all() == rival,
        Code::UnenteredMode => alone(rule),
        _ => false,
    };
    assert!(holds, "{finding:?}\n{example:?}\n{grammar}");
}

#[test]
fn examples_confirm_their_findings() {
    let mut codes = HashSet::new();
    for Case { grammar, inputs, .. } in cases() {
        let Ok(report) = grammar.builder().check() else { continue };
        for finding in report.warnings().iter().chain(report.notes()) {
            let Some(example) = finding.example() else { continue };
            assert_example_holds(&grammar, finding, example);
            codes.insert(finding.code());
        }
        let losers = report.warnings().iter().filter(|warning| warning.code() == Code::NeverWins);
        let losers: Vec<_> = losers.map(Finding::rule).collect();
        let lexer = grammar.builder().engine(Engine::Table).build().unwrap();
        for input in inputs {
            let tokens = TestInput { skipped: true, more: false, ..input }.tokens(&lexer);
            assert!(
                tokens.iter().all(|token| !losers.contains(&token.rule)),
                "{losers:?} {grammar}"
            );
        }
    }
    assert!(codes.len() >= 6, "{codes:?}");
}

/// These rules match at most two characters, so trying all short inputs is exhaustive.
#[test]
fn exactly_the_rules_that_win_no_input_are_warned_of() {
    const CLASSES: [&str; 8] = ["a", "é", "[aé]", "[a ]", r"\r", r"[\r\n]", "[aé ]?", r"[aé \r\n]"];
    const ASSERTIONS: [&str; 11] =
        ["", "", "", "", "^", "$", r"\b", r"\B", r"\z", r"\A", r"(?-u:\B)"];
    let mut inputs = vec![String::new()];
    for index in 0..(1 + 6 + 36 + 216) {
        let longer = ["a", "é", " ", "\r", "\n", "0"].map(|c| format!("{}{c}", inputs[index]));
        inputs.extend(longer);
    }
    let (mut rng, mut warned) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..30 {
        let mut pattern = || {
            let parts = [&ASSERTIONS[..], &CLASSES, &ASSERTIONS, &CLASSES, &ASSERTIONS];
            parts[..rng.choice([3, 3, 5]).unwrap()]
                .iter()
                .map(|part| *rng.choice(*part).unwrap())
                .collect()
        };
        let rules: Vec<String> = (0..8).map(|_| pattern()).collect();
        let builder = rules.iter().fold(Builder::new(), |builder, rule| builder.regex("R", rule));
        let report = builder.check().unwrap();
        let losers = report.warnings().iter().filter(|warning| warning.code() == Code::NeverWins);
        let losers: BTreeSet<usize> = losers.filter_map(Finding::rule).collect();

        let prefix_rule = Rule::regex("BEFORE", "(?s).").modes(["before"]).begin("INITIAL");
        let lexer = builder.rule(prefix_rule).engine(Engine::Table).build().unwrap();
        let mut unseen: BTreeSet<usize> = (0..rules.len()).collect();
        for before in ["", "a", "é", " ", "\n"] {
            let mode =
                if before.is_empty() { Mode::INITIAL } else { lexer.mode("before").unwrap() };
            for input in &inputs {
                let input = format!("{before}{input}");
                let token = lexer.scan().mode(mode).tokens(&input).nth(mode.index());
                token.and_then(|token| token.rule()).map(|rule| unseen.remove(&rule));
            }
        }
        assert_eq!(losers, unseen, "{rules:?}");
        warned += losers.len();
    }
    assert!(warned > 30);
}

#[test]
fn edits_and_completions_produce_their_tokens() {
    let (mut edits, mut completions) = (0, 0);
    for Case { mut grammar, inputs, .. } in cases() {
        // Without mode changes and `more`, an error occurs in the scan's start mode, and an edit
        // cannot move the start of its token.
        for rule in &mut grammar.rules {
            (rule.begin, rule.push, rule.pop, rule.more) = (None, None, false, false);
        }
        let Ok(lexer) = grammar.builder().engine(Engine::Table).build() else { continue };
        for input in inputs.iter().filter(|input| input.bytes.len() < 200) {
            let Some(mode) = lexer.mode(&input.mode) else { continue };
            let scan = lexer.scan().mode(mode).skipped(true);
            let Some(error) = scan.tokens(&input.bytes).find(|token| token.is_error()) else {
                continue;
            };
            let rest = &input.bytes[error.span().start..];
            let explanation = lexer.explain(mode, rest, 0, true);
            let first_rule = |parts: &[&[u8]]| scan.tokens(&parts.concat()).next().unwrap().rule();
            let context = format!("{explanation}\n{}\n{grammar}", rest.escape_ascii());
            if let Some(edit) = explanation.edit() {
                let edited =
                    [&rest[..edit.span().start], edit.replacement(), &rest[edit.span().end..]];
                assert_eq!(first_rule(&edited), Some(edit.rule()), "{context}");
                edits += 1;
            }
            for attempt in explanation.attempts() {
                let Some(completion) = attempt.completion() else { continue };
                let finished = [&rest[..attempt.failed_at()], completion];
                assert_eq!(first_rule(&finished), Some(attempt.rule()), "{context}");
                completions += 1;
            }
        }
    }
    assert!(edits.min(completions) > case_count() / 4, "{edits} {completions}");
}
