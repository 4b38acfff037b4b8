//! No engine reads outside its input: here that would touch a guard page and crash.

use crate::{LINE, language, language_with_context, serial_lock};
use lexlift::{Engine, Lexer};
use lexlift_testkit::{GuardedBuffer, PathCase, Setup, TestToken, lexers};

/// Pairs of a prefix and a unit that repeats after it. They make the input end inside each kind of
/// loop, and outside any loop.
const TEXTS: [(&str, &str); 10] = [
    ("", LINE),
    ("", "a"),
    ("", " "),
    ("", "7"),
    ("\"", "x"),
    ("#", "é"),
    ("", "if;"),
    ("", "?"),
    ("", "%"),
    ("", "&~"),
];

fn text((opening, unit): (&str, &str), length: usize) -> Vec<u8> {
    opening.bytes().chain(unit.bytes().cycle()).take(length).collect()
}

fn tokens(lexer: &Lexer, text: &[u8]) -> Vec<TestToken> {
    lexer.tokens(text).map(TestToken::from).collect()
}

/// Scans each text at each `(length, gap)` of `placements`, `gap` bytes from either guard page.
fn check(wanted: fn(&Setup) -> bool, texts: &[(&str, &str)], placements: &[(usize, usize)]) {
    let _guard = serial_lock();
    let mut memory = GuardedBuffer::new(1 << 17);
    for rules in [language(), language_with_context()] {
        let table = Setup::plain(Engine::Table).build(&rules);
        let lexers: Vec<_> = lexers(&rules).filter(|(setup, _)| wanted(setup)).collect();
        for (&shape, &(length, gap)) in
            texts.iter().flat_map(|t| placements.iter().map(move |p| (t, p)))
        {
            let text = text(shape, length);
            let expected = tokens(&table, &text);
            for (setup, lexer) in &lexers {
                let label = || format!("{shape:?}, length {length}, gap {gap}, {setup}");
                assert!(tokens(lexer, memory.at_end(&text, gap)) == expected, "end: {}", label());
                assert!(
                    tokens(lexer, memory.at_start(&text, gap)) == expected,
                    "start: {}",
                    label()
                );
            }
        }
    }
}

fn without_gap(lengths: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
    lengths.map(|length| (length, 0)).collect()
}

#[test]
fn native_code_at_every_length() {
    check(|setup| setup.engine == Engine::Jit && !setup.lanes, &TEXTS, &without_gap(0..=640));
}

#[test]
fn each_path_of_native_code_at_every_length() {
    let _guard = serial_lock();
    let mut memory = GuardedBuffer::new(1 << 12);
    let with_masks = Setup::plain(Engine::Jit).with(|tuning| tuning.masks = Some(true));
    for (name, case) in PathCase::all() {
        let rules = case.spec.builder();
        let (table, jit) = (Setup::plain(Engine::Table).build(&rules), with_masks.build(&rules));
        for length in 0..=640 {
            let text = case.text(length as u64, length);
            let expected = tokens(&table, &text);
            assert!(tokens(&jit, memory.at_end(&text, 0)) == expected, "end: {name}, {length}");
            assert!(tokens(&jit, memory.at_start(&text, 0)) == expected, "start: {name}, {length}");
        }
    }
}

#[test]
fn tiny_windows_at_every_length() {
    check(|setup| setup.tuning.tiny_windows, &TEXTS[..2], &without_gap(0..=330));
}

#[test]
fn every_alignment() {
    let placements: Vec<_> = (0..64).flat_map(|gap| [(33, gap), (530, gap)]).collect();
    check(|_| true, &TEXTS[..1], &placements);
}

#[test]
fn full_size_windows() {
    let lengths =
        (9..=16).flat_map(|power| [-1, 0, 1, 65].map(|off| ((1 << power) + off) as usize));
    check(|setup| setup.lanes && !setup.tuning.tiny_windows, &TEXTS[..1], &without_gap(lengths));
}
