//! Random patterns, over so few letters that rules overlap all the time.

use super::rng::Dice;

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
const ASSERTIONS: &[&str] = &[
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
/// The shapes of real tokens, whose loops get vector code.
const IDIOMS: &[&str] = &[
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

/// What patterns may contain.
#[derive(Clone, Copy, Default)]
pub(super) struct Patterns {
    pub unicode: bool,
    pub assertions: bool,
    pub lazy: bool,
    /// How many of the names `d0`, `d1` and so on are defined.
    pub definitions: usize,
}

impl Patterns {
    pub fn any(self, dice: &mut Dice<'_>) -> String {
        let body = match dice.roll(0..=19) {
            0..=13 => self.nested(dice, 3),
            14..=18 => (*dice.pick(IDIOMS)).to_owned(),
            _ if dice.one_in(2) => format!("{}{{{},20}}", self.class(dice), dice.roll(1..=20)),
            // Longer than generated code may read without checking bounds, and with no loop.
            _ => format!("{}{{{},80}}", dice.pick(&["a", "[ab]", "[0-9]"]), dice.roll(1..=80)),
        };
        let mut edge = || match self.assertions && dice.one_in(4) {
            true => *dice.pick(ASSERTIONS),
            false => "",
        };
        format!("{}{body}{}", edge(), edge())
    }

    /// A pattern that cannot match the empty string.
    pub fn non_empty(self, dice: &mut Dice<'_>) -> String {
        let (class, rest) = (self.class(dice), self.nested(dice, 2));
        match dice.roll(0..=2) {
            0 => format!("{class}+"),
            1 => format!("{class}{rest}"),
            _ => format!("{rest}{class}"),
        }
    }

    pub fn class(self, dice: &mut Dice<'_>) -> String {
        match dice.roll(0..=63) {
            0..=23 => regex_syntax::escape(dice.pick::<&str>(LETTERS)),
            24..=31 => byte_ranges(dice),
            32..=37 if self.unicode => (*dice.pick(UNICODE_CLASSES)).to_owned(),
            // Hundreds of states under Unicode, so it is rare.
            38 if !self.unicode || dice.one_in(8) => r"\w".to_owned(),
            39 => r"[^\s\S]".to_owned(),
            _ => (*dice.pick(CLASSES)).to_owned(),
        }
    }

    fn nested(self, dice: &mut Dice<'_>, depth: usize) -> String {
        let inner = |dice: &mut Dice<'_>| self.nested(dice, depth - 1);
        match if depth == 0 { 0 } else { dice.roll(0..=15) } {
            3..=6 => (0..dice.roll(2..=3)).map(|_| inner(dice)).collect(),
            7 | 8 => format!("({}|{})", inner(dice), inner(dice)),
            9 | 10 => format!("(?:{}){}", inner(dice), self.repeat(dice)),
            11 | 12 => format!("(?:{}){}", self.class(dice), self.repeat(dice)),
            13 if self.assertions => (*dice.pick(ASSERTIONS)).to_owned(),
            14 if self.definitions > 0 => format!("{{d{}}}", dice.roll(0..=self.definitions - 1)),
            15 if dice.one_in(2) => format!("(|{})", inner(dice)),
            15 => format!("(?i:{})", inner(dice)),
            _ => self.class(dice),
        }
    }

    fn repeat(self, dice: &mut Dice<'_>) -> String {
        let repeat = *dice.pick(REPEATS);
        format!("{repeat}{}", if self.lazy && dice.one_in(2) { "?" } else { "" })
    }
}

pub(super) fn word(dice: &mut Dice<'_>) -> String {
    (0..dice.roll(1..=4)).map(|_| *dice.pick(LETTERS)).collect()
}

/// Any set of bytes, since the code generator picks its tests by the shape of the set.
fn byte_ranges(dice: &mut Dice<'_>) -> String {
    let negated = if dice.one_in(3) { "^" } else { "" };
    let ranges = (0..dice.roll(1..=9)).map(|_| {
        let low = dice.roll(0..=255);
        let high = (low + dice.pick(&[0, 0, 1, 2, 9, 25, 63, 130])).min(255);
        format!(r"\x{low:02X}-\x{high:02X}")
    });
    format!("(?-u:[{negated}{}])", ranges.collect::<String>())
}
