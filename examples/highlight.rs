//! Colours a file for the terminal, with a grammar that is loaded at run time.
//!
//! `cargo run --example highlight -- examples/grammars/rust.toml examples/first.rs`

use lexlift::Builder;
use std::io::{self, BufWriter, Write};
use std::{env, error::Error, fs, path::Path, path::PathBuf};

/// Words to look for in the name of a kind, and the colour that they give it.
const STYLES: [(&[&str], &str); 5] = [
    (&["COMMENT"], "90"),
    (&["KW_", "KEYWORD", "LEVEL"], "1;35"),
    (&["STRING", "CHAR", "QUOTE"], "32"),
    (&["NUMBER", "INT", "FLOAT", "HEX"], "36"),
    (&["ERROR"], "4;31"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [grammar, file] = &paths[..] else { return Err("usage: highlight GRAMMAR FILE".into()) };
    highlight(grammar, &fs::read(file)?, &mut BufWriter::new(io::stdout().lock()))
}

fn highlight(grammar: &Path, source: &[u8], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let lexer = Builder::from_path(grammar)?.build()?;
    let styles: Vec<Option<&str>> = lexer.kinds().map(|kind| style(lexer.name(kind))).collect();
    // With the skipped tokens, every byte is in exactly one token.
    for token in lexer.scan().skipped(true).tokens(&*String::from_utf8_lossy(source)) {
        let text = token.text().replace(is_terminal_control, "\u{fffd}");
        match styles[token.kind().index()] {
            Some(style) => write!(out, "\x1b[{style}m{text}\x1b[0m")?,
            None => write!(out, "{text}")?,
        }
    }
    Ok(out.flush()?)
}

fn style(name: &str) -> Option<&'static str> {
    let name = name.to_uppercase();
    let found = STYLES.iter().find(|(words, _)| words.iter().any(|word| name.contains(word)));
    found.map(|&(_, style)| style)
}

/// Such a character in the file could change the state of the terminal, so it is not printed.
fn is_terminal_control(c: char) -> bool {
    c.is_control() && !matches!(c, '\t' | '\r' | '\n')
}

#[test]
fn colours_by_kind_and_keeps_the_text() {
    let grammar = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars/json.toml");
    let mut out = Vec::new();
    highlight(&grammar, "{\"é\": [1, true]} ü\x1b\n".as_bytes(), &mut out).unwrap();
    let expected = "{\x1b[32m\"é\"\x1b[0m: [\x1b[36m1\x1b[0m, \x1b[1;35mtrue\x1b[0m]} ü\u{fffd}\n";
    assert_eq!(String::from_utf8(out).unwrap(), expected);
}
