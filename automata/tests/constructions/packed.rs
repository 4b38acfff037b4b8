//! Packed tables must have the transitions of the DFA that they were made from.

use crate::random::{self, RuleText};
use crate::{minimal, rules};
use lexlift_automata::Dfa;
use lexlift_automata::packed::{Coloured, DfaMetadata, FourArrays};
use proptest::prelude::*;

fn assert_same_transitions(dfa: &Dfa, bytes: &[u8]) {
    let (four_arrays, coloured) = (FourArrays::new(dfa), Coloured::new(dfa));
    for state in dfa.states() {
        for &byte in bytes {
            let found = [four_arrays.next(state, byte), coloured.next(state, byte)];
            assert_eq!(found, [dfa.next(state, byte); 2], "from {state:?} on {byte}");
        }
    }
    assert!(
        DfaMetadata::new(dfa.clone()).with_transitions(|state, byte| coloured.next(state, byte))
            == *dfa
    );
}

proptest! {
    #![proptest_config(random::config(200))]

    #[test]
    fn packed_tables_have_the_transitions_of_the_dense_one(texts in random::rule_texts()) {
        let rules: Vec<_> = texts.iter().map(RuleText::parse).collect();
        assert_same_transitions(&minimal(&rules), &Vec::from_iter(0..=255));
    }
}

#[test]
fn packing_keeps_wide_rows_and_state_ids_above_16_bits() {
    let every_byte: Vec<_> = (0..=255).map(|byte| format!(r"(?-u:\x{byte:02X}){{2}}")).collect();
    let grammars = [
        vec!["while", "größe", r"\p{XID_Start}\p{XID_Continue}*", r"\d+"],
        vec!["[ab]*a[ab]{16}"],
        every_byte.iter().map(String::as_str).collect(),
    ];
    for patterns in grammars {
        let dfa = minimal(&rules(&patterns));
        assert_same_transitions(&dfa, &dfa.classes().representatives());
    }
}

/// With a Unicode class, only a few of a row's live transitions lead to the identifier state.
#[test]
fn a_keyword_state_takes_a_few_bytes_beside_unicode_identifiers() {
    let bytes_and_states = |count: u32| {
        let words = (0..count).map(|n| format!("k{:x}", n.wrapping_mul(0x9E37_79B9)));
        let patterns: Vec<String> = words.chain([r"\w+".to_owned()]).collect();
        let dfa = minimal(&rules(&patterns.iter().map(String::as_str).collect::<Vec<_>>()));
        (FourArrays::new(&dfa).size_in_bytes(), dfa.state_count())
    };
    let (without, with) = (bytes_and_states(0), bytes_and_states(500));
    assert!(with.0 - without.0 < 12 * (with.1 - without.1), "{without:?}, {with:?}");
}
