//! A grammar as C, by way of re2c or flex.

use crate::grammar::{Effect, Grammar, Rule};
use crate::pattern::portable;
use std::path::{Path, PathBuf};
use std::{fs, io, process::Command};

/// `ADD` is `digest::add`. Each scanner defines `BEGIN`, which enters a mode. Modes that nest too
/// deeply end the scan, so the benchmark fails its check.
const PRELUDE: &str = "#include <stddef.h>
#include <stdint.h>
#define ADD(kind, from, to) \\
    sum += ((uint64_t)((from) - text) ^ (uint64_t)((to) - text) << 32) * (2 * (kind) + 1)
#define MAX_DEPTH 1024
#define PUSH(from, to) if (depth == MAX_DEPTH) return 0; saved[depth++] = from; BEGIN(to)
#define POP if (depth) BEGIN(saved[--depth])";

#[derive(Clone, Copy)]
pub enum Generator {
    Re2c,
    Flex,
}

impl Generator {
    pub fn name(self) -> &'static str {
        match self {
            Generator::Re2c => "re2c",
            Generator::Flex => "flex",
        }
    }

    /// Flex has no classes of characters, only of bytes.
    pub fn can_express(self, grammar: &Grammar) -> bool {
        !(grammar.unicode && matches!(self, Generator::Flex))
    }

    /// Writes a C function that gives the digest of the tokens of a text followed by two NULs.
    pub fn generate(self, name: &str, grammar: &Grammar, out: &Path) -> io::Result<PathBuf> {
        let function = format!("{}_{name}", self.name());
        let (source, flags) = match self {
            Generator::Re2c if grammar.unicode => (re2c(&function, grammar), "-b8"),
            Generator::Re2c => (re2c(&function, grammar), "-b"),
            Generator::Flex => (flex(&function, grammar), "-Cf"),
        };
        let (input, output) = (out.join(&function), out.join(function + ".c"));
        fs::write(&input, source)?;
        let status =
            Command::new(self.name()).args([flags, "-o"]).args([&output, &input]).status()?;
        let failed = || io::Error::other(format!("{} failed on {name}", self.name()));
        status.success().then_some(output).ok_or_else(failed)
    }
}

/// The C statements for a match. `span` and `mode` are C for its two ends and the current mode.
fn action(kind: usize, rule: &Rule, span: &str, mode: &str) -> String {
    let add = if rule.skip { String::new() } else { format!("ADD({kind}, {span});") };
    match rule.effect {
        Some(Effect::Push(next)) => format!("{add} PUSH({mode}, {next});"),
        Some(Effect::Pop) => format!("{add} POP;"),
        None => add,
    }
}

/// The source for re2c. The scanner stops at a NUL, so it needs no bounds checks. Each mode is a
/// block with its own loop, so the mode is tested only after a pop.
fn re2c(function: &str, grammar: &Grammar) -> String {
    let block = |mode: usize| {
        let line = |(kind, rule): (usize, &Rule)| {
            let action = action(kind, rule, "start, YYCURSOR", &mode.to_string());
            format!("{} {{ {action} continue; }}\n", portable(&grammar.syntax(rule), 1))
        };
        let lines: String = grammar.live_rules(mode).map(line).collect();
        format!(
            "mode{mode}: for (;;) {{
    const uint8_t *start = YYCURSOR;
/*!re2c
re2c:yyfill:enable = 0;
re2c:define:YYCTYPE = uint8_t;
{lines}* {{ return sum; }}
*/
}}\n"
        )
    };
    let modes = 0..grammar.modes.len();
    let jumps: String =
        modes.clone().map(|mode| format!("case {mode}: goto mode{mode}; ")).collect();
    let blocks: String = modes.map(block).collect();
    format!(
        "{PRELUDE}
#define BEGIN(mode) switch (mode) {{ {jumps}}}
uint64_t {function}(const uint8_t *text, size_t length) {{
    const uint8_t *YYCURSOR = text, *YYMARKER = text;
    uint64_t sum = 0;
    int saved[MAX_DEPTH], depth = 0;
{blocks}}}\n"
    )
}

/// The source for flex. The scanner works in place, and returns only at the end. Each mode is a
/// start condition, and flex numbers them in the order of the grammar.
fn flex(function: &str, grammar: &Grammar) -> String {
    let line = |(kind, rule): (usize, &Rule)| {
        let modes: Vec<&str> = rule.modes.iter().map(|&mode| &*grammar.modes[mode]).collect();
        let action = action(kind, rule, "yytext, yytext + yyleng", "YY_START");
        format!("<{}>{} {{ {action} }}\n", modes.join(","), portable(&grammar.syntax(rule), 0))
    };
    let lines: String = grammar.rules.iter().enumerate().map(line).collect();
    let conditions: String = grammar.modes[1..].iter().map(|mode| format!("%x {mode}\n")).collect();
    format!(
        "%option 8bit noyywrap nounput noinput never-interactive nowarn prefix=\"{function}_\"
{conditions}%{{
{PRELUDE}
#define YY_DECL static uint64_t scan(const char *text, uint64_t sum)
%}}
%%
    int saved[MAX_DEPTH], depth = 0;
    BEGIN(INITIAL);
{lines}<<EOF>> {{ return sum; }}
%%
uint64_t {function}(char *text, size_t length) {{
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);
    uint64_t sum = scan(text, 0);
    yy_delete_buffer(buffer);
    return sum;
}}\n"
    )
}
