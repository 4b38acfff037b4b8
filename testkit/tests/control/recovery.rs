//! Going on after a token that passed the length limit.

use crate::grammars::*;
use lexlift::{Builder, Lexer, Limit, Mode, Positions, Rule, Scan, Stream};
use lexlift_testkit::{Case, lexers};
use std::io::{self, Read};

fn rules(limit: usize) -> Builder {
    Lexer::builder()
        .regex("WORD", r"\w+")
        .skip("SPACE", "[ \n]")
        .regex("COMMENT", r"(?s)/\*.*?\*/")
        .rule(Rule::literal("QUOTE", "'").more().push("string"))
        .rule(Rule::regex("TEXT", "[^']").modes(["string"]).more())
        .rule(Rule::literal("STRING", "'").modes(["string"]).pop())
        .rule(Rule::literal("OPEN", "(").push("inner"))
        .rule(Rule::regex("DIGITS", "[0-9]+").modes(["inner"]))
        .limit(Limit::TokenLength, limit)
}

/// Returns the tokens of `text`, with `None` for each failure, and checks their texts and positions.
fn recovered(
    scan: &Scan,
    text: &[u8],
    sizes: &[usize],
    delimiter: &str,
) -> Vec<Option<TokenTuple>> {
    let mut reader = scan.reader(chunked(text, sizes)).with_positions();
    let (mut positions, mut found) = (Positions::new(text), Vec::new());
    loop {
        match reader.next_token() {
            Ok(Some(token)) => {
                let span = token.span().start as usize..token.span().end as usize;
                assert_eq!(token.position(), Some(positions.at(span.start)));
                assert_eq!(token.text(), &text[span]);
                found.push(Some(stream_token_tuple(token)));
            }
            Ok(None) => return found,
            Err(_) => match reader.recover(delimiter) {
                true => found.push(None),
                false => return found,
            },
        }
    }
}

fn drain(lexer: &Lexer, stream: &mut Stream) -> Vec<String> {
    let next = || {
        let token = stream.next_token().unwrap()?;
        Some(format!("{}:{}", lexer.name(token.kind()), str::from_utf8(token.text()).unwrap()))
    };
    std::iter::from_fn(next).collect()
}

#[test]
fn the_text_up_to_the_delimiter_is_unmatched() {
    let cases = [
        ("\n", "a bcdefghij k\nl", "WORD:a ! error:bcdefg error:hij k WORD:l"),
        ("\n", "abcdefgh", "! error:abcdef error:gh"),
        (
            "\n",
            "/* a\nb c\n/*\nd e f",
            "! error:/* a WORD:b WORD:c ! error:/* WORD:d WORD:e WORD:f",
        ),
        ("\n", "'ab\ncd ef 'g'", "! error:'ab WORD:cd WORD:ef STRING:'g'"),
        ("\n", "(1234567\n8", "OPEN:( ! error:123456 error:7 error:\n DIGITS:8"),
        ("\n", "????????\n?", "! error:?????? error:?? error:?"),
        ("\n", "aéééé\nb", "! error:aéé error:éé WORD:b"),
        ("--x", "abcdefghij---xk", "! error:abcdef error:ghij- error:-- WORD:xk"),
        ("a", "abcdefgab", "! error:abcdef error:g WORD:ab"),
        ("a", "aaaaaaab", "! error:a ! error:a WORD:aaaaab"),
        ("", "abcdefghijklmn o", "! error:abcdef ! error:ghijkl WORD:mn WORD:o"),
        ("", "aéééé", "! error:aéé WORD:éé"),
    ];
    for (setup, lexer) in lexers(&rules(6)) {
        for (delimiter, text, expected) in cases {
            let show = |token: Option<TokenTuple>| {
                token.map_or("!".to_owned(), |(start, end, rule)| {
                    let name = rule.map_or("error", |rule| lexer.rules()[rule].name());
                    format!("{name}:{}", &text[start as usize..end as usize])
                })
            };
            for size in 1..=text.len() {
                let found = recovered(&lexer.scan(), text.as_bytes(), &[size], delimiter);
                let found = Vec::from_iter(found.into_iter().map(show)).join(" ");
                assert_eq!(found, expected, "chunks of {size} in {setup}");
            }
        }
    }
}

