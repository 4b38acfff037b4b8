//! Turns tokens into lines, in each of the formats.

use super::args::Format;
use super::lines::{Lines, Phrase};
use super::locator::Places;
use super::names::Names;
use super::numbers::NumberField;
use super::row::{self, Row};
use super::token::AnyToken;
use super::unmatched::Unmatched;
use crate::escape;
use std::path::Path;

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
            Format::Trace => self.trace(names, tokens, lines),
            Format::Text => self.rows::<row::Text>(names, tokens, places(), lines),
            Format::Tsv => self.rows::<row::Tsv>(names, tokens, places(), lines),
            Format::Jsonl => self.rows::<row::Jsonl>(names, tokens, places(), lines),
        }
    }

    /// Ends a file in the count format.
    pub fn print_counts(&self, names: &Names, sheet: &mut Sheet) {
        let counts = names.kinds.iter().zip(&sheet.counts);
        for (name, &count) in counts.filter(|pair| self.format == Format::Count && *pair.1 > 0) {
            sheet.lines.write(self.opening.len() + name.len(), |pen| {
                pen.phrase(&self.opening);
                pen.phrase(name);
                NumberField::default().write(pen, count);
                pen.fixed(b"\n");
            });
        }
    }

    #[inline(never)]
    fn rows<R: Row>(
        &self,
        names: &Names,
        tokens: impl Iterator<Item = impl AnyToken>,
        mut places: Places<'_>,
        lines: &mut Lines,
    ) {
        let mut fields = row::Fields::default();
        for token in tokens {
            let (name, span) = (&names.kinds[token.kind_index()], token.offsets());
            let (place, length) = (places.at(span.start), (span.end - span.start) as usize);
            let plain = places.block(span.start).filter(|block| R::is_plain(block, length));
            lines.write(self.opening.len() + name.len(), |pen| {
                pen.phrase(&self.opening);
                R::head(pen, &mut fields, name, span, place);
                if let Some(block) = plain {
                    pen.prefix(block, length);
                    R::tail(pen);
                }
            });
            if plain.is_none() {
                R::text(lines, token.bytes());
                lines.write(0, R::tail);
            }
        }
    }

    #[inline(never)]
    fn trace(&self, names: &Names, tokens: impl Iterator<Item = impl AnyToken>, lines: &mut Lines) {
        let mut offsets = NumberField::default();
        for token in tokens {
            let rule = token.rule_index().map_or(&names.no_rule, |rule| &names.rules[rule]);
            lines.write(self.opening.len() + rule.len(), |pen| {
                pen.phrase(&self.opening);
                pen.phrase(rule);
                offsets.write(pen, token.offsets().start);
                pen.fixed(b"\t");
                offsets.write(pen, token.offsets().end);
                pen.fixed(b"\n");
            });
        }
    }
}
