//! Turns tokens into lines, in each of the formats.

use super::args::Format;
use super::lines::{Lines, Phrase};
use super::names::Names;
use super::token::{AnyToken, Places};
use super::unmatched::Unmatched;
use crate::escape::{self, Style};
use std::path::Path;

/// The room for `LINE:COLUMN` in the text format, with the gap after it.
const POSITION_WIDTH: usize = 10;

/// What has been made of some tokens.
pub struct Sheet {
    pub lines: Lines,
    /// By kind.
    pub counts: Vec<u64>,
}

impl Sheet {
    pub fn new(names: &Names) -> Self {
        Sheet { lines: Lines::default(), counts: vec![0; names.kinds.len()] }
    }
}

pub struct Printer {
    format: Format,
    /// The start of every line, with the file's name if that is shown.
    opening: Phrase,
}

impl Printer {
    pub fn new(format: Format, file: Option<&Path>) -> Self {
        let opening = match (format, file.map(|file| file.as_os_str().as_encoded_bytes())) {
            (Format::Jsonl, Some(file)) => format!(r#"{{"file":"{}","#, escape::json(file)),
            (Format::Jsonl, None) => "{".to_owned(),
            (Format::Text, Some(file)) => escape::prose(file) + ":",
            (_, Some(file)) => escape::field(file) + "\t",
            (_, None) => String::new(),
        };
        Printer { format, opening: opening.into() }
    }

    /// Adds tokens to the sheet. Only formats with lines and columns call `places`.
    pub fn print<'t, T: AnyToken>(
        &self,
        names: &Names,
        tokens: impl Iterator<Item = T>,
        places: impl FnOnce() -> Places<'t>,
        sheet: &mut Sheet,
        unmatched: &mut Unmatched<T>,
    ) {
        let Sheet { lines, counts } = sheet;
        let tokens = tokens.inspect(|token| {
            counts[token.kind_index()] += 1;
            if token.rule_index().is_none() {
                unmatched.add(*token);
            }
        });
        match self.format {
            Format::Count => tokens.for_each(drop),
            Format::Trace => tokens.for_each(|token| self.trace(names, token, lines)),
            Format::Text => self.each(names, tokens, places(), lines, text),
            Format::Tsv => self.each(names, tokens, places(), lines, tsv),
            Format::Jsonl => self.each(names, tokens, places(), lines, jsonl),
        }
    }

    /// Ends a file in the count format.
    pub fn print_counts(&self, names: &Names, sheet: &mut Sheet) {
        let counts = names.kinds.iter().zip(&sheet.counts);
        for (name, &count) in counts.filter(|pair| self.format == Format::Count && *pair.1 > 0) {
            sheet.lines.phrase(&self.opening);
            sheet.lines.phrase(name);
            sheet.lines.number(count);
            sheet.lines.fixed(b"\n");
        }
    }

    #[inline(never)]
    fn each<T: AnyToken>(
        &self,
        names: &Names,
        tokens: impl Iterator<Item = T>,
        mut places: Places<'_>,
        lines: &mut Lines,
        write: impl Fn(&mut Lines, &Phrase, T, (u64, u64)),
    ) {
        for token in tokens {
            lines.phrase(&self.opening);
            write(lines, &names.kinds[token.kind_index()], token, places.at(token.offsets().start));
        }
    }

    #[inline]
    fn trace(&self, names: &Names, token: impl AnyToken, lines: &mut Lines) {
        lines.phrase(&self.opening);
        match token.rule_index() {
            Some(rule) => lines.phrase(&names.rules[rule]),
            None => lines.fixed(b"0\t"),
        }
        lines.number(token.offsets().start);
        lines.fixed(b"\t");
        lines.number(token.offsets().end);
        lines.fixed(b"\n");
    }
}

#[inline(always)]
fn text(lines: &mut Lines, name: &Phrase, token: impl AnyToken, (line, column): (u64, u64)) {
    let start = lines.len();
    lines.number(line);
    lines.fixed(b":");
    lines.number(column);
    lines.pad_to(start + POSITION_WIDTH);
    lines.phrase(name);
    // A space at either end could not be seen.
    if let [b' ', ..] | [.., b' '] = token.bytes() {
        lines.fixed(b"\"");
        lines.escaped(token.bytes(), Style::Field);
        lines.fixed(b"\"\n");
    } else {
        lines.escaped(token.bytes(), Style::Field);
        lines.fixed(b"\n");
    }
}

#[inline(always)]
fn tsv(lines: &mut Lines, name: &Phrase, token: impl AnyToken, (line, column): (u64, u64)) {
    lines.phrase(name);
    for number in [token.offsets().start, token.offsets().end, line, column] {
        lines.number(number);
        lines.fixed(b"\t");
    }
    lines.escaped(token.bytes(), Style::Field);
    lines.fixed(b"\n");
}

#[inline(always)]
fn jsonl(lines: &mut Lines, name: &Phrase, token: impl AnyToken, (line, column): (u64, u64)) {
    lines.phrase(name);
    lines.number(token.offsets().start);
    lines.fixed(br#","end":"#);
    lines.number(token.offsets().end);
    lines.fixed(br#","line":"#);
    lines.number(line);
    lines.fixed(br#","column":"#);
    lines.number(column);
    lines.fixed(br#","text":""#);
    lines.escaped(token.bytes(), Style::Json);
    lines.fixed(b"\"}\n");
}
