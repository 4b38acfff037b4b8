//! The plans of small grammars, as text. After a change to the planner, rewrite the files with
//! `UPDATE_EXPECT=1 cargo test -p lexlift-plan`, and read their diff.

#[path = "../src/test_support.rs"]
mod test_support;

use expect_test::expect_file;
use lexlift_automata::{ModeChange, Tag};
use lexlift_plan::{Effect, Plan, PlanInput};
use test_support::Rules;

fn check(name: &str, rules: Rules<'_>) {
    let path = format!("{}/tests/snapshots/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let Rules { special, skipped, plain, second_mode, every_mode, .. } = rules;
    let groups = [
        ("special", special),
        ("skipped", skipped),
        ("plain", plain),
        ("plain, mode 1", second_mode),
        ("plain, both modes", every_mode),
    ];
    let mut text = String::new();
    let patterns =
        groups.iter().flat_map(|(group, patterns)| patterns.iter().map(move |it| (group, it)));
    for (tag, (group, pattern)) in (Tag::FIRST_RULE.0..).zip(patterns) {
        text += &format!("rule with tag {tag} ({group}): /{pattern}/\n");
    }
    expect_file![path].assert_eq(&format!("{text}\n{}", rules.plan()));
}

/// The grammar that docs/architecture.md follows through the pipeline.
#[test]
fn numbers() {
    let plain = &[r"[0-9]+(\.[0-9]+)?", r"\."];
    check("numbers", Rules { skipped: &[" +"], ..Rules::plain(plain) });
}

#[test]
fn keywords() {
    check("keywords", Rules::plain(&["do", "if", "let", r"[a-z_]\w*"]));
    check("keywords-any-case", Rules::plain(&["(?i)from", "(?i)select", "(?i)where", "[A-Za-z]+"]));
}

#[test]
fn operators_and_a_jump_table() {
    let plain = &[r"\(", r"\)", ",", r"\+\+?", "--?", "==?", "<=?", ">=?", "!=?", "&&?", r"\|\|?"];
    check("operators", Rules::plain(plain));
}

#[test]
fn loops_with_and_without_shuffles() {
    let rules =
        Rules { skipped: &[r"[ \t\r\n]+"], ..Rules::plain(&[r"\w+", r#""([^"\\]|\\.)*""#]) };
    check("loops-without-shuffles", Rules { can_shuffle: false, ..rules });
    check("loops", rules);
}

#[test]
fn modes_and_assertions() {
    let rules = Rules::plain(&["^#", "a+$"]);
    check("modes", Rules { special: &["\""], second_mode: &["[^\"]+"], ..rules });
}

#[test]
fn a_state_of_two_modes_without_padding() {
    check("no-padding", Rules { every_mode: &[r"a\z"], second_mode: &["b"], ..Rules::plain(&[]) });
}

#[test]
fn a_loop_that_is_entered_early() {
    check("early-loop", Rules::plain(&["\"", "\"[^\"]*\""]));
}

#[test]
fn many_keywords() {
    let mut patterns: Vec<String> = ('a'..='i').map(|first| format!("{first}[a-h]")).collect();
    patterns.push("[a-z]+".to_owned());
    check(
        "keywords-displaced",
        Rules::plain(&patterns.iter().map(String::as_str).collect::<Vec<_>>()),
    );
}

#[test]
fn effects() {
    let effect = |change, more, skip| Some(Effect { change, more, skip });
    let effects = &[
        effect(Some(ModeChange::Push(1)), true, false),
        effect(Some(ModeChange::Begin(0)), false, true),
        effect(Some(ModeChange::Pop), false, false),
    ];
    let special = &["<", "!", ">", "@"];
    check("effects", Rules { special, effects, second_mode: &["x"], ..Rules::plain(&[]) });
}

#[test]
fn utf8_sequences() {
    let plain = &[r"[^\x00-\x{7FF}\x{1000}-\x{10FFFF}]", r"[\x{100}-\x{2FF}\x{800}]+"];
    check("sequences", Rules { unicode: true, ..Rules::plain(plain) });
}

#[test]
fn bit_masks() {
    let plain =
        &["if", "implements", r"[a-z_][a-z_0-9]*", r"[0-9]+(\.[0-9]+)?", "<=?", "=", "[(;)]"];
    check("masks", Rules { skipped: &[r"([ \n]|\\\n)+"], ..Rules::plain(plain) });
}

#[test]
fn states_past_the_limit() {
    check("few-states", Rules { max_states: 3, ..Rules::plain(&["abcd"]) });
}

#[test]
fn a_loop_through_an_assertion() {
    check("loop-through-assertion", Rules::plain(&["#.*$"]));
}
