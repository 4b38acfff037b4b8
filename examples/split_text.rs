//! Splits text into the pieces that a language model's tokenizer then encodes, one on each line.
//!
//! `echo "We'll pay 12345" | cargo run --example split_text -- cl100k`

use lexlift::Lexer;
use std::io::{self, BufWriter, Write};
use std::{env, error::Error};

// The patterns of OpenAI's encodings r50k and cl100k, as a backtracking regex engine takes them.
// `\s+(?!\S)` leaves the last blank of a run to the word after it.
const R50K: &str = r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+";
const CL100K: &str = concat!(
    r"(?i:'s|'t|'re|'ve|'m|'ll|'d)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}",
    r"| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+",
);

fn main() -> Result<(), Box<dyn Error>> {
    let pattern = match env::args().nth(1).as_deref() {
        Some("r50k") => R50K,
        Some("cl100k") => CL100K,
        _ => return Err("usage: split_text r50k|cl100k < FILE".into()),
    };
    split(pattern, &io::read_to_string(io::stdin())?, &mut BufWriter::new(io::stdout().lock()))
}

fn split(pattern: &str, text: &str, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    // The first choice that matches must win. With the longest, the final `\s+` would take every blank.
    let lexer = Lexer::builder().first_match(true).regex("PIECE", pattern).build()?;
    for piece in lexer.tokens(text) {
        writeln!(out, "{:?}", piece.text())?;
    }
    Ok(out.flush()?)
}

#[test]
fn splits_as_each_encoding_does() {
    let pieces = |pattern| {
        let mut out = Vec::new();
        split(pattern, "I'VE   größer 12345!\n日本語  ", &mut out).unwrap();
        String::from_utf8(out).unwrap().lines().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(pieces(R50K), r#""I" "'" "VE" "  " " größer" " 12345" "!" "\n" "日本語" "  ""#);
    assert_eq!(pieces(CL100K), r#""I" "'VE" "  " " größer" " " "123" "45" "!\n" "日本語" "  ""#);
}
