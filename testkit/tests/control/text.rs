//! The text of a `str` token, where rules on bytes or the caller split a character.

use crate::grammars::*;
use lexlift::{Lexer, Rule};
use proptest::prelude::*;
use std::sync::LazyLock;

static ON_BYTES: LazyLock<Vec<Lexer>> = LazyLock::new(|| {
    let rules = Lexer::builder()
        .unicode(false)
        .regex("PAIR", r"[\x80-\x9f]{2}")
        .regex("LEAD", r"a*\xf0")
        .rule(Rule::regex("HEAD", r"\xc3").followed_by(".a"));
    engines(rules)
});

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn token_texts_concatenate_to_the_input(text in "[aé€🦀ß]{0,60}") {
        for lexer in ON_BYTES.iter() {
            let tokens: Vec<_> = lexer.tokens(&text).collect();
            prop_assert_eq!(&tokens.iter().map(|token| token.text()).collect::<String>(), &text);
            let of_bytes = lexer.tokens(text.as_bytes()).map(token_tuple);
            prop_assert!(tokens.into_iter().map(token_tuple).eq(of_bytes));
        }
    }

    #[test]
    fn a_scan_may_resume_inside_a_character(text in "[aé€🦀ß]{0,20}", offset in 0..80usize) {
        for lexer in ON_BYTES.iter().chain(MIXED_LEXERS.iter()) {
            let mut tokens = lexer.tokens(&text);
            tokens.resume(&tokens.checkpoint().with_offset(offset));
            let rest: String = tokens.map(|token| token.text()).collect();
            prop_assert_eq!(rest, &text[text.ceil_char_boundary(offset)..]);
        }
    }

    #[test]
    fn actions_may_split_a_character(text in "[aé€🦀ß]{0,30}", less in 1..6usize, extend in 0..4usize) {
        for lexer in ON_BYTES.iter().chain(&MIXED_LEXERS[..1]) {
            let actions = lexer.actions(move |found, _| {
                found.less(less);
                found.extend(extend);
                Some(found.text().len() + found.rest().len())
            });
            let mut joined = String::new();
            for lexeme in actions.run(&text, ()) {
                prop_assert_eq!(joined.len() + lexeme.value(), text.len());
                joined += lexeme.text();
            }
            prop_assert_eq!(&joined, &text);
        }
    }
}
