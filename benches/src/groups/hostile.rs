//! Inputs made to be slow. They alone are generated, from a fixed seed.

use crate::engines::{DEFAULT, JIT, TABLE, builder};
use crate::workload::Work;
use crate::{grammar, model::Case, texts::Texts};
use anyhow::Result;
use fastrand::Rng;
use lexlift::{Builder, Rule};

/// Makes rules, and a text of about the given length.
type Maker = fn(usize) -> (Builder, Vec<u8>);

/// Longest match is quadratic on the first two, unless failures are remembered.
pub fn linear() -> Result<Vec<Case>> {
    let makers: [(&str, Maker); 3] = [
        ("unclosed comments", |length| (example("c"), b"/* ".repeat(length / 3))),
        ("`a` and `a*b` on a's", |length| {
            (Builder::new().literal("A", "a").regex("B", "a*b"), vec![b'a'; length])
        }),
        ("unmatched text", all_errors),
    ];
    let mut cases = Vec::new();
    for (name, make) in makers {
        let (short, long) = (work(make, 200_000)?, work(make, 2_000_000)?);
        for setup in [TABLE, JIT, DEFAULT] {
            let sides = [short.engine("0.2 MB", setup)?, long.engine("2 MB", setup)?];
            cases.push(Case::new(format!("{name}, {}", setup.name), sides));
        }
    }
    Ok(cases)
}

/// Lanes gain nothing on these, and must step aside.
pub fn against_lanes() -> Result<Vec<Case>> {
    let makers: [(&str, Maker); 8] = [
        ("one giant token", |length| {
            (example("json"), [b"\"", &mix(&["a", "b", " ", "1"], length)[..], b"\""].concat())
        }),
        ("long tokens", |length| {
            (example("json"), mix(&[&format!("\"{}\",", "x".repeat(3000)), "1,"], length))
        }),
        ("all errors", all_errors),
        ("errors between tokens", |length| (words(), mix(&["ab?", "c!!", "def%"], length))),
        ("constant backing up", |length| {
            (example("log"), mix(&["10.2.3 ", "2024-01-x ", "12:30:y ", "0xg "], length))
        }),
        ("never in step", never_in_step),
        ("always inside out", |length| {
            let rules = words().regex("STRING", "'[^']*'");
            (rules, mix(&["ab'cd e'", "f gh'i'", "jkl 'mn op'"], length))
        }),
        ("constant mode changes", |length| {
            let rules = Builder::new()
                .rule(Rule::regex("OPEN", "[a-z]*<").push("tag"))
                .rule(Rule::regex("CLOSE", "[a-z]*>").modes(["tag"]).pop());
            (rules, mix(&["ab<c>", "<def>", "ghij<k>"], length))
        }),
    ];
    let case = |&(name, make): &(&str, Maker)| {
        let work = work(make, 4_000_000)?;
        Ok(Case::new(name, [work.engine("jit", JIT)?, work.engine("default", DEFAULT)?]))
    };
    makers.iter().map(case).collect()
}

/// Tokens of a fixed length: a scan that starts at the wrong place never finds a right one.
pub fn never_in_step(length: usize) -> (Builder, Vec<u8>) {
    (Builder::new().regex("CODE", "[a-c]{7}"), mix(&["a", "b", "c"], length))
}

fn all_errors(length: usize) -> (Builder, Vec<u8>) {
    (words(), mix(&["?", "!", "7", "§"], length))
}

fn words() -> Builder {
    Builder::new().regex("WORD", "[a-z]+").skip("SPACE", " +")
}

fn example(name: &str) -> Builder {
    builder(&grammar::rules(name))
}

/// A random sequence of the `parts`.
fn mix(parts: &[&str], length: usize) -> Vec<u8> {
    let (mut random, mut text) = (Rng::with_seed(1), Vec::new());
    while text.len() < length {
        text.extend(parts[random.usize(..parts.len())].as_bytes());
    }
    text
}

fn work(make: Maker, length: usize) -> Result<Work> {
    let (rules, text) = make(length);
    Work::new(rules, Texts::whole(&text))
}