#[test]
fn random_rules_recover_alike_in_every_chunking_and_lose_no_text() {
    let mut failures = 0;
    for seed in 0..seeds(24) {
        let case = Case::from_seed(seed);
        let limit = [0, 3, 9, 40, 150][seed as usize % 5];
        let all = case_lexers(&case, case.limited_rules().limit(Limit::TokenLength, limit));
        for (input, delimiter) in case.inputs.iter().zip(["", "\n", "a", "ab", " "]) {
            // Setups are not compared: a lazy DFA may need more text to be certain of a token.
            for ((setup, lexer), skipped) in all.iter().flat_map(|it| [(it, true), (it, false)]) {
                let scan = input.scan(lexer).skipped(skipped);
                let whole = recovered(&scan, &input.bytes, &[usize::MAX], delimiter);
                failures += whole.iter().filter(|token| token.is_none()).count();
                for sizes in [&[usize::MAX][..], &[1], &[7, 2, 90]] {
                    let found = recovered(&scan, &input.bytes, sizes, delimiter);
                    if fails_alike_in_every_chunking(lexer) {
                        assert_same(&found, &whole, || format!("seed {seed}, {sizes:?}, {setup}"));
                    }
                    if skipped && case.grammar.mode_depth.is_none() && !case.grammar.skip_bom {
                        let mut spans = found.iter().flatten();
                        let end =
                            spans.try_fold(0, |end, token| (token.0 == end).then_some(token.1));
                        assert_eq!(end, Some(input.bytes.len() as u64), "seed {seed}, {setup}");
                    }
                }
            }
        }
    }
    assert!(failures > 1000, "only {failures} failures");
}

#[test]
fn failures_in_quick_succession_give_up_ever_more_text() {
    let rules = Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", r"\s+");
    let text = "\n".repeat(90) + "ok\nok";
    let spans = (0..17).map(|at| (at, at + 1)).chain([(17, 19), (19, 23), (23, 31)]);
    let errors = spans.flat_map(|(start, end)| [None, Some((start, end, None))]);
    let expected = Vec::from_iter(errors.chain([Some((90, 92, Some(0))), Some((93, 95, Some(0)))]));
    for (setup, lexer) in lexers(&rules.limit(Limit::TokenLength, 60)) {
        for size in [1, 7, 100] {
            assert_eq!(
                recovered(&lexer.scan(), text.as_bytes(), &[size], "\n"),
                expected,
                "{setup}"
            );
        }
    }
}

#[test]
fn the_rule_for_the_delimiter_ends_the_mode_of_a_long_line() {
    let rules = Lexer::builder()
        .rule(Rule::regex("LEVEL", "[A-Z]+ ").begin("message"))
        .rule(Rule::regex("MESSAGE", ".+").modes(["message"]))
        .rule(Rule::literal("NEWLINE", "\n").modes(["*"]).begin("INITIAL"));
    for lexer in engines(rules.limit(Limit::TokenLength, 8)) {
        let mut stream = lexer.stream();
        stream.feed("INFO aaaaaaaaaa\nWARN ok\n").unwrap();
        assert_eq!(stream.next_token().unwrap().unwrap().text(), b"INFO ");
        assert!(stream.next_token().is_err() && stream.recover("\n"));
        let expected =
            ["error:aaaaaaaa", "error:aa", "NEWLINE:\n", "LEVEL:WARN ", "MESSAGE:ok", "NEWLINE:\n"];
        assert_eq!(drain(&lexer, &mut stream), expected);
    }
}

#[test]
fn a_refused_chunk_can_be_fed_again() {
    for lexer in engines(rules(6)) {
        let mut stream = lexer.stream();
        stream.feed("abcdefg").unwrap();
        assert!(stream.next_token().is_err());
        assert_eq!(stream.feed("h\ni ").unwrap_err().limit(), Some(Limit::TokenLength));
        assert!(stream.recover(b"\n"));
        stream.feed("h\ni ").unwrap();
        assert_eq!(drain(&lexer, &mut stream), ["error:abcdef", "error:gh", "WORD:i"]);
    }
}

#[test]
fn without_a_failure_of_length_nothing_happens() {
    for lexer in engines(rules(6).limit(Limit::ModeDepth, 0)) {
        let mut stream = lexer.stream();
        stream.feed("a\nbcdefgh\ni ").unwrap();
        assert!(!stream.recover("\n"));
        assert_eq!(stream.next_token().unwrap().unwrap().text(), b"a");
        assert!(stream.next_token().is_err() && stream.recover("\n") && !stream.recover("c"));
        assert_eq!(drain(&lexer, &mut stream), ["error:bcdefg", "error:h", "WORD:i"]);
        stream.feed("(").unwrap();
        assert!(stream.next_token().is_err() && !stream.recover("\n"));
        assert_eq!(stream.next_token().unwrap_err().limit(), Some(Limit::ModeDepth));
    }
}

