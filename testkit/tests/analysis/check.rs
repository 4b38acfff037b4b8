//! The findings of `check` on grammars with known faults.

use crate::{example_grammars, patterns, toml, with_settings};
use lexlift::analysis::{Code, Finding, Stage};
use lexlift::{Builder, Limit, Rule};

fn summary(finding: &Finding) -> String {
    format!("{} {}", finding.code(), finding.rule_name().unwrap_or("-"))
}

fn warnings(builder: &Builder) -> Vec<String> {
    builder.check().unwrap().warnings().iter().map(summary).collect()
}

fn notes(builder: &Builder, code: Code) -> Vec<String> {
    let report = builder.check().unwrap();
    let notes = report.notes().iter().filter(|note| note.code() == code);
    notes.map(|note| note.message().to_owned()).collect()
}

fn flex(source: &str) -> Builder {
    Builder::from_flex(source, Default::default()).unwrap()
}

#[test]
fn example_grammars_have_no_warnings() {
    let paths: Vec<_> =
        example_grammars().read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert!(paths.len() >= 4);
    for path in paths {
        let report = Builder::from_path(&path).unwrap().check().unwrap();
        assert!(report.warnings().is_empty(), "{path:?}: {:?}", report.warnings());
        assert!(report.notes().iter().all(|note| note.code() != Code::Incomplete));
    }
}

#[test]
fn a_rule_shadowed_by_several_names_them_with_their_lines() {
    let builder = toml(
        "{ name = 'LOW', regex = '[a-m]' },
         { name = 'OTHER', regex = '[0-9]' },
         { name = 'HIGH', regex = '[n-z]' },
         { name = 'LETTER', regex = '[a-z]' },",
    );
    let report = builder.check().unwrap();
    let [warning] = report.warnings() else { panic!("{report:?}") };
    assert_eq!(
        warning.to_string(),
        "line 6: rule `LETTER` can never win: it is shadowed by `LOW` (line 3) and `HIGH` (line 5), as on `a`"
    );
    assert_eq!((warning.rule(), warning.rivals()), (Some(3), &[0, 2][..]));
    let (text, span) = warning.spec().unwrap();
    assert!(text[span].contains("LETTER"));
}

#[test]
fn assertions_and_laziness_decide_who_can_win() {
    let cases: &[(&[&str], &[&str])] = &[
        (&["^a", "a"], &[]),
        (&["a", "^a"], &["never-wins B"]),
        (&[r"\Aa", "^a"], &[]),
        (&["^a", r"\Aa"], &["never-wins B"]),
        (&[r"a\b", r"a\B", "a"], &["never-wins C"]),
        (&[r"a\b", "a$"], &["never-wins B"]),
        (&[r"a\bb"], &["never-wins A"]),
        (&[r"é\bü", r"é\b×"], &["never-wins A"]),
        (&[r"é(?-u:\b)a"], &[]),
        (&[r"a$\rb", r"a$\r\n"], &["never-wins A"]),
        // Wherever the first matches, the second is longer.
        (&[r"a\B", r"a\w"], &["never-wins A"]),
        (&[r"a\B", r"a\w\b"], &[]),
        (&["a.*?b", "abb"], &[]),
        (&["a.*b", "abb"], &["never-wins B"]),
        (&["a", "a+?"], &["never-wins B"]),
        (&["a*"], &["matches-empty A"]),
        (&["a*?"], &["never-wins A", "matches-empty A"]),
        (&["a+", "a*"], &["never-wins B", "matches-empty B"]),
        (&[r"\b\B|a"], &[]),
        (&[r"\b(?-u:\xC3)"], &[]),
        (&["[a&&b]"], &["never-wins A"]),
        (&[r"(?s).", r"(?-u:[\x80-\xff])", r"\bé+\b"], &[]),
    ];
    for (rules, expected) in cases {
        assert_eq!(warnings(&patterns(rules)), *expected, "{rules:?}");
    }
}

