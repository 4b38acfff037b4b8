//! The formats that give each token's place and text.

use super::lines::{BLOCK, Lines, Pen, Phrase};
use super::numbers::NumberField;
use crate::escape::{self, Style};
use std::ops::Range;

#[derive(Default)]
pub struct Fields {
    offset: NumberField,
    line: NumberField,
    column: NumberField,
}

/// A line is a head, the token's text, and a tail.
pub trait Row {
    const STYLE: Style = Style::Field;

    /// `place` is the line and the column.
    fn head(
        pen: &mut Pen<'_>,
        fields: &mut Fields,
        name: &Phrase,
        span: Range<u64>,
        place: (u64, u64),
    );

    /// Whether `text` would only copy a token of this length at the front of `block`.
    #[inline(always)]
    fn is_plain(block: &[u8; BLOCK], length: usize) -> bool {
        length <= escape::plain_prefix(block, Self::STYLE)
    }

    fn text(lines: &mut Lines, text: &[u8]) {
        lines.escaped(text, Self::STYLE);
    }

    #[inline(always)]
    fn tail(pen: &mut Pen<'_>) {
        pen.fixed(b"\n");
    }
}

pub struct Text;

impl Text {
    /// The room for `LINE:COLUMN`, with the gap after it.
    const POSITION_WIDTH: usize = 10;

    /// A space at either end could not be seen.
    #[inline(always)]
    fn needs_quotes(text: &[u8]) -> bool {
        text.first() == Some(&b' ') || text.last() == Some(&b' ')
    }
}

impl Row for Text {
    #[inline(always)]
    fn head(
        pen: &mut Pen<'_>,
        fields: &mut Fields,
        name: &Phrase,
        _: Range<u64>,
        place: (u64, u64),
    ) {
        let start = pen.written();
        fields.line.write(pen, place.0);
        pen.fixed(b":");
        fields.column.write(pen, place.1);
        let gap = Self::POSITION_WIDTH.saturating_sub(pen.written() - start).max(1);
        pen.prefix(&[b' '; BLOCK], gap);
        pen.phrase(name);
    }

    #[inline(always)]
    fn is_plain(block: &[u8; BLOCK], length: usize) -> bool {
        length <= escape::plain_prefix(block, Self::STYLE) && !Self::needs_quotes(&block[..length])
    }

    fn text(lines: &mut Lines, text: &[u8]) {
        let quote = |pen: &mut Pen<'_>| pen.prefix(b"\"", Self::needs_quotes(text).into());
        lines.write(0, quote);
        lines.escaped(text, Self::STYLE);
        lines.write(0, quote);
    }
}

pub struct Tsv;

impl Row for Tsv {
    #[inline(always)]
    fn head(
        pen: &mut Pen<'_>,
        fields: &mut Fields,
        name: &Phrase,
        span: Range<u64>,
        place: (u64, u64),
    ) {
        pen.phrase(name);
        fields.offset.write(pen, span.start);
        pen.fixed(b"\t");
        fields.offset.write(pen, span.end);
        pen.fixed(b"\t");
        fields.line.write(pen, place.0);
        pen.fixed(b"\t");
        fields.column.write(pen, place.1);
        pen.fixed(b"\t");
    }
}

pub struct Jsonl;

impl Row for Jsonl {
    const STYLE: Style = Style::Json;

    #[inline(always)]
    fn head(
        pen: &mut Pen<'_>,
        fields: &mut Fields,
        name: &Phrase,
        span: Range<u64>,
        place: (u64, u64),
    ) {
        pen.phrase(name);
        fields.offset.write(pen, span.start);
        pen.fixed(br#","end":"#);
        fields.offset.write(pen, span.end);
        pen.fixed(br#","line":"#);
        fields.line.write(pen, place.0);
        pen.fixed(br#","column":"#);
        fields.column.write(pen, place.1);
        pen.fixed(br#","text":""#);
    }

    #[inline(always)]
    fn tail(pen: &mut Pen<'_>) {
        pen.fixed(b"\"}\n");
    }
}
