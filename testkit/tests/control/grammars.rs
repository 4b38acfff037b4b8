//! Rules and inputs that several tests use.

use lexlift::{Builder, Lexer, Rule, StreamToken, Text, Token};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::io::{self, Read};
use std::sync::LazyLock;

/// The start, end and rule of a token.
pub type Seen = (u64, u64, Option<usize>);

pub fn seen<T: Text + ?Sized>(token: Token<'_, T>) -> Seen {
    (token.span().start as u64, token.span().end as u64, token.rule())
}

pub fn seen_in_stream(token: StreamToken<'_>) -> Seen {
    (token.span().start, token.span().end, token.rule())
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The rules on the table, as native code and with lanes.
pub fn engines(rules: Builder) -> Vec<Lexer> {
    lexlift_testkit::engines().iter().map(|setup| setup.build(&rules)).collect()
}

pub fn words() -> Builder {
    Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", "[ \r\n]+").literal("SEMI", ";")
}

/// Backing up, context on both sides, characters of several bytes, and a stack of modes.
pub fn tangled() -> Builder {
    Lexer::builder()
        .skip("SPACE", " +")
        .rule(Rule::literal("OPEN", "(").modes(["*"]).push("inner"))
        .rule(Rule::literal("CLOSE", ")").modes(["*"]).pop().skip())
        .rule(Rule::regex("HEAD", "a+").followed_by("a+b"))
        .regex("FIRST", "^b")
        .regex("LAST", "c+$")
        .regex("AFTER_ACCENT", r"(?-u:\b)a|é🦀")
        .rule(Rule::regex("LONE", "b+").not_followed_by("[éc]"))
        .regex("COMMENT", r"(?s)<.*?>")
        .regex("NEWLINE", "\r?\n")
        .rule(Rule::regex("TEXT", "[abé ]+").modes(["inner"]))
}

/// The same with `more` and an empty match, which delay the end of unmatched text.
pub fn tangled_with_more() -> Builder {
    tangled()
        .rule(Rule::literal("JOIN", "+").modes(["*"]).more())
        .rule(Rule::literal("LEAVE", "").followed_by("c").allow_empty().modes(["inner"]).pop())
}

pub static TANGLED: LazyLock<Vec<Lexer>> = LazyLock::new(|| {
    let mut lexers: Vec<Lexer> = lexlift_testkit::lexers(&tangled()).map(|pair| pair.1).collect();
    lexers.extend(engines(tangled_with_more()));
    lexers
});

pub fn tangled_input(most_pieces: usize) -> impl Strategy<Value = Vec<u8>> {
    let text =
        ["a", "a", "b", "c", " ", "(", ")", ")", "<", ">", "+", "\n", "\r\n", "é", "🦀", "?"];
    let mut pieces = text.map(str::as_bytes).to_vec();
    pieces.extend([&b"\xff"[..], b"\xf0\x9f", b"\x80", b"\r", &[b'a'; 40], b"a b a b a b a b "]);
    prop::collection::vec(prop::sample::select(pieces), 0..most_pieces).prop_map(|all| all.concat())
}

pub fn chunk_sizes() -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(prop_oneof![3 => 1..5usize, 1 => 1..300usize], 1..6)
}

/// Reads `text` in pieces whose sizes repeat.
pub fn chunked<'a>(text: &'a [u8], sizes: &'a [usize]) -> impl Read + 'a {
    struct Chunked<'a, I>(&'a [u8], I);
    impl<I: Iterator<Item = usize>> Read for Chunked<'_, I> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let length = buffer.len().min(self.1.next().unwrap());
            self.0.read(&mut buffer[..length])
        }
    }
    Chunked(text, sizes.iter().copied().cycle())
}
