use crate::grammars::*;
use lexlift::{Lexer, Reader, Rule, Stream, StreamBatch, StreamToken};
use proptest::prelude::*;
use std::io::ErrorKind;

fn drain(stream: &mut Stream) -> Vec<String> {
    let text = |token: StreamToken| String::from_utf8_lossy(token.text()).into_owned();
    std::iter::from_fn(|| stream.next_token().unwrap().map(text)).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_chunking_gives_the_tokens_of_the_slice(
        text in mixed_input(200),
        sizes in chunk_sizes(),
        skipped: bool,
    ) {
        for lexer in MIXED_LEXERS.iter() {
            let scan = lexer.scan().skipped(skipped);
            let (mut reader, mut found) = (scan.reader(chunked(&text, &sizes)), Vec::new());
            while let Some(token) = reader.next_token().unwrap() {
                let span = token.span();
                prop_assert_eq!(token.text(), &text[span.start as usize..span.end as usize]);
                found.push(stream_token_tuple(token));
                found.extend(reader.next_batch().unwrap().into_iter().flatten().map(stream_token_tuple));
            }
            prop_assert_eq!(found, scan.tokens(&text).map(token_tuple).collect::<Vec<_>>());
        }
    }

    #[test]
    fn feeding_may_run_ahead_of_taking(text in mixed_input(300), size in 1..200usize, takes in 0..30usize) {
        for lexer in MIXED_LEXERS.iter() {
            let (mut stream, mut found) = (lexer.stream(), Vec::new());
            for chunk in text.chunks(size) {
                stream.feed(chunk).unwrap();
                stream.feed([]).unwrap();
                found.extend((0..takes).map_while(|_| stream.next_token().unwrap().map(stream_token_tuple)));
                stream.peek().unwrap();
            }
            stream.finish();
            while let Some(batch) = stream.next_batch().unwrap() {
                found.extend(batch.map(stream_token_tuple));
            }
            prop_assert_eq!(found, lexer.tokens(&text).map(token_tuple).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_token_comes_as_soon_as_it_is_certain() {
    let rules = words()
        .regex("STRING", r#""[^"]*""#)
        .regex("DOTS", r"\.|\.\.\.")
        .regex("LAST", "!$")
        .rule(Rule::regex("LABEL", "[0-9]").followed_by(":"));
    let script: [(&[u8], &[&str]); 15] = [
        (b"ab", &[]),
        (b";", &["ab", ";"]),
        (b"\"x", &[]),
        (b"\"", &["\"x\""]),
        (b"..", &[]),
        (b" ", &[".", "."]),
        (b"...", &["..."]),
        (b"!\r", &[]),
        (b"\n", &["!"]),
        (b"1", &[]),
        (b":", &["1"]),
        (b"\xc3", &[]),
        (b"\xa9", &[]),
        (b"a", &[":é"]),
        (b" ", &["a"]),
    ];
    for (setup, lexer) in lexlift_testkit::lexers(&rules) {
        let mut stream = lexer.stream();
        for (chunk, expected) in script {
            stream.feed(chunk).unwrap();
            assert_eq!(drain(&mut stream), expected, "after {} in {setup}", chunk.escape_ascii());
        }
    }
}

#[test]
fn feeding_a_byte_at_a_time_stays_linear() {
    let rules = words()
        .regex("COMMENT", r"(?s)/\*.*?\*/")
        .rule(Rule::regex("CALL", "[0-9]+").followed_by(r" *\("))
        .rule(Rule::literal("JOIN", "+").more());
    let inputs = ["a", " ", "?", "/* ", "+", "1"].map(|fragment| fragment.repeat(5000) + " (");
    for lexer in engines(rules) {
        for text in &inputs {
            let (mut stream, mut count) = (lexer.stream(), 0);
            for byte in text.bytes() {
                stream.feed([byte]).unwrap();
                count += drain(&mut stream).len();
            }
            stream.finish();
            assert_eq!(count + drain(&mut stream).len(), lexer.tokens(text).count());
            let per_byte = stream.steps() / text.len() as u64;
            assert!(per_byte < 40, "{per_byte} steps for each byte of {}", &text[..3]);
        }
    }
}

#[test]
fn an_io_error_comes_after_the_certain_tokens_and_loses_none() {
    for lexer in engines(words()) {
        let fail = |kind: ErrorKind| Err(kind.into());
        let reads = vec![
            Ok(&b"one tw"[..]),
            fail(ErrorKind::WouldBlock),
            fail(ErrorKind::Interrupted),
            Ok(b"o three"),
            fail(ErrorKind::BrokenPipe),
            Ok(b""),
        ];
        let mut reader = lexer.reader(Script(reads.into_iter()));
        let mut next = || match reader.next_token() {
            Ok(Some(token)) => token.text().escape_ascii().to_string(),
            Ok(None) => "end".to_owned(),
            Err(error) => format!("{:?} at {}", error.io_error().unwrap().kind(), error.offset()),
        };
        let expected = ["one", "WouldBlock at 6", "two", "BrokenPipe at 13", "three", "end", "end"];
        assert_eq!(expected.map(|_| next()), expected);
    }
}

#[test]
fn a_finished_stream_refuses_more_and_keeps_its_tokens() {
    let mut stream = words().build().unwrap().stream();
    stream.feed("one").unwrap();
    stream.finish();
    assert_eq!(stream.feed("two").unwrap_err().offset(), 3);
    assert_eq!(drain(&mut stream), ["one"]);
}

#[test]
fn a_token_knows_the_mode_in_which_it_began() {
    for lexer in MIXED_LEXERS.iter() {
        let mut reader = Lexer::reader(lexer, &b"?(?)?"[..]);
        let next = || reader.next_token().unwrap().map(|token| lexer.mode_name(token.mode()));
        let modes: Vec<&str> = std::iter::from_fn(next).collect();
        assert_eq!(modes, ["INITIAL", "INITIAL", "inner", "INITIAL"]);
    }
}

/// Asynchronous code holds these across an `await`.
const _: () = {
    const fn assert_send_sync<T: Send + Sync>() {}
    assert_send_sync::<(Stream, Reader<std::fs::File>, StreamToken, StreamBatch)>();
};
