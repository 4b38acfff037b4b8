//! The operations of `Language`, checked against membership and algebraic laws.

use crate::language;
use crate::random::{self, all_strings};
use lexlift_automata::{Budget, Language};
use proptest::prelude::*;

fn union(a: &Language, b: &Language) -> Language {
    a.union(b, &mut Budget::default()).unwrap()
}

fn intersection(a: &Language, b: &Language) -> Language {
    a.intersection(b, &mut Budget::default()).unwrap()
}

fn difference(a: &Language, b: &Language) -> Language {
    a.difference(b, &mut Budget::default()).unwrap()
}

fn reversal(a: &Language) -> Language {
    a.reversal(&mut Budget::default()).unwrap()
}

fn suffixes(a: &Language) -> Language {
    a.suffixes(&mut Budget::default()).unwrap()
}

fn subsequences(a: &Language) -> Language {
    a.subsequences(&mut Budget::default()).unwrap()
}

/// Asserts that `witness` is `wanted`, and that no shorter string is.
fn assert_shortest(witness: Option<Vec<u8>>, wanted: impl Fn(&[u8]) -> bool) {
    assert!(witness.as_deref().is_none_or(&wanted), "{witness:?} is no witness");
    if let Some(first) = all_strings(5).iter().find(|text| wanted(text.as_bytes())) {
        assert_eq!(witness.map(|witness| witness.len()), Some(first.len()));
    }
}

proptest! {
    #![proptest_config(random::config(150))]

    #[test]
    fn operations_agree_with_membership(
        a in random::greedy(),
        b in random::greedy(),
        texts in random::texts(),
    ) {
        let (a, b) = (language(&a), language(&b));
        let results = [union(&a, &b), intersection(&a, &b), difference(&a, &b), a.complement()];
        let reversed = reversal(&a);
        for mut text in all_strings(4).into_iter().map(String::into_bytes).chain(texts) {
            let (in_a, in_b) = (a.contains(&text), b.contains(&text));
            let found = results.each_ref().map(|result| result.contains(&text));
            prop_assert_eq!(found, [in_a || in_b, in_a && in_b, in_a && !in_b, !in_a]);
            text.reverse();
            prop_assert_eq!(reversed.contains(&text), in_a);
        }
    }

    #[test]
    fn prefixes_suffixes_and_subsequences_agree_with_intersection(text in random::plain()) {
        let a = language(&text);
        let closures = [a.prefixes(), suffixes(&a), subsequences(&a)];
        for part in all_strings(2).into_iter().chain(["aba", "cab", "bbb"].map(String::from)) {
            let spread = part.replace("", "[abc]*");
            let completions = [format!("{part}[abc]*"), format!("[abc]*{part}"), spread];
            let expected = completions.map(|all| !intersection(&a, &language(&all)).is_empty());
            let found = closures.each_ref().map(|closure| closure.contains(part.as_bytes()));
            prop_assert_eq!(found, expected, "{}", part);
        }
    }

    #[test]
    fn algebraic_laws_hold(x in random::plain(), y in random::plain(), z in random::greedy()) {
        let (a, b, c) = (&language(&x), &language(&y), &language(&z));
        prop_assert!(union(a, b) == language(&(y + "|" + &x)));
        prop_assert!(union(&union(a, b), c) == union(a, &union(b, c)));
        prop_assert!(intersection(a, c) == intersection(c, a));
        prop_assert!(intersection(a, &union(a, c)) == *a);
        prop_assert!(intersection(a, &union(b, c)) == union(&intersection(a, b), &intersection(a, c)));
        prop_assert!(union(a, c).complement() == intersection(&a.complement(), &c.complement()));
        prop_assert!(difference(a, c) == intersection(a, &c.complement()));
        prop_assert!(c.complement().complement() == *c);
        prop_assert!(reversal(&reversal(c)) == *c);
        prop_assert!(suffixes(c) == reversal(&reversal(c).prefixes()));
        prop_assert!(subsequences(&subsequences(c)) == subsequences(c));
        prop_assert!(difference(&suffixes(&c.prefixes()), &subsequences(c)).is_empty());
    }

    #[test]
    fn witnesses_are_correct_and_shortest(a in random::plain(), b in random::plain()) {
        let (a, b, budget) = (language(&a), language(&b), &mut Budget::default());
        let outside = a.shortest_outside(&b, budget).unwrap();
        let apart = a.shortest_difference(&b, budget).unwrap();
        prop_assert_eq!(a.shortest().is_none(), a.is_empty());
        prop_assert_eq!(outside.is_none(), union(&a, &b) == b);
        prop_assert_eq!(apart.is_none(), a == b);
        assert_shortest(a.shortest(), |text| a.contains(text));
        assert_shortest(outside, |text| a.contains(text) && !b.contains(text));
        assert_shortest(apart, |text| a.contains(text) != b.contains(text));
    }
}
