//! The errors of actions on a stream, recovery, and the memory that they take.

use crate::action_streams::drain;
use crate::actions::named;
use crate::grammars::*;
use crate::steering::*;
use lexlift::{ActionReader, Actions, Lexer, Limit, Match, Rule, Text};
use lexlift_testkit::Case;
use std::io::{self, Read};

/// Returns all values and errors, going on at the next line after a token that is too long.
fn read_all<S, T: Text + ?Sized>(mut reader: ActionReader<impl Read, String, S, T>) -> Vec<String> {
    let mut found = Vec::new();
    loop {
        let error = match reader.next_lexeme().map(|next| next.map(|it| it.into_value())) {
            Ok(Some(value)) => {
                found.push(value);
                continue;
            }
            Ok(None) => return found,
            Err(error) => error,
        };
        if !reader.recover("\n") {
            assert_eq!(reader.next_lexeme().unwrap_err().to_string(), error.to_string());
            found.push(error.to_string());
            return found;
        }
        found.push(format!("!{}", error.offset()));
    }
}

#[track_caller]
fn assert_in_every_chunking(actions: &Actions<String>, text: &[u8], expected: &str) {
    for size in 1..=text.len() {
        let found = read_all(actions.reader(chunked(text, &[size]), ()));
        assert_eq!(found.join(" "), expected, "chunks of {size}");
    }
}

#[test]
fn input_that_is_not_utf8_is_an_error_after_the_values_before_it() {
    for lexer in engines(words()) {
        let actions = lexer.actions(named).on_end("*", named).unwrap();
        for text in [&b"a;b\xffc;"[..], b"a;b\xf0\x9fc;", b"a;b\xf0\x9f", b"a;b\x80"] {
            assert_in_every_chunking(
                &actions,
                text,
                "WORD:a SEMI:; the input is not UTF-8 at byte 3",
            );
        }
        let mut stream = actions.stream(()).with_positions();
        stream.feed(b"\n \xff").unwrap();
        let error = stream.next_lexeme().unwrap_err();
        assert_eq!(stream.position(error.offset()).unwrap().to_string(), "2:2");
        let refusal = io::Error::from(stream.feed("a").unwrap_err());
        assert_eq!(refusal.kind(), io::ErrorKind::InvalidData);
    }
}

#[test]
fn a_byte_that_is_not_utf8_cuts_the_lookahead_short() {
    let error = "the input is not UTF-8 at byte 5";
    type Look = fn(&mut Match<String>) -> String;
    let cases: [(Look, &[&str]); 3] = [
        (|found| found.rest().to_owned(), &["WORD:a", "b c", "WORD:b", error]),
        (|found| (found.extend(3), found.text().to_owned()).1, &["WORD:a", ";b c", error]),
        (|found| (found.extend(4), found.text().to_owned()).1, &["WORD:a", error]),
    ];
    for lexer in engines(words()) {
        for (look, expected) in cases {
            let actions =
                lexer.actions(named).on("SEMI", move |found, _| Some(look(found))).unwrap();
            for text in [&b"a;b c\xffd;"[..], b"a;b c\xf0\x9f"] {
                for size in 1..=text.len() {
                    let found =
                        read_all(actions.reader(chunked(text, &[size]), ()).with_lookahead(16));
                    assert_eq!(found, expected, "chunks of {size}");
                }
            }
        }
    }
}

