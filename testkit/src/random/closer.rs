//! Random values of `until`.

use super::pattern::{self, ASSERTIONS, GROUP_NAMES, PatternGenerator};
use super::rng::ByteRng;
use crate::RuleSpec;

const DEFINITION: &str = "closer";

/// Openers and closers of real languages, and some whose closer overlaps itself.
const DELIMITERS: &[(&str, &str)] = &[
    (r#"r(?<x>#*)""#, r#""\k<x>"#),
    (r"\[(?<x>=*)\[", r"\]\k<x>\]"),
    (r"<<(?<x>[A-C]+)\r?\n", r"^\k<x>$"),
    (r"\$(?<x>[abk]*)\$", r"\$\k<x>\$"),
    ("(?<x>`+)", r"(?<!`)\k<x>(?!`)"),
    ("<(?<x>[ab]+)(?: (?<y>[ab]+))?>", r"\k<y>\k<x>\k<x>\b"),
    ("q(?<x>.)", r"\k<x>"),
    (r"/\*", r"\*/"),
    ("#", "$"),
];

/// Returns a definition that closers may use.
pub(super) fn definition(rng: &mut ByteRng<'_>) -> (String, String) {
    (DEFINITION.to_owned(), regex_syntax::escape(&pattern::word(rng)))
}

/// Gives `rule` a closer, and sometimes an opener to go with it.
pub(super) fn add_until(rng: &mut ByteRng<'_>, patterns: PatternGenerator, rule: &mut RuleSpec) {
    if rng.one_in(2) {
        let (opener, closer) = *rng.choose(DELIMITERS);
        (rule.regex, rule.literal) = (Some(opener.to_owned()), None);
        rule.until = Some(closer.to_owned());
        if !rng.one_in(3) {
            return;
        }
    }
    let opener = rule.regex.as_deref().unwrap_or_default();
    let names: Vec<_> =
        GROUP_NAMES.iter().filter(|name| opener.contains(&format!("(?<{name}>"))).collect();
    let patterns = PatternGenerator { lazy: false, ..patterns };
    let length = *rng.choose(&[1, 2, 1, 2, 3, 1, 0]);
    let text = (0..length).map(|_| match rng.range(0..=9) {
        2..=6 if !names.is_empty() => format!(r"\k<{}>", rng.choose(&names)),
        7 => format!("{{{DEFINITION}}}"),
        8 => {
            let flags = rng.choose(&["?i:", "?-i:", "?:", ""]);
            format!("({flags}{})", regex_syntax::escape(&pattern::word(rng)))
        }
        _ => regex_syntax::escape(&pattern::word(rng)),
    });
    let mut parts: Vec<String> = text.collect();
    // Most conditions go at the ends, since between fixed text they seldom hold.
    for _ in 0..*rng.choose(&[0, 1, 1, 2]) {
        let behind = rng.one_in(2);
        let condition = match patterns.look_around > 0 && !rng.one_in(3) {
            true => patterns.look(rng, behind),
            false => (*rng.choose(ASSERTIONS)).to_owned(),
        };
        let end = if behind { 0 } else { parts.len() };
        parts.insert(rng.sometimes(5, |rng| rng.range(0..=parts.len())).unwrap_or(end), condition);
    }
    rule.until = Some(parts.concat());
}
