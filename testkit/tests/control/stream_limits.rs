use crate::grammars::*;
use lexlift::{Lexer, Limit, Rule, ScanError};
use std::io::{self, Read};

fn read_all(lexer: &Lexer, source: impl Read) -> (usize, Option<ScanError>) {
    let (mut reader, mut count) = (lexer.reader(source), 0);
    loop {
        match reader.next_batch() {
            Ok(Some(batch)) => count += batch.len(),
            end => return (count, end.err()),
        }
    }
}

#[test]
fn the_length_limit_is_the_same_in_every_chunking() {
    for lexer in engines(words().limit(Limit::TokenLength, 100)) {
        for size in [1, 7, 100, 101, 5000] {
            for (after, tokens) in [("", 51), (" b", 52)] {
                let text = |length| "a ".repeat(50) + &"x".repeat(length) + after;
                let (count, error) = read_all(&lexer, chunked(text(100).as_bytes(), &[size]));
                assert_eq!((count, error.map(|error| error.to_string())), (tokens, None));
                let (count, error) = read_all(&lexer, chunked(text(101).as_bytes(), &[size]));
                let error = error.unwrap();
                assert_eq!(
                    (count, error.offset(), error.limit()),
                    (50, 100, Some(Limit::TokenLength))
                );
            }
        }
    }
}

#[test]
fn endless_input_that_never_ends_a_token_is_stopped() {
    let rules = words().rule(Rule::literal("JOIN", "+").more()).limit(Limit::TokenLength, 1000);
    for lexer in engines(rules) {
        for byte in *b"a ?+" {
            let error = read_all(&lexer, io::repeat(byte)).1.unwrap();
            assert_eq!(error.limit(), Some(Limit::TokenLength));
            // Native code steps over one space before it begins a match.
            assert!(error.offset() <= u64::from(byte == b' '), "{error}");
        }
    }
}

#[test]
fn a_stream_past_its_limit_takes_no_more_input() {
    let lexer = words().limit(Limit::TokenLength, 4).build().unwrap();
    let mut stream = lexer.stream().with_positions();
    stream.feed("\n abcde").unwrap();
    let error = stream.next_token().unwrap_err();
    assert_eq!(stream.position(error.offset()).unwrap().to_string(), "2:2");
    assert_eq!(stream.feed("f").unwrap_err().limit(), Some(Limit::TokenLength));
    assert_eq!(stream.next_token().unwrap_err().offset(), 2);
}

#[test]
fn the_largest_limit_is_no_limit() {
    let lexer = words().limit(Limit::TokenLength, usize::MAX).build().unwrap();
    assert_eq!(read_all(&lexer, &b"a b c"[..]).0, 3);
}

#[test]
fn only_the_text_of_the_current_token_is_held() {
    let rules = words().skip("NOTE", "#[a-z]*").limit(Limit::TokenLength, 50_000);
    let text =
        ["x".repeat(40_000), " a".repeat(40_000), "#note".repeat(40_000), " z".into()].concat();
    for lexer in engines(rules) {
        let mut reader = lexer.reader(chunked(text.as_bytes(), &[500]));
        let mut held = Vec::new();
        while let Some(token) = reader.next_token().unwrap() {
            held.push(token.text_before().len() + token.text().len() + token.text_after().len());
        }
        assert_eq!(held.len(), 40_002);
        assert!(held[500..].iter().all(|&bytes| bytes < 2000));

        // A peek buffers the text that it skips, but no more than the limit.
        let mut reader = lexer.reader(chunked(&text.as_bytes()[120_000..], &[500]));
        let token = reader.peek().unwrap().unwrap();
        assert!(token.text() == b"z" && token.text_before().len() < 52_000);
    }
}

#[test]
fn the_depth_limit_comes_after_the_tokens_before_it() {
    for lexer in engines(mixed_rules().limit(Limit::ModeDepth, 3)) {
        for size in [1, 100] {
            let (count, error) = read_all(&lexer, chunked(b"(a((?(a", &[size]));
            let error = error.unwrap();
            assert_eq!((count, error.offset(), error.limit()), (4, 5, Some(Limit::ModeDepth)));
        }
        // The `?` belongs to the slice's last token. The stream returns an error instead of that
        // token.
        let rest: Vec<_> = lexer.tokens("(a((?(a").skip(4).map(|token| token.span()).collect();
        assert_eq!((rest.len(), rest[0].clone()), (1, 4..7));
    }
}

#[test]
fn a_scan_error_becomes_an_io_error_that_still_holds_it() {
    for lexer in engines(words().limit(Limit::TokenLength, 4)) {
        let mut finished = lexer.stream();
        finished.finish();
        let broken = vec![Ok(&b"a b"[..]), Err(io::ErrorKind::ConnectionReset.into())];
        let errors = [
            (read_all(&lexer, Script(broken.into_iter())).1, io::ErrorKind::ConnectionReset, 3),
            (read_all(&lexer, &b"a bcdefg"[..]).1, io::ErrorKind::InvalidData, 2),
            (finished.feed("a").err(), io::ErrorKind::InvalidInput, 0),
        ];
        for (error, kind, offset) in errors {
            let error = error.unwrap();
            let (message, converted) = (error.to_string(), io::Error::from(error));
            assert_eq!((converted.kind(), converted.to_string()), (kind, message));
            assert_eq!(converted.downcast::<ScanError>().unwrap().offset(), offset);
        }
    }
}
