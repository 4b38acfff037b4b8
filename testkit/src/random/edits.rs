//! Random edits, with text that the rules match or nearly match.

use super::input::InputGenerator;
use super::rng::{ByteRng, random_bytes};
use crate::grammar::INITIAL;
use crate::{Grammar, TestEdit};

impl Grammar {
    /// Returns `count` random edits for texts of these rules.
    pub fn random_edits(&self, seed: u64, count: usize) -> Vec<TestEdit> {
        let (generator, choices) =
            (InputGenerator::new(self), random_bytes(seed, 4096 + 16 * count));
        let rng = &mut ByteRng::new(&choices[..16 * count]);
        let pool = generator.generate(&mut ByteRng::new(&choices[16 * count..]), INITIAL, 400);
        let pool = String::from_utf8_lossy(&pool) + "\r\n\u{FEFF}é🦀 ";
        let mut at = 0;
        let edit = |_| {
            // Typing goes on where it was. The start of the text has rules of its own.
            at = match rng.range(0..=9) {
                0 => rng.range(0..=4),
                1..=3 => at + rng.range(0..=3),
                _ => rng.range(0..=60_000),
            };
            let start = pool.floor_char_boundary(rng.range(0..=pool.len()));
            let end = pool.ceil_char_boundary(start + *rng.choose(&[1, 0, 1, 0, 1, 2, 6, 50, 300]));
            let removed = *rng.choose(&[0, 1, 0, 1, 1, 2, 6, 50, 200]);
            TestEdit {
                at,
                removed,
                inserted: pool[start..end].to_owned(),
                is_undone: rng.one_in(2),
            }
        };
        (0..count).map(edit).collect()
    }
}
