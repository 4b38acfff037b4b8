//! Actions give the same values on a stream as on a slice.

use crate::actions::named;
use crate::grammars::*;
use crate::steering::*;
use lexlift::{ActionReader, ActionStream, Actions, Input, Limit, Mode, Positions, Rule};
use lexlift::{StreamLexeme, Text};
use lexlift_testkit::{Case, lexers};
use std::io::ErrorKind;

pub fn drain<S>(stream: &mut ActionStream<String, S>) -> Vec<String> {
    std::iter::from_fn(|| stream.next_lexeme().unwrap().map(StreamLexeme::into_value)).collect()
}

/// Feeds `input` in chunks of `sizes`, takes at most `takes` values after each, and compares all with a
/// run. Returns whether the scan ended with an error.
fn check<T>(
    actions: &Actions<String, Dice, T>,
    input: &T,
    dice: Dice,
    sizes: &[usize],
    takes: usize,
) -> bool
where
    T: Text + Input<Text = T> + AsRef<[u8]> + ?Sized,
{
    let place = || format!("{dice:?}, {sizes:?}, {}", input.as_ref().escape_ascii());
    let (mut run, mut positions) = (actions.run(input, dice.clone()), Positions::new(input));
    let lookahead = if dice.looks_ahead { LOOKAHEAD } else { 0 };
    let mut stream = actions.stream(dice.clone()).with_positions().with_lookahead(lookahead);
    let (mut rest, mut sizes) = (input.as_ref(), sizes.iter().cycle());
    let error = 'feeding: loop {
        let is_last = rest.is_empty();
        match is_last {
            true => stream.finish(),
            false => {
                let size = rest.len().min(*sizes.next().unwrap());
                stream.feed(rest.split_off(..size).unwrap()).unwrap();
            }
        }
        for _ in 0..if is_last { usize::MAX } else { takes } {
            let found = match stream.next_lexeme() {
                Ok(Some(found)) => found,
                Ok(None) => break,
                Err(error) => break 'feeding Some(error),
            };
            let expected = run.next().unwrap_or_else(|| panic!("{found:?} in {}", place()));
            let span = expected.span();
            assert_eq!(found.value(), expected.value(), "{}", place());
            assert_eq!(found.span(), span.start as u64..span.end as u64);
            assert_eq!(found.text().as_ref(), expected.text().as_ref());
            assert_eq!(found.position(), Some(positions.at(span.start)));
            assert_eq!(found.end_position(), Some(positions.at(span.end)));
            assert_eq!((stream.mode(), stream.state()), (run.mode(), run.state()));
        }
        if is_last {
            break None;
        }
    };
    let Some(error) = error else {
        assert!(run.next().is_none() && run.error().is_none(), "{}", place());
        assert_eq!(stream.into_state(), run.into_state());
        return false;
    };
    // A run goes on, with the rest as unmatched text.
    let is_rest = |value: &str| value.starts_with("None") || value.starts_with("inserted");
    assert!(run.by_ref().all(|lexeme| is_rest(lexeme.value())), "{}", place());
    assert_eq!(run.error().map(ToString::to_string), Some(error.to_string()), "{}", place());
    true
}

#[test]
fn random_rules_and_closures_give_the_values_of_the_slice() {
    let (mut checks, mut failures) = (0, 0);
    for seed in 0..seeds(30) {
        let case = Case::from_seed(seed);
        let rules = match seed % 4 {
            0 => case.limited_rules().limit(Limit::Stalls, 1),
            1 => case.limited_rules().limit(Limit::ModeDepth, 3),
            _ => case.limited_rules(),
        };
        for (_, lexer) in case_lexers(&case, rules) {
            let on_bytes = steered(&lexer, lexer.byte_actions(steer), seed);
            let on_str = steered(&lexer, lexer.actions(steer), seed);
            for (index, input) in case.inputs.iter().take(5).enumerate() {
                // The closure for the rest of a slice could take back a rule's failed push, which a
                // stream has reported by then.
                let dice = |length| {
                    let mut dice = Dice::new(seed + index as u64, index % 2 == 1);
                    dice.spared_end =
                        (seed % 4 == 1 || case.grammar.mode_depth.is_some()).then_some(length);
                    dice
                };
                let text = String::from_utf8_lossy(&input.bytes);
                for (sizes, takes) in [(&[1][..], usize::MAX), (&input.chunks, 3)] {
                    let bytes = &input.bytes[..];
                    failures +=
                        usize::from(check(&on_bytes, bytes, dice(bytes.len()), sizes, takes));
                    failures += usize::from(check(&on_str, &*text, dice(text.len()), sizes, takes));
                    checks += 2;
                }
            }
        }
    }
    assert!(0 < failures && failures < checks / 2, "{failures} of {checks} scans failed");
}

#[test]
fn every_setup_gives_the_values_of_the_slice() {
    let text = "(ab é+c) aab <a\n🦀> b+b\r\n?é🦀 cc\n".repeat(30);
    for (seed, lexer) in (0..).zip(MIXED_LEXERS.iter()) {
        let actions = steered(lexer, lexer.actions(steer), seed);
        let dice = Dice::new(seed, seed % 2 == 0);
        assert!(!check(&actions, &*text, dice, &[1, 7, 300, 2], usize::MAX));
    }
}

