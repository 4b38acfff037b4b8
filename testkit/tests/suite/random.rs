//! Random rules and inputs.

use crate::settings::{case_count, seed};
use lexlift::Engine;
use lexlift_testkit::{Case, FEATURES, Reference, Setup, TestInput};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn config() -> Config {
    Config {
        cases: case_count(),
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        // A smaller seed gives no simpler case, so `check_and_shrink` does the shrinking.
        max_shrink_iters: 0,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn engines_agree_with_the_reference(seed: u64) {
        // With `--nocapture`, this names the case even if native code crashes.
        println!("Case::from_seed({seed})");
        Case::from_seed(seed).check_and_shrink().map_err(TestCaseError::fail)?;
    }

    #[test]
    fn an_edited_document_agrees_with_a_full_scan(seed: u64) {
        let case = Case::from_seed(seed);
        let build = |setup: &Setup| setup.apply(case.limited_rules()).build();
        let Ok(table) = build(&Setup::plain(Engine::Table)) else { return Ok(()) };
        // Each input goes to one setup. A full scan follows each edit, so the longest inputs are left out.
        let setups = case.setups.iter().cycle().skip(seed as usize % 4).take(case.setups.len());
        let lexers = Vec::from_iter(setups.map(|setup| (setup, build(setup).unwrap())));
        let inputs = case.inputs.iter().filter(|input| input.bytes.len() < 10_000);
        for (index, (input, (setup, lexer))) in inputs.zip(lexers.iter().cycle()).enumerate() {
            let edits = case.grammar.random_edits(seed ^ index as u64, 12);
            input.check_edits(lexer, &table, &edits).map_err(|why| {
                TestCaseError::fail(format!("{why}\nspec: {}\ninput: {input:?}\n{setup}", case.grammar))
            })?;
        }
    }
}

/// Agreement proves little if the rules are refused, or if the inputs are all unmatched.
#[test]
fn the_generator_makes_every_feature_match() {
    let (mut tokens_with, mut built, mut matched, mut total) = (vec![0; FEATURES.len()], 0, 0, 0);
    for case in (0..200).map(Case::from_seed) {
        built += usize::from(case.limited_rules().build().is_ok());
        let reference = Reference::new(&case.grammar);
        for input in &case.inputs[..4] {
            let input = TestInput { skipped: true, more: false, ..input.clone() };
            total += input.bytes.len();
            for token in reference.tokens(&input, 400_000).unwrap_or_default() {
                let Some(rule) = token.rule.map(|rule| &case.grammar.rules[rule]) else { continue };
                matched += token.end - token.start;
                for (count, (_, has)) in tokens_with.iter_mut().zip(FEATURES) {
                    *count += usize::from(has(&case.grammar, rule));
                }
            }
        }
    }
    let counts: Vec<_> = FEATURES.iter().map(|(name, _)| name).zip(tokens_with).collect();
    println!("{built} of 200 built, {matched} of {total} bytes matched, {counts:?}");
    assert!(built >= 190 && matched * 5 >= total * 3);
    assert!(counts.iter().all(|&(_, count)| count >= 20));
}
