//! Runs the binary.

use std::process::Command;

/// Returns the standard output after a success, or else the standard error.
fn run(program: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_assignments")).arg(program).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn names_and_numbers_reach_the_tree() {
    let printed = run("let größe = 1 + 02 * (letter - 3); # a comment\nlet b = größe - 1 - 2;");
    assert_eq!(printed.unwrap(), "größe = (1 + (2 * (letter - 3)))\nb = ((größe - 1) - 2)\n");
    assert_eq!(run("").unwrap(), "");
}

#[test]
fn errors_of_the_lexer_and_of_the_parser_have_their_position() {
    for (program, message) in [
        ("let é = 1 ?! 2;", "1:11: unknown \"?!\"\n"),
        ("let a =\n 99999999999999999999;", "2:2: number too large to fit in target type\n"),
        ("let let = 1;", "1:5: unexpected \"let\"\n"),
        ("let a = 1", "1:10: unexpected end\n"),
    ] {
        assert_eq!(run(program).unwrap_err(), message);
    }
}
