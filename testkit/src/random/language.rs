//! Rules shaped like a programming language. The code generator treats keywords, operators and
//! spaces specially, and wholly random patterns seldom make those.

use super::rng::ByteRng;
use crate::RuleSpec;

const IDENTIFIERS: &[&str] = &[
    "[a-z]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    "[a-c]+",
    r"[a-z][a-z\x00]*",
    "[a-z]+[?!]?",
    "[^ ]+",
    r"\b[a-z_]+\b",
];
const SPACES: &[&str] = &[
    " +",
    r"[ \t\r\n]+",
    " ",
    r"[ \t]+",
    r"\s+",
    " {1,3}",
    " *#",
    r" *\n",
    " | a",
    "(  )+",
    " +$",
    r"( |\\\n)+",
];
const OTHER_TOKENS: &[&str] = &[
    "[0-9]+",
    r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?",
    r#""([^"\\\n]|\\.)*""#,
    r"/\*([^*]|\*+[^*/])*\*+/",
    r"(?s)<!--.*?-->",
    r"//[^\n]*",
    "#.*$",
    r"\n *",
    "[(){},;]",
    r"\.\.\.",
    " *=",
    "(?s).",
];
const OPERATOR_CHARS: &[&str] = &["=", "<", "+", "-", ">", "/", "*", ".", "!", "(", ";"];
const LETTERS: &[&str] = &["a", "b", "c", "a", "b", "k", "z", "_", "0"];
/// Native code compares keywords 8 or 16 bytes at a time, so the lengths lie around those.
const WORD_LENGTHS: &[usize] = &[2, 1, 2, 3, 3, 4, 7, 8, 9, 15, 16, 17];

pub(super) fn rules(rng: &mut ByteRng<'_>, unicode: bool) -> Vec<RuleSpec> {
    let mut rules: Vec<RuleSpec> = Vec::new();
    let mut word = String::new();
    for _ in 0..rng.range(0..=8) {
        let length = *rng.choose(WORD_LENGTHS);
        // Each word shares a prefix with the previous one, so that some are prefixes of others.
        word.truncate(rng.range(0..=length));
        word.extend((word.len()..length).map(|_| *rng.choose(LETTERS)));
        let ignore_case = rng.one_in(8).then_some(true);
        rules.push(RuleSpec { ignore_case, ..literal(word.clone()) });
    }
    let identifier =
        if unicode && rng.one_in(4) { "[a-zà-ÿα-ω]+" } else { *rng.choose(IDENTIFIERS) };
    rules.push(regex(identifier));
    rules.extend((0..rng.range(0..=3)).map(|_| regex(rng.choose::<&str>(OTHER_TOKENS))));
    for _ in 0..rng.range(0..=7) {
        let length = *rng.choose(&[1, 1, 1, 2, 2, 3]);
        rules.push(literal((0..length).map(|_| *rng.choose(OPERATOR_CHARS)).collect()));
    }
    for (index, rule) in rules.iter_mut().enumerate() {
        (rule.name, rule.skip) = (format!("L{index}"), rng.one_in(12));
    }
    // Several rules for spaces also put more of them into the input.
    for _ in 0..rng.range(1..=3) {
        let space = regex(rng.choose::<&str>(SPACES));
        rules.push(RuleSpec { name: "SPACE".to_owned(), skip: !rng.one_in(8), ..space });
    }
    rules
}

fn literal(text: String) -> RuleSpec {
    RuleSpec { literal: Some(text), ..RuleSpec::default() }
}

fn regex(pattern: &str) -> RuleSpec {
    RuleSpec { regex: Some(pattern.to_owned()), ..RuleSpec::default() }
}
