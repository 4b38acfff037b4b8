//! Captures from tokens, streams, threads and actions.

use crate::actions::values;
use crate::grammars::engines;
use lexlift::{Builder, Match, Rule};

fn captured(found: &mut Match<String>, _: &mut ()) -> Option<String> {
    Some(format!("{}{:?}", found.text(), found.captures()))
}

fn suffixes() -> Builder {
    Builder::new()
        .rule(Rule::literal("SIGIL", "$x").more())
        .regex("WORD", "(?<head>[a-z])(?<tail>[a-z]*)")
        .rule(Rule::regex("RAW", "(?<mark>#+)(?<opener>.?)").until(r"\k<mark>"))
        .skip("SPACE", " ")
}

#[test]
fn captures_lie_in_the_match_of_the_rule_itself() {
    let expected =
        r#"$xab{"head": 2..3, "tail": 3..4} $x##.a##{"mark": 7..9, "opener": 9..10} ?{}"#;
    for lexer in engines(suffixes()) {
        let actions = lexer.actions(captured);
        assert_eq!(values(&actions, "$xab $x##.a## ?"), expected);
        // With a closure on a rule with `more`, the run joins the text instead of the scanner.
        assert_eq!(values(&actions.on("SIGIL", |_, _| None).unwrap(), "$xab $x##.a## ?"), expected);
    }
}

#[test]
fn only_the_token_after_more_has_text_before_its_match() {
    let rules = Builder::new()
        .rule(Rule::literal("STAY", "$").more())
        .rule(Rule::literal("ENTER", "<").more().push("inner"))
        .rule(Rule::literal("LEAVE", ">").more().pop().modes(["inner"]))
        .rule(Rule::literal("PLAIN", "(").more().begin("other"))
        .rule(Rule::literal("BACK", ")").more().begin("INITIAL").modes(["other"]))
        .regex("WORD", "(?<all>[a-z$<>()]?[a-z]+)")
        .skip("SPACE", " ");
    let input = "ab $$cd ef <>gh ij ()kl ".repeat(300);
    for lexer in engines(rules) {
        let words = lexer.tokens(&input).map(|token| lexer.captures(&token).get("all").unwrap());
        assert!(words.eq(["ab", "$cd", "ef", "gh", "ij", "kl"].repeat(300)));
    }
}

#[test]
fn an_empty_match_has_captures_whatever_came_before() {
    let rules = Builder::new()
        .rule(Rule::literal("SIGIL", "$").more())
        .regex("WORD", "(?<word>b+)c")
        .rule(Rule::regex("INDENT", "(?<indent> *)").allow_empty().begin("line"))
        .rule(Rule::literal("X", "x").modes(["line"]).begin("INITIAL"));
    let expected = r#"{"indent": 0..0} x{} bc{"word": 1..2} {"indent": 3..3} x{}"#;
    for lexer in engines(rules) {
        let actions = lexer.actions(captured).on("INDENT", captured).unwrap();
        assert_eq!(values(&actions, "xbcx"), expected);
    }
}

#[test]
fn giving_text_back_does_not_change_captures() {
    for lexer in engines(suffixes()) {
        let actions = lexer.actions(|found, state| {
            found.less(2);
            captured(found, state)
        });
        assert_eq!(
            values(&actions, "abc"),
            r#"ab{"head": 0..1, "tail": 1..3} c{"head": 2..3, "tail": 3..3}"#
        );
    }
}

#[test]
fn a_stream_waits_for_text_on_which_only_captures_depend() {
    for pattern in ["(?<last>x$)|(?<other>x)", r"(?<last>x(?=\r\n))|(?<other>x)"] {
        for lexer in engines(Builder::new().regex("X", pattern).skip("OTHER", r"\s")) {
            for (rest, name) in [("\n", "last"), (" ", "other")] {
                let mut stream = lexer.stream();
                stream.feed("x\r").unwrap();
                assert!(stream.next_token().unwrap().is_none());
                stream.feed(rest).unwrap();
                let token = stream.next_token().unwrap().unwrap();
                assert_eq!(Vec::from_iter(token.captures().iter()), [(name, 0..1)]);
            }
        }
    }
}

#[test]
fn a_long_token_has_captures_too() {
    // Each `é` may end the key, so there is a choice all along.
    let text = format!("{}={}", "é".repeat(200_000), "=b".repeat(1000));
    for lexer in engines(Builder::new().regex("PAIR", "(?<key>é+)é?=(?:=(?<last>b))*")) {
        let token = lexer.tokens(&text).next().unwrap();
        let captures = lexer.captures(&token);
        assert_eq!(captures.span("key"), Some(0..400_000));
        assert_eq!(captures.span("last"), Some(text.len() - 1..text.len()));
        assert_eq!((captures.get("last"), captures.get("unknown")), (Some("b"), None));
    }
}

#[test]
fn a_token_of_another_lexer_has_no_captures() {
    let other = Builder::new().skip("SPACE", " ").regex("A", "a").regex("B", "b").regex("C", "c");
    let other = other.regex("D", "d").build().unwrap();
    for lexer in engines(suffixes()) {
        let tokens = other.tokens("b d");
        assert_eq!(tokens.map(|token| lexer.captures(&token).iter().len()).sum::<usize>(), 0);
    }
}