#[test]
fn context_and_exceptions_decide_who_can_win() {
    let word = || Rule::regex("A", "[a-z]+");
    let keyword = || Rule::literal("B", "if");
    let cases = [
        (word().except("if"), keyword(), None),
        (word().except("in"), keyword(), Some("never-wins B")),
        (word().except("[a-z]*"), keyword(), Some("never-wins A")),
        (word().not_followed_by("[(]"), keyword(), None),
        (word().not_followed_by("[(]"), keyword().not_followed_by("[()]"), Some("never-wins B")),
        (word(), keyword().followed_by("[(]"), None),
        (word(), keyword().followed_by("x"), Some("never-wins B")),
        (word(), keyword().not_followed_by("x").followed_by("x"), Some("never-wins B")),
        (word().push("m"), keyword().modes(["*", "m"]), None),
    ];
    for (first, second, expected) in cases {
        let builder = Builder::new().rule(first).rule(second);
        assert_eq!(warnings(&builder), Vec::from_iter(expected), "{builder:?}");
    }
}

#[test]
fn modes_are_entered_only_by_rules_that_win_in_entered_modes() {
    let rules = "{ name = 'WORD', regex = '[a-z]+' },
        { name = 'OPEN', literal = '(', push = 'used' },
        { name = 'LOST', literal = 'x', push = 'behind_loser' },
        { name = 'A', literal = 'a', modes = ['used'], pop = true },
        { name = 'B', literal = 'b', modes = ['behind_loser'] },
        { name = 'C', literal = 'c', modes = ['island'], begin = 'beyond' },
        { name = 'D', literal = 'd', modes = ['beyond'], begin = 'island' },";
    let expected = ["never-wins LOST", "unentered-mode B", "unentered-mode C", "unentered-mode D"];
    assert_eq!(warnings(&toml(rules)), expected);
    let declared = with_settings("modes = ['island']", rules);
    assert_eq!(warnings(&declared), expected[..2]);
    assert_eq!(notes(&declared, Code::UnenteredMode).len(), 2);
}

#[test]
fn a_flex_mode_that_code_may_enter_gets_no_warning() {
    let file = |action: &str| flex(&format!("%x A B\n%%\nx {action}\n<A>a BEGIN(B);\n<A,B>b ;\n"));
    for action in ["BEGIN(A);", "if (x) BEGIN(A);", "ENTER(A);", "{ state = A; }", "BEGIN(n + 1);"]
    {
        assert_eq!(warnings(&file(action)), [""; 0], "{action}");
    }
    assert_eq!(notes(&file("BEGIN(n + 1);"), Code::UnenteredMode).len(), 1);
    assert_eq!(warnings(&file("return X;")), ["unentered-mode line_4"]);
}

#[test]
fn a_flex_rule_after_reject_can_win() {
    let file = |action: &str| flex(&format!("%%\n[a-z]+ {{ {action} }}\nif return IF;\n"));
    assert_eq!(warnings(&file("count(); REJECT;")), [""; 0]);
    assert_eq!(warnings(&file("count();")), ["never-wins IF"]);
}

#[test]
fn definitions_count_as_used_only_through_rules() {
    let names = ["head", "tail", "class", "hole", "inner", "quoted", "orphan_part"];
    let builder = names.iter().fold(Builder::new(), |builder, name| builder.define(*name, "[a-c]"));
    let rule = Rule::regex("A", "{head}{outer}").followed_by("{tail}x").except("{hole}");
    let builder = (builder.define("outer", "{inner}").define("orphan", "{orphan_part}"))
        .rule(rule)
        .rule(Rule::literal("B", "{quoted}").not_followed_by("{class}"));
    let unused = |builder: Builder| -> Vec<String> {
        builder.check().unwrap().warnings().iter().map(Finding::to_string).collect()
    };
    let expected = ["quoted", "orphan_part", "orphan"];
    assert_eq!(
        unused(builder),
        expected.map(|name| format!("no rule uses the definition `{name}`"))
    );
    let file = flex("D [0-9]\nL [a-z]\n%%\n{D}+ ;\n");
    assert_eq!(unused(file), ["line 2: no rule uses the definition `L`"]);
}

