//! Edits a document. After each edit it must have the tokens of a full scan, and its change must be true.
//!
//! The data is a header of three bytes (the grammar, the options of the scan, and the setup) and a seed for the
//! first text. Then come edits, each of four bytes and the text that it inserts.
#![no_main]

use lexlift_fuzz::pool::{self, Entry};
use lexlift_testkit::{TestEdit, TestInput};

/// A full scan follows each edit.
const MAX_EDITS: usize = 24;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[grammar, options, setup, seed], mut rest)) = data.split_first_chunk() else {
        return;
    };
    let entry = pool::entry(grammar);
    let Some(lexers) = entry.lexers() else { return };
    let mode = lexers.table.modes().nth(usize::from(options >> 2 & 3)).unwrap_or_default();
    let input = TestInput {
        mode: lexers.table.mode_name(mode).to_owned(),
        skipped: options & 1 != 0,
        more: options & 2 == 0,
        ..TestInput::new(entry.generate_input(seed.into(), 64 * usize::from(options >> 4)))
    };
    let edits =
        Vec::from_iter(std::iter::from_fn(|| decode_edit(entry, &mut rest)).take(MAX_EDITS));
    let setups = Vec::from_iter(lexers.common.iter().chain(&lexers.rare));
    let (setup, lexer) = setups[usize::from(setup) % setups.len()];
    if let Err(why) = input.check_edits(lexer, &lexers.table, &edits) {
        panic!("{setup}: {why}\nspec: {}\ninput: {input:?}", entry.grammar);
    }
});

/// An edit inserts either a few bytes of the data, or text that is generated from the rules.
fn decode_edit(entry: &'static Entry, data: &mut &[u8]) -> Option<TestEdit> {
    let (&[low, high, sizes, source], rest) = data.split_first_chunk()?;
    let (own, rest) =
        rest.split_at_checked(if source < 128 { usize::from(source % 8) } else { 0 })?;
    *data = rest;
    let inserted = match source < 128 {
        true => own.to_vec(),
        false => entry.generate_input(source.into(), 1 << (sizes >> 5)),
    };
    Some(TestEdit {
        at: u16::from_le_bytes([low, high]).into(),
        removed: usize::from(sizes & 15).pow(2) / 2,
        inserted: String::from_utf8_lossy(&inserted).into_owned(),
        is_undone: sizes & 16 != 0,
    })
}
