//! Native code looks keywords up in a hash table.

use crate::{tokens, words};
use lexlift::{Builder, Rule};
use lexlift_testkit::engines;

/// Asserts that each keyword, and each near miss of one, gets the rule that a binary search finds.
fn check(count: usize, max_length: usize, ignore_case: bool) {
    let words: Vec<String> =
        words(count).into_iter().filter(|word| word.len() <= max_length).collect();
    let rules = words.iter().fold(Builder::new(), |rules, word| rules.literal(word, word));
    let rules = rules.regex("NAME", r"[a-zA-Z\x00]+").skip("SPACE", " ").ignore_case(ignore_case);
    let (mut text, mut expected) = (String::new(), Vec::new());
    for word in &words {
        let (first, rest) = word.split_at(1);
        let shorter = &word[..word.len() - 1];
        let capital = first.to_uppercase() + rest;
        for name in [
            word,
            shorter,
            &capital,
            &word.to_uppercase(),
            &format!("{shorter}z"),
            &format!("{word}a"),
            &format!("{word}\0"),
        ] {
            let key = if ignore_case { name.to_lowercase() } else { name.to_owned() };
            let rule = words.binary_search(&key).unwrap_or(words.len());
            expected.push((Some(rule), text.len(), text.len() + name.len()));
            text += &format!("{name} ");
        }
    }
    for setup in engines() {
        assert!(
            tokens(&setup.build(&rules), text.as_bytes()) == expected,
            "{count} words, {setup}"
        );
    }
}

#[test]
fn keywords_of_any_count_and_length() {
    for (count, max_length) in [(40, 8), (40, 16), (40, 20), (600, 16)] {
        check(count, max_length, false);
    }
}

#[test]
fn keywords_that_ignore_case() {
    check(40, 16, true);
    check(300, 20, true);
}

#[test]
fn each_mode_has_its_own_keywords() {
    let rules = Builder::new()
        .rule(Rule::regex("FIRST", "and|both|class|do"))
        .rule(Rule::regex("SECOND", "else|for|goto|do").modes(["other"]))
        .rule(Rule::literal("SWITCH", ">").begin("other"))
        .rule(Rule::regex("NAME", "[a-z]+").modes(["*"]))
        .rule(Rule::literal("SPACE", " ").modes(["*"]).skip());
    for setup in engines() {
        let lexer = setup.build(&rules);
        let names: Vec<_> =
            lexer.tokens("and else do>and else do").map(|t| lexer.name(t.kind())).collect();
        assert_eq!(
            names,
            ["FIRST", "NAME", "FIRST", "SWITCH", "NAME", "SECOND", "SECOND"],
            "{setup}"
        );
    }
}
