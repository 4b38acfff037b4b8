//! Random rules and inputs. `LEXLIFT_CASES` and `LEXLIFT_SEED` choose how many, and which.

use lexlift_testkit::{Case, Reference, RuleSpec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn config() -> Config {
    Config {
        cases: setting("LEXLIFT_CASES", 200) as u32,
        rng_seed: RngSeed::Fixed(setting("LEXLIFT_SEED", 1)),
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
}

/// Agreement proves little if the rules are refused, or if the inputs are all unmatched.
#[test]
fn the_generator_makes_every_feature_match() {
    type Feature = (&'static str, fn(&RuleSpec) -> bool);
    let features: [Feature; 12] = [
        ("literal", |rule| rule.literal.is_some()),
        ("ignore_case", |rule| rule.ignore_case == Some(true)),
        ("followed_by", |rule| rule.followed_by.is_some()),
        ("not_followed_by", |rule| rule.not_followed_by.is_some()),
        ("except", |rule| rule.except.is_some()),
        ("begin", |rule| rule.begin.is_some()),
        ("push", |rule| rule.push.is_some()),
        ("pop", |rule| rule.pop),
        ("more", |rule| rule.more),
        ("lazy", |rule| {
            rule.regex.iter().any(|regex| regex.contains("*?") || regex.contains("+?"))
        }),
        ("assertion", |rule| rule.regex.iter().any(|regex| regex.contains(r"\b"))),
        ("definition", |rule| rule.regex.iter().any(|regex| regex.contains("{d0}"))),
    ];
    let (mut matched_features, mut built, mut matched, mut total) = (Vec::new(), 0, 0, 0);
    for case in (0..200).map(Case::from_seed) {
        built += usize::from(case.limited_rules().build().is_ok());
        let mut input = case.inputs[3].clone();
        (input.skipped, input.more) = (true, false);
        total += input.bytes.len();
        for token in Reference::new(&case.grammar).tokens(&input, 400_000).unwrap_or_default() {
            let Some(rule) = token.rule.map(|rule| &case.grammar.rules[rule]) else { continue };
            matched += token.end - token.start;
            matched_features
                .extend(features.iter().filter(|(_, has)| has(rule)).map(|(name, _)| *name));
        }
    }
    println!("{built} of 200 built, {matched} of {total} bytes matched");
    assert!(built >= 190 && matched * 3 >= total * 2);
    for (name, _) in features {
        assert!(
            matched_features.iter().filter(|&&matched_feature| matched_feature == name).count()
                >= 20,
            "{name}"
        );
    }
}
