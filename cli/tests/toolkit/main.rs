//! The commands `check`, `show` and `equiv`.

use serde_json::{Value, json};
use std::{fs, process::Command};

const SHADOWED: &str = "define = { unused = 'x' }
rules = [
  { name = 'NAME', regex = '[a-z]+' },
  { name = 'IF', literal = 'if' },
]";
const NO_WARNINGS: &str =
    "rules = [{ name = 'IF', literal = 'if' }, { name = 'NAME', regex = '[a-z]+' }]";

/// Runs the command with `spec` saved as `spec.toml`, and returns its exit status, standard output
/// and standard error.
fn lexlift(spec: &str, args: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("spec.toml"), spec).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexlift"));
    let output = command.args(args).current_dir(&folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn check_shows_the_position_of_each_warning() {
    let (status, out, err) = lexlift(SHADOWED, &["check", "spec.toml"]);
    assert_eq!(status, 1);
    assert!(out.contains("minimal DFA") && out.ends_with("2 rules, 2 warnings\n"), "{out}");
    for part in ["warning[never-wins]", "`NAME` (line 3)", "spec.toml:4:3", "unused-definition"] {
        assert!(err.contains(part), "{part}\n{err}");
    }
}

#[test]
fn notes_are_not_warnings() {
    let (status, out, err) = lexlift(NO_WARNINGS, &["check", "spec.toml"]);
    assert_eq!((status, err.as_str()), (0, ""));
    assert!(out.contains("note[overlap]") && out.contains("note[unmatched-input]"), "{out}");
}

#[test]
fn check_prints_json() {
    let (status, out, err) = lexlift(SHADOWED, &["check", "spec.toml", "--format", "json"]);
    assert_eq!((status, err.as_str()), (1, ""));
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(report["states"], 2);
    let expected = json!({
        "code": "never-wins",
        "rule": "IF",
        "line": 4,
        "message": "rule `IF` can never win: it is shadowed by `NAME` (line 3), as on `if`",
        "rivals": [{ "rule": "NAME", "line": 3 }],
        "example": { "mode": "INITIAL", "before": "", "text": "if", "after": "" },
    });
    assert_eq!(report["warnings"][0], expected);
    assert_eq!(report["warnings"][1]["code"], "unused-definition");
}

#[test]
fn findings_are_truncated_unless_all_are_asked_for() {
    let spec = format!("rules = [{}]", "{ name = 'A', literal = 'a' },\n".repeat(81));
    let (_, out, err) = lexlift(&spec, &["check", "spec.toml"]);
    assert_eq!(err.matches("warning[").count(), 50);
    assert!(err.contains("30 more") && out.contains("80 warnings"), "{out}{err}");
    let (_, _, err) = lexlift(&spec, &["check", "spec.toml", "--all"]);
    assert_eq!(err.matches("warning[").count(), 80);
}

#[test]
fn an_exceeded_limit_names_the_rule() {
    let spec =
        "rules = [{ name = 'X', literal = 'x' }, { name = 'BIG', regex = '[ab]*a[ab]{20}' }]";
    for command in ["check", "show"] {
        let (status, out, err) = lexlift(spec, &[command, "spec.toml", "--limit", "dfa-size=64K"]);
        assert_eq!((status, out.as_str()), (2, ""));
        assert!(err.contains("rule `BIG`"), "{err}");
    }
}

#[test]
fn show_prints_each_stage_in_each_format() {
    for stage in ["nfa", "dfa", "minimal"] {
        for (format, start) in [("dot", "digraph"), ("table", "MODE")] {
            let (status, out, _) =
                lexlift(NO_WARNINGS, &["show", "spec.toml", "--stage", stage, "--format", format]);
            assert!(status == 0 && out.starts_with(start) && out.contains("NAME"), "{out}");
            assert_eq!(out.contains('ε'), stage == "nfa");
        }
    }
    let (status, _, err) = lexlift(NO_WARNINGS, &["show", "spec.toml", "--mode", "other"]);
    assert!(status == 2 && err.contains("no mode `other`"), "{err}");
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn show_prints_assembly_labelled_by_state() {
    let (status, out, _) = lexlift(NO_WARNINGS, &["show", "spec.toml", "--stage", "asm"]);
    assert!(status == 0 && out.contains("state 2"), "{out}");
}

#[test]
fn the_short_options_of_scan_work_in_every_command() {
    let (status, out, _) = lexlift(NO_WARNINGS, &["check", "spec.toml", "-a", "-f", "json"]);
    assert!(status == 0 && out.starts_with('{'), "{out}");
    let (status, out, _) =
        lexlift(NO_WARNINGS, &["show", "spec.toml", "-m", "INITIAL", "-f", "table"]);
    assert!(status == 0 && out.starts_with("MODE"), "{out}");
}

#[test]
fn every_command_escapes_control_characters_from_a_spec() {
    let name = "é\x1b\x7f\u{9b}\u{2028}\u{202e}";
    let rule = r#"{ name = "é\u001b\u007f\u009b\u2028\u202e", literal = "\u202e" }"#;
    let spec = format!("rules = [{rule}, {rule}]");
    for command in ["check", "check -f json", "show", "show -f table", "convert"] {
        let args: Vec<&str> = command.split(' ').chain(["spec.toml"]).collect();
        let (_, out, err) = lexlift(&spec, &args);
        let all = out + &err;
        assert!(all.contains('é') && !name.chars().skip(1).any(|c| all.contains(c)), "{all:?}");
    }
    let (_, converted, _) = lexlift(&spec, &["convert", "spec.toml"]);
    let (_, report, _) = lexlift(&converted, &["check", "-f", "json", "spec.toml"]);
    assert_eq!(serde_json::from_str::<Value>(&report).unwrap()["warnings"][0]["rule"], name);
}

#[test]
fn equiv_gives_a_shortest_difference() {
    let cases: [(&[&str], i32, &str); 6] = [
        (&["(a|b)*", "(a*b*)*"], 0, "equivalent: the patterns match the same strings"),
        (&["a*b*", "(a|b)*"], 1, r#"different: only the second pattern matches "ba""#),
        (&["-?", "-"], 1, r#"different: only the first pattern matches "", the empty string"#),
        (&[r"a|\x1b", "a"], 1, r#"different: only the first pattern matches "\x1b""#),
        (&["--bytes", r"\d", "[0-9]"], 0, "equivalent: the patterns match the same strings"),
        (&["a", "("], 2, ""),
    ];
    for (args, expected_status, expected) in cases {
        let (status, out, _) = lexlift("", &[&["equiv"], args].concat());
        assert_eq!((status, out.trim_end()), (expected_status, expected));
    }
}