#[test]
fn peeking_and_changing_the_mode_keep_the_unmatched_text() {
    for lexer in engines(rules(6)) {
        let mut stream = lexer.stream();
        stream.feed("  'abcdefg\n1)").unwrap();
        stream.finish();
        assert!(stream.peek().is_err() && stream.recover("\n"));
        assert_eq!(stream.mode(), Mode::INITIAL);
        assert_eq!(stream.next_token().unwrap().unwrap().span(), 2..8);
        assert_eq!(stream.peek().unwrap().unwrap().span(), 8..10);
        stream.push_mode(lexer.mode("inner").unwrap());
        assert_eq!(drain(&lexer, &mut stream), ["error:fg", "error:\n", "DIGITS:1", "error:)"]);
    }
}

#[test]
fn the_token_for_the_end_follows_text_without_a_delimiter() {
    for lexer in engines(rules(6).rule(Rule::at_end("END"))) {
        let found = recovered(&lexer.scan(), b"abcdefg", &[2], "\n");
        assert_eq!(found, [None, Some((0, 6, None)), Some((6, 7, None)), Some((7, 7, Some(8)))]);
    }
}

#[test]
fn a_byte_order_mark_is_skipped_whatever_the_limit() {
    for lexer in engines(rules(1).skip_bom(true)) {
        for size in 1..=4 {
            let found = recovered(&lexer.scan(), "\u{FEFF}a".as_bytes(), &[size], "");
            assert_eq!(found, [Some((3, 4, Some(0)))]);
        }
    }
}

#[test]
fn without_a_byte_order_mark_the_lowest_limit_holds_from_the_start() {
    for lexer in engines(rules(1).skip_bom(true)) {
        for text in ["??a", "🦀a", "\u{FEC0}a"] {
            for size in 1..=text.len() {
                let error =
                    lexer.reader(chunked(text.as_bytes(), &[size])).next_token().unwrap_err();
                assert_eq!(
                    error.to_string(),
                    "the token at byte 0 passes the length limit of 1 bytes"
                );
            }
        }
    }
}

#[test]
fn the_start_of_a_byte_order_mark_is_no_long_token() {
    let rules = Lexer::builder().unicode(false).skip_bom(true).regex("BYTE", "(?s).");
    for lexer in engines(rules.limit(Limit::TokenLength, 1)) {
        for size in 1..=3 {
            let found = recovered(&lexer.scan(), b"\xEF\xBBx", &[size], "");
            assert_eq!(found, [0, 1, 2].map(|at| Some((at, at + 1, Some(0)))));
        }
    }
}

#[test]
fn memory_is_bounded_however_long_the_line_is() {
    for lexer in engines(rules(100_000)) {
        let mut reader = lexer.reader(io::repeat(b'x').take(20 << 20).chain(&b"\nok"[..]));
        assert!(reader.next_token().is_err() && reader.recover("\n"));
        let mut end = 0;
        while let Some(token) = reader.next_token().unwrap() {
            assert!(
                token.text().len() <= 64 << 10
                    && token.span().start == end + u64::from(!token.is_error())
            );
            assert!(token.text_before().len() + token.text_after().len() < 1 << 20);
            assert_eq!(token.is_error(), token.text() != b"ok");
            end = token.span().end;
        }
        assert_eq!(end, (20 << 20) + 3);
    }
}

#[test]
fn recovering_takes_linear_time_however_many_tokens_fail() {
    let (limit, long_delimiter) = (2000, "a".repeat(5000) + "b");
    let cases = [("/* a\n", "\n"), ("a", "\n"), ("a", "a"), ("a", ""), ("a", &long_delimiter)];
    for lexer in engines(rules(limit)) {
        for (fragment, delimiter) in cases {
            let text = fragment.repeat(20_000 / fragment.len());
            for size in [1, text.len()] {
                let (mut stream, mut failures) = (lexer.stream(), 0);
                for chunk in text.as_bytes().chunks(size) {
                    stream.feed(chunk).unwrap();
                    while !matches!(stream.next_token(), Ok(None)) {
                        failures += usize::from(stream.recover(delimiter));
                    }
                }
                let (steps, bound) = (stream.steps(), 100 * text.len());
                assert!(failures > 0 && steps < bound as u64, "{steps} steps for {fragment:?}");
            }
        }
    }
}
