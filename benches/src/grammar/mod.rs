//! The grammars, by name. The build script shares this module.

mod rules;
mod spec;

pub use rules::{Effect, Grammar, Rule};
use spec::Spec;

/// The names and texts of the example grammars.
pub const EXAMPLES: [(&str, &str); 6] = [
    ("c", include_str!("../../../examples/grammars/c.toml")),
    ("rust", include_str!("../../../examples/grammars/rust.toml")),
    ("json", include_str!("../../../examples/grammars/json.toml")),
    ("log", include_str!("../../../examples/grammars/log.toml")),
    ("sql", include_str!("../../../examples/grammars/sql.toml")),
    ("csv", include_str!("../../../examples/grammars/csv.toml")),
];

/// The Rust grammar with modes for comments and strings.
pub const RUST_MODES: &str = "rust_modes";
/// Words and symbols in any script.
pub const TEXT: &str = "text";

pub fn load(name: &str) -> Grammar {
    spec(name).lower()
}

fn spec(name: &str) -> Spec {
    match name {
        RUST_MODES => spec("rust")
            .without(&["BLOCK_COMMENT", "STRING", "OTHER"])
            .with(Spec::parse(name, include_str!("../../grammars/rust_modes.toml"))),
        TEXT => Spec::parse(name, include_str!("../../grammars/text.toml")),
        _ => {
            let example = EXAMPLES.iter().find(|(example, _)| *example == name);
            Spec::parse(name, example.expect("a listed grammar").1)
        }
    }
}
