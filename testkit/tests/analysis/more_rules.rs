//! What `check`, pictures, comparisons and explanations make of look-around, first match, `until`, the
//! edges of the input and oversized rules.

use crate::{patterns, toml, with_settings};
use lexlift::analysis::{Code, Finding, Stage};
use lexlift::{Builder, Limit, Mode};

fn messages(findings: &[Finding], code: Code) -> Vec<&str> {
    findings.iter().filter(|it| it.code() == code).map(Finding::message).collect()
}

#[test]
fn a_shorter_match_shadows_a_later_rule_under_first_match() {
    let rules = patterns(&["<", "<=", "=|=>"]);
    assert!(rules.check().unwrap().warnings().is_empty());
    let report = rules.first_match(true).check().unwrap();
    assert_eq!(
        Vec::from_iter(report.warnings().iter().map(Finding::message)),
        ["rule `B` can never win: it is shadowed by `A`, as on `<=`, since the first match wins"]
    );
}

#[test]
fn rules_without_text_are_used_unless_an_earlier_one_hides_them() {
    let report = toml(
        "{ name = 'ENTER', regex = '', allow_empty = true, begin = 'inner' },
         { name = 'A', regex = 'a', modes = ['inner'] },
         { name = 'EOF', at_end = true, modes = ['*'] },
         { name = 'HIDDEN', at_end = true }",
    );
    let report = report.check().unwrap();
    let found = report.warnings().iter().map(|it| (it.code(), it.rule_name()));
    assert_eq!(Vec::from_iter(found), [(Code::NeverWins, Some("HIDDEN"))]);
}

#[test]
fn long_look_around_is_said_to_be_left_out_and_hides_no_rule() {
    let report = patterns(&["a(?=bc)", "(?<=xy)a", "a"]).check().unwrap();
    assert!(report.warnings().is_empty(), "{:?}", report.warnings());
    assert!(messages(report.notes(), Code::Incomplete)[0].contains("look-around"));
    let report = patterns(&["a(?=b)", "a(?!b)", "a"]).check().unwrap();
    assert_eq!(report.warnings()[0].rule_name(), Some("C"));
    assert!(messages(report.notes(), Code::Incomplete).is_empty());
}

#[test]
fn look_behind_for_different_characters_does_not_multiply_states() {
    let rules = Vec::from_iter(('a'..='z').map(|letter| format!("(?<={letter})[0-9]")));
    let report = patterns(&Vec::from_iter(rules.iter().map(String::as_str))).check().unwrap();
    assert_eq!(report.states(), 3 * 26);
}

#[test]
fn many_look_behinds_are_a_chain_in_one_rule_and_are_blamed_in_several() {
    let each = Vec::from_iter(('a'..='x').map(|letter| format!("(?<=k{letter} )")));
    let one = patterns(&["(?s).", &format!("(?:{})[a-z]+", each.join("|"))]);
    assert_eq!(one.limit(Limit::Work, 2_000_000).build().unwrap().oversized_rule(), None);
    let several =
        each.iter().fold(patterns(&["(?s)."]), |all, look| all.regex("R", format!("{look}[a-z]+")));
    assert_eq!(several.limit(Limit::Work, 30_000_000).build().unwrap().oversized_rule(), Some(1));
}

#[test]
fn a_look_ahead_beyond_what_is_read_is_not_taken_for_a_match() {
    let lexer = patterns(&["a(?![^;]*;)", "[b;]+"]).build().unwrap();
    let explanation = lexer.explain(Mode::INITIAL, &format!("a{};", "b".repeat(5000)), 0, true);
    assert!(explanation.summary().contains("a look-ahead reads too far"), "{explanation}");
}

#[test]
fn an_oversized_rule_is_named() {
    let rules = patterns(&["x", "[ab]*a[ab]{40}", "y"]);
    let report = rules.check().unwrap();
    let found = report.warnings().iter().map(|it| (it.code(), it.rule_name()));
    assert_eq!((Vec::from_iter(found), report.states()), (vec![(Code::LargeDfa, Some("B"))], 0));
    assert!(messages(report.notes(), Code::Incomplete)[0].contains("no whole DFA"));
    let lexer = rules.build().unwrap();
    let summary = |text: &str| lexer.explain(Mode::INITIAL, text, 0, true).summary().to_owned();
    assert!(summary(&"ab".repeat(15)).contains("`B` is too large"));
    assert_eq!(summary("?"), "no rule matches `?`");
}

#[test]
fn a_dfa_that_only_a_build_gives_up_on_is_still_counted() {
    let report = patterns(&["[ab]*a[ab]{18}"]).check().unwrap();
    assert_eq!((report.warnings().len(), report.states()), (0, 1 << 19));
    assert_eq!(messages(report.notes(), Code::LargeDfa).len(), 1);
}

#[test]
fn pictures_label_look_around_openers_and_empty_matches() {
    let rules = toml(
        r#"{ name = 'A', regex = 'a(?!\s*\()', until = 'b' },
           { name = 'B', regex = '', allow_empty = true, pop = true }"#,
    );
    let table = rules.picture(Stage::Minimal).to_table().unwrap();
    for label in [r"not before `\s*\(`", "A (opener)", "B (empty)"] {
        assert!(table.contains(label), "{label}\n{table}");
    }
}

