//! First match, look-around and captures against the crate fancy-regex, on random patterns. This
//! checks the reference too, whose author could misread the rules as the library's author did.
//!
//! The patterns and inputs leave out what fancy-regex defines differently:
//!
//! - An unbounded loop whose body can match nothing. fancy-regex ends it after an empty turn, as
//!   Perl does, while lexlift follows the `regex` crate.
//! - A name used twice, for which fancy-regex has several groups and lexlift one span.
//! - `\r`, since lexlift's `$` holds before `\r\n` too.

use crate::settings::{case_count, seed};
use fancy_regex::Regex;
use fastrand::Rng;
use lexlift::Engine;
use lexlift_testkit::{
    Grammar, MatchKind, Reference, RuleSpec, Scanned, Setup, TestCapture, TestInput, TestToken,
};

const LETTERS: [&str; 8] = ["a", "a", "a", "b", "b", "é", " ", "\n"];
const CLASSES: [&str; 9] = ["a", "a", "b", "é", "[ab]", "[^a]", ".", r"\s", "[aé]"];
const ASSERTIONS: [&str; 6] = ["^", "$", r"\b", r"\B", r"\A", r"\z"];
/// Each repeat, and whether it allows no turn at all. Those without a bound come last.
const REPEATS: [(&str, bool); 8] = [
    ("?", true),
    ("{0,2}", true),
    ("{2}", false),
    ("{1,3}", false),
    ("*", true),
    ("*", true),
    ("+", false),
    ("{2,}", false),
];
const BOUNDED_REPEATS: usize = 4;
const MAX_INPUT_CHARS: usize = 9;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Rule,
    LookAhead,
    LookBehind,
}

/// Generates the pattern of one rule.
struct Generator<'r> {
    rng: &'r mut Rng,
    names: usize,
    may_be_lazy: bool,
    is_lazy: bool,
}

impl Generator<'_> {
    /// Returns a pattern, and whether it may match nothing.
    fn pattern(&mut self, depth: usize, place: Place) -> (String, bool) {
        let inner = |this: &mut Self| this.pattern(depth - 1, place);
        match self.rng.usize(if depth == 0 { 0..2 } else { 1..16 }) {
            2..=5 => {
                let (left, right) = (inner(self), inner(self));
                (left.0 + &right.0, left.1 && right.1)
            }
            6 | 7 => {
                let (left, right) = (inner(self), inner(self));
                let shared = if self.rng.bool() { "a*" } else { "" };
                let shared = if place == Place::LookBehind { "" } else { shared };
                (format!("(?:{shared}{}|{shared}{})", left.0, right.0), left.1 || right.1)
            }
            8..=10 => {
                let body = inner(self);
                self.repeat(body, place)
            }
            11 | 12 => {
                let (mark, place) =
                    if self.rng.bool() { ("", Place::LookAhead) } else { ("<", Place::LookBehind) };
                let sign = if self.rng.bool() { '=' } else { '!' };
                (format!("(?{mark}{sign}{})", self.pattern(depth - 1, place).0), true)
            }
            13..=15 if place == Place::Rule => {
                self.names += 1;
                let (name, (body, is_nullable)) = (self.names, inner(self));
                (format!("(?<n{name}>{body})"), is_nullable)
            }
            _ if self.rng.u8(..8) == 0 => (self.rng.choice(ASSERTIONS).unwrap().to_owned(), true),
            _ => (self.rng.choice(CLASSES).unwrap().to_owned(), false),
        }
    }

    fn repeat(&mut self, (body, is_nullable): (String, bool), place: Place) -> (String, bool) {
        let is_bounded = is_nullable || place == Place::LookBehind;
        let choices = if is_bounded { &REPEATS[..BOUNDED_REPEATS] } else { &REPEATS };
        let (repeat, is_optional) = self.rng.choice(choices).unwrap();
        let is_lazy = self.may_be_lazy && self.rng.bool();
        self.is_lazy |= is_lazy;
        // fancy-regex refuses to repeat a look-around in `(?:...)`.
        let open = if is_nullable { "(" } else { "(?:" };
        let mark = if is_lazy { "?" } else { "" };
        (format!("{open}{body}){repeat}{mark}"), is_nullable || *is_optional)
    }
}

/// One rule, in fancy-regex.
struct Oracle {
    /// For a rule that takes its longest match, the regex at index `n` must leave `n` characters of
    /// the input. Any other rule has one regex, whose preferred match counts.
    regexes: Vec<Regex>,
}

impl Oracle {
    fn new(pattern: &str, takes_longest: bool) -> Oracle {
        let ends = match takes_longest {
            true => (0..MAX_INPUT_CHARS).map(|n| format!(r"(?=(?s:.){{{n}}}\z)")).collect(),
            false => vec![String::new()],
        };
        let compile = |end| Regex::new(&format!("(?m:{pattern}){end}")).expect(pattern);
        Oracle { regexes: ends.iter().map(compile).collect() }
    }

