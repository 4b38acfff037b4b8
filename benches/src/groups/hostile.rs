//! Inputs made to be slow. They are generated from a fixed seed; all other inputs are real.

use crate::engines::{DEFAULT, JIT, TABLE, builder};
use crate::workload::Workload;
use crate::{grammar, model::Case, texts::Texts};
use anyhow::Result;
use fastrand::Rng;
use lexlift::{Builder, Rule};

/// Returns rules, and a text of about the given length.
type Generator = fn(usize) -> (Builder, Vec<u8>);

/// Longest match is quadratic on the first two, unless failures are remembered.
pub fn linear() -> Result<Vec<Case>> {
    let generators: [(&str, Generator); 3] = [
        ("unclosed comments", |length| (example("c"), b"/* ".repeat(length / 3))),
        ("`a` and `a*b` on a's", |length| {
            (Builder::new().literal("A", "a").regex("B", "a*b"), vec![b'a'; length])
        }),
        ("unmatched text", all_errors),
    ];
    let mut cases = Vec::new();
    for (name, generate) in generators {
        let (short, long) = (workload(generate, 200_000)?, workload(generate, 2_000_000)?);
        for setup in [TABLE, JIT, DEFAULT] {
            let benchmarks = [short.engine("0.2 MB", setup)?, long.engine("2 MB", setup)?];
            cases.push(Case::new(format!("{name}, {}", setup.name), benchmarks));
        }
    }
    Ok(cases)
}

/// Lanes gain little or nothing on these, so the lexer must notice and switch them off.
pub fn against_lanes() -> Result<Vec<Case>> {
    let generators: [(&str, Generator); 8] = [
        ("one giant token", |length| {
            (
                example("json"),
                [b"\"", &random_text(&["a", "b", " ", "1"], length)[..], b"\""].concat(),
            )
        }),
        ("long tokens", |length| {
            (example("json"), random_text(&[&format!("\"{}\",", "x".repeat(3000)), "1,"], length))
        }),
        ("all errors", all_errors),
        ("errors between tokens", |length| (words(), random_text(&["ab?", "c!!", "def%"], length))),
        ("constant backing up", |length| {
            (example("log"), random_text(&["10.2.3 ", "2024-01-x ", "12:30:y ", "0xg "], length))
        }),
        ("fixed-length tokens", fixed_length_tokens),
        ("quotes, no newlines", |length| {
            // A lane that starts inside a string takes every closing quote for an opening one.
            let rules = words().regex("STRING", "'[^']*'");
            (rules, random_text(&["ab'cd e'", "f gh'i'", "jkl 'mn op'"], length))
        }),
        ("constant mode changes", |length| {
            let rules = Builder::new()
                .rule(Rule::regex("OPEN", "[a-z]*<").push("angle"))
                .rule(Rule::regex("CLOSE", "[a-z]*>").modes(["angle"]).pop());
            (rules, random_text(&["ab<c>", "<def>", "ghij<k>"], length))
        }),
    ];
    let case = |&(name, generate): &(&str, Generator)| {
        let workload = workload(generate, 4_000_000)?;
        Ok(Case::new(name, [workload.engine("jit", JIT)?, workload.engine("default", DEFAULT)?]))
    };
    generators.iter().map(case).collect()
}

/// A scan that starts inside one of these tokens never resynchronises with the true boundaries.
pub fn fixed_length_tokens(length: usize) -> (Builder, Vec<u8>) {
    (Builder::new().regex("CODE", "[a-c]{7}"), random_text(&["a", "b", "c"], length))
}

fn all_errors(length: usize) -> (Builder, Vec<u8>) {
    (words(), random_text(&["?", "!", "7", "§"], length))
}

fn words() -> Builder {
    Builder::new().regex("WORD", "[a-z]+").skip("SPACE", " +")
}

fn example(name: &str) -> Builder {
    builder(&grammar::load(name))
}

/// A random sequence of the `parts`.
fn random_text(parts: &[&str], length: usize) -> Vec<u8> {
    let (mut random, mut text) = (Rng::with_seed(1), Vec::new());
    while text.len() < length {
        text.extend(parts[random.usize(..parts.len())].as_bytes());
    }
    text
}

fn workload(generate: Generator, length: usize) -> Result<Workload> {
    let (rules, text) = generate(length);
    Workload::new(rules, Texts::whole(&text))
}
