//! Draws a [`Case`] from bytes, which come from a seed or from the fuzzer.

mod input;
mod language;
mod pattern;
mod rng;
mod rules;

use crate::grammar::INITIAL;
use crate::setup::VECTORS;
use crate::{Case, Grammar, Setup, Trial};
use arbitrary::{Arbitrary, Unstructured};
use input::Writer;
use lexlift::{Engine, TableLayout};
use rng::Dice;
pub use rng::noise;

impl<'a> Arbitrary<'a> for Case {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Case> {
        // Long inputs need more choices than a fuzzer can usefully mutate, so they grow from a seed.
        let plenty = noise(u32::arbitrary(bytes)?.into(), 1 << 15);
        let seeded = &mut Dice::new(&plenty);
        // Few bytes would otherwise always make the simplest rules.
        let padded = [bytes.bytes(bytes.len())?, &plenty[plenty.len() - 1024..]].concat();
        let direct = &mut Dice::new(&padded);
        let setups = setups(direct);
        let grammar = rules::grammar(direct);
        let writer = Writer::new(&grammar);
        let mut trials = vec![trial(direct, &grammar, &writer, 40)];
        trials.extend([8, 70, 300, 900].map(|length| trial(seeded, &grammar, &writer, length)));
        // Enough for several batches, and now and then for lanes in windows of their real size.
        let longest = if seeded.one_in(16) { 70_000 } else { 4_000 };
        trials.push(trial(seeded, &grammar, &writer, longest));
        Ok(Case { grammar, trials, setups })
    }
}

impl Grammar {
    /// The random rules that belong to `seed`.
    pub fn from_seed(seed: u64) -> Grammar {
        rules::grammar(&mut Dice::new(&noise(seed, 2048)))
    }

    /// Writes inputs for these rules: about as many bytes as asked for, which depend on a seed.
    pub fn writer(&self) -> impl Fn(u64, usize) -> Vec<u8> + Send + Sync {
        let writer = Writer::new(self);
        move |seed, length| {
            let choices = noise(seed, 64 + 8 * length);
            writer.input(&mut Dice::new(&choices), INITIAL, length)
        }
    }
}

impl Case {
    /// Inputs written from `grammar`, after `input` itself, for the table with and without lanes.
    pub fn for_grammar(grammar: Grammar, input: &[u8]) -> Case {
        let (plenty, writer) = (noise(input.len() as u64, 1 << 10), Writer::new(&grammar));
        let dice = &mut Dice::new(&plenty);
        let trials = vec![Trial::new(input), trial(dice, &grammar, &writer, 150)];
        let setups = vec![Setup::plain(Engine::Table), Setup::tiny_lanes(Engine::Table)];
        Case { grammar, trials, setups }
    }

    /// The case that belongs to `seed`.
    pub fn from_seed(seed: u64) -> Case {
        Case::arbitrary(&mut Unstructured::new(&noise(seed, 2048))).expect("any bytes make a case")
    }
}

/// The table, native code and lanes, each with switches drawn at random.
fn setups(dice: &mut Dice<'_>) -> Vec<Setup> {
    let under_lanes = *dice.pick(&[Engine::Table, Engine::Table, Engine::Auto, Engine::Jit]);
    let mut table = Setup::plain(Engine::Table);
    table.lanes = dice.one_in(2);
    let mut setups = vec![table, Setup::plain(Engine::Jit), Setup::tiny_lanes(under_lanes)];
    for Setup { layout, tuning, .. } in &mut setups {
        *layout = *dice.pick(TableLayout::ALL);
        tuning.vectors = dice.sometimes(2, |dice| *dice.pick(VECTORS));
        tuning.no_pairs = dice.one_in(2);
        tuning.hot_states = dice.sometimes(4, |dice| dice.roll(1..=12));
        tuning.baseline_cpu = dice.one_in(4);
        tuning.compile_after = Some(dice.roll(0..=255) * 16);
        tuning.piece_size = Some(*dice.pick(&[64, 1, 7, 33, 200, 1500]));
    }
    setups
}

fn trial(dice: &mut Dice<'_>, grammar: &Grammar, writer: &Writer<'_>, length: usize) -> Trial {
    let elsewhere = !grammar.modes.is_empty() && dice.one_in(4);
    let mode = if elsewhere { dice.pick(&grammar.modes) } else { INITIAL };
    let largest_chunk = *dice.pick(&[1, 4, 40, 300, 5000]) + length / 200;
    let mut chunks = vec![dice.roll(1..=largest_chunk)];
    chunks.extend((0..dice.roll(0..=4)).map(|_| dice.roll(0..=largest_chunk)));
    Trial {
        mode: mode.to_owned(),
        skipped: dice.one_in(3),
        mode_changes: !dice.one_in(10),
        more: !dice.one_in(10),
        chunks,
        threads: *dice.pick(&[1, 1, 2, 3]),
        input: writer.input(dice, mode, length),
    }
}
