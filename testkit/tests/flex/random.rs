//! Seeded random flex files. They avoid the bugs of flex that `docs/flex.md` lists.

use fastrand::Rng;

const CHARACTERS: &[&str] = &[
    "a", "a", "b", "b", "c", "A", "B", "0", "_", "-", "#", ",", "]", "&", r"\n", r"\ ", r"\$",
    r"\^", r"\.", r"\x61", r"\142", r"\0", r"\xff", r"\503", r"\d", r"\\", "é",
];
const CLASS_MEMBERS: &[&str] = &[
    "a",
    "b",
    "c",
    "B",
    "a-c",
    "A-C",
    "_-b",
    "B-b",
    "0-9",
    r"\n",
    " ",
    r"\]",
    r"\-",
    "$",
    ".",
    "&&",
    r"\0-\x20",
    r"\200-\377",
    "[:alpha:]",
    "[:upper:]",
    "[:LOWER:]",
    "[:^lower:]",
    "[:^alnum:]",
    "[:space:]",
    "[:punct:]",
    "[:^print:]",
    "[:cntrl:]",
    "[:xdigit:]",
    "[:blank:]",
    "[:graph:]",
];
/// Concatenated at random, these make patterns that flex may refuse.
const SYNTAX_FRAGMENTS: &[&str] = &[
    "a",
    "b",
    "a",
    "b",
    "c",
    "(",
    ")",
    "[",
    "]",
    "[^",
    "[a",
    "-",
    "^",
    "$",
    "|",
    "*",
    "+",
    "?",
    ".",
    "\"",
    "\\",
    "/",
    "{2}",
    "{1,}",
    "{0}",
    "{-}",
    "{",
    "}",
    "(?i:",
    "(?#",
    "[:digit:]",
    ">",
    "%",
    "{D0}",
    "{D1}",
    r"\x",
    r"\X4",
    "1",
    ",",
];
const CONDITIONS: [&str; 4] = ["INITIAL", "S", "X", "Y"];
const INPUT: &[u8] = b"aaaaaabbbbbccABC01_-#,]&\n\n\n\r $^.\0\xff\xc3\xa9d\\X";

pub struct File {
    pub source: String,
    /// Flags for flex.
    pub flags: Vec<&'static str>,
    /// Whether its patterns are concatenations of [`SYNTAX_FRAGMENTS`].
    pub is_unstructured: bool,
    pub input: Vec<u8>,
}

impl File {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (mut source, mut flags) = (String::new(), Vec::new());
        let [is_caseless, is_lex, is_posix, is_unstructured] =
            [4, 8, 8, 3].map(|odds| rng.u8(..odds) == 0);
        let options = [
            (is_caseless, "-i", "caseless"),
            (is_lex, "-l", "lex-compat"),
            (is_posix, "-X", "posix-compat"),
        ];
        for (_, flag, option) in options.into_iter().filter(|option| option.0) {
            if rng.bool() { flags.push(flag) } else { source += &format!("%option {option}\n") }
        }
        let input = (0..400).map(|_| INPUT[rng.usize(..INPUT.len())]).collect();
        let no_flag_groups = is_lex || is_posix;
        let mut generator =
            Generator { rng, source, is_lex, no_flag_groups, is_unstructured, definitions: 0 };
        generator.file();
        File { source: generator.source, flags, is_unstructured, input }
    }
}

struct Generator {
    rng: Rng,
    source: String,
    is_lex: bool,
    /// Whether `(?...)` groups are unavailable, as in lex and POSIX lex.
    no_flag_groups: bool,
    is_unstructured: bool,
    definitions: usize,
}

