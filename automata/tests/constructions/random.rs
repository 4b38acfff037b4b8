//! Random patterns, rules and texts. The alphabet is small, so that they often match and overlap.

use crate::pattern;
use lexlift_automata::Rule;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const PLAIN: &[&str] = &["a", "a", "b", "b", "c", "[ab]", "[bc]", "ab", "", "[a&&b]"];
const BEYOND_ABC: &[&str] = &["é", "[^a]", "[aé-€]", " ", r"\n", r"\r", "(?i:k)", r"(?-u:\xC3)"];
const ASSERTIONS: &[&str] = &["^", "$", r"\A", r"\z", r"(?-u:\b)", r"(?-u:\B)", "(?R:^)", "(?R:$)"];
const GREEDY: &[&str] = &["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"];
const MODES: &[&[u16]] = &[&[0], &[0], &[1], &[0, 1]];
const LAZY: &[&str] = &["*?", "+?", "??", "{1,2}?"];

/// Returns a configuration with a fixed seed. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override the
/// number of cases and the seed.
pub fn config(cases: u32) -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

fn tree(leaves: &[&[&'static str]], repeats: &[&[&'static str]]) -> BoxedStrategy<String> {
    let repeats = repeats.concat();
    let grow = move |part: BoxedStrategy<String>| {
        prop_oneof![
            3 => (part.clone(), part.clone()).prop_map(|(a, b)| a + &b),
            2 => (part.clone(), part.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
            2 => (part, select(repeats.clone())).prop_map(|(a, times)| format!("({a}){times}")),
        ]
    };
    select(leaves.concat()).prop_map(str::to_owned).prop_recursive(4, 14, 2, grow).boxed()
}

/// Generates a pattern over `a`, `b` and `c`.
pub fn plain() -> BoxedStrategy<String> {
    tree(&[PLAIN], &[GREEDY])
}

pub fn greedy() -> BoxedStrategy<String> {
    tree(&[PLAIN, PLAIN, BEYOND_ABC, ASSERTIONS], &[GREEDY])
}

pub fn any_pattern() -> BoxedStrategy<String> {
    prop_oneof![plain(), greedy(), tree(&[PLAIN, PLAIN, ASSERTIONS], &[GREEDY, LAZY])].boxed()
}

#[derive(Clone, Debug)]
pub struct RuleText {
    pattern: String,
    except: Option<String>,
    followed_by: Option<String>,
    not_followed_by: Option<&'static str>,
    modes: &'static [u16],
}

impl RuleText {
    pub fn parse(&self) -> Rule {
        let mut rule = Rule::new(pattern(&self.pattern)).modes(self.modes.iter().copied());
        if let Some(except) = &self.except {
            rule = rule.except(pattern(except));
        }
        if let Some(tail) = &self.followed_by {
            rule = rule.followed_by(pattern(tail));
        }
        if let Some(class) = self.not_followed_by {
            rule = rule.not_followed_by(&pattern(class)).unwrap();
        }
        rule
    }
}

pub fn rule_texts() -> impl Strategy<Value = Vec<RuleText>> {
    let head = prop_oneof![
        5 => (any_pattern(), Just(None)),
        1 => (greedy(), any_pattern().prop_map(Some)),
    ];
    let tail = prop::option::weighted(0.15, any_pattern());
    let class = prop::option::weighted(0.15, select(&["a", "[bc]", "[^é]"][..]));
    let modes = select(MODES);
    let rule = (head, tail, class, modes).prop_map(
        |((pattern, except), followed_by, not_followed_by, modes)| RuleText {
            pattern,
            except,
            followed_by,
            not_followed_by,
            modes,
        },
    );
    prop::collection::vec(rule, 1..5)
}

pub fn texts() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let fragments =
        ["a", "a", "a", "b", "b", "c", " ", "\n", "\r", "é", "€", "K"].map(str::as_bytes);
    let fragment = select([&fragments[..], &[b"\xC3", b"\xA9"]].concat());
    prop::collection::vec(prop::collection::vec(fragment, 0..7).prop_map(|text| text.concat()), 12)
}

/// Returns every string over `a`, `b` and `c` of at most `length` bytes, shortest first.
pub fn all_strings(length: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    let mut done = 0;
    while strings[done].len() < length {
        strings.extend(["a", "b", "c"].map(|letter| strings[done].clone() + letter));
        done += 1;
    }
    strings
}
