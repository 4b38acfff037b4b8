use crate::{MODES, Project, WORDS};

/// Returns the text above the carets of the first snippet.
fn highlighted(err: &str) -> String {
    let lines: Vec<&str> = err.lines().collect();
    let carets = lines.iter().position(|line| line.contains(" ^")).unwrap();
    let pairs = lines[carets - 1].chars().zip(lines[carets].chars());
    pairs.filter(|pair| pair.1 == '^').map(|pair| pair.0).collect()
}

#[test]
fn unmatched_text_is_a_token_and_a_snippet() {
    let run = Project::new(WORDS).scan("--format count", "a\r\n\té ?! b\r\nc");
    run.assert_stderr(1, &["<stdin>:2:4", "é ?! b\n"]);
    assert_eq!((&*highlighted(&run.err), &*run.out), ("?!", "WORD\t4\nerror\t1\n"));
}

#[test]
fn an_unclosed_string_is_reported_as_unclosed() {
    Project::new(WORDS)
        .scan("", "say \"hello\nbye")
        .assert_stderr(1, &["unclosed `STRING`", "help: insert"]);
}

#[test]
fn an_error_is_explained_in_the_mode_where_it_occurs() {
    Project::new(MODES).scan("", "a<1x>b").assert_stderr(1, &["in mode `tag`"]);
}

#[test]
fn after_twenty_errors_the_rest_are_counted() {
    let project = Project::new(WORDS).with("a", "? ".repeat(15));
    let run = project.scan("a a", "");
    run.assert_stderr(1, &["30 places", "10 more"]);
    assert_eq!((run.err.matches("-->").count(), run.out.lines().count()), (20, 30));
    assert!(!project.scan("", "? ".repeat(20)).err.contains("places"));
}

#[test]
fn a_snippet_of_a_huge_line_is_short() {
    let words = "é ".repeat(100_000);
    let run = Project::new(WORDS)
        .scan("--format count", format!("{words}?{words}{}", "!".repeat(100_000)));
    run.assert_stderr(1, &[":1:200001", ":1:400002"]);
    assert!(run.err.len() < 2000 && highlighted(&run.err) == "?", "{}", run.err);
}

#[test]
fn white_space_and_controls_can_be_highlighted() {
    let project = Project::new("rules = [{ name = 'A', literal = 'a' }]");
    for (input, shown) in
        [("a\na", r"\n"), ("a\r\na", r"\r"), ("a\ta", r"\t"), ("a\x1ba", r"\x1b"), ("a a", " ")]
    {
        assert_eq!(highlighted(&project.scan("", input).err), shown);
    }
}

#[test]
fn a_bad_spec_is_shown_with_its_rule_and_position() {
    let run = Project::new("rules = [\n  { name = 'RANGE', regex = 'é[9-0]' },\n]").scan("", "");
    run.assert_stderr(2, &["rule `RANGE`", "spec.toml:2:32"]);
    assert_eq!((&*highlighted(&run.err), &*run.out), ("9-0", ""));
    Project::new("rules = [").scan("", "").assert_stderr(2, &["invalid TOML", "spec.toml:1"]);
    Project::new("").run("scan gone.toml", "").assert_stderr(2, &["cannot read", "gone.toml"]);
}

#[test]
fn files_that_cannot_be_read_do_not_stop_the_rest() {
    let run = Project::new(WORDS).with("a", "x").scan("--format count gone . a", "");
    run.assert_stderr(2, &["cannot read gone", "cannot read ."]);
    assert_eq!(run.out, "a\tWORD\t1\n");
}

#[test]
fn a_usage_error_escapes_the_argument() {
    Project::new(WORDS).scan("--\x1b]0;title\x07", "").assert_stderr(2, &[r"--\x1b]0;title\x07"]);
}

#[test]
fn an_explanation_sees_as_far_back_as_look_behind_does() {
    let spec = "rules = [{ name = 'A', regex = '[ax]' }, { name = 'B', regex = '(?<!a.{600})b' }]";
    // The second error lies where a stream has dropped earlier text.
    for padding in [0, 300_000] {
        let input = format!("{}a{}b", "x".repeat(padding), "x".repeat(600));
        let project = Project::new(spec).with("input", input);
        for options in ["", "--threads 2"] {
            let run = project.scan(&format!("input --format count {options}"), "");
            run.assert_stderr(1, &["misplaced `B`", "`B` does not match after"]);
        }
    }
}

#[test]
fn an_error_after_a_pop_is_not_explained_in_the_mode_that_was_left() {
    let spec = "rules = [{ name = 'OPEN', literal = '(', push = 'm' }, { name = 'X', literal = 'x', modes = ['m'] },
                         { name = 'CLOSE', literal = ')', modes = ['m'], pop = true, more = true }]";
    Project::new(spec)
        .scan("", "()x")
        .assert_stderr(1, &["no rule matches here, in the mode that `pop`"]);
}