    /// Returns the rule's token at `start`, with its captures.
    fn find(&self, rule: usize, text: &str, start: usize) -> Option<(TestToken, Vec<TestCapture>)> {
        self.regexes.iter().find_map(|regex| {
            let groups = regex.captures_from_pos(text, start).unwrap()?;
            let whole = groups.get(0).filter(|it| it.start() == start && it.end() > start)?;
            let token = TestToken { rule: Some(rule), start, end: whole.end() };
            let captures = regex.capture_names().flatten().filter_map(|name| {
                Some(TestCapture { token, name: name.to_owned(), span: groups.name(name)?.range() })
            });
            Some((token, captures.collect()))
        })
    }
}

fn scan(oracles: &[Oracle], kind: MatchKind, text: &str) -> Scanned {
    let (mut scanned, mut start) = (Scanned::default(), 0);
    while let Some(next) = text[start..].chars().next() {
        let mut found = oracles.iter().enumerate().filter_map(|(i, it)| it.find(i, text, start));
        let winner = match kind {
            MatchKind::First => found.next(),
            MatchKind::Longest => found.rev().max_by_key(|(token, _)| token.end),
        };
        let unmatched = TestToken { rule: None, start, end: start + next.len_utf8() };
        let (token, captures) = winner.unwrap_or((unmatched, Vec::new()));
        match scanned.tokens.last_mut() {
            Some(last) if last.rule.is_none() && token.rule.is_none() => last.end = token.end,
            _ => scanned.tokens.push(token),
        }
        scanned.captures.extend(captures);
        start = token.end;
    }
    scanned
}

fn random_rules(rng: &mut Rng, match_kind: MatchKind) -> (Grammar, Vec<Oracle>) {
    let (mut grammar, mut oracles) = (Grammar { match_kind, ..Grammar::default() }, Vec::new());
    for _ in 0..rng.usize(1..=2) {
        let mut generator = Generator { may_be_lazy: rng.bool(), rng, names: 0, is_lazy: false };
        let pattern: String = [3, 2].map(|depth| generator.pattern(depth, Place::Rule).0).concat();
        oracles.push(Oracle::new(&pattern, match_kind == MatchKind::Longest && !generator.is_lazy));
        let rule = RuleSpec { name: "R".to_owned(), regex: Some(pattern), ..RuleSpec::default() };
        grammar.rules.push(rule);
    }
    (grammar, oracles)
}

fn compare_with_fancy_regex(match_kind: MatchKind, cases: u32) {
    let mut rng = Rng::with_seed(seed());
    let setups = [Setup::plain(Engine::Table), Setup::tiny_lanes(Engine::Table).lazy(3, Some(600))];
    let (mut matches, mut captures) = (0, 0);
    for _ in 0..cases {
        let (grammar, oracles) = random_rules(&mut rng, match_kind);
        let reference = Reference::new(&grammar);
        let lexers = setups.each_ref().map(|setup| (setup, setup.build(&grammar.builder())));
        for _ in 0..12 {
            let length = rng.usize(1..=MAX_INPUT_CHARS);
            let text: String = (0..length).map(|_| rng.choice(LETTERS).unwrap()).collect();
            let (expected, input) = (scan(&oracles, match_kind, &text), TestInput::new(&*text));
            let found = reference.scan(&input, usize::MAX).unwrap();
            assert_eq!(expected.compare("reference", &found), Ok(()), "{grammar} on {text:?}");
            for (setup, lexer) in &lexers {
                let compared = expected.compare("lexer", &input.scanned(lexer));
                assert_eq!(compared, Ok(()), "{grammar} on {text:?}, {setup}");
            }
            matches += expected.tokens.iter().filter(|token| token.rule.is_some()).count();
            captures += expected.captures.len();
        }
    }
    assert!(matches.min(captures) >= cases as usize, "{matches} matches, {captures} captures");
}

#[test]
fn first_match_agrees_with_fancy_regex() {
    compare_with_fancy_regex(MatchKind::First, case_count());
}

/// Finding the longest match takes a regex for each length, so there are fewer cases.
#[test]
fn longest_match_agrees_with_fancy_regex() {
    compare_with_fancy_regex(MatchKind::Longest, case_count() / 2);
}

#[test]
fn possessive_repeats_agree_with_fancy_regex() {
    let text = "1234567 aaab É'LL  \n\n x!!\r\n aaa 12  ";
    for pattern in [
        r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++\z|\s*[\r\n]|\s+(?!\S)|\s",
        r"a++a|a{2}+|(?i)é?+.|[0-9]{2,}+7|[0-9]{0,2}+3",
    ] {
        let oracle = fancy_regex::Regex::new(pattern).unwrap();
        let expected = Vec::from_iter(oracle.find_iter(text).map(|found| found.unwrap().range()));
        let rules = lexlift::Builder::new().regex("PIECE", pattern).first_match(true);
        for setup in lexlift_testkit::engines() {
            let lexer = setup.build(&rules);
            let pieces = lexer.tokens(text).filter(|token| !token.is_error());
            assert_eq!(Vec::from_iter(pieces.map(|token| token.span())), expected, "{setup}");
        }
    }
}