#[test]
fn wanting_more_than_the_lookahead_is_an_error() {
    type Look = fn(&mut Match<String>) -> String;
    let cases: [(usize, Look, Option<&str>); 7] = [
        (0, |found| found.rest().to_owned(), None),
        (2, |found| found.rest().to_owned(), Some("bé")),
        (4, |found| (found.extend(4), found.text().to_owned()).1, Some(";béc")),
        (0, |found| (found.extend(1), found.text().to_owned()).1, None),
        (2, |found| (found.extend(1), found.rest().to_owned()).1, Some("é")),
        (2, |found| (found.extend(2), found.rest().to_owned()).1, None),
        (0, |found| (found.less(0), found.rest().to_owned()).1, None),
    ];
    for lexer in engines(words()) {
        for (lookahead, look, expected) in cases {
            let actions = lexer.actions(|_, _| None).on("SEMI", move |found, _| {
                found.insert("inserted".to_owned());
                Some(look(found))
            });
            let actions = actions.unwrap();
            let [mut open, mut finished] = [(); 2].map(|()| {
                let mut stream = actions.stream(()).with_lookahead(lookahead);
                stream.feed("a;béc").unwrap();
                stream
            });
            if let Some(expected) = expected {
                assert_eq!(drain(&mut open), ["inserted", expected]);
                continue;
            }
            let message = open.next_lexeme().unwrap_err().to_string();
            assert!(message.starts_with("at byte 2, ") && message.contains("with_lookahead"));
            assert!(open.next_lexeme().is_err() && open.feed("d").is_err() && !open.recover(""));

            finished.finish();
            assert_eq!(finished.next_lexeme().unwrap_err().to_string(), message);

            // Where the input ends within the look-ahead, a closure has seen all of it.
            let mut finished = actions.stream(()).with_lookahead(5);
            finished.feed("a;béc").unwrap();
            finished.finish();
            for expected in actions.run("a;béc", ()).take(2) {
                assert_eq!(finished.next_lexeme().unwrap().unwrap().value(), expected.value());
            }
        }
    }
}

#[test]
fn stalls_and_deep_modes_are_errors() {
    for lexer in engines(words().limit(Limit::Stalls, 2).limit(Limit::ModeDepth, 0)) {
        let stall = lexer.actions(named).on("SEMI", |found, _| (found.less(0), None).1).unwrap();
        let expected = "WORD:a at byte 1, actions ran more than 2 times without moving on";
        assert_in_every_chunking(&stall, b"a;b", expected);
        let push = |found: &mut Match<String>, _: &mut ()| (found.push_mode(found.mode()), None).1;
        let deep = lexer.actions(named).on("SEMI", push).unwrap().on_end("*", push).unwrap();
        for (text, at) in [("a;b", 2), ("a", 1)] {
            let expected = format!("WORD:a at byte {at}, modes nest deeper than the limit of 0");
            assert_in_every_chunking(&deep, text.as_bytes(), &expected);
        }
    }
}

#[test]
fn recovery_goes_back_to_the_text_and_the_modes_before_more() {
    let rules = words()
        .rule(Rule::literal("OPEN", "(").push("inner"))
        .rule(Rule::literal("CLOSE", ")").modes(["inner"]).pop())
        .rule(Rule::regex("DIGIT", "[0-9]").modes(["inner"]))
        .rule(Rule::literal("SIGIL", "$").more())
        .limit(Limit::TokenLength, 5);
    let more = |found: &mut Match<String>, _: &mut ()| (found.more(), None).1;
    let enter = |found: &mut Match<String>, _: &mut ()| {
        found.set_mode(found.lexer().mode("inner")?);
        found.more();
        None
    };
    for lexer in engines(rules) {
        // With a closure on `SIGIL` the run applies the effects of rules, and otherwise the scanner.
        for name in ["DIGIT", "SIGIL"] {
            let actions =
                || lexer.actions(named).on(name, more).unwrap().on("DIGIT", more).unwrap();
            let pushes = actions().on("OPEN", more).unwrap().on("SEMI", enter).unwrap();
            assert_in_every_chunking(
                &pushes,
                b"a (123456\nb",
                "WORD:a !2 error:(1234 error:56 WORD:b",
            );
            assert_in_every_chunking(&pushes, b";123456\nb", "!0 error:;1234 error:56 WORD:b");
            let pops = actions().on("CLOSE", more).unwrap();
            assert_in_every_chunking(
                &pops,
                b"()abcde\na",
                "OPEN:( !1 error:)abcd error:e error:\na",
            );
        }
        let joins_errors = lexer.actions(named).on("error", more).unwrap();
        assert_in_every_chunking(&joins_errors, b"abcdefghijklm\nn", "!0 WORD:n");
        let extends = lexer.actions(named).on("SEMI", |found, _| {
            found.extend(8);
            found.more();
            None
        });
        let found =
            read_all(extends.unwrap().reader(chunked(b";abcdefgh\ni", &[1]), ()).with_lookahead(8));
        assert_eq!(found, ["!0", "error:;abcd", "error:efgh", "WORD:i"]);
    }
}