#[test]
fn patterns_with_look_around_are_compared() {
    let difference = |a, b| Builder::new().compare(a, b).map(|it| it.map(|it| it.text().to_vec()));
    assert_eq!(difference("(?:(?!ab)[ab])*", "b*a*").unwrap(), None);
    assert_eq!(difference("[ab]+(?<!a(?<=ba))", "a|[ab]*(b|aa)").unwrap(), None);
    assert_eq!(difference(r"(?!if\b)[a-z]+", "[a-z]+").unwrap().unwrap(), b"if");
    assert!(difference(r"x(?=\by)y", "xy").unwrap_err().message().contains("move that assertion"));
}

#[test]
fn an_unclosed_opener_and_a_failed_look_ahead_are_explained() {
    let rules = r#"{ name = 'RAW', regex = '\Ar(?<n>#*)"', until = '"\k<n>' }, { name = 'LESS', regex = '<(?!/s)' }"#;
    let lexer = with_settings("skip_bom = true", rules).build().unwrap();
    let explanation = lexer.explain(Mode::INITIAL, "\u{FEFF}r#\"a\"", 3, true);
    let attempt = &explanation.attempts()[0];
    assert_eq!(explanation.summary(), "unclosed `RAW`");
    assert_eq!((attempt.failed_at(), attempt.completion()), (8, Some(&b"\"#"[..])));
    let explanation = lexer.explain(Mode::INITIAL, "</s", 0, true);
    assert_eq!(explanation.attempts()[0].to_string(), "`LESS` does not match before `/s`");
}

#[test]
fn the_new_keys_survive_conversion_to_toml() {
    let rules = r#"{ name = 'RAW', regex = 'r(?<n>#*)', until = '\k<n>', pop = true, push = 'INITIAL' },
                   { name = 'SHORT', regex = 'a|ab' }, { name = 'EOF', at_end = true }"#;
    let original = with_settings("match = 'first'\nskip_bom = true", rules);
    let lexer = Builder::from_toml(&original.to_toml()).unwrap().build().unwrap();
    let texts = lexer.tokens("\u{FEFF}r##a##ab").map(|token| token.text());
    assert_eq!(Vec::from_iter(texts), ["r##a##", "a", "b", ""]);
    assert!(original.to_toml().contains("push = 'INITIAL', pop = true"));
}

#[test]
fn an_anchor_in_a_closer_is_not_taken_for_text_in_silence() {
    let warnings = |closer: &str| {
        let rule = format!("{{ name = 'A', regex = '<(?<tag>a*)', until = '{closer}' }}");
        messages(toml(&rule).check().unwrap().warnings(), Code::ForeignSyntax).concat()
    };
    for (closer, escaped) in
        [("$$", r"`\$`"), ("^^", r"`\^`"), (r"$\k<tag>$", r"`\$`"), ("$>", r"`\$`")]
    {
        assert!(warnings(closer).contains(escaped), "{closer}");
    }
    for closer in ["$", "^$", r"\$\$", r"^\k<tag>$", r"\$\k<tag>\$$"] {
        assert_eq!(warnings(closer), "", "{closer}");
    }
}

#[test]
fn a_rule_that_forbids_the_empty_string_never_wins() {
    let warnings = |keys: &str| {
        let report = toml(&format!("{{ name = 'A', {keys} }}")).check().unwrap();
        Vec::from_iter(
            report.warnings().iter().map(|it| (it.code(), it.message().contains("forbids"))),
        )
    };
    for forbidden in ["", "b*", "bc|(?<n>d?)"] {
        let keys = format!("regex = 'a', not_followed_by = '{forbidden}'");
        assert_eq!(warnings(&keys), [(Code::NeverWins, true)], "{forbidden}");
    }
    assert_eq!(warnings(r"regex = '(a(?!\s*))+|(?<!b?)c'"), [(Code::NeverWins, true)]);
    for forbidden in ["$", r"b*\b", "(?=bc)"] {
        assert_eq!(warnings(&format!("regex = 'a', not_followed_by = '{forbidden}'")), []);
    }
    assert_eq!(warnings("regex = 'a(?!b*)|c(?=d*)'"), []);
}

#[test]
fn the_end_of_an_excerpt_is_not_taken_for_the_end_of_the_input() {
    let too_far = "no rule matches here, and a rule reads too far to tell why";
    for (keys, summary) in [
        ("regex = '<a+(?![ab])'", too_far),
        ("regex = '<a+$'", too_far),
        ("regex = '<' }, { name = 'B', regex = '<a+b', until = '>'", too_far),
        ("regex = '<', until = 'a$'", "unclosed `A`"),
        ("regex = '<', until = '(?!a*b)a'", "unclosed `A`"),
        ("regex = '<|a+', more = true", "unclosed `END`"),
    ] {
        let rules = toml(&format!("{{ name = 'A', {keys} }}, {{ name = 'END', regex = ';' }}"));
        let lexer = rules.build().unwrap();
        assert!(lexer.tokens("<aaaaaaaab").next().unwrap().is_error(), "{keys}");
        assert_eq!(lexer.explain(Mode::INITIAL, "<aaaaaa", 0, false).summary(), summary, "{keys}");
    }
}

#[test]
fn an_edit_does_not_rest_on_a_look_ahead_beyond_what_is_read() {
    let lexer = patterns(&["xy(?![^;]*;)"]).build().unwrap();
    let edit = |end: &str| {
        let text = format!("xz{end}");
        lexer.explain(Mode::INITIAL, &text, 0, true).edit().map(ToString::to_string)
    };
    assert!(edit("bb").is_some());
    assert_eq!(edit(&format!("{};", "b".repeat(5000))), None);
}
