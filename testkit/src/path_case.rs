//! The cases of `cases/paths.toml`, whose rules force one path of the engines each.

use crate::Grammar;
use serde::Deserialize;
use std::collections::BTreeMap;

/// Rules that force a path, and text that takes it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PathCase {
    /// The rules.
    pub spec: Grammar,
    /// What the listing of their native code must hold.
    pub labels: Vec<String>,
    fragments: Vec<String>,
}

impl PathCase {
    /// Returns all cases, by name.
    pub fn all() -> BTreeMap<String, PathCase> {
        toml::from_str(include_str!("../cases/paths.toml")).expect("the cases are well formed")
    }

    /// Returns `length` bytes of random fragments. For an odd `seed` a few lack their first or last
    /// byte, which breaks characters and tokens.
    pub fn text(&self, seed: u64, length: usize) -> Vec<u8> {
        let (mut rng, mut text) = (fastrand::Rng::with_seed(seed), Vec::new());
        while text.len() < length {
            let fragment = self.fragments[rng.usize(..self.fragments.len())].as_bytes();
            text.extend(match rng.u8(..24) {
                0 if seed % 2 == 1 => &fragment[1..],
                1 if seed % 2 == 1 => &fragment[..fragment.len() - 1],
                _ => fragment,
            });
        }
        text.truncate(length);
        text
    }
}
