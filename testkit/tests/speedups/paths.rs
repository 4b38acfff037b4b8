//! Bit masks, effects, unmatched text and UTF-8 sequences, on the rules of `cases/paths.toml`.

use crate::tokens;
use lexlift::{Builder, Engine, Limit, Rule};
use lexlift_testkit::{Case, PathCase, Setup, TestInput, lexers, setups};

/// Around half a block, a block, and the longest text that is scanned in a copy. The last fills batches.
const LENGTHS: [usize; 12] = [1, 3, 15, 31, 33, 63, 65, 130, 448, 449, 600, 2500];

#[test]
fn each_case_has_its_path() {
    for (name, case) in PathCase::all() {
        let listing = case.spec.builder().build().unwrap().assembly().unwrap();
        for label in &case.labels {
            assert!(listing.contains(label), "{name} lacks `{label}`");
        }
    }
}

#[test]
fn each_path_agrees_with_the_reference() {
    for (name, path) in PathCase::all() {
        let input = |(seed, length): (u64, usize)| TestInput {
            skipped: seed % 3 == 0,
            mode_changes: seed % 11 != 10,
            more: seed % 7 != 6,
            chunks: vec![97, 5],
            ..TestInput::new(path.text(seed, length))
        };
        let inputs = (0..).zip(LENGTHS.into_iter().flat_map(|length| [length; 3])).map(input);
        let case = Case { inputs: inputs.collect(), grammar: path.spec, setups: setups() };
        // A case that passes a limit would count as a success.
        case.limited_rules().build().unwrap();
        case.check_and_shrink().unwrap_or_else(|why| panic!("{name}: {why}"));
    }
}

/// The padded copy and the scanner are reused, so a short input lies in what a longer one has left.
#[test]
fn a_short_input_is_not_changed_by_the_one_before() {
    for (name, case) in PathCase::all() {
        let rules = case.spec.builder();
        let [table, jit] = [Engine::Table, Engine::Jit].map(|it| Setup::plain(it).build(&rules));
        for seed in 0..8 {
            let text = case.text(seed, 100);
            let prefixes = || (0..=text.len()).rev().map(|length| &text[..length]);
            let found: Vec<_> = prefixes().map(|prefix| tokens(&jit, prefix)).collect();
            for (prefix, found) in prefixes().zip(found) {
                assert_eq!(found, tokens(&table, prefix), "{name}: {}", prefix.escape_ascii());
            }
        }
    }
}

/// Native code pushes only into the room that the stack and its journal have, and leaves the rest to the
/// scanner.
#[test]
fn modes_nest_past_the_room_at_hand_and_up_to_the_limit() {
    let rules = Builder::new()
        .rule(Rule::literal("OPEN", "(").modes(["*"]).push("inner").skip())
        .rule(Rule::literal("CLOSE", ")").modes(["inner"]).pop().skip())
        .rule(Rule::literal("INSIDE", "x").modes(["inner"]))
        .literal("OUTSIDE", "x")
        .limit(Limit::ModeDepth, 1000);
    for (setup, lexer) in lexers(&rules) {
        for depth in [1, 220, 255, 256, 257, 440, 1000] {
            let text = format!("{}{}x)x", "(".repeat(depth), ")".repeat(depth - 1));
            let end = text.len();
            let expected = [(Some(2), end - 3, end - 2), (Some(3), end - 1, end)];
            assert_eq!(tokens(&lexer, text.as_bytes()), expected, "depth {depth}, {setup}");
        }
        let text = "(".repeat(1100);
        let mut too_deep = lexer.tokens(&text);
        assert_eq!(too_deep.next().map(|token| token.span()), Some(1000..1100), "{setup}");
        assert_eq!(too_deep.error().map(|error| error.offset()), Some(1000), "{setup}");
    }
}
