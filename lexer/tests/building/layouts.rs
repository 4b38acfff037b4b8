use lexlift::tuning::Tuning;
use lexlift::{Builder, Engine, Lexer, Rule, TableLayout};
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;
use std::ops::Range;

fn in_layout(rules: &Builder, layout: TableLayout) -> Lexer {
    rules.clone().engine(Engine::Table).lanes(false).table_layout(layout).build().unwrap()
}

fn tokens(lexer: &Lexer, text: &str) -> Vec<(usize, Range<usize>)> {
    lexer.tokens(text).map(|token| (token.kind().index(), token.span())).collect()
}

fn some_rules() -> Vec<Rule> {
    vec![
        Rule::literal("KEYWORD", "abba").not_followed_by("c"),
        Rule::regex("FIRST", "^a+"),
        Rule::regex("LAST", "b+$"),
        Rule::regex("CALL", "[a-c]+").followed_by(" *é"),
        Rule::regex("BACKS_UP", "a*b*c{2}"),
        Rule::regex("NAME", "[a-cé]+").except("a+|cab"),
        Rule::regex("SPACE", "[ \n]+").skip(),
        Rule::regex("LAZY", "c.*?c"),
        Rule::literal("ONE", "a"),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_layout_gives_the_same_tokens(
        rules in subsequence(some_rules(), 1..9).prop_shuffle(),
        text in "([abc \né]|abba|a{40}){0,80}",
    ) {
        let rules = rules.into_iter().fold(Builder::new(), Builder::rule);
        let expected = tokens(&in_layout(&rules, TableLayout::Dense), &text);
        for &layout in &TableLayout::ALL[1..] {
            prop_assert_eq!(&tokens(&in_layout(&rules, layout), &text), &expected, "{}", layout);
        }
    }
}

#[test]
fn the_c_grammar_packs_into_a_quarter() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/grammars/c.toml");
    let bytes = |layout| in_layout(&Builder::from_path(path).unwrap(), layout).table_bytes();
    assert!(bytes(TableLayout::FourArrays) <= bytes(TableLayout::Dense) / 4);
    assert!(bytes(TableLayout::Coloured) < bytes(TableLayout::Dense));
}

/// Lanes and native code are built from dense transitions, so the lexer must first unpack its
/// table.
#[test]
fn lanes_and_native_code_work_from_a_packed_table() {
    let rules = some_rules().into_iter().fold(Builder::new(), Builder::rule);
    let text = "abba cab é\nbb aabcc ".repeat(2000);
    let expected = tokens(&in_layout(&rules, TableLayout::Dense), &text);
    let tuning = Tuning { tiny_windows: true, compile_after: Some(1), ..Tuning::default() };
    for &layout in &TableLayout::ALL[1..] {
        let lexer = rules.clone().table_layout(layout).tuning(tuning.clone()).build().unwrap();
        assert!(tokens(&lexer, &text) == expected, "{layout}");
    }
}
