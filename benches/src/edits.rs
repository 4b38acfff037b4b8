//! Times each of many edits of a document by itself, since a few of them cost far more than the others.

use crate::engines::{DEFAULT, builder};
use crate::grammar::{self, RUST_MODES};
use crate::{digest, inputs};
use anyhow::{Result, ensure};
use lexlift::{Document, Lexer, Token};
use std::hint::black_box;
use std::time::{Duration, Instant};

const EDITS_PER_ROUND: usize = 200;

/// The times of one input, each list in rising order.
pub struct EditTimes {
    /// The name of the input.
    pub name: &'static str,
    /// The plain loop over all tokens.
    pub full_scans: Vec<Duration>,
    /// Making a document, and the copy of the text that it owns.
    pub first_scans: Vec<Duration>,
    /// Inserting, replacing or deleting one character.
    pub edits: Vec<Duration>,
}

/// Measures each input for so many rounds.
pub fn edit_times(rounds: usize) -> Result<Vec<EditTimes>> {
    let rows = [
        ("c", "c", "c"),
        ("json-minified", "json-minified", "json"),
        ("rust-modes", "rust", RUST_MODES),
    ];
    let row = |(name, input, grammar)| {
        let lexer = DEFAULT.build(&builder(&grammar::load(grammar)))?;
        lexer.compile();
        measure(name, &lexer, &String::from_utf8(inputs::load(input)?)?, rounds)
    };
    rows.into_iter().map(row).collect()
}

fn measure(name: &'static str, lexer: &Lexer, text: &str, rounds: usize) -> Result<EditTimes> {
    let mut times =
        EditTimes { name, full_scans: Vec::new(), first_scans: Vec::new(), edits: Vec::new() };
    let mut rng = fastrand::Rng::with_seed(1);
    let expected = digest_of(lexer.tokens(text));
    for _ in 0..rounds {
        timed(&mut times.full_scans, || digest_of(lexer.tokens(text)));
        let mut document = timed(&mut times.first_scans, || lexer.document(text));
        for _ in 0..EDITS_PER_ROUND {
            edit_and_undo(&mut document, &mut rng, &mut times.edits);
        }
        ensure!(
            digest_of(document.tokens()) == expected,
            "{name}: the edits have changed the tokens"
        );
    }
    for list in [&mut times.full_scans, &mut times.first_scans, &mut times.edits] {
        list.sort();
    }
    Ok(times)
}

/// The new character is drawn from the text, so quotes and brackets come as often as they do there. Undoing
/// is not timed. It keeps the text realistic.
fn edit_and_undo(document: &mut Document, rng: &mut fastrand::Rng, times: &mut Vec<Duration>) {
    let text = document.text();
    let mut character = || {
        let start = text.floor_char_boundary(rng.usize(..text.len()));
        start..text.ceil_char_boundary(start + 1)
    };
    let (place, new) = (character(), &text[character()]);
    let (range, new) = match rng.u8(..3) {
        0 => (place.start..place.start, new.to_owned()),
        1 => (place, new.to_owned()),
        _ => (place, String::new()),
    };
    let old = text[range.clone()].to_owned();
    timed(times, || document.edit(range.clone(), &new));
    document.edit(range.start..range.start + new.len(), &old);
}

fn timed<T>(times: &mut Vec<Duration>, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = black_box(work());
    times.push(start.elapsed());
    result
}

#[inline(never)]
fn digest_of<'i>(tokens: impl Iterator<Item = Token<'i>>) -> u64 {
    let mut sum = 0;
    for token in tokens {
        sum = digest::add_span(sum, token.kind().index(), token.span());
    }
    sum
}