#[test]
fn a_value_comes_as_soon_as_it_is_certain_and_the_end_only_at_the_end() {
    for (setup, lexer) in lexers(&words().literal("CRAB", "🦀")) {
        let mut stream = lexer.actions(named::<()>).on_end("*", named).unwrap().stream(());
        let script: [(&[u8], &[&str]); 5] = [
            (b"ab", &[]),
            (b";", &["WORD:ab", "SEMI:;"]),
            (b"\xf0", &[]),
            (b"\x9f\xa6", &[]),
            (b"\x80c", &["CRAB:🦀"]),
        ];
        for (chunk, expected) in script {
            stream.feed(chunk).unwrap();
            assert_eq!(drain(&mut stream), expected, "{setup}");
        }
        stream.finish();
        assert_eq!(drain(&mut stream), ["WORD:c", "error:"]);
        assert!(drain(&mut stream).is_empty());
        assert_eq!(stream.feed("d").unwrap_err().offset(), 8);
    }
}

#[test]
fn the_caller_changes_the_mode_and_the_state() {
    for lexer in engines(words().rule(Rule::regex("LETTER", "[a-z]").modes(["raw"]))) {
        let raw = lexer.mode("raw").unwrap();
        let actions =
            lexer.actions(|found, mark: &mut char| Some(format!("{}{mark}", found.text())));
        for size in [1, 100] {
            let sizes = [size];
            let mut reader = actions.reader(chunked(b"ab;cdef;gh", &sizes), '.');
            let next = |reader: &mut ActionReader<_, String, char>| {
                reader.next_lexeme().unwrap().unwrap().into_value()
            };
            assert_eq!([next(&mut reader), next(&mut reader)], ["ab.", ";."]);
            reader.push_mode(raw);
            *reader.state_mut() = '!';
            assert_eq!((next(&mut reader), reader.mode()), ("c!".to_owned(), raw));
            reader.pop_mode();
            assert_eq!([next(&mut reader), next(&mut reader)], ["def!", ";!"]);
            assert_eq!((reader.mode(), *reader.state()), (Mode::INITIAL, '!'));
            reader.set_mode(raw);
            assert_eq!((next(&mut reader), reader.into_state()), ("g!".to_owned(), '!'));
        }
    }
}

#[test]
fn an_empty_match_that_waits_survives_a_change_of_mode() {
    let empty = Rule::literal("EMPTY", "").followed_by("!").allow_empty();
    for lexer in engines(words().rule(empty)) {
        let actions = lexer.actions(named::<()>).on("EMPTY", named).unwrap();
        let mut stream = actions.stream(()).with_lookahead(5);
        stream.feed("!;;").unwrap();
        assert!(drain(&mut stream).is_empty());
        stream.push_mode(Mode::INITIAL);
        stream.finish();
        assert_eq!(drain(&mut stream), ["EMPTY:", "error:!", "SEMI:;", "SEMI:;"]);
    }
}

#[test]
fn an_io_error_comes_after_the_certain_values_and_loses_none() {
    for lexer in engines(words().literal("ACCENT", "é")) {
        let fail = |kind: ErrorKind| Err(kind.into());
        let reads = vec![
            Ok(&b"a;\xc3"[..]),
            fail(ErrorKind::WouldBlock),
            fail(ErrorKind::Interrupted),
            Ok(b"\xa9b"),
            Ok(b""),
        ];
        let mut reader = lexer.actions(named::<()>).reader(Script(reads.into_iter()), ());
        let mut next = || match reader.next_lexeme() {
            Ok(lexeme) => lexeme.map_or("end".to_owned(), StreamLexeme::into_value),
            Err(error) => format!("{:?} at {}", error.io_error().unwrap().kind(), error.offset()),
        };
        let expected = ["WORD:a", "SEMI:;", "WouldBlock at 3", "ACCENT:é", "WORD:b", "end", "end"];
        assert_eq!(expected.map(|_| next()), expected);
        assert!(reader.get_mut().0.as_slice().is_empty());
    }
}

#[test]
fn a_stream_outlives_its_actions_on_another_thread() {
    // A `Cell` is `Send` but not `Sync`.
    let state = std::cell::Cell::new(0);
    let mut stream = words().build().unwrap().actions(named).stream(state);
    let task = std::thread::spawn(move || {
        stream.feed("a;").unwrap();
        drain(&mut stream)
    });
    assert_eq!(task.join().unwrap(), ["WORD:a", "SEMI:;"]);
}

#[test]
fn seeking_in_every_closure_stays_linear() {
    for lexer in engines(words()) {
        let actions = lexer.actions(|found, _| {
            found.less(1);
            found.pop_mode();
            Some(String::new())
        });
        let text = "ab ".repeat(3000);
        for size in [1, text.len()] {
            let (mut stream, mut count) = (actions.stream(()).with_lookahead(1000), 0);
            for chunk in text.as_bytes().chunks(size) {
                stream.feed(chunk).unwrap();
                count += drain(&mut stream).len();
            }
            stream.finish();
            assert_eq!(count + drain(&mut stream).len(), 6000);
            assert!(stream.steps() < 10 * text.len() as u64, "{} steps", stream.steps());
        }
    }
}

/// Asynchronous code holds these across an `await`.
const _: () = {
    const fn assert_send_sync<T: Send + Sync>() {}
    assert_send_sync::<(ActionStream<u8>, ActionReader<std::fs::File, u8>, StreamLexeme<u8>)>();
    assert_send_sync::<(Actions<u8>, lexlift::Run<u8>, lexlift::RunCheckpoint<u8>)>();
};