#[test]
fn text_that_is_scanned_again_after_a_recovery_is_no_stall() {
    let rules = Lexer::builder().literal("LINE", "\n").regex("WORD", "[a-z]+");
    for lexer in engines(rules.limit(Limit::TokenLength, 8).limit(Limit::Stalls, 2)) {
        let actions = lexer.actions(named).on("LINE", |found, _| (found.more(), None).1).unwrap();
        let expected = "!0 error:\n !1 error:\n WORD:\n\n\n\n\n\n\na";
        assert_in_every_chunking(&actions, b"\n\n\n\n\n\n\n\n\na", expected);
    }
}

#[test]
fn random_rules_and_closures_recover_alike_in_every_chunking() {
    let mut recoveries = 0;
    for seed in 0..seeds(24) {
        let case = Case::from_seed(seed);
        let rules = case.limited_rules().limit(Limit::TokenLength, [5, 12, 60][seed as usize % 3]);
        for (setup, lexer) in case_lexers(&case, rules) {
            let actions = steered(&lexer, lexer.actions(steer), seed);
            for input in case.inputs.iter().take(5) {
                let text = String::from_utf8_lossy(&input.bytes);
                let read = |sizes: &[usize]| {
                    let dice = Dice::new(seed, true);
                    let reader = actions.reader(chunked(text.as_bytes(), sizes), dice);
                    read_all(reader.with_lookahead(LOOKAHEAD))
                };
                let whole = read(&[usize::MAX]);
                for sizes in [&[1][..], &[7, 2, 90]] {
                    let found = read(sizes);
                    if fails_alike_in_every_chunking(&lexer) {
                        assert_same(&found, &whole, || format!("seed {seed}, {sizes:?}, {setup}"));
                    }
                }
                recoveries += whole.iter().filter(|value| value.starts_with('!')).count();
            }
        }
    }
    assert!(recoveries > 200, "only {recoveries} recoveries");
}

#[test]
fn a_closure_may_take_the_start_of_a_long_delimiter() {
    let (text, delimiter) = ("a".repeat(5000) + "b;", "a".repeat(900) + "b");
    for lexer in engines(words().limit(Limit::TokenLength, 10)) {
        let actions = lexer.actions(|found, _| {
            found.extend(if found.span().end < 3000 { 800 } else { 0 });
            Some(found.rule())
        });
        let mut reader = actions.reader(chunked(text.as_bytes(), &[1]), ()).with_lookahead(800);
        assert!(reader.next_lexeme().is_err() && reader.recover(&delimiter));
        let mut end = 0;
        while let Ok(lexeme) = reader.next_lexeme().map(Option::unwrap) {
            assert_eq!((lexeme.span().start, lexeme.value()), (end, &None));
            end = lexeme.span().end;
        }
        // The delimiter is itself too long a token.
        assert_eq!((end, reader.next_lexeme().unwrap_err().offset()), (4100, 4100));
    }
}

#[test]
fn a_closure_may_take_all_text_up_to_the_delimiter() {
    for lexer in engines(words().limit(Limit::TokenLength, 4)) {
        let actions = lexer.actions(named).on("error", |found, state| {
            found.extend(found.rest().find('\n')?);
            named(found, state)
        });
        let (actions, text) = (actions.unwrap(), b"abcdefghij\nk\n");
        for size in 1..=text.len() {
            let found = read_all(actions.reader(chunked(text, &[size]), ()).with_lookahead(8));
            assert_eq!(found, ["!0", "error:abcdefghij", "WORD:k"]);
        }
    }
}

#[test]
fn only_pending_text_is_held() {
    for lexer in engines(words().limit(Limit::TokenLength, 5000)) {
        let actions = lexer.actions(named).on("SEMI", |found, _| (found.more(), None).1).unwrap();
        let text = ";".repeat(4000) + &"a é ".repeat(10_000);
        let mut reader = actions.reader(chunked(text.as_bytes(), &[100]), ()).with_positions();
        assert_eq!(reader.next_lexeme().unwrap().unwrap().text(), &text[..4001]);
        while let Some(end) = reader.next_lexeme().unwrap().map(|lexeme| lexeme.span().end) {
            assert!(reader.position(end).is_some());
            assert!(end < 6000 || reader.position(end - 1000).is_none());
        }
        let mut endless = actions.reader(io::repeat(b';'), ());
        let error = endless.next_lexeme().unwrap_err();
        assert_eq!((error.limit(), error.offset()), (Some(Limit::TokenLength), 0));
    }
}
