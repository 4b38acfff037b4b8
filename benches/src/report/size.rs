//! What lexlift adds to a program: the README's example, built as a user's package would be.

use crate::{page, table};
use anyhow::{Context, Result};
use lexlift_benches::{cargo, root};
use std::collections::BTreeSet;
use std::fs;

pub fn table() -> Result<String> {
    let readme = page::read(page::README)?;
    let example = readme.split_once("```rust").and_then(|(_, rest)| rest.split_once("```"));
    let (main, _) = example.context("the README has no Rust block")?;
    let mut lines = vec![["Features", "Crates", "Stripped executable"].map(str::to_owned).into()];
    for (features, has_defaults) in [("default", true), ("`default-features = false`", false)] {
        let (crates, bytes) = measure(main, has_defaults)?;
        let size = format!("{:.1} MB", bytes as f64 / 1e6);
        lines.push(vec![features.to_owned(), crates.to_string(), size]);
    }
    Ok(table::align(lines))
}

/// Returns how many crates the program `main` depends on, and the bytes of its executable.
fn measure(main: &str, has_defaults: bool) -> Result<(usize, u64)> {
    // Only the program is stripped. Its dependencies keep the workspace's profile, lock file and
    // target folder, so that most are built already.
    let tables = format!(
        "[dependencies]\nlexlift = {{ path = '../../../lexer', default-features = {has_defaults} }}\n\
         [profile.release.package.hello]\nstrip = true"
    );
    let package = cargo::scratch_package("hello", &tables, main)?;
    fs::copy(root().join("Cargo.lock"), package.join("Cargo.lock"))?;
    let executable = cargo::build(&package, &["--target-dir=../.."])?;

    let tree = cargo::run(&package, &["tree", "--edges=normal,build", "--prefix=none"])?;
    // The first line is the program. A crate that was listed before ends in `(*)`.
    let crates: BTreeSet<_> = tree.lines().skip(1).map(|l| l.trim_end_matches(" (*)")).collect();
    Ok((crates.len(), fs::metadata(executable)?.len()))
}
