//! Automata as DOT and as tables.

use crate::{example_grammars, patterns, toml};
use lexlift::analysis::Stage;
use lexlift::{Builder, Limit};

fn table(builder: &Builder) -> String {
    builder.picture(Stage::Minimal).to_table().unwrap()
}

#[test]
fn a_table_has_a_line_for_each_transition() {
    let expected = "\
MODE     START
INITIAL  1

STATE  ACCEPTS  ON  NEXT
1               a   2
                b   1
2               a   2
                b   3
3               a   2
                b   4
4      A        a   2
                b   1
";
    assert_eq!(table(&patterns(&["(a|b)*abb"])), expected);
}

#[test]
fn a_class_is_labelled_as_it_was_written() {
    let classes = [
        (true, r#"[^"\\]"#),
        (true, r"[\t\n ]"),
        (true, r"[\-\]\^]"),
        (true, r"[α-ω]"),
        (true, r"[\w]"),
        (true, r"[^\s]"),
        (true, r"[\w$--0-9]"),
        (true, r"[\p{XID_Start}_]"),
        (true, r"[\u{D7FF}\u{E000}]"),
        (false, r"[\x80-\xFF]"),
        (false, r"[^\n]"),
    ];
    for (unicode, class) in classes {
        let table = table(&patterns(&[class]).unicode(unicode));
        assert_eq!(table.lines().count(), 6, "{table}");
        assert!(table.contains(&format!(" {class} ")), "{class}\n{table}");
    }
}

#[test]
fn characters_can_be_shown_byte_by_byte() {
    let builder = patterns(&["é"]);
    for stage in [Stage::Nfa, Stage::Dfa, Stage::Minimal] {
        assert!(builder.picture(stage).to_dot().unwrap().contains("[label=\"é\"]"));
        let bytes = builder.picture(stage).bytes(true).to_table().unwrap();
        assert!(bytes.contains(r"\xC3") && bytes.contains(r"\xA9"), "{bytes}");
    }
    assert!(table(&patterns(&[r"(?-u:\xC3)", "é"])).contains(r"\xA9"));
}

#[test]
fn assertions_are_labelled_in_words() {
    let builder = patterns(&["^a", r"b\b", "c$"]);
    for stage in [Stage::Nfa, Stage::Minimal] {
        let table = builder.picture(stage).to_table().unwrap();
        for words in [" at the start of a line", r"not before [\w]", "at the end of a line"] {
            assert!(table.contains(words), "{words}\n{table}");
        }
    }
}

#[test]
fn one_mode_can_be_shown() {
    let builder = toml(
        "{ name = 'OUTER', literal = 'a', push = 'string' },
         { name = 'INNER', literal = 'b', modes = ['string'] },",
    );
    for stage in [Stage::Nfa, Stage::Dfa, Stage::Minimal] {
        let all = builder.picture(stage).to_dot().unwrap();
        let one = builder.picture(stage).mode("string").to_dot().unwrap();
        assert!(all.contains("OUTER") && all.contains("INNER"));
        assert!(!one.contains("OUTER") && !one.contains("INITIAL") && one.contains("INNER"));
    }
    let error = builder.picture(Stage::Nfa).mode("strnig").to_dot().unwrap_err();
    assert_eq!(error.message(), "there is no mode `strnig`; the nearest is `string`");
}

#[test]
fn names_are_escaped_in_labels() {
    let builder = Builder::new().literal("\"];\n\\N\x1b&lt;", "\"");
    let dot = builder.picture(Stage::Minimal).to_dot().unwrap();
    assert!(dot.contains(r#"[label="2 \"];\\n\\\\N\\x1B&amp;lt;", "#), "{dot}");
    assert!(dot.contains(r#"1 -> 2 [label="\""];"#), "{dot}");
    assert!(!table(&builder).contains('\x1b'));
}

#[test]
fn an_nfa_can_be_shown_when_its_dfa_is_too_large() {
    let builder = patterns(&["[ab]*a[ab]{20}"]).limit(Limit::DfaSize, 10_000);
    assert!(builder.picture(Stage::Nfa).to_table().unwrap().contains('ε'));
    assert_eq!(builder.picture(Stage::Dfa).to_table().unwrap_err().rule_name(), Some("A"));
}

#[test]
fn every_state_of_a_grammar_on_bytes_is_drawn() {
    let builder = Builder::from_path(example_grammars().join("json.toml")).unwrap();
    let drawn = table(&builder).lines().filter(|line| line.starts_with(char::is_numeric)).count();
    assert_eq!(drawn, builder.check().unwrap().states());
}
