//! Checking, drawing and comparing grammars, and explaining errors.

mod check;
mod compare;
mod explain;
mod lints;
mod more_rules;
mod pictures;
mod random;

use lexlift::Builder;

fn toml(rules: &str) -> Builder {
    with_settings("", rules)
}

fn with_settings(settings: &str, rules: &str) -> Builder {
    Builder::from_toml(&format!("{settings}\nrules = [\n{rules}\n]")).unwrap()
}

/// Returns one rule for each pattern, named `A`, `B` and so on.
fn patterns(patterns: &[&str]) -> Builder {
    let named = patterns.iter().zip('A'..);
    named.fold(Builder::new(), |builder, (pattern, name)| builder.regex(name, *pattern))
}

fn example_grammars() -> std::path::PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "examples", "grammars"].iter().collect()
}
