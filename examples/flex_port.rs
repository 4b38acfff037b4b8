//! A flex scanner, `flex_port.l`, used from Rust.
//!
//! Its patterns, start conditions and plain actions are taken from the file. Closures replace
//! the actions that compute something, and for those that loading warns of.
//!
//! `cargo run --example flex_port -- 'set sizes = 1..5, "a\tb" (* (* nested *) *)'`

use lexlift::{Actions, Builder, Match, Mode, flex};
use std::{env, error::Error};

const SCANNER: &str = include_str!("flex_port.l");
const SAMPLE: &str =
    "Set @size = 1..5, 2.5; (* a (* nested *)\ncomment *) set \"a\\t\\\"b\" ?\n\"open\n(*";

/// The global variables of the C code.
struct State {
    line: usize,
    string: Vec<u8>,
}

type Found<'m> = Match<'m, String, [u8]>;

fn main() -> Result<(), Box<dyn Error>> {
    let input = env::args().nth(1).unwrap_or_else(|| SAMPLE.into());
    print!("{}", scan(&port()?, &input));
    Ok(())
}

fn port() -> Result<Actions<String, State, [u8]>, lexlift::Error> {
    let lexer = Builder::from_flex(SCANNER, flex::Options::new())?.build()?;
    let quoted = lexer.mode("QUOTED").expect("the file declares it");
    // A closure replaces the whole action, so it also makes the action's mode change.
    lexer
        .byte_actions(|found, state: &mut State| token(state, found.name(), found.text()))
        .on_line(23, |found, state| {
            found.less(found.text().len() - 2);
            token(state, "NUMBER", found.text())
        })?
        .on_line(27, |_, state| {
            state.line += 1;
            None
        })?
        .on_line(29, move |found, state| {
            state.string.clear();
            found.set_mode(quoted);
            None
        })?
        .on_line(38, |_, state| append(state, b'\t'))?
        .on_line(39, |found, state| append(state, found.text()[1]))?
        .on_line(40, |found, state| append(state, found.text()[0]))?
        .on("STRING", |found, state| {
            found.set_mode(Mode::INITIAL);
            token(state, "STRING", &state.string)
        })?
        .on_line(42, unclosed)?
        .on_line(45, unclosed)
}

fn unclosed(found: &mut Found<'_>, state: &mut State) -> Option<String> {
    found.less(0);
    found.set_mode(Mode::INITIAL);
    token(state, "UNCLOSED", b"")
}

fn append(state: &mut State, byte: u8) -> Option<String> {
    state.string.push(byte);
    None
}

fn token(state: &State, name: &str, text: &[u8]) -> Option<String> {
    Some(format!("{} {name} [{}]\n", state.line, String::from_utf8_lossy(text)))
}

fn scan(port: &Actions<String, State, [u8]>, input: &str) -> String {
    let state = State { line: 1, string: Vec::new() };
    port.run(input.as_bytes(), state).map(|lexeme| lexeme.into_value()).collect()
}

#[test]
fn the_sample_is_split_into_tokens() {
    let expected = "1 SET [Set]|1 NAME [@size]|1 PUNCT [=]|1 NUMBER [1]|1 RANGE [..]|1 NUMBER [5]|\
                    1 PUNCT [,]|1 NUMBER [2.5]|1 PUNCT [;]|2 NAME [set]|2 STRING [a\t\"b]|2 BAD [?]|\
                    3 UNCLOSED []|4 UNCLOSED []|";
    assert_eq!(scan(&port().unwrap(), SAMPLE).replace('\n', "|"), expected);
}

#[test]
fn loading_warns_of_the_actions_that_steer() {
    let builder = Builder::from_flex(SCANNER, flex::Options::new()).unwrap();
    let warnings = builder.flex_report().unwrap().warnings();
    assert_eq!(warnings.iter().map(flex::Warning::line).collect::<Vec<_>>(), [23, 42, 45]);
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn the_compiled_c_gives_the_same_tokens() {
    use std::{fs, process::Command};
    let directory = tempfile::tempdir().unwrap();
    let path = |name| directory.path().join(name);
    fs::write(path("scanner.l"), SCANNER).unwrap();
    for (tool, arguments) in
        [("flex", ["-oscanner.c", "scanner.l"]), ("cc", ["-oscanner", "scanner.c"])]
    {
        assert!(
            Command::new(tool).args(arguments).current_dir(&directory).status().unwrap().success()
        );
    }
    let fragments =
        ["set", "x", "@", "7", ".", "..", "=", " ", "\n", "(*", "*)", "*)", "\"", "\\", "t", "é"];
    let mut seed = 1_u32;
    let mut fragment = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        fragments[seed as usize >> 28]
    };
    let random = (0..300).map(|length| (0..length % 60).map(|_| fragment()).collect::<String>());
    let port = port().unwrap();
    for input in random.chain([SAMPLE.to_owned()]) {
        fs::write(path("input"), &input).unwrap();
        let stdin = fs::File::open(path("input")).unwrap();
        let output = Command::new(path("scanner")).stdin(stdin).output().unwrap();
        assert_eq!(scan(&port, &input), String::from_utf8_lossy(&output.stdout), "{input:?}");
    }
}
