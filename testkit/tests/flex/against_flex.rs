//! Compares random files with real flex. `FLEX_SEEDS=100..200` chooses other seeds.

use crate::random::File;
use lexlift::{Builder, Engine, Lexer, Limit, Scan, flex::Options};
use std::{fs, path::Path, process::Command};

const MAX_DFA_SIZE: usize = 256 << 10;

/// The rule's number from 1, or 0 for unmatched text, and the span.
type Match = [usize; 3];

#[derive(PartialEq)]
enum Verdict {
    SameMatches,
    BothRefuse,
    /// The file triggers a bug in flex, or its DFA is too large.
    NotComparable,
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn random_files_match_as_in_flex() {
    let seeds = std::env::var("FLEX_SEEDS").unwrap_or("0..200".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("flex-{seeds}"));
    fs::create_dir_all(&directory).unwrap();
    fs::write(directory.join("driver.h"), include_str!("driver.h")).unwrap();
    let verdicts: Vec<Verdict> = (first.parse().unwrap()..end.parse().unwrap())
        .map(|seed| {
            let file = File::new(seed);
            compare(&file, &directory).unwrap_or_else(|why| {
                panic!("seed {seed} {:?}: {why}\n{}", file.flags, file.source)
            })
        })
        .collect();
    let count = |wanted: Verdict| verdicts.iter().filter(|&verdict| *verdict == wanted).count();
    let (same, refused) = (count(Verdict::SameMatches), count(Verdict::BothRefuse));
    println!("of {} files, {same} match alike and {refused} are refused by both", verdicts.len());
    assert!(same * 2 >= verdicts.len());
}

fn compare(file: &File, directory: &Path) -> Result<Verdict, String> {
    let has = |flag| file.flags.contains(&flag);
    let options =
        Options::new().ignore_case(has("-i")).lex_compat(has("-l")).posix_compat(has("-X"));
    let builder = Builder::from_flex(&file.source, options);
    // On a state explosion, flex runs for many minutes.
    let small = builder.clone().and_then(|builder| {
        builder.engine(Engine::Table).limit(Limit::DfaSize, MAX_DFA_SIZE).build()
    });
    if small.is_err_and(|error| error.limit() == Some(Limit::DfaSize)) {
        return Ok(Verdict::NotComparable);
    }
    let builder = match (builder, generate(file, directory)) {
        (Ok(builder), Ok(code)) if !(file.is_unstructured && code.contains("YY_TRAILING_MASK")) => {
            builder
        }
        (Ok(_), Ok(_)) => return Ok(Verdict::NotComparable),
        (Err(_), Err(_)) => return Ok(Verdict::BothRefuse),
        (Err(error), Ok(_)) => return Err(format!("only flex takes it: {error}")),
        (Ok(_), Err(error)) => return Err(format!("only flex refuses it: {error}")),
    };
    let Some(expected) = run_scanner(file, directory) else {
        // A stray blank turns the rest of a pattern into an action that is not C.
        return if file.is_unstructured { Ok(Verdict::NotComparable) } else { Err("bad C".into()) };
    };
    let converted = Builder::from_toml(&builder.to_toml()).and_then(Builder::build).unwrap();
    let lexers = lexlift_testkit::engines().into_iter().map(|setup| setup.build(&builder));
    lexers.chain([converted]).try_for_each(|lexer| agrees(&lexer, &file.input, &expected))?;
    Ok(Verdict::SameMatches)
}

fn agrees(lexer: &Lexer, input: &[u8], expected: &[Vec<Match>]) -> Result<(), String> {
    let scan = lexer.scan().skipped(true);
    let without_actions = lexer.modes().map(|mode| scan.clone().mode(mode).mode_changes(false));
    for (number, scan) in without_actions.chain([scan.clone()]).enumerate() {
        let (mut found, mut expected) = (trace(&scan, input), expected[number].clone());
        // With actions, flex stops at an empty match or an empty stack.
        if number == lexer.modes().len() && expected.last().is_none_or(|m| m[2] < input.len()) {
            expected.pop();
            found.truncate(expected.len());
        }
        if found != expected {
            let at = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
            let text = input[found.get(at).map_or(0, |m| m[1])..].escape_ascii().to_string();
            let (found, expected) = (found.get(at), expected.get(at));
            return Err(format!("scan {number} has {found:?} for {expected:?} at {text:.30}"));
        }
    }
    Ok(())
}

fn trace(scan: &Scan, input: &[u8]) -> Vec<Match> {
    let tokens = scan.tokens(input);
    tokens.map(|t| [t.rule().map_or(0, |index| index + 1), t.span().start, t.span().end]).collect()
}

/// Runs flex, and returns the C code or flex's error message.
fn generate(file: &File, directory: &Path) -> Result<String, String> {
    let head = "%option 8bit stack noyywrap\n%top{\n#include \"driver.h\"\n}\n";
    fs::write(directory.join("scanner.l"), format!("{head}{}%%\nMAIN\n", file.source)).unwrap();
    let mut flex = Command::new("flex");
    flex.current_dir(directory).env("LC_ALL", "C").env_remove("POSIXLY_CORRECT");
    let output = flex.args(&file.flags).args(["-w", "-oscanner.c", "scanner.l"]).output().unwrap();
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    Ok(String::from_utf8_lossy(&fs::read(directory.join("scanner.c")).unwrap()).into_owned())
}

/// Compiles and runs the scanner. Returns the matches of each scan in `driver.h`, with adjacent
/// unmatched bytes merged.
fn run_scanner(file: &File, directory: &Path) -> Option<Vec<Vec<Match>>> {
    let mut cc = Command::new("cc");
    let compiled =
        cc.current_dir(directory).args(["-w", "-oscanner", "scanner.c"]).output().unwrap();
    compiled.status.success().then_some(())?;
    fs::write(directory.join("input"), &file.input).unwrap();
    let output = Command::new(directory.join("scanner")).arg(directory.join("input")).output();
    let matches = |scan: &str| {
        let numbers: Vec<usize> = scan.split_whitespace().map(|n| n.parse().unwrap()).collect();
        let runs = numbers.as_chunks::<3>().0.chunk_by(|a, b| a[0] == 0 && b[0] == 0);
        runs.map(|run| [run[0][0], run[0][1], run[run.len() - 1][2]]).collect()
    };
    Some(String::from_utf8(output.unwrap().stdout).unwrap().split('E').map(matches).collect())
}
