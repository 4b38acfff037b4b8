//! The worked example of the module.

use crate::builder::Builder;
use crate::engine::Engine;
use lexlift_automata::runtime::STRIDE;

#[test]
fn a_distant_failure_is_not_repeated_for_each_token() {
    let lexer =
        Builder::new().literal("A", "a").regex("AB", "a*b").engine(Engine::Table).build().unwrap();
    let mut tokens = lexer.tokens(&[b'a'; 100]);
    assert_eq!(tokens.by_ref().filter(|token| token.rule() == Some(0)).count(), 100);
    // Reading to the end for each token would take 5,050 steps.
    assert!(tokens.steps() < 100 * STRIDE as u64, "{}", tokens.steps());
}
