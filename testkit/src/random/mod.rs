//! Generates a [`Case`] from bytes, which come from a seed or from the fuzzer.

mod closer;
mod edits;
mod input;
mod language;
mod pattern;
mod rng;
mod rules;
mod sampler;

use crate::grammar::INITIAL;
use crate::setup::VECTORS;
use crate::{Case, Grammar, Setup, TestInput};
use arbitrary::{Arbitrary, Unstructured};
use input::InputGenerator;
use lexlift::{Engine, TableLayout};
use rng::ByteRng;
pub use rng::random_bytes;

impl<'a> Arbitrary<'a> for Case {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Case> {
        random_case(bytes, false)
    }
}

impl Grammar {
    /// Returns the random rules for `seed`.
    pub fn from_seed(seed: u64) -> Grammar {
        rules::grammar(&mut ByteRng::new(&random_bytes(seed, 2048)), false)
    }

    /// Returns a function that generates an input for these rules from a seed and an approximate
    /// length.
    pub fn input_generator(&self) -> impl Fn(u64, usize) -> Vec<u8> + Send + Sync {
        let generator = InputGenerator::new(self);
        move |seed, length| {
            let choices = random_bytes(seed, 64 + 8 * length);
            generator.generate(&mut ByteRng::new(&choices), INITIAL, length)
        }
    }
}

impl Case {
    /// Returns a case that scans `bytes` and one generated input, on the table with and without
    /// lanes, and on a lazy DFA.
    pub fn for_grammar(grammar: Grammar, bytes: &[u8]) -> Case {
        let (expanded, generator) =
            (random_bytes(bytes.len() as u64, 1 << 10), InputGenerator::new(&grammar));
        let rng = &mut ByteRng::new(&expanded);
        let inputs = vec![TestInput::new(bytes), random_input(rng, &grammar, &generator, 150)];
        let table = Setup::plain(Engine::Table);
        let setups =
            vec![table.clone(), Setup::tiny_lanes(Engine::Table), table.lazy(0, Some(600))];
        Case { grammar, inputs, setups }
    }

    /// Returns the random case for `seed`.
    pub fn from_seed(seed: u64) -> Case {
        Case::arbitrary(&mut Unstructured::new(&random_bytes(seed, 2048)))
            .expect("any bytes make a case")
    }

    /// Returns a random case with only the features of Lex, assertions, lazy repeats and `except`.
    /// It has no look-around, captures, first match, `until`, `at_end` or lazy DFA.
    pub fn basic_from_seed(seed: u64) -> Case {
        random_case(&mut Unstructured::new(&random_bytes(seed, 2048)), true)
            .expect("any bytes make a case")
    }
}

fn random_case(bytes: &mut Unstructured<'_>, is_basic: bool) -> arbitrary::Result<Case> {
    // Long inputs need more choices than a fuzzer can usefully mutate, so `seeded` expands a
    // 4-byte seed for them. `direct` reads the given bytes.
    let expanded = random_bytes(u32::arbitrary(bytes)?.into(), 1 << 15);
    let seeded = &mut ByteRng::new(&expanded);
    // Without padding, a short byte string would always give the simplest rules.
    let padded = [bytes.bytes(bytes.len())?, &expanded[expanded.len() - 1024..]].concat();
    let direct = &mut ByteRng::new(&padded);
    let setups = random_setups(direct, is_basic);
    let grammar = rules::grammar(direct, is_basic);
    let generator = InputGenerator::new(&grammar);
    let mut inputs = vec![random_input(direct, &grammar, &generator, 40)];
    inputs
        .extend([8, 70, 300, 900].map(|length| random_input(seeded, &grammar, &generator, length)));
    // 4,000 bytes fill several batches, and 70,000 let lanes run in full-size windows.
    let max_length = if seeded.one_in(16) { 70_000 } else { 4_000 };
    // A small cache makes scanning tens of times slower, so it seldom gets that much.
    if setups.iter().all(|setup| setup.tuning.cache_size.is_none()) {
        inputs.push(random_input(seeded, &grammar, &generator, max_length));
    } else if max_length > 4_000 {
        inputs.push(random_input(seeded, &grammar, &generator, 4_000));
    }
    if grammar.skip_bom || grammar.rules.iter().any(|rule| rule.at_end) {
        inputs.push(random_input(seeded, &grammar, &generator, 0));
    }
    Ok(Case { grammar, inputs, setups })
}

/// Returns one setup each for the table, native code and lanes, with random tuning. Unless
/// `is_basic`, a fourth is one of those with a lazy DFA.
fn random_setups(rng: &mut ByteRng<'_>, is_basic: bool) -> Vec<Setup> {
    let exact_engine = *rng.choose(&[Engine::Table, Engine::Table, Engine::Auto, Engine::Jit]);
    let mut table = Setup::plain(Engine::Table);
    table.lanes = rng.one_in(2);
    let mut setups = vec![table, Setup::plain(Engine::Jit), Setup::tiny_lanes(exact_engine)];
    for Setup { layout, tuning, .. } in &mut setups {
        *layout = *rng.choose(TableLayout::ALL);
        tuning.vectors = rng.sometimes(2, |rng| *rng.choose(VECTORS));
        tuning.no_pairs = rng.one_in(2);
        tuning.hot_states = rng.sometimes(4, |rng| rng.range(1..=12));
        tuning.baseline_cpu = rng.one_in(4);
        let delay = rng.range(0..=255);
        tuning.compile_after = Some(delay * 16);
        tuning.masks = [Some(true), None, Some(true), Some(false)][delay % 4];
        tuning.piece_size = Some(*rng.choose(&[64, 1, 7, 33, 200, 1500]));
        tuning.min_segment = [Some(1), Some(4), Some(1), Some(40), None][delay % 5];
    }
    if !is_basic {
        let eager_states = *rng.choose(&[0, 3, 20, 1, 8]);
        setups.push(rng.choose(&setups).clone().lazy(eager_states, None));
        if rng.one_in(2) {
            for setup in &mut setups {
                setup.tuning.cache_size = *rng.choose(&[None, Some(0), Some(600), Some(5000)]);
            }
        }
    }
    setups
}

fn random_input(
    rng: &mut ByteRng<'_>,
    grammar: &Grammar,
    generator: &InputGenerator<'_>,
    length: usize,
) -> TestInput {
    let starts_in_other_mode = !grammar.modes.is_empty() && rng.one_in(4);
    let mode = if starts_in_other_mode { rng.choose(&grammar.modes) } else { INITIAL };
    let max_chunk = *rng.choose(&[1, 4, 40, 300, 5000]) + length / 200;
    let mut chunks = vec![rng.range(1..=max_chunk)];
    chunks.extend((0..rng.range(0..=4)).map(|_| rng.range(0..=max_chunk)));
    TestInput {
        mode: mode.to_owned(),
        skipped: rng.one_in(3),
        mode_changes: !rng.one_in(10),
        more: !rng.one_in(10),
        chunks,
        threads: *rng.choose(&[1, 1, 2, 3]),
        bytes: generator.generate(rng, mode, length),
    }
}
