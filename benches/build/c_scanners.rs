//! A grammar as C, by way of re2c or flex.

use crate::{grammar::Rule, pattern::portable};
use std::path::{Path, PathBuf};
use std::{fs, io, process::Command};

/// `ADD` is `digest::add`.
const PRELUDE: &str = "#include <stddef.h>
#include <stdint.h>
#define ADD(kind, from, to) \\
    sum += ((uint64_t)((from) - text) ^ (uint64_t)((to) - text) << 32) * (2 * (kind) + 1)";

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

    /// Writes a C function that gives the digest of the tokens of a text followed by two NULs.
    pub fn generate(self, grammar: &str, rules: &[Rule], out: &Path) -> io::Result<PathBuf> {
        let function = format!("{}_{grammar}", self.name());
        let (source, flags) = match self {
            Generator::Re2c => (re2c(&function, rules), "-b"),
            Generator::Flex => (flex(&function, rules), "-Cf"),
        };
        let (input, output) = (out.join(&function), out.join(function + ".c"));
        fs::write(&input, source)?;
        let status =
            Command::new(self.name()).args([flags, "-o"]).args([&output, &input]).status()?;
        let failed = || io::Error::other(format!("{} failed on {grammar}", self.name()));
        status.success().then_some(output).ok_or_else(failed)
    }
}

/// The source for re2c. The scanner stops at a NUL, so it needs no bounds checks.
fn re2c(function: &str, rules: &[Rule]) -> String {
    let line = |(kind, rule): (usize, &Rule)| {
        let action =
            if rule.skip { String::new() } else { format!("ADD({kind}, start, YYCURSOR);") };
        format!("{} {{ {action} continue; }}\n", portable(&rule.syntax(), 1))
    };
    let lines: String = rules.iter().enumerate().map(line).collect();
    format!(
        "{PRELUDE}
uint64_t {function}(const uint8_t *text, size_t length) {{
    const uint8_t *YYCURSOR = text, *YYMARKER = text;
    for (uint64_t sum = 0;;) {{
        const uint8_t *start = YYCURSOR;
/*!re2c
re2c:yyfill:enable = 0;
re2c:define:YYCTYPE = uint8_t;
{lines}* {{ return sum; }}
*/
    }}
}}\n"
    )
}

/// The source for flex. The scanner works in place, and returns only at the end.
fn flex(function: &str, rules: &[Rule]) -> String {
    let line = |(kind, rule): (usize, &Rule)| {
        let action =
            if rule.skip { String::new() } else { format!("ADD({kind}, yytext, yytext + yyleng)") };
        format!("{} {{ {action}; }}\n", portable(&rule.syntax(), 0))
    };
    let lines: String = rules.iter().enumerate().map(line).collect();
    format!(
        "%option 8bit noyywrap nounput noinput never-interactive nowarn prefix=\"{function}_\"
%{{
{PRELUDE}
#define YY_DECL static uint64_t scan(const char *text, uint64_t sum)
%}}
%%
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
