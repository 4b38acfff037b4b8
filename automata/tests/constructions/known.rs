//! Automata and languages with known results.

use crate::{language, minimal, rules};
use lexlift_automata::{Budget, Dfa, Language, Limit, Route};

#[test]
fn textbook_automata_have_their_sizes_by_both_routes() {
    let known: [(&[&str], usize); 5] = [
        (&["(a|b)*abb"], 4),
        (&["(a|b)*ac"], 3),
        (&["a", "abb", "a*b+"], 6),
        (&["(a|b)*a(a|b){9}"], 1024),
        (&["[a&&b]"], 0),
    ];
    for (patterns, states) in known {
        for route in [Route::Thompson, Route::Followpos] {
            let dfa = Dfa::by_route(&rules(patterns), route, &mut Budget::default()).unwrap();
            assert_eq!(dfa.live_state_count(), states, "{patterns:?} by {route:?}");
        }
    }
}

#[test]
fn equivalent_patterns_have_equal_languages() {
    let pairs = [
        ("(a|b)*", "(a*b*)*"),
        ("a(ba)*", "(ab)*a"),
        (r"\b\w+\b", r"\w+"),
        (r"é\b.", r"é[^\w\n]"),
        (r"^a$\s^b$", r"a\nb"),
        (r"a$\r\n?", r"a\r\n"),
        (r"a\bb", "[a&&b]"),
        (r"(?s)/\*.*?\*/", r"/\*([^*]|\*+[^*/])*\*+/"),
    ];
    for (a, b) in pairs {
        assert!(language(a) == language(b), "{a} and {b}");
    }
}

#[test]
fn witnesses_are_readable() {
    let pairs = [(".", "[a-y]", "z"), (r"\W", "", "!"), (".", r"\p{ASCII}", "é")];
    for (a, b, expected) in pairs {
        let witness = language(a).shortest_outside(&language(b), &mut Budget::default()).unwrap();
        assert_eq!(witness.unwrap(), expected.as_bytes(), "{a} without {b}");
    }
}

#[test]
fn a_rule_keeps_only_the_strings_that_it_wins() {
    let dfa = minimal(&rules(&["if", "[a-z]{2}", "i[f-g]"]));
    let won = |index| {
        Language::accepted_by(&dfa, 0, |rule| rule.index() == index, &mut Budget::default())
    };
    assert!(won(1).unwrap() == language("[a-hj-z][a-z]|i[a-eg-z]"));
    assert!(won(2).unwrap().is_empty());
}

#[test]
fn an_exponential_operation_stops_at_its_limit() {
    let budget = || Budget::default().with(Limit::DfaSize, 1 << 20);
    let error = language("[ab]{40}a[ab]*").reversal(&mut budget()).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::DfaSize));
    let error = language("a[ab]{40}").suffixes(&mut budget().with(Limit::Work, 100)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Work));
}
