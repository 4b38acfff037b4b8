//! `Builder::compare`: whether two patterns match the same strings.

use lexlift::{Builder, Limit};

fn difference(builder: &Builder, first: &str, second: &str) -> Option<(Vec<u8>, bool)> {
    builder
        .compare(first, second)
        .unwrap()
        .map(|found| (found.text().to_vec(), found.is_in_first()))
}

#[test]
fn equal_patterns_have_no_difference() {
    let pairs = [
        ("(a|b)*", "(a*b*)*"),
        ("a(ba)*", "(ab)*a"),
        (r"^\bif\b$", "if"),
        ("(?i)k", "[kK\u{212A}]"),
        (r"a\bb", "[a&&b]"),
        ("a.*?b", "a[^b\n]*b"),
    ];
    for (first, second) in pairs {
        assert_eq!(difference(&Builder::new(), first, second), None, "{first} {second}");
    }
}

#[test]
fn a_difference_is_a_shortest_string_that_only_one_pattern_matches() {
    let cases = [("a*", "a+", "", true), ("a{1,3}", "a+", "aaaa", false), ("[aé]", "a", "é", true)];
    for (first, second, text, is_in_first) in cases {
        assert_eq!(difference(&Builder::new(), first, second), Some((text.into(), is_in_first)));
    }
}

#[test]
fn the_builder_options_apply_to_both_patterns() {
    assert_eq!(difference(&Builder::new().unicode(false), r"\d", "[0-9]"), None);
    assert_eq!(difference(&Builder::new().ignore_case(true).define("x", "A"), "{x}", "a"), None);
    let error = Builder::new().compare("a", "b(").unwrap_err();
    assert_eq!(error.pattern(), Some(("b(", 1..2)));
    let error = Builder::new().limit(Limit::DfaSize, 10_000).compare("[ab]*a[ab]{20}", "a");
    assert_eq!(error.unwrap_err().limit(), Some(Limit::DfaSize));
}
