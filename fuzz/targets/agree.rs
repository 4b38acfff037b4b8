//! Scans the fuzzer's bytes with lexers that are built once. Native code, lanes and lazy DFAs must
//! give the same tokens as the table.
//!
//! The data is a header of three bytes (the grammar, the options of the scan, and a rare setup),
//! followed by the input.
#![no_main]

use lexlift::{Lexer, ScanError};
use lexlift_fuzz::pool::{self, Lexers};
use lexlift_testkit::{GuardedBuffer, TestInput, TestToken, compare, random_bytes};
use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

const HEADER: usize = 3;
/// The most bytes that a mutation produces, since many short inputs find more faults than a few
/// long ones. It exceeds 512, since native code scans the last 448 bytes in a padded copy.
const MAX_MUTATED: usize = 800;
const MAX_INPUT: usize = 1 << 16;
/// Pairs `(n, length)`: one input in `n` is repeated up to `length` bytes, which is just over a
/// large or a small window of lanes.
const REPEATS: [(u64, usize); 2] = [(1024, 52_000), (128, 7_000)];

thread_local! {
    static MEMORY: RefCell<GuardedBuffer> = RefCell::new(GuardedBuffer::new(MAX_INPUT));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[grammar, options, rare], text)) = data.split_first_chunk::<HEADER>() else {
        return;
    };
    let entry = pool::entry(grammar);
    let Some(lexers) = entry.lexers() else { return };
    let input = decode_input(&lexers.table, options, rare, text);
    if let Err(why) = check(lexers, &input, rare) {
        panic!("{why}\nspec: {}\ninput: {input:?}", entry.grammar);
    }
});

// Coverage counters see neither the states of a table nor generated code, so they cannot guide the
// fuzzer deep into a token. Half of the mutations therefore insert text generated from the rules.
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let (random, max_size) = (random_bytes(seed.into(), 8), max_size.min(MAX_MUTATED));
    let size = size.min(max_size);
    if random[0] < 128 || max_size <= HEADER {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let mut mutated = data[..size].to_vec();
    if size < HEADER || random[1] < 32 {
        mutated = random[2..][..HEADER].to_vec();
    }
    let offset = usize::from(u16::from_le_bytes([random[5], random[6]]));
    let at = HEADER + offset % (mutated.len() - HEADER + 1);
    let generated = pool::entry(mutated[0]).generate_input(seed.into(), 8 << (random[7] % 6));
    mutated.splice(at..at, generated);
    mutated.truncate(max_size);
    data[..mutated.len()].copy_from_slice(&mutated);
    mutated.len()
});

fn decode_input(lexer: &Lexer, options: u8, rare: u8, text: &[u8]) -> TestInput {
    let text = &text[..text.len().min(MAX_INPUT)];
    // A hash decides whether to repeat. If the header did, all mutations of a slow input would be
    // slow too.
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(text);
    let repeat = REPEATS.into_iter().find(|&(odds, _)| hash.is_multiple_of(odds));
    let length = repeat.map_or(0, |(_, length)| length);
    let mode = lexer.modes().nth(usize::from(options >> 2 & 3)).unwrap_or_default();
    TestInput {
        mode: lexer.mode_name(mode).to_owned(),
        skipped: options & 1 != 0,
        mode_changes: options & 2 == 0,
        chunks: vec![1 + usize::from(rare % 64), 67],
        ..TestInput::new(Vec::from_iter(text.iter().copied().cycle().take(length.max(text.len()))))
    }
}

fn check(lexers: &Lexers, input: &TestInput, rare: u8) -> Result<(), String> {
    let scan = |lexer: &Lexer, bytes: &[u8]| {
        let mut tokens = input.scan(lexer).tokens(bytes);
        let found: Vec<TestToken> = tokens.by_ref().map(TestToken::from).collect();
        (found, tokens.error().map(ScanError::offset))
    };
    let (expected, failure) = scan(&lexers.table, &input.bytes);
    let is_streamed = rare >= 192;
    let rare = &lexers.rare[usize::from(rare) % lexers.rare.len()];
    let full_windows = Some(&lexers.full_windows).filter(|_| input.bytes.len() > MAX_MUTATED);
    MEMORY.with_borrow_mut(|memory| {
        // Sanitizers do not instrument generated code, so the input lies next to a guard page.
        let guarded = match input.bytes.len() % 4 {
            0 => memory.at_start(&input.bytes, 0),
            _ => memory.at_end(&input.bytes, 0),
        };
        lexers.common.iter().chain([rare]).chain(full_windows).try_for_each(|(setup, lexer)| {
            let (found, failed) = scan(lexer, guarded);
            let same =
                compare("tokens", &expected, &found).and(compare("failure", &[failure], &[failed]));
            same.map_err(|why| format!("{setup}: {why}"))
        })
    })?;
    if !is_streamed {
        return Ok(());
    }
    let expected = input.scanned(&lexers.table);
    input.check_stream(&rare.1, &expected, failure).map_err(|why| format!("{}: {why}", rare.0))
}
