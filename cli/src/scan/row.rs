//! The formats that show each token's position and text: `text`, `tsv` and `jsonl`.

use super::buffer::{BLOCK, OutputBuffer, PaddedText, SliceWriter};
use super::numbers::NumberField;
use crate::escape::{self, Style};
use std::ops::Range;

#[derive(Default)]
pub struct Fields {
    offset: NumberField,
    line: NumberField,
    column: NumberField,
}

/// A format whose lines consist of a head, the token's text, and a tail.
pub trait Row {
    const STYLE: Style = Style::Field;

    /// Writes all that comes before the token's text. `position` is the line and the column.
    fn head(
        writer: &mut SliceWriter<'_>,
        fields: &mut Fields,
        name: &PaddedText,
        span: Range<u64>,
        position: (u64, u64),
    );

    /// Returns whether the token `block[..length]` needs no escapes or quotes, so that it can be
    /// copied without a call of `text`.
    #[inline(always)]
    fn is_plain(block: &[u8; BLOCK], length: usize) -> bool {
        length <= escape::plain_prefix(block, Self::STYLE)
    }

    fn text(buffer: &mut OutputBuffer, text: &[u8]) {
        buffer.escaped(text, Self::STYLE);
    }

    #[inline(always)]
    fn tail(writer: &mut SliceWriter<'_>) {
        writer.fixed(b"\n");
    }
}

pub struct Text;

impl Text {
    /// The width of `LINE:COLUMN`, including the gap after it.
    const POSITION_WIDTH: usize = 10;

    /// Returns whether `text` starts or ends with a space, which is invisible without quotes.
    #[inline(always)]
    fn needs_quotes(text: &[u8]) -> bool {
        text.first() == Some(&b' ') || text.last() == Some(&b' ')
    }
}

impl Row for Text {
    #[inline(always)]
    fn head(
        writer: &mut SliceWriter<'_>,
        fields: &mut Fields,
        name: &PaddedText,
        _: Range<u64>,
        position: (u64, u64),
    ) {
        let start = writer.written();
        fields.line.write(writer, position.0);
        writer.fixed(b":");
        fields.column.write(writer, position.1);
        let gap = Self::POSITION_WIDTH.saturating_sub(writer.written() - start).max(1);
        writer.prefix(&[b' '; BLOCK], gap);
        writer.padded(name);
    }

    #[inline(always)]
    fn is_plain(block: &[u8; BLOCK], length: usize) -> bool {
        length <= escape::plain_prefix(block, Self::STYLE) && !Self::needs_quotes(&block[..length])
    }

    fn text(buffer: &mut OutputBuffer, text: &[u8]) {
        let quote =
            |writer: &mut SliceWriter<'_>| writer.prefix(b"\"", Self::needs_quotes(text).into());
        buffer.write(0, quote);
        buffer.escaped(text, Self::STYLE);
        buffer.write(0, quote);
    }
}

pub struct Tsv;

impl Row for Tsv {
    #[inline(always)]
    fn head(
        writer: &mut SliceWriter<'_>,
        fields: &mut Fields,
        name: &PaddedText,
        span: Range<u64>,
        position: (u64, u64),
    ) {
        writer.padded(name);
        fields.offset.write(writer, span.start);
        writer.fixed(b"\t");
        fields.offset.write(writer, span.end);
        writer.fixed(b"\t");
        fields.line.write(writer, position.0);
        writer.fixed(b"\t");
        fields.column.write(writer, position.1);
        writer.fixed(b"\t");
    }
}

pub struct Jsonl;

impl Row for Jsonl {
    const STYLE: Style = Style::Json;

    #[inline(always)]
    fn head(
        writer: &mut SliceWriter<'_>,
        fields: &mut Fields,
        name: &PaddedText,
        span: Range<u64>,
        position: (u64, u64),
    ) {
        writer.padded(name);
        fields.offset.write(writer, span.start);
        writer.fixed(br#","end":"#);
        fields.offset.write(writer, span.end);
        writer.fixed(br#","line":"#);
        fields.line.write(writer, position.0);
        writer.fixed(br#","column":"#);
        fields.column.write(writer, position.1);
        writer.fixed(br#","text":""#);
    }

    #[inline(always)]
    fn tail(writer: &mut SliceWriter<'_>) {
        writer.fixed(b"\"}\n");
    }
}
