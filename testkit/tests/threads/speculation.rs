//! Speculation mostly succeeds, and scanning stays linear where it fails.

use crate::{in_pieces, mix, nesting, words};
use lexlift::{Builder, Rule};

/// Returns the bytes that were read more than once, as a share of the input. Warm-up scans and
/// lookahead account for about a tenth.
fn rescanned_share(rules: &Builder, input: &str) -> f64 {
    let lexer = in_pieces(rules, 16 << 10);
    lexer.threads(1).steps(input).unwrap() as f64 / input.len() as f64 - 1.0
}

#[test]
fn input_that_never_resynchronises_is_scanned_twice() {
    let share =
        rescanned_share(&Builder::new().regex("CODE", "[ab]{7}"), &mix(&["a", "b"], 500_000));
    assert!(0.7 < share && share < 1.3, "{share}");
}

#[test]
fn a_warm_up_that_starts_inside_a_string_is_corrected() {
    let rules = Builder::new()
        .regex("STRING", r#""[^"]*""#)
        .regex("NUMBER", "[0-9]+")
        .regex("MARK", "[,:]")
        .regex("OTHER", ".");
    let input = mix(&[r#""name":"some text","#, r#""size":120,"#, r#""a":"b c","#], 500_000);
    let share = rescanned_share(&rules, &input);
    assert!(share < 0.15, "{share}");
}

#[test]
fn a_long_lasting_mode_is_predicted() {
    let rules = words()
        .rule(Rule::literal("BREAK", "%%").begin("body"))
        .rule(Rule::regex("ITEM", "[a-z]+ ").modes(["body"]));
    let body = mix(&["one ", "three ", "a "], 500_000);
    let share = rescanned_share(&rules, &format!("{}%%{body}", &body[..20_000]));
    assert!(share < 0.25, "{share}");
}

#[test]
fn ten_times_the_input_takes_ten_times_the_steps() {
    let comments = Builder::new().regex("COMMENT", r"/\*([^*]|\*+[^*/])*\*+/").regex("OTHER", ".");
    let cases = [
        (comments, "/* "),
        (Builder::new().literal("A", "a").regex("B", "a*b"), "a"),
        (Builder::new().regex("CODE", "a{7}"), "a"),
        (words(), "a"),
        (words(), " "),
        (words(), "?"),
        (words().rule(Rule::literal("PREFIX", "#").more()), "#"),
        (nesting(), "{a"),
    ];
    for (rules, unit) in cases {
        let lexer = in_pieces(&rules, 200);
        let steps = |count| lexer.threads(1).steps(&unit.repeat(count)).unwrap();
        let (short, long) = (steps(3_000), steps(30_000));
        assert!(5 * short < long && long < 12 * short, "{unit}: {short} and {long}");
    }
}
