//! Random patterns. The alphabet is small, so that rules often overlap.

use super::rng::ByteRng;

const LETTERS: &[&str] =
    &["a", "b", "c", "a", "b", " ", "k", "A", "0", "\n", "\r", "\"", "*", "\0", "é", "€", "𝄞"];
const CLASSES: &[&str] = &[
    "[ab]",
    "[a-c]",
    "[^a]",
    "[a-z]",
    ".",
    "(?s:.)",
    "[0-9]",
    r"[ \t\r\n]",
    r#"[^"\\]"#,
    r"[^b\n]",
    "[A-Za-z0-9_]",
    "[[:punct:]]",
    "[acegikmoqsuwy13579]",
    r"[\x00-\x7F]",
    r"[^\x00-\x7F]",
    r"(?-u:[\x80-\xFF])",
    r"(?-u:[^c])",
    r"(?-u:\xC3)",
    r"\s",
];
const UNICODE_CLASSES: &[&str] = &["[é€]", "[α-ω]", "[^é]", "[a-zà-ÿ𝄞]", r"\p{Greek}", r"\d"];
pub(super) const ASSERTIONS: &[&str] = &[
    "^",
    "$",
    r"\b",
    r"\B",
    r"\A",
    r"\z",
    "^",
    "$",
    r"\b",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    "(?R:^)",
    "(?R:$)",
];
const REPEATS: &[&str] = &["+", "*", "?", "+", "*", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"];
/// Patterns of real tokens, whose loops are compiled to vector code.
const COMMON_TOKENS: &[&str] = &[
    "[a-z]+",
    r"[ \t\n]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    r#""([^"\\]|\\.)*""#,
    r"[0-9]+(\.[0-9]+)?",
    r"/\*([^*]|\*+[^*/])*\*+/",
    r"//[^\n]*",
    "'[^']*'",
    "a*b",
    "(ab)+c",
    r"\r?\n",
    "[(),;]",
    ".",
];
/// Real tokens with look-around.
const GUARDED_TOKENS: &[&str] = &[
    r"[ \n]+(?![^ \n])",
    r"[a-z]+(?= *\()",
    r"(?<=\.)[a-z]+",
    r"/\*(?:[^*]|\*(?!/))*\*/",
    "(?:(?!abc)[a-c ])+",
    r#""(?:.(?<![^\\]"))*""#,
    "a(?=a*b)",
    "(?<![0-9a])[0-9]+(?![0-9a])",
];
/// Contexts that can reach further than the 64 bytes of a vector or a word of bits.
const FAR_AHEAD: &[&str] = &["[ab]*c", r"[^\n]*\n", " *a", "a{66}", "[^c]*$", r"[^0]*\z", "(ab)+ "];
const FAR_BEHIND: &[&str] = &["[ab]{66}", "c[ab]{0,70}", "^.{0,20}", r"\A(?s-u:.){0,70}", "é{34}"];
const BOUNDED_REPEATS: &[&str] = &["?", "{2}", "{0,2}", "{1,3}", "?", "{0}"];
/// Few, so that a name is often used twice.
pub(super) const GROUP_NAMES: &[&str] = &["x", "y", "z"];

/// Generates patterns. The fields say which features they may use.
#[derive(Clone, Copy, Default)]
pub(super) struct PatternGenerator {
    pub unicode: bool,
    pub assertions: bool,
    pub lazy: bool,
    /// How many of the names `d0`, `d1` and so on are defined.
    pub definitions: usize,
    /// How deep look-around may nest.
    pub look_around: usize,
    pub captures: bool,
    /// Whether to favour choices that begin alike, where their order decides.
    pub rival_choices: bool,
    /// Whether the length must be bounded, as in look-behind.
    pub bounded: bool,
}

impl PatternGenerator {
    pub fn any(self, rng: &mut ByteRng<'_>) -> String {
        let body = match rng.range(0..=19) {
            0..=13 => self.nested(rng, 3),
            14..=18 => (*rng.choose(COMMON_TOKENS)).to_owned(),
            _ if rng.one_in(2) => format!("{}{{{},20}}", self.class(rng), rng.range(1..=20)),
            // Longer than generated code may read without checking bounds, and with no loop.
            _ => format!("{}{{{},80}}", rng.choose(&["a", "[ab]", "[0-9]"]), rng.range(1..=80)),
        };
        let body = self.guarded(rng, body);
        let mut assertion = || match self.assertions && rng.one_in(4) {
            true => *rng.choose(ASSERTIONS),
            false => "",
        };
        format!("{}{body}{}", assertion(), assertion())
    }

    /// Returns a pattern that cannot match the empty string.
    pub fn non_empty(self, rng: &mut ByteRng<'_>) -> String {
        let (class, rest) = (self.class(rng), self.nested(rng, 2));
        match rng.range(0..=2) {
            0 => format!("{class}+"),
            1 => format!("{class}{rest}"),
            _ => format!("{rest}{class}"),
        }
    }

