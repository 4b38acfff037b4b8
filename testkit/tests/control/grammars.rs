//! Rules and inputs that several tests use.

use lexlift::{Builder, Lexer, Rule, StreamToken, Text, Token};
use lexlift_testkit::{Case, Setup};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::fmt::Debug;
use std::io::{self, Read};
use std::sync::LazyLock;

/// The start, end and rule of a token.
pub type TokenTuple = (u64, u64, Option<usize>);

pub fn token_tuple<T: Text + ?Sized>(token: Token<'_, T>) -> TokenTuple {
    (token.span().start as u64, token.span().end as u64, token.rule())
}

pub fn stream_token_tuple(token: StreamToken<'_>) -> TokenTuple {
    (token.span().start, token.span().end, token.rule())
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Builds `rules` on the table, as native code and with lanes.
pub fn engines(rules: Builder) -> Vec<Lexer> {
    lexlift_testkit::engines().iter().map(|setup| setup.build(&rules)).collect()
}

/// Returns how many random cases to run: `LEXLIFT_CASES`, or else `default`.
pub fn seeds(default: u64) -> u64 {
    std::env::var("LEXLIFT_CASES").map_or(default, |cases| cases.parse().unwrap())
}

/// Builds `rules` in each setup of `case` in which they are not too large.
pub fn case_lexers(case: &Case, rules: Builder) -> Vec<(&Setup, Lexer)> {
    let built = case.setups.iter().map(|setup| (setup, setup.apply(rules.clone()).build()));
    built
        .filter(|(_, lexer)| !lexer.as_ref().is_err_and(|error| error.limit().is_some()))
        .map(|(setup, lexer)| (setup, lexer.unwrap()))
        .collect()
}

/// With an oversized rule, an engine can be certain of a token before the lazy DFA is. The chunks decide which of
/// them scans it, and so whether it passes `Limit::TokenLength`.
pub fn fails_alike_in_every_chunking(lexer: &Lexer) -> bool {
    lexer.oversized_rule().is_none()
}

/// Compares two long lists, and shows only the first difference.
#[track_caller]
pub fn assert_same<T: Debug + PartialEq>(found: &[T], expected: &[T], place: impl Fn() -> String) {
    for index in 0..found.len().max(expected.len()) {
        assert_eq!(found.get(index), expected.get(index), "item {index} of {}", place());
    }
}

pub fn words() -> Builder {
    Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", "[ \r\n]+").literal("SEMI", ";")
}

/// Returns rules that mix backtracking, lookahead and lookbehind, multi-byte characters, and a
/// stack of modes.
pub fn mixed_rules() -> Builder {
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

/// Returns `mixed_rules` plus `more` and an empty match, which both delay the end of unmatched
/// text.
pub fn mixed_rules_with_more() -> Builder {
    mixed_rules()
        .rule(Rule::literal("JOIN", "+").modes(["*"]).more())
        .rule(Rule::literal("LEAVE", "").followed_by("c").allow_empty().modes(["inner"]).pop())
}

pub static MIXED_LEXERS: LazyLock<Vec<Lexer>> = LazyLock::new(|| {
    let mut lexers: Vec<Lexer> =
        lexlift_testkit::lexers(&mixed_rules()).map(|pair| pair.1).collect();
    lexers.extend(engines(mixed_rules_with_more()));
    lexers
});

pub fn mixed_input(max_fragments: usize) -> impl Strategy<Value = Vec<u8>> {
    let text =
        ["a", "a", "b", "c", " ", "(", ")", ")", "<", ">", "+", "\n", "\r\n", "é", "🦀", "?"];
    let mut fragments = text.map(str::as_bytes).to_vec();
    fragments.extend([&b"\xff"[..], b"\xf0\x9f", b"\x80", b"\r", &[b'a'; 40], b"a b a b a b a b "]);
    prop::collection::vec(prop::sample::select(fragments), 0..max_fragments)
        .prop_map(|all| all.concat())
}

pub fn chunk_sizes() -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(prop_oneof![3 => 1..5usize, 1 => 1..300usize], 1..6)
}

/// Returns a reader of `text` whose reads cycle through `sizes`.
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

/// A reader that gives these results, one for each read.
pub struct Script(pub std::vec::IntoIter<io::Result<&'static [u8]>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().expect("a read after the end")?.read(buffer)
    }
}
