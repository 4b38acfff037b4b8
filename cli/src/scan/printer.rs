//! Formats tokens as lines of output.

use super::args::Format;
use super::buffer::{OutputBuffer, PaddedText};
use super::locator::Locator;
use super::names::Names;
use super::numbers::NumberField;
use super::row::{self, Row};
use super::token::AnyToken;
use super::unmatched::ErrorTokens;
use crate::escape;
use lexlift::Lexer;
use std::path::Path;

/// The formatted lines and the counts of a sequence of tokens.
pub struct OutputChunk {
    pub buffer: OutputBuffer,
    /// The number of tokens of each kind.
    pub counts: Vec<u64>,
}

impl OutputChunk {
    pub fn new(names: &Names) -> Self {
        OutputChunk { buffer: OutputBuffer::default(), counts: vec![0; names.kinds.len()] }
    }
}

pub struct Printer {
    format: Format,
    /// The start of every line, with the file's name if that is shown.
    line_prefix: PaddedText,
    /// Present if captures are shown.
    captures_of: Option<Lexer>,
}

impl Printer {
    pub fn new(format: Format, file: Option<&Path>, captures_of: Option<Lexer>) -> Self {
        let line_prefix = match (format, file.map(|file| file.as_os_str().as_encoded_bytes())) {
            (Format::Jsonl, Some(file)) => format!(r#"{{"file":"{}","#, escape::json(file)),
            (Format::Jsonl, None) => "{".to_owned(),
            (Format::Text, Some(file)) => escape::message(file) + ":",
            (_, Some(file)) => escape::field(file) + "\t",
            (_, None) => String::new(),
        };
        Printer { format, line_prefix: line_prefix.into(), captures_of }
    }

    /// Formats and counts `tokens` into `chunk`, and adds the error tokens to `errors`. `locator`
    /// is called only for formats that show lines and columns.
    pub fn print<'t, T: AnyToken>(
        &self,
        names: &Names,
        tokens: impl Iterator<Item = T>,
        locator: impl FnOnce() -> Locator<'t>,
        chunk: &mut OutputChunk,
        errors: &mut ErrorTokens<T>,
    ) {
        let OutputChunk { buffer, counts } = chunk;
        let tokens = tokens.inspect(|token| {
            counts[token.kind_index()] += 1;
            if token.rule_index().is_none() {
                errors.add(*token);
            }
        });
        match self.format {
            Format::Count => tokens.for_each(drop),
            Format::Trace => self.trace(names, tokens, buffer),
            Format::Text => self.rows::<row::Text>(names, tokens, locator(), buffer),
            Format::Tsv => self.rows::<row::Tsv>(names, tokens, locator(), buffer),
            Format::Jsonl if let Some(lexer) = &self.captures_of => {
                self.rows_with_captures(lexer, names, tokens, locator(), buffer)
            }
            Format::Jsonl => self.rows::<row::Jsonl>(names, tokens, locator(), buffer),
        }
    }

    /// Appends a file's totals to `chunk`, if the format is `count`.
    pub fn print_counts(&self, names: &Names, chunk: &mut OutputChunk) {
        let counts = names.kinds.iter().zip(&chunk.counts);
        for (name, &count) in counts.filter(|pair| self.format == Format::Count && *pair.1 > 0) {
            chunk.buffer.write(self.line_prefix.len() + name.len(), |writer| {
                writer.padded(&self.line_prefix);
                writer.padded(name);
                NumberField::default().write(writer, count);
                writer.fixed(b"\n");
            });
        }
    }

    #[inline(never)]
    fn rows<R: Row>(
        &self,
        names: &Names,
        tokens: impl Iterator<Item = impl AnyToken>,
        mut locator: Locator<'_>,
        buffer: &mut OutputBuffer,
    ) {
        let mut fields = row::Fields::default();
        for token in tokens {
            let (name, span) = (&names.kinds[token.kind_index()], token.offsets());
            let (position, length) = (locator.at(span.start), (span.end - span.start) as usize);
            let plain = locator.block(span.start).filter(|block| R::is_plain(block, length));
            buffer.write(self.line_prefix.len() + name.len(), |writer| {
                writer.padded(&self.line_prefix);
                R::head(writer, &mut fields, name, span, position);
                if let Some(block) = plain {
                    writer.prefix(block, length);
                    R::tail(writer);
                }
            });
            if plain.is_none() {
                R::text(buffer, token.bytes());
                buffer.write(0, R::tail);
            }
        }
    }

    #[inline(never)]
    fn rows_with_captures(
        &self,
        lexer: &Lexer,
        names: &Names,
        tokens: impl Iterator<Item = impl AnyToken>,
        mut locator: Locator<'_>,
        buffer: &mut OutputBuffer,
    ) {
        let (mut fields, mut offsets) = (row::Fields::default(), NumberField::default());
        for token in tokens {
            let (name, span) = (&names.kinds[token.kind_index()], token.offsets());
            let position = locator.at(span.start);
            buffer.write(self.line_prefix.len() + name.len(), |writer| {
                writer.padded(&self.line_prefix);
                row::Jsonl::head(writer, &mut fields, name, span, position);
            });
            row::Jsonl::text(buffer, token.bytes());
            buffer.write(0, |writer| writer.fixed(br#"","captures":{"#));
            let mut is_first = true;
            token.for_each_capture(lexer, |name, span| {
                let comma = usize::from(!std::mem::take(&mut is_first));
                buffer.write(0, |writer| {
                    writer.prefix(b",", comma);
                    writer.fixed(b"\"");
                });
                row::Jsonl::text(buffer, name.as_bytes());
                buffer.write(0, |writer| {
                    writer.fixed(br#"":["#);
                    offsets.write(writer, span.start);
                    writer.fixed(b",");
                    offsets.write(writer, span.end);
                    writer.fixed(b"]");
                });
            });
            buffer.write(0, |writer| writer.fixed(b"}}\n"));
        }
    }

    #[inline(never)]
    fn trace(
        &self,
        names: &Names,
        tokens: impl Iterator<Item = impl AnyToken>,
        buffer: &mut OutputBuffer,
    ) {
        let mut offsets = NumberField::default();
        for token in tokens {
            let rule = token.rule_index().map_or(&names.no_rule, |rule| &names.rules[rule]);
            buffer.write(self.line_prefix.len() + rule.len(), |writer| {
                writer.padded(&self.line_prefix);
                writer.padded(rule);
                offsets.write(writer, token.offsets().start);
                writer.fixed(b"\t");
                offsets.write(writer, token.offsets().end);
                writer.fixed(b"\n");
            });
        }
    }
}
