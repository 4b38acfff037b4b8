//! `--captures`, and the token for the end of the input.

use crate::Project;

const SPEC: &str = r#"rules = [
  { name = "SIGN", literal = "-", more = true },
  { name = "SIZE", regex = '(?<number>[0-9]+)(?<größe>kb)?' },
  { name = "EOF", at_end = true },
]"#;

#[test]
fn captures_are_added_to_each_line_on_any_number_of_threads() {
    let project = Project::new(SPEC).with("input", "-12kb3?");
    let expected = r#"{"kind":"SIZE","start":0,"end":5,"line":1,"column":1,"text":"-12kb","captures":{"number":[1,3],"größe":[3,5]}}
{"kind":"SIZE","start":5,"end":6,"line":1,"column":6,"text":"3","captures":{"number":[5,6]}}
{"kind":"error","start":6,"end":7,"line":1,"column":7,"text":"?","captures":{}}
{"kind":"EOF","start":7,"end":7,"line":1,"column":8,"text":"","captures":{}}
"#;
    for options in ["--engine jit", "--engine table", "--threads 2"] {
        let run = project.scan(&format!("input --format jsonl --captures {options}"), "");
        assert_eq!((run.status, &*run.out), (1, expected), "{options}");
    }
}

#[test]
fn an_empty_file_has_an_end() {
    for options in ["", "--threads 2"] {
        let run = Project::new(SPEC).with("input", "").scan(&format!("input -f tsv {options}"), "");
        assert_eq!(run.expect_success(), "EOF\t0\t0\t1\t1\t\n");
    }
}

#[test]
fn other_formats_have_no_place_for_captures() {
    Project::new(SPEC).scan("--captures", "1").assert_stderr(2, &["`--format jsonl`"]);
}

#[test]
fn a_group_within_look_around_is_left_out() {
    let project = Project::new("rules = [{ name = 'A', regex = '(?<v>.)(?=(?<v>.)(?<w>.?)|$)' }]");
    let out = project.scan("--format jsonl --captures", "ab").expect_success();
    assert!(out.contains(r#""text":"a","captures":{"v":[0,1]}}"#), "{out}");
}
