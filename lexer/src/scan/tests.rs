//! The worked example of the module, and which matches are left to the scanner.

use crate::Rule;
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

#[test]
fn captures_leave_only_the_more_before_them_to_the_scanner() {
    let rules = Builder::new()
        .regex("WORD", "(?<word>[a-z]+)")
        .rule(Rule::literal("SIGIL", "$").more())
        .rule(Rule::literal("OPEN", "<").more().push("inner"))
        .rule(Rule::literal("CLOSE", ">").pop().modes(["inner"]));
    let lexer = rules.engine(Engine::Table).build().unwrap();
    let is_simple = |rule| lexer.program.grammar.tags.effects_of(rule).map(|it| it.is_simple());
    assert_eq!([0, 1, 2].map(is_simple), [None, Some(false), Some(true)]);
}
