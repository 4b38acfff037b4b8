//! Reads a log of any size as a stream: reports each error as it arrives, then counts the levels.
//!
//! `cargo run --example log_reader -- server.log`, or `tail -f server.log | ...` with no file.

use lexlift::{Lexer, Rule, TypedLexer};
use std::io::{self, Read, Write};
use std::{collections::BTreeMap, env, error::Error, fs::File};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Field {
    Time,
    Level,
    Message,
    Unreadable,
}

fn main() -> Result<(), Box<dyn Error>> {
    match env::args_os().nth(1) {
        Some(path) => summarize(File::open(path)?, &mut io::stdout()),
        None => summarize(io::stdin(), &mut io::stdout()),
    }
}

fn lexer() -> Result<TypedLexer<Field>, lexlift::Error> {
    // On bytes, since logs are seldom all UTF-8. After the level, the rest of a line is its message.
    Lexer::builder()
        .unicode(false)
        .typed(Field::Unreadable)
        .regex(Field::Time, "[0-9]{2}:[0-9]{2}:[0-9]{2}")
        .rule(
            Field::Level,
            Rule::regex("level", "TRACE|DEBUG|INFO|WARN|ERROR|FATAL").begin("message"),
        )
        .skip("other", r"\w+|\W")
        .rule(
            Field::Message,
            Rule::regex("message", r"[^\r\n]*(\r?\n|\r|\z)").modes(["message"]).begin("INITIAL"),
        )
        .build()
}

fn summarize(log: impl Read, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let lexer = lexer()?;
    let mut reader = lexer.lexer().reader(log).with_positions();
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    // A token borrows the reader's buffer until the next call, so text needed later is copied.
    let (mut time, mut level) = (String::new(), String::new());
    while let Some(token) = reader.next_token()? {
        let text = String::from_utf8_lossy(token.text());
        match lexer.kind(token.kind()) {
            Field::Time => text.as_ref().clone_into(&mut time),
            Field::Level => {
                text.as_ref().clone_into(&mut level);
                *counts.entry(level.clone()).or_default() += 1;
            }
            Field::Message if matches!(level.as_str(), "ERROR" | "FATAL") => {
                let line = token.position().ok_or("lines are not counted")?.line();
                writeln!(out, "line {line}, {time}: {}", text.trim().escape_debug())?;
            }
            Field::Message | Field::Unreadable => {}
        }
    }
    Ok(counts.iter().try_for_each(|(level, count)| writeln!(out, "{level}\t{count}"))?)
}

#[test]
fn reports_errors_and_counts_levels() {
    let routine = "2024-05-01 09:00:00 INFO no ERROR here\n".repeat(10_000);
    let rest = b"2024-05-01 09:30:05 ERROR disk \xff full\r\nINFORMAL\n09:31:00 FATAL gave up";
    let mut out = Vec::new();
    summarize(routine.as_bytes().chain(&rest[..]), &mut out).unwrap();
    let expected = "line 10001, 09:30:05: disk \u{fffd} full\nline 10003, 09:31:00: gave up\n\
                    ERROR\t1\nFATAL\t1\nINFO\t10000\n";
    assert_eq!(String::from_utf8(out).unwrap(), expected);
}
