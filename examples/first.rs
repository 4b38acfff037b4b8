//! Builds a lexer from a few rules, and prints each token with its line and column.
//!
//! `cargo run --example first`

use lexlift::{Lexer, Positions};
use std::{error::Error, io, io::Write};

const SOURCE: &str = "if größe >= 10.5 # a comment\n  iffy § 2";

fn main() -> Result<(), Box<dyn Error>> {
    print_tokens(&mut io::stdout())
}

fn print_tokens(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    // The longest match wins, so `iffy` is a name. For `if` it is a tie, and the earlier rule wins.
    let lexer = Lexer::builder()
        .skip("SPACE", r"\s+")
        .skip("COMMENT", "#.*")
        .literal("IF", "if")
        .regex("NAME", r"\p{XID_Start}\p{XID_Continue}*")
        .regex("NUMBER", r"[0-9]+(\.[0-9]+)?")
        .regex("COMPARE", "[<>]=?|==")
        .build()?;

    let mut positions = Positions::new(SOURCE);
    for token in lexer.tokens(SOURCE) {
        let position = positions.at(token.span().start);
        writeln!(out, "{position}\t{}\t{}", lexer.name(token.kind()), token.text())?;
    }
    Ok(())
}

#[test]
fn prints_each_token() {
    let mut out = Vec::new();
    print_tokens(&mut out).unwrap();
    let expected = "1:1\tIF\tif\n1:4\tNAME\tgröße\n1:10\tCOMPARE\t>=\n1:13\tNUMBER\t10.5\n\
                    2:3\tNAME\tiffy\n2:8\terror\t§\n2:10\tNUMBER\t2\n";
    assert_eq!(String::from_utf8(out).unwrap(), expected);
}