impl Generator {
    fn choose(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].into()
    }

    fn concat_random(&mut self, choices: &[&str], max_count: usize) -> String {
        (0..self.rng.usize(1..=max_count)).map(|_| self.choose(choices)).collect()
    }

    fn file(&mut self) {
        self.source += "%s S\n%x X Y\n";
        for number in 0..3 {
            let text = match self.is_unstructured && self.rng.u8(..3) == 0 {
                true => self.concat_random(&SYNTAX_FRAGMENTS[..SYNTAX_FRAGMENTS.len() - 6], 3),
                false => self.alternation(1),
            };
            // Flex drops the blank that ends a definition, even an escaped one.
            self.source +=
                &format!("D{number} {text}{}\n", if text.ends_with(' ') { "a" } else { "" });
            self.definitions += 1;
        }
        self.source += "%%\n";
        for _ in 0..if self.is_unstructured { 2 } else { self.rng.usize(2..8) } {
            self.item(2);
        }
    }

    fn item(&mut self, depth: usize) {
        let prefix = self.choose(&["", "", "", "<S>", "<X>", "<X,Y>", "<INITIAL,Y>", "<*>"]);
        self.source += &prefix;
        if depth > 0 && !prefix.is_empty() && self.rng.u8(..3) == 0 {
            let brace = self.choose(&["{\n", "\n{\n", "{ /* { */\n"]);
            self.source += &brace;
            for _ in 0..self.rng.usize(1..3) {
                self.source += "  ";
                self.item(depth - 1);
            }
            self.source += "}\n";
        } else if !self.is_unstructured && self.rng.u8(..6) == 0 {
            let (first, second, action) = (self.alternation(1), self.alternation(1), self.action());
            // Flex takes a `%{` action after `|` for another `|`.
            let action = action.replace('%', "");
            self.source += &format!("{first} |\n{second} {action}\n");
        } else {
            let (pattern, action) = (self.pattern(), self.action());
            self.source += &format!("{pattern} {action}\n");
        }
    }

    fn action(&mut self) -> String {
        let target = self.choose(&CONDITIONS);
        match self.rng.u8(..9) {
            0 => format!("BEGIN({target});"),
            1 => format!("{{ count(\"}}\");\n  BEGIN {target}; /* }} */ }}"),
            2 => format!("yy_push_state({target});"),
            3 => "{ count('{'); yy_pop_state(); }".into(),
            4 => format!("%{{ yy_push_state(X);\n  BEGIN({target}); %}}"),
            _ => self.choose(&["", ";", "{ }", ";\n  /* a comment */", "count(0);\n"]),
        }
    }

    fn pattern(&mut self) -> String {
        if self.is_unstructured {
            return self.concat_random(SYNTAX_FRAGMENTS, 5);
        }
        let anchor = self.choose(&["", "", "", "^"]);
        let body = match self.rng.u8(..10) {
            0 => {
                let head = self.choose(&["a+", "(a|ab)", "[ab]*", "b?a{1,2}"]);
                format!("{head}/c({})", self.alternation(1))
            }
            _ if self.is_lex => self.alternation(2),
            1 => format!("{}$", self.alternation(1)),
            2 => format!("{}/{}", self.alternation(1), self.concat_random(CHARACTERS, 2)),
            3 => format!("{}/{}", self.concat_random(CHARACTERS, 2), self.alternation(1)),
            4 => format!("\"\"/{}", self.concat_random(CHARACTERS, 2)),
            _ => self.alternation(2),
        };
        anchor + &body
    }

    fn alternation(&mut self, depth: usize) -> String {
        let branches = if self.rng.u8(..4) == 0 { 2 } else { 1 };
        let branches: Vec<String> = (0..branches).map(|_| self.concatenation(depth)).collect();
        branches.join("|")
    }

    fn concatenation(&mut self, depth: usize) -> String {
        let repeats = ["", "", "", "", "", "", "*", "+", "+", "?", "+?", "{2}", "{0,2}", "{1,}"];
        (0..self.rng.usize(1..4)).map(|_| self.atom(depth) + &self.choose(&repeats)).collect()
    }

    fn atom(&mut self, depth: usize) -> String {
        match self.rng.u8(..14) {
            0 => ".".into(),
            1 => format!(
                "\"{}\"",
                self.concat_random(&["a", "b", "B", " ", "*", r"\n", r#"\""#, ""], 2)
            ),
            2 | 3 => self.class(&["", "", "^"]),
            4 => format!("{}{{-}}{}", self.class(&["", "^"]), self.class(&["", "^"])),
            5 => format!("{}{{+}}{}", self.class(&[""]), self.class(&[""])),
            6 if self.definitions > 0 => format!("{{D{}}}", self.rng.usize(..self.definitions)),
            7 if depth > 0 => format!("({})", self.alternation(depth - 1)),
            8 if depth > 0 && !self.no_flag_groups => {
                let opening =
                    self.choose(&["i:", "-i:", "s:", "is-x:", "x: ", "x: /* ) */", ":(?# c)"]);
                format!("(?{opening}{})", self.alternation(depth - 1))
            }
            _ => self.choose(CHARACTERS),
        }
    }

    fn class(&mut self, signs: &[&str]) -> String {
        let (sign, first) = (self.choose(signs), self.choose(&["", "", "", "", "]", "-"]));
        format!("[{sign}{first}{}]", self.concat_random(CLASS_MEMBERS, 3))
    }
}
