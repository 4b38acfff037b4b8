//! A scan on several threads gives the same tokens as a sequential scan.

use crate::{in_pieces, mix, nesting, words};
use lexlift::{Builder, Limit, Rule, Scan, ScanError};
use lexlift_testkit::{TestToken, engines, setups};

#[track_caller]
fn assert_agrees(scan: Scan<'_>, threads: usize, input: &str) {
    let mut sequential = scan.tokens(input);
    let expected: Vec<_> = sequential.by_ref().map(TestToken::from).collect();
    let mut found = Vec::new();
    let outcome = scan.threads(threads).try_for_each(
        input,
        |piece| (piece.start(), piece.map(TestToken::from).collect::<Vec<_>>()),
        |(start, tokens)| {
            assert!(!tokens.is_empty());
            assert_eq!(start, found.last().map_or(0, |last: &TestToken| last.end));
            found.extend(tokens);
            Ok::<(), ScanError>(())
        },
    );
    assert!(found == expected, "{threads} threads on {input:.200}");
    assert_eq!(outcome.err().map(|e| e.offset()), sequential.error().map(|e| e.offset()));
}

fn edge_cases() -> Vec<(Builder, String)> {
    let context = words()
        .rule(Rule::regex("LABEL", r"^\w+").followed_by(r"\s*:"))
        .regex("LAST", r"\b\d+$")
        .rule(Rule::literal("PREFIX", "#").more());
    vec![
        (words(), String::new()),
        (words(), " ".repeat(300)),
        (words(), "?é".repeat(100)),
        (words(), format!("a {} b{}c", "x".repeat(200), " ".repeat(200))),
        (words().regex("STRING", "'[^']*'"), mix(&["ab ", "'c d'", "'", "é?"], 500)),
        (Builder::new().regex("CODE", "[ab]{7}"), mix(&["a", "b"], 500)),
        (context, mix(&["ab", " ", ":", "\n", "\r\n", "12", "#", "##", "é", "?"], 500)),
        (nesting(), mix(&["ab ", "/* c /* d */ */", "'e{f 'g'}'", "{", "}", "}"], 500)),
        (nesting().limit(Limit::ModeDepth, 12), mix(&["ab ", "{", "{", "}", "'c'"], 500)),
    ]
}

#[test]
fn edge_cases_in_every_setup() {
    for (rules, input) in edge_cases() {
        for setup in setups() {
            let lexer = setup.with(|tuning| tuning.piece_size = Some(23)).build(&rules);
            assert_agrees(lexer.scan(), 1, &input);
            assert_agrees(lexer.scan().skipped(true), 3, &input);
        }
    }
}

#[test]
fn pieces_of_every_size() {
    for (rules, input) in edge_cases() {
        for size in [0, 1, 2, 3, 5, 16, 64, 499, usize::MAX] {
            let lexer = in_pieces(&rules, size);
            assert_agrees(lexer.scan(), 1, &input);
            assert_agrees(lexer.scan().skipped(true).more(false), 2, &input);
            assert_agrees(lexer.scan().mode_changes(false), 0, &input);
            assert_agrees(lexer.scan().mode(lexer.modes().last().unwrap()), 64, &input);
        }
    }
}

#[test]
fn pieces_of_the_default_size() {
    let input = mix(&["some words ", "/* a /* nested */ comment */", "'text {code}'"], 600_000);
    for setup in engines() {
        assert_agrees(setup.build(&nesting()).scan(), 2, &input);
    }
}
