use crate::{ANYTHING, MODES, Project, WORDS};
use serde_json::{Value, json};

#[test]
fn the_five_formats_on_every_engine() {
    let project = Project::new(WORDS);
    for engine in ["auto", "jit", "table", "jit --no-lanes", "table --no-lanes"] {
        let scan = |format| {
            project
                .scan(&format!("--engine {engine} --format {format}"), "é 12\r\n ab")
                .expect_success()
        };
        assert_eq!(
            scan("text"),
            "1:1       WORD    é\n1:3       NUMBER  12\n2:2       WORD    ab\n"
        );
        assert_eq!(
            scan("tsv"),
            "WORD\t0\t2\t1\t1\té\nNUMBER\t3\t5\t1\t3\t12\nWORD\t8\t10\t2\t2\tab\n"
        );
        assert_eq!(scan("count"), "WORD\t2\nNUMBER\t1\n");
        assert_eq!(scan("trace"), "3\t0\t2\n2\t2\t3\n4\t3\t5\n2\t5\t8\n3\t8\t10\n");
        assert_eq!(
            scan("jsonl").lines().nth(1),
            Some(r#"{"kind":"NUMBER","start":3,"end":5,"line":1,"column":3,"text":"12"}"#)
        );
    }
}

#[test]
fn a_trace_shows_each_match_and_unmatched_text() {
    let run = Project::new(MODES).scan("--format trace", "a<-1??>");
    assert_eq!(
        (run.status, &*run.out),
        (1, "2\t0\t1\n3\t1\t2\n4\t2\t3\n5\t3\t4\n0\t4\t6\n6\t6\t7\n")
    );
}

#[test]
fn with_several_files_each_line_names_its_own() {
    let project = Project::new(WORDS).with("a", "x");
    let scan = |format| project.scan(&format!("--format {format} a -"), "7").expect_success();
    assert_eq!(scan("text"), "a:1:1       WORD    x\n<stdin>:1:1       NUMBER  7\n");
    assert_eq!(scan("tsv"), "a\tWORD\t0\t1\t1\t1\tx\n<stdin>\tNUMBER\t0\t1\t1\t1\t7\n");
    assert_eq!(scan("count"), "a\tWORD\t1\n<stdin>\tNUMBER\t1\n");
    assert_eq!(scan("trace"), "a\t3\t0\t1\n<stdin>\t4\t0\t1\n");
    assert!(scan("jsonl").starts_with(r#"{"file":"a","kind":"WORD","#));
}

#[test]
fn token_text_is_escaped() {
    let input = ["a\t\r\n\\\"\x1b[0m\0\x7f\u{9b}\u{202e}é".as_bytes(), b"\xff"].concat();
    let project = Project::new(ANYTHING);
    let escaped = concat!(r#"a\t\r\n\\"\x1b[0m\x00\x7f\u{9b}\u{202e}é\xff"#, "\n");
    assert_eq!(
        project.scan("--format tsv", &input).expect_success().split('\t').nth(5),
        Some(escaped)
    );
    assert!(project.scan("", &input).expect_success().ends_with(escaped));
    let line = project.scan("--format jsonl", &input).expect_success();
    assert!(!line.trim_end().contains(char::is_control));
    assert_eq!(
        serde_json::from_str::<Value>(&line).unwrap()["text"],
        json!(String::from_utf8_lossy(&input))
    );
}

#[cfg(unix)]
#[test]
fn names_of_rules_and_files_are_escaped() {
    let project = Project::new(r#"rules = [{ name = "A\t\u001b\"", regex = 'a' }]"#)
        .with("f\t\x1b\n", "a\x1b");
    for (format, tabs) in [("text", 0), ("tsv", 6), ("jsonl", 0), ("count", 2), ("trace", 3)] {
        let run = project.scan(&format!("--format {format} f\t\x1b\n gone\x1b"), "");
        assert_eq!(
            (run.out.lines().count(), run.out.matches('\t').count()),
            (2, 2 * tabs),
            "{}",
            run.out
        );
        assert!(!(run.out + &run.err).contains('\x1b'));
    }
}

#[test]
fn colour_only_when_asked_for_or_on_a_terminal() {
    let project = Project::new(WORDS);
    assert!(project.scan("--color always", "a").expect_success().contains("\x1b["));
    assert!(!project.scan("--color always --format tsv", "a").expect_success().contains('\x1b'));
}

/// Rules on bytes split characters, so a batch or a read may begin inside one.
#[test]
fn positions_are_those_of_the_whole_text() {
    let spec = "unicode = false\nrules = [{ name = 'B', regex = '(?s).{1,3}' }]";
    let input: String = (0..4000).map(|n| ["é🦀", "ab", "€\r\n", "🦀🦀x"][n * n % 7 % 4]).collect();
    let mut positions = lexlift::Positions::new(&input);
    let out = Project::new(spec).scan("--format tsv", &input).expect_success();
    assert_eq!(out.lines().count(), input.len().div_ceil(3));
    for fields in out.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        assert_eq!(positions.at(fields[1].parse().unwrap()).to_string(), fields[3..5].join(":"));
    }
}