    pub fn class(self, rng: &mut ByteRng<'_>) -> String {
        match rng.range(0..=63) {
            0..=23 => regex_syntax::escape(rng.choose::<&str>(LETTERS)),
            24..=31 => byte_ranges(rng),
            32..=37 if self.unicode => (*rng.choose(UNICODE_CLASSES)).to_owned(),
            // Under Unicode, `\w` takes hundreds of states, so it is rarely chosen there.
            38 if !self.unicode || rng.one_in(8) => r"\w".to_owned(),
            39 => r"[^\s\S]".to_owned(),
            _ => (*rng.choose(CLASSES)).to_owned(),
        }
    }

    pub fn look(self, rng: &mut ByteRng<'_>, behind: bool) -> String {
        let inner = PatternGenerator {
            look_around: self.look_around.saturating_sub(1),
            definitions: if behind { 0 } else { self.definitions },
            captures: false,
            bounded: behind,
            ..self
        };
        let pattern = match rng.range(0..=7) {
            0..=2 => inner.class(rng),
            3 => regex_syntax::escape(&word(rng)),
            4..=6 => inner.nested(rng, 2),
            _ => (*rng.choose(if behind { FAR_BEHIND } else { FAR_AHEAD })).to_owned(),
        };
        format!("(?{}{}{pattern})", if behind { "<" } else { "" }, rng.choose(&["!", "="]))
    }

    /// Sometimes adds look-around at the ends of `body`, where real rules have it.
    fn guarded(self, rng: &mut ByteRng<'_>, body: String) -> String {
        match if self.look_around > 0 { rng.range(0..=7) } else { 0 } {
            3 | 4 => body + &self.look(rng, false),
            5 => self.look(rng, true) + &body,
            6 => format!("{}{body}{}", self.look(rng, true), self.look(rng, false)),
            7 => (*rng.choose(GUARDED_TOKENS)).to_owned(),
            _ => body,
        }
    }

    fn nested(self, rng: &mut ByteRng<'_>, depth: usize) -> String {
        let inner = |rng: &mut ByteRng<'_>| self.nested(rng, depth.saturating_sub(1));
        if self.captures && rng.one_in(4) {
            return format!("(?<{}>{})", rng.choose(GROUP_NAMES), self.unnamed(rng, depth));
        }
        if self.look_around > 0 && depth < 3 && rng.one_in(8) {
            let behind = rng.one_in(2);
            return self.look(rng, behind);
        }
        if self.rival_choices && depth > 0 && rng.one_in(6) {
            let start = inner(rng);
            let [one, other] = [0; 2].map(|_| rng.sometimes(2, inner).unwrap_or_default());
            return format!("(?:{start}{one}|{start}{other})");
        }
        self.unnamed(rng, depth)
    }

    fn unnamed(self, rng: &mut ByteRng<'_>, depth: usize) -> String {
        let inner = |rng: &mut ByteRng<'_>| self.nested(rng, depth - 1);
        match if depth == 0 { 0 } else { rng.range(0..=15) } {
            3..=6 => (0..rng.range(2..=3)).map(|_| inner(rng)).collect(),
            7 | 8 => format!("({}|{})", inner(rng), inner(rng)),
            9 | 10 => format!("(?:{}){}", inner(rng), self.repeat(rng)),
            11 | 12 => format!("(?:{}){}", self.class(rng), self.repeat(rng)),
            13 if self.assertions => (*rng.choose(ASSERTIONS)).to_owned(),
            14 if self.definitions > 0 => format!("{{d{}}}", rng.range(0..=self.definitions - 1)),
            15 if rng.one_in(2) => format!("(|{})", inner(rng)),
            15 => format!("(?i:{})", inner(rng)),
            _ => self.class(rng),
        }
    }

    fn repeat(self, rng: &mut ByteRng<'_>) -> String {
        let repeat = *rng.choose(if self.bounded { BOUNDED_REPEATS } else { REPEATS });
        format!("{repeat}{}", if self.lazy && rng.one_in(2) { "?" } else { "" })
    }
}

pub(super) fn word(rng: &mut ByteRng<'_>) -> String {
    (0..rng.range(1..=4)).map(|_| *rng.choose(LETTERS)).collect()
}

/// Returns an arbitrary class of bytes, since the code generator picks its test for a class by the
/// number and shape of its ranges.
fn byte_ranges(rng: &mut ByteRng<'_>) -> String {
    let negated = if rng.one_in(3) { "^" } else { "" };
    let ranges = (0..rng.range(1..=9)).map(|_| {
        let low = rng.range(0..=255);
        let high = (low + rng.choose(&[0, 0, 1, 2, 9, 25, 63, 130])).min(255);
        format!(r"\x{low:02X}-\x{high:02X}")
    });
    format!("(?-u:[{negated}{}])", ranges.collect::<String>())
}
