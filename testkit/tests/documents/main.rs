//! Edited text. The suite and the fuzzer make random edits with random rules.

mod cost;
mod edits;
mod lookups;

use lexlift::{Builder, Lexer};
use lexlift_testkit::Setup;

fn c_rules() -> Builder {
    Lexer::builder()
        .skip("SPACE", r"\s+")
        .skip("COMMENT", r"(?s)/\*.*?\*/")
        .regex("NAME", r"\w+")
        .regex("STRING", r#""[^"]*""#)
        .regex("OPERATOR", "[-+*/;]")
}

/// Builds `rules` on each engine, and on a lazy DFA. `min_segment` overrides the size of a document's segments.
fn lexers(rules: &Builder, min_segment: Option<usize>) -> Vec<Lexer> {
    let lazy = Setup::plain(lexlift::Engine::Table).lazy(3, None);
    let setups = lexlift_testkit::engines().into_iter().chain([lazy]);
    setups.map(|setup| setup.with(|tuning| tuning.min_segment = min_segment).build(rules)).collect()
}
