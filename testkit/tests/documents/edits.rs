//! Edits that change tokens far from them, and the change that they report.

use crate::{c_rules, lexers};
use lexlift::{Builder, Document, Lexer, Limit, Rule};
use lexlift_testkit::{TestEdit, TestInput};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

fn texts(document: &Document) -> Vec<&str> {
    document.tokens().map(|token| token.text()).collect()
}

#[test]
fn a_change_names_only_the_tokens_that_differ() {
    for lexer in lexers(&c_rules(), None) {
        let mut document = lexer.document("a + b");
        let mut edit = |range: Range<usize>, text, removed, inserted, expected: &[&str]| {
            let change = document.edit(range, text);
            assert_eq!((change.removed(), change.inserted()), (removed, inserted));
            assert_eq!(texts(&document), expected);
        };
        edit(4..5, "bc", 2..3, 2..3, &["a", "+", "bc"]);
        edit(1..1, "  ", 1..1, 1..1, &["a", "+", "bc"]);
        edit(0..0, "x ", 0..0, 0..1, &["x", "a", "+", "bc"]);
        edit(1..2, "", 0..2, 0..1, &["xa", "+", "bc"]);
        edit(0..0, "/*", 0..0, 0..2, &["/", "*", "xa", "+", "bc"]);
        edit(8..8, "*/", 0..4, 0..0, &["bc"]);
        edit(0..13, "", 0..1, 0..0, &[]);
        edit(0..0, "?!", 0..0, 0..1, &["?!"]);
    }
}

/// Makes each edit at every offset of `text`, and undoes it, in segments of a token or two.
fn check_everywhere(rules: Builder, text: &str, insertions: &[&str]) {
    let edits = (0..=text.len()).flat_map(|at| {
        let inserted = insertions.iter().map(|&inserted| (0, inserted)).chain([(1, "")]);
        inserted.map(move |(removed, it)| TestEdit {
            at,
            removed,
            inserted: it.into(),
            is_undone: true,
        })
    });
    let (edits, lexers) = (Vec::from_iter(edits), lexers(&rules, Some(1)));
    for lexer in &lexers {
        // The first scan reads in its own way, so each edit also gets a document of its own.
        for edits in edits.chunks(1).step_by(3).chain([&edits[..]]) {
            TestInput::new(text)
                .check_edits(lexer, &lexers[0], edits)
                .unwrap_or_else(|why| panic!("{why}"));
        }
    }
}

fn letters() -> Builder {
    Lexer::builder().regex("LETTER", "[a-z]").skip("SPACE", " ")
}

#[test]
fn an_edit_reaches_a_token_that_failed_at_any_distance() {
    let text = format!("x<{}", "ab ".repeat(30));
    check_everywhere(letters().literal("LESS", "<").regex("TAG", "<[^>]*>"), &text, &[">"]);
    check_everywhere(letters().regex("TAG", "<[^>]*>"), &text, &[">"]);
    // These stop reading at each of the distances that engines backtrack over, and beyond.
    for length in [14, 15, 16, 17, 30, 31, 32, 33, 34, 35, 40] {
        let rules = letters().regex("RUN", format!("xa{{{length}}}🦀"));
        let text = format!("b x{}🦁 b", "a".repeat(length));
        let edit =
            TestEdit { at: 3 + length, removed: 1, inserted: "🦀".into(), is_undone: true };
        for lexer in lexers(&rules, Some(1)) {
            TestInput::new(&*text)
                .check_edits(&lexer, &lexer, std::slice::from_ref(&edit))
                .unwrap();
        }
    }
}

#[test]
fn an_edit_reaches_a_token_whose_search_stopped_at_a_memo() {
    // Once the `x` has gone, the later tokens alone depend on the end.
    let rules = letters().regex("RUN", "[xa]a*!");
    let text = format!("x{}", "a".repeat(200));
    let edit = |at, removed, inserted: &str| TestEdit {
        at,
        removed,
        inserted: inserted.into(),
        is_undone: false,
    };
    for lexer in lexers(&rules, Some(1)) {
        let edits = [edit(0, 2, "b "), edit(201, 0, "!")];
        TestInput::new(&*text).check_edits(&lexer, &lexer, &edits).unwrap();
    }
}

