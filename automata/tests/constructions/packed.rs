use crate::random::{self, RuleText};
use crate::{minimal, rules};
use lexlift_automata::Dfa;
use lexlift_automata::packed::{Coloured, FourArrays};
use proptest::prelude::*;

fn assert_same_moves(dfa: &Dfa, bytes: &[u8]) {
    let (four_arrays, coloured) = (FourArrays::new(dfa), Coloured::new(dfa));
    for state in dfa.states() {
        for &byte in bytes {
            let found = [four_arrays.next(state, byte), coloured.next(state, byte)];
            assert_eq!(found, [dfa.next(state, byte); 2], "from {state:?} on {byte}");
        }
    }
}

proptest! {
    #![proptest_config(random::config(200))]

    #[test]
    fn packed_tables_have_the_moves_of_the_dense_one(texts in random::rule_texts()) {
        let rules: Vec<_> = texts.iter().map(RuleText::parse).collect();
        assert_same_moves(&minimal(&rules), &Vec::from_iter(0..=255));
    }
}

#[test]
fn wide_rows_and_numbers_past_16_bits_survive() {
    let every_byte: Vec<_> = (0..=255).map(|byte| format!(r"(?-u:\x{byte:02X}){{2}}")).collect();
    let grammars = [
        vec!["while", "größe", r"\p{XID_Start}\p{XID_Continue}*", r"\d+"],
        vec!["[ab]*a[ab]{16}"],
        every_byte.iter().map(String::as_str).collect(),
    ];
    for patterns in grammars {
        let dfa = minimal(&rules(&patterns));
        assert_same_moves(&dfa, &dfa.classes().representatives());
    }
}
