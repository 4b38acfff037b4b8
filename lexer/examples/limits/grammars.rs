//! Large grammars that must build whole, oversized ones that must build quickly, and hostile ones that
//! must be refused.

use lexlift::{Builder, Rule};
use std::collections::BTreeSet;

/// A name, and the rules at a given scale.
pub type Family = (&'static str, fn(usize) -> Builder);

const ASCII_NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";
const UNICODE_NAME: &str = r"\p{XID_Start}\p{XID_Continue}*";

/// Each grows in proportion to its scale, and fits the default limits up to scale 100,000.
pub const LARGE: &[Family] = &[
    ("N keywords, ASCII names", |n| keywords(n, |rule| rule).regex("NAME", ASCII_NAME)),
    ("N keywords, Unicode names", |n| keywords(n, |rule| rule).regex("NAME", UNICODE_NAME)),
    ("N keywords in any case, on bytes", |n| {
        keywords(n, |rule| rule.ignore_case(true)).unicode(false).regex("NAME", ASCII_NAME)
    }),
    (r"N keywords not followed by `\w`", |n| keywords(n, |rule| rule.not_followed_by(r"\w"))),
    ("N keywords in one pattern", |n| {
        Builder::new().regex("KEYWORD", words(n).join("|")).regex("NAME", ASCII_NAME)
    }),
    ("`[a-z]{1,N}`", |n| Builder::new().regex("RUN", format!("[a-z]{{1,{n}}}"))),
    (r"`\w{N/200}`", |n| Builder::new().regex("RUN", format!(r"\w{{{}}}", n / 200))),
    ("N/2 modes of two rules", |n| {
        let own = |mode: usize| Rule::literal("OWN", mode.to_string()).modes([format!("m{mode}")]);
        (0..n / 2).map(own).fold(Builder::new().rule(everywhere(" +")), Builder::rule)
    }),
];

/// Each has a rule `BAD` whose DFA exceeds the default limits. It is built lazily, unless they are set.
pub const OVERSIZED: &[Family] = &[
    ("`[ab]*a[ab]{40}`", |_| bad(EXPLOSION)),
    (r"`[\w.+-]{1,64}@[\w.-]{1,255}\.\w{2,24}`", |_| bad(r"[\w.+-]{1,64}@[\w.-]{1,255}\.\w{2,24}")),
    (r#"`[^"]*todo:[^"]{0,50}`"#, |_| bad(r#"[^"]*todo:[^"]{0,50}"#)),
    (r"`\w*a\w{40}`", |_| bad(r"\w*a\w{40}")),
    ("`(.*a){1000}.{20}`", |_| bad("(.*a){1000}.{20}")),
    ("`((a{1,100}){1,100}){1,100}`", |_| bad("((a{1,100}){1,100}){1,100}")),
    ("`(a?){100000}`", |_| bad("(a?){100000}")),
    ("`(a{1000}){8000}`", |_| bad("(a{1000}){8000}")),
    (r"`\w{5000}`", |_| bad(r"\w{5000}")),
    ("An explosion in `followed_by`", |_| {
        among_others(Rule::regex("BAD", "x+").followed_by(EXPLOSION))
    }),
    ("40 independent assertions", |_| {
        let rule = |index| {
            Rule::literal("BAD", "a").not_followed_by(format!(".{{{index}}}x")).followed_by(".")
        };
        (1..=40).map(rule).fold(Builder::new(), Builder::rule)
    }),
];

/// Each is refused with an error that names the rule `BAD`. Scale 100 exceeds the default limits,
/// and scale `n` exceeds `n` percent of them.
pub const HOSTILE: &[Family] = &[
    ("`((a{1000}){1000}){1000}`", |_| bad("((a{1000}){1000}){1000}")),
    ("An explosion in `except`", |_| among_others(Rule::regex("BAD", "[ab]+").except(EXPLOSION))),
    ("100 large automata for `followed_by`", |n| {
        let rule = Rule::regex("BAD", "x+").followed_by(format!(r"\w{{1,{}}}", n * 15));
        vec![rule; 100].into_iter().fold(Builder::new(), Builder::rule)
    }),
    ("200,000 rules with `except`", |n| {
        vec![Rule::literal("BAD", "a").except("b"); n * 2000]
            .into_iter()
            .fold(Builder::new(), Builder::rule)
    }),
    ("100,000 nested parentheses", |n| bad(&("(".repeat(n * 1000) + &")".repeat(n * 1000)))),
    ("2,000,000 open brackets", |n| bad(&"[".repeat(n * 20_000))),
    ("2,000,000 stars", |n| bad(&format!("a{}", "*".repeat(n * 20_000)))),
    ("2,000,000 empty branches", |n| bad(&"|".repeat(n * 20_000))),
    (r"`\w` 1,000,000 times", |n| bad(&r"\w".repeat(n * 10_000))),
    (r"`(?i)\p{Any}` 10,000 times", |n| bad(&r"(?i)\p{Any}".repeat(n * 100))),
    ("100,000 classes to unite", |n| {
        let class = |index: usize| format!(r"[a\x{{{:x}}}]", 0x10_FFFF - 2 * index);
        bad(&(0..5000 + n * 950).map(class).collect::<Vec<_>>().join("|"))
    }),
    ("64 definitions that double", |_| definitions(64, |next| format!("{{d{next}}}{{d{next}}}"))),
    ("A chain of 100,000 definitions", |n| definitions(n * 1000, |next| format!("{{d{next}}}"))),
    ("Definitions in a cycle", |_| definitions(3, |next| format!("a{{d{}}}", next % 3))),
    ("10,000 rules in each of 65,000 modes", |n| {
        let modes = (0..n * 650).fold(Builder::new(), |all, mode| all.mode(format!("m{mode}")));
        (0..10_000).map(|index| everywhere(&format!("x{index}"))).fold(modes, Builder::rule)
    }),
    ("1,000,000 keywords", |n| {
        words(n * 10_000).iter().fold(Builder::new(), |all, word| all.literal("BAD", word))
    }),
];

const EXPLOSION: &str = "[ab]*a[ab]{40}";

/// Distinct words of 4 to 12 random letters. They share fewer prefixes than real ones do.
pub fn words(count: usize) -> Vec<String> {
    let mut state = 1_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % bound
    };
    let mut words = BTreeSet::new();
    while words.len() < count {
        words.insert((0..4 + below(9)).map(|_| char::from(b'a' + below(26) as u8)).collect());
    }
    words.into_iter().collect()
}

fn keywords(count: usize, adjust: fn(Rule) -> Rule) -> Builder {
    let rules = words(count).into_iter().map(|word| adjust(Rule::literal(&word, &word)));
    // The name `error` is reserved.
    rules.filter(|rule| rule.name() != "error").fold(Builder::new(), Builder::rule).skip(" ", " +")
}

fn everywhere(pattern: &str) -> Rule {
    Rule::regex("BAD", pattern).modes(["*"])
}

fn bad(pattern: &str) -> Builder {
    among_others(Rule::regex("BAD", pattern))
}

fn among_others(rule: Rule) -> Builder {
    Builder::new().literal("IF", "if").rule(rule).regex("NAME", "[a-z]+").skip("SPACE", " +")
}

/// A chain of definitions from `d0`. `refer_to(i + 1)` is the body of the definition `i`.
fn definitions(count: usize, refer_to: fn(usize) -> String) -> Builder {
    let last = bad("{d0}").define(format!("d{count}"), "a");
    (0..count).fold(last, |all, index| all.define(format!("d{index}"), refer_to(index + 1)))
}