#[test]
fn an_edit_reaches_look_ahead_and_trailing_context() {
    let text = format!("a {}; b", "bc ".repeat(28));
    let rules = [
        Rule::regex("A", "a(?=[^;]*!)"),
        Rule::regex("A", "a(?![^!]*;)"),
        Rule::regex("A", "a(?= (?=[^;]*!))"),
        Rule::regex("A", "a").followed_by("[^!]*;"),
        Rule::regex("A", "a").followed_by("[^!;]{1,100};"),
        Rule::regex("A", "a( b)?(?=[^;]*!)|a").followed_by(" ?[bc]+"),
        Rule::regex("A", "(?<x>a(?=[^;]*!))?a?").until(r"\k<x> "),
        // The match is the same either way, and only its split depends on the look-ahead.
        Rule::regex("A", "a (?=[^;]*!)|a").followed_by("[ b]*c"),
    ];
    for rule in rules {
        let rules = Lexer::builder().rule(rule).regex("LETTER", "[a-z;!]").skip("SPACE", " ");
        check_everywhere(rules, &text, &["!"]);
    }
}

#[test]
fn an_edit_reaches_a_backtrack_beyond_trailing_context() {
    let rules = Lexer::builder().rule(Rule::literal("A", "a").followed_by("b{60}"));
    let rules = rules.regex("LONG", "ab{60}c{10}!").regex("ANY", "(?s).");
    check_everywhere(rules, &format!("x a{}{}? xxxx", "b".repeat(60), "c".repeat(10)), &["!"]);
}

#[test]
fn an_edit_reaches_look_behind_and_the_start() {
    let text = format!("a{}", " b".repeat(30));
    let rules = Lexer::builder().regex("MARKED", "(?<=![a-z ]{0,45})b").regex("FIRST", r"\Aa|\b🦀");
    let rules = rules.regex("ANY", "(?s).").skip_bom(true);
    check_everywhere(rules, &text, &["!", "\u{FEFF}", "🦀"]);
}

#[test]
fn an_edit_reaches_errors_more_until_and_the_end() {
    let rules = letters()
        .rule(Rule::literal("JOIN", "+").more())
        .rule(Rule::regex("RAW", "(?<fence>#+)'").until(r"'\k<fence>"))
        .rule(Rule::at_end("END"));
    let text = format!("a ??{}b ##'{}'# c'## d ?+", "+".repeat(45), "e ".repeat(25));
    check_everywhere(rules, &text, &["?", "#", "+"]);
}

#[test]
fn an_edit_reaches_saved_modes_and_their_limit() {
    let rules = Lexer::builder()
        .rule(Rule::literal("ROUND", "(").modes(["*"]).push("round"))
        .rule(Rule::literal("SQUARE", "[").modes(["*"]).push("square"))
        .rule(Rule::literal("CLOSE", ")").modes(["*"]).pop())
        .rule(Rule::literal("IN_ROUND", "a").modes(["round"]))
        .rule(Rule::literal("IN_SQUARE", "a").modes(["square"]))
        .literal("OUTSIDE", "a");
    let text = format!("a(a[({}))a){}(((a)))a", "a".repeat(50), "a".repeat(45));
    check_everywhere(rules.clone(), &text, &["[", ")[", ")"]);
    check_everywhere(rules.limit(Limit::ModeDepth, 3), &text, &["[", ")"]);
}

#[test]
fn tokens_longer_than_a_segment_can_count_keep_their_spans() {
    let long = "a".repeat(70_000);
    let text = format!("x {long} {}\"{long}\" y", "?".repeat(70_000));
    let edit = |at| TestEdit { at, removed: 1, inserted: "\" ".into(), is_undone: true };
    for lexer in &lexers(&c_rules(), None)[..3] {
        let edits = [0, 2, 70_002, 100_000, 140_003, 210_006].map(edit);
        TestInput::new(&*text).check_edits(lexer, lexer, &edits).unwrap();
    }
}

#[test]
fn a_bad_range_panics_and_changes_nothing() {
    let mut document = c_rules().build().unwrap().document("é b");
    #[allow(clippy::reversed_empty_ranges)]
    for range in [1..2, 0..1, 4..5, 5..5, 3..2, 0..usize::MAX] {
        assert!(catch_unwind(AssertUnwindSafe(|| document.edit(range, "x"))).is_err());
        assert_eq!((document.text(), texts(&document)), ("é b", vec!["é", "b"]));
    }
    assert!(catch_unwind(AssertUnwindSafe(|| document.edit(..=usize::MAX, "x"))).is_err());
    document.edit(3.., "c");
    document.edit(..=1, "d");
    assert_eq!(document.text(), "d c");
}

#[test]
fn a_document_outlives_its_lexer_and_a_clone_is_its_own() {
    fn assert_shareable<T: Send + Sync + 'static>(_: &T) {}
    let document = c_rules().build().unwrap().scan().skipped(true).document(String::from("a b"));
    assert_shareable(&document);
    let mut clone = document.clone();
    clone.edit(1..2, "");
    assert_eq!((texts(&document), texts(&clone)), (vec!["a", " ", "b"], vec!["ab"]));
}
