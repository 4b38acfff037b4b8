//! The start and the end of the input, and empty matches, under the control of a parser or of actions.

use crate::actions::{named, values};
use crate::grammars::engines;
use lexlift::{Builder, Limit, Mode, Rule};

fn ends() -> Builder {
    Builder::new()
        .regex("WORD", "[a-z]+")
        .rule(Rule::literal("SIGIL", "$").more())
        .rule(Rule::at_end("EOF"))
        .rule(Rule::at_end("OTHER").modes(["other"]))
}

#[test]
fn the_end_is_given_once_in_the_mode_that_the_caller_leaves() {
    for lexer in engines(ends()) {
        let (mut tokens, other) = (lexer.tokens("a"), lexer.mode("other").unwrap());
        tokens.next();
        let before = tokens.checkpoint();
        assert_eq!(tokens.peek().unwrap().rule(), Some(2));
        tokens.set_mode(other);
        assert_eq!(tokens.next().map(|token| (token.rule(), token.span())), Some((Some(3), 1..1)));
        assert_eq!(tokens.clone().count(), 0);
        tokens.set_mode(Mode::INITIAL);
        assert!(tokens.next().is_none());
        tokens.resume(&before);
        assert_eq!(tokens.map(|token| token.rule()).collect::<Vec<_>>(), [Some(2)]);
    }
}

#[test]
fn actions_run_on_the_end_before_the_closure_for_the_end() {
    for lexer in engines(ends()) {
        let actions = lexer.actions(named::<()>).on_end("*", |_, _| Some("last".into())).unwrap();
        assert_eq!(values(&actions, ""), "EOF: last");
        assert_eq!(values(&actions, "a?$"), "WORD:a error:? EOF:$ last");
        let actions = actions.on("SIGIL", |_, _| None).unwrap();
        assert_eq!(values(&actions, "a$"), "WORD:a EOF:$ last");
    }
}

#[test]
fn no_end_follows_a_scan_that_has_stalled() {
    for lexer in engines(ends().limit(Limit::Stalls, 3)) {
        let give_back = |found: &mut lexlift::Match<String>, _: &mut ()| {
            found.less(0);
            None
        };
        assert_eq!(values(&lexer.actions(named).on("WORD", give_back).unwrap(), "ab"), "error:ab");
    }
}

#[test]
fn no_end_follows_a_full_mode_stack_even_after_resuming() {
    for lexer in
        engines(ends().rule(Rule::literal("OPEN", "(").push("INITIAL")).limit(Limit::ModeDepth, 0))
    {
        let mut tokens = lexer.tokens("(a");
        assert_eq!(tokens.next().map(|token| (token.rule(), token.span())), Some((None, 0..2)));
        assert_eq!((tokens.clone().count(), tokens.count()), (0, 0));
    }
}

#[test]
fn actions_see_empty_matches_and_a_pop_before_a_push() {
    let rules = Builder::new()
        .rule(Rule::literal("OPEN", "<").push("tag"))
        .rule(Rule::literal("ENTER", ">").modes(["tag"]).push("text").pop())
        .rule(Rule::regex("TEXT", "[a-z]+").modes(["text"]))
        .rule(Rule::regex("LEAVE", "").modes(["text"]).allow_empty().pop());
    for lexer in engines(rules) {
        let actions = lexer.actions(named::<()>);
        assert_eq!(values(&actions, "<>a<>b"), "OPEN:< ENTER:> TEXT:a OPEN:< ENTER:> TEXT:b");
        let actions = actions.on("LEAVE", named).unwrap();
        assert_eq!(
            values(&actions, "<>a<>b"),
            "OPEN:< ENTER:> TEXT:a LEAVE: OPEN:< ENTER:> TEXT:b"
        );
    }
}

#[test]
fn look_behind_sees_far_back_in_a_stream_but_not_a_mark() {
    let rules = Builder::new().regex("FAR", r"(?<=\A.{1000})a").skip("OTHER", ".").skip_bom(true);
    for lexer in engines(rules) {
        let (mut stream, mut starts) = (lexer.stream(), Vec::new());
        for byte in format!("\u{FEFF}{}", "a".repeat(4000)).bytes() {
            stream.feed([byte]).unwrap();
            starts.extend(stream.next_token().unwrap().map(|token| token.span().start));
        }
        assert_eq!(starts, [1003]);
    }
}