#[test]
fn notes_report_overlaps_backtracking_and_unmatched_input() {
    let builder =
        patterns(&["if", "[a-z]+", "[0-9]+", r"[0-9]+e[+-]?[0-9]", "/", r"/\*.*?\*/", "<é+>"]);
    assert_eq!(warnings(&builder), [""; 0]);
    assert_eq!(notes(&builder, Code::Overlap), ["rule `B` loses by order to `A`, as on `if`"]);
    assert_eq!(
        notes(&builder, Code::Backup),
        ["rule `D` can fail and back up by up to 2 characters: `0e+` falls back to `C`"]
    );
    assert_eq!(
        notes(&builder, Code::UnboundedBackup),
        [
            "rule `F` can fail and back up by any number of characters: `/*` falls back to `E`",
            "rule `G` can fail and back up by any number of characters: `<é` falls back to an error",
        ]
    );
    assert_eq!(notes(&builder, Code::UnmatchedInput), ["some input matches no rule, such as `A`"]);
    assert!(patterns(&[r"\w+", r"\W"]).check().unwrap().notes().is_empty());
    let only_mid_line = notes(&patterns(&["(?s)[^a]", "^a"]), Code::UnmatchedInput);
    assert_eq!(only_mid_line, ["some input matches no rule, such as `a` after `a`"]);
}

#[test]
fn sizes_are_those_of_each_stage() {
    let report = patterns(&["(a|b)*abb|c(x|y)z|d(x|y)z"]).check().unwrap();
    let stages: Vec<_> = report.stages().iter().map(|cost| (cost.stage, cost.states)).collect();
    let [(Stage::Nfa, _), (Stage::Dfa, subsets), (Stage::Minimal, 8)] = stages[..] else {
        panic!("{stages:?}")
    };
    assert!(subsets > report.states());
    let lexer = patterns(&["(a|b)*abb|c(x|y)z|d(x|y)z"]).build().unwrap();
    assert_eq!(report.tables()[0].bytes, lexer.table_bytes());
}

#[test]
fn an_exceeded_limit_names_its_rule() {
    let builder = patterns(&["x+", "[ab]*a[ab]{20}", "y+"]).limit(Limit::DfaSize, 100_000);
    let error = builder.check().unwrap_err();
    assert_eq!((error.rule_name(), error.limit()), (Some("B"), Some(Limit::DfaSize)));
}

#[test]
fn an_incomplete_search_is_noted_and_still_warns() {
    let words =
        (0..300).fold(Builder::new(), |builder, n| builder.literal("WORD", format!("w{n}")));
    let builder = words.literal("AGAIN", "w7");
    let mut incomplete = 0;
    for work in (14..24).map(|power| 1 << power) {
        let Ok(report) = builder.clone().limit(Limit::Work, work).check() else { continue };
        assert_eq!(Vec::from_iter(report.warnings().iter().map(summary)), ["never-wins AGAIN"]);
        incomplete += report.notes().iter().filter(|note| note.code() == Code::Incomplete).count();
    }
    assert!(incomplete > 0);
}

#[test]
fn a_word_boundary_in_double_quotes_is_reported_as_a_backspace() {
    let builder = with_settings(
        r#"define = { edge = "x\b" }"#,
        r#"{ name = 'A', regex = "é\bif" },
           { name = 'B', regex = 'b{edge}', followed_by = "c\b" },
           { name = 'ESCAPED', regex = "d\\b" },
           { name = 'SINGLE', regex = 'e\b' },
           { name = 'MEANT', regex = "f\u0008" },
           { name = 'LITERAL', literal = "g\b" },"#,
    );
    assert_eq!(warnings(&builder), ["backspace -", "backspace A", "backspace B"]);
    for warning in builder.check().unwrap().warnings() {
        assert_eq!(warning.spec().map(|(text, span)| &text[span]), Some(r"\b"));
    }
    let json = Builder::from_json(r#"{ "rules": [{ "name": "A", "regex": "if\b" }] }"#).unwrap();
    assert_eq!(warnings(&json), ["backspace A"]);
    assert!(warnings(&flex("%%\n\"a\\b\" ;\n")).is_empty());
}
