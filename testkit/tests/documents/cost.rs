//! How much an edit scans, and how much memory a document takes. Both are counted, not timed.

use crate::{c_rules, lexers};
use allocation_counter::measure;
use lexlift::{Builder, Lexer, Rule};

/// The most bytes that an edit may read if it changes nothing far away.
const NEAR: u64 = 24 << 10;

/// Asserts that typing and deleting an `x` at each of `offsets` reads only text near it.
fn assert_cheap(rules: Builder, text: &str, offsets: &[usize]) {
    for lexer in lexers(&rules, None) {
        let mut document = lexer.document(text);
        for &offset in offsets {
            for (range, inserted) in [(offset..offset, "x"), (offset..offset + 1, "")] {
                document.edit(range, inserted);
                assert!(document.steps() < NEAR, "{} steps at {offset}", document.steps());
            }
        }
    }
}

#[test]
fn an_edit_reads_only_the_text_around_it() {
    let offsets = [0, 1, 50_001, 77_777, 99_999, 100_000];
    for fragment in ["a+\"b\"; cd ", "/* a */ \n ", "a ? b ??? "] {
        assert_cheap(c_rules(), &fragment.repeat(10_000), &offsets);
    }
    let context = c_rules().regex("CALL", r"\w+(?=[^;]*\()").regex("MEMBER", r"(?<=\.\s{0,3})\w+");
    let context =
        context.rule(Rule::regex("KEY", r"\w+").followed_by(r"\s*=+")).regex("OTHER", "[(.=]");
    assert_cheap(context, &"f(a.b =c; ".repeat(10_000), &offsets);
}

#[test]
fn a_scan_stops_soon_whatever_the_length_of_the_tokens() {
    let rules = Lexer::builder().regex("LINE", ".+").skip("NEWLINE", "\n");
    let lexer = rules.build().unwrap();
    for length in (50..6000).step_by(50) {
        let line = "a".repeat(length) + "\n";
        let mut document = lexer.document(line.repeat(300_000 / length));
        for lines in [1, 2, 1] {
            document.edit(3 * line.len()..3 * line.len(), &line.repeat(lines));
            assert!(
                document.steps() < 2 * NEAR,
                "{} steps for lines of {length}",
                document.steps()
            );
        }
    }
}

#[test]
fn an_edit_does_not_read_a_long_token_near_it() {
    let (code, long) = ("a + b; ".repeat(300), "c".repeat(100_000));
    let text = format!("{code}/*{long}*/{code}'{long}'{code}");
    let raw = c_rules().rule(Rule::literal("RAW", "'").until("'"));
    assert_cheap(raw, &text, &[1500, 2070, 102_150, 104_170, 204_260]);
}

#[test]
fn an_unclosed_comment_costs_until_it_is_closed() {
    let code = "a + b; ".repeat(15_000);
    for lexer in lexers(&c_rules(), None) {
        let mut document = lexer.document(format!("/* {code}"));
        let (count, end) = (document.tokens().len(), document.text().len());
        let change = document.edit(end..end, "*/");
        assert_eq!((change.removed(), change.inserted()), (0..count, 0..0));
        assert!(document.steps() >= end as u64);

        document.edit(0..2, "");
        document.edit(end.., "*/");
        assert!(document.steps() < NEAR);
    }
}

#[test]
fn a_comment_that_was_unclosed_leaves_no_cost_behind() {
    let code = "a + b; ".repeat(15_000);
    for lexer in lexers(&c_rules(), None) {
        let mut document = lexer.document(format!("/* {code}"));
        document.edit(50_000..50_000, "c");
        document.edit(2..2, "*/");
        for offset in [100_000, 10_000, 60_000] {
            document.edit(offset..offset, "c");
            assert!(document.steps() < NEAR, "{} steps at {offset}", document.steps());
        }
    }
}

fn nested_rules() -> Builder {
    Lexer::builder()
        .rule(Rule::literal("OPEN", "(").modes(["*"]).push("inner"))
        .rule(Rule::literal("CLOSE", ")").modes(["*"]).pop())
        .rule(Rule::regex("NAME", "[a-z]").modes(["*"]))
}

#[test]
fn an_edit_deep_in_nested_modes_reads_only_the_text_around_it() {
    let text = "(a".repeat(30_000) + &"b)".repeat(30_000);
    assert_cheap(nested_rules(), &text, &[0, 30_000, 60_000, 90_001, 120_000]);
}

#[test]
fn memory_is_a_few_bytes_for_each_token() {
    let cases = [(c_rules(), "a + b; ".repeat(40_000)), (nested_rules(), "(".repeat(300_000))];
    for (rules, text) in cases {
        for lexer in &lexers(&rules, None)[..2] {
            let tokens = lexer.tokens(&text).count();
            let counted = measure(|| {
                let mut document = lexer.document(&text);
                // Typing must not leave ever more segments.
                (0..1500).for_each(|typed| {
                    _ = document.edit(1000 + typed..1000 + typed, ["a", ";"][typed % 2])
                });
                assert!(document.tokens().len() > tokens);
                std::mem::forget(document);
            });
            let per_token = (counted.bytes_current as usize - text.len()) as f64 / tokens as f64;
            assert!(per_token < 10.6, "{per_token} bytes for each of {tokens} tokens");
        }
    }
}
