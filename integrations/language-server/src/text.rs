//! A document with the positions of the protocol.
//!
//! Those count from 0, and a `\r` without a `\n` after it ends a line, which for lexlift it does not.
//! So the offsets of such lone CRs are kept, and correct the document's positions.

use lexlift::{Change, Document};
use lsp_types::Position;
use std::ops::Range;

pub struct Text {
    document: Document,
    /// In rising order.
    lone_crs: Vec<usize>,
}

impl Text {
    pub fn new(document: Document) -> Self {
        let lone_crs = lone_crs(document.text(), 0..document.text().len()).collect();
        Text { document, lone_crs }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn edit(&mut self, span: Range<usize>, replacement: &str) -> Change {
        let change = self.document.edit(span.clone(), replacement);
        // A CR just before the edit may have gained or lost its LF.
        let (start, end) = (span.start.saturating_sub(1), span.start + replacement.len());
        let replaced = self.crs_before(start)..self.crs_before(span.end);
        self.lone_crs[replaced.end..].iter_mut().for_each(|cr| *cr = *cr - span.end + end);
        self.lone_crs.splice(replaced, lone_crs(self.document.text(), start..end));
        change
    }

    pub fn position(&self, offset: usize) -> Position {
        let (position, crs) = (self.document.position(offset), self.crs_before(offset));
        let after_cr = self.lone_crs[..crs].last().map(|cr| self.document.position(cr + 1));
        let line_start = after_cr.filter(|after_cr| after_cr.line() == position.line());
        let column = position.utf16_column() - line_start.map_or(1, |start| start.utf16_column());
        Position::new((position.line() - 1 + crs as u64) as u32, column as u32)
    }

    /// Returns the bytes of `range`. A position beyond its line, or beyond the text, stands for the end
    /// of that.
    pub fn span(&self, range: lsp_types::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    fn offset(&self, Position { line, character }: Position) -> usize {
        let crs = self.lone_crs.partition_point(|&cr| self.position(cr).line < line);
        let line = u64::from(line) - crs as u64 + 1;
        let after_cr = self.lone_crs[..crs].last().map(|cr| self.document.position(cr + 1));
        let line_start = after_cr.filter(|after_cr| after_cr.line() == line);
        let first_column = line_start.map_or(1, |start| start.utf16_column());
        let offset = self.document.offset(line, first_column + u64::from(character));
        self.lone_crs.get(crs).map_or(offset, |&cr| offset.min(cr))
    }

    fn crs_before(&self, offset: usize) -> usize {
        self.lone_crs.partition_point(|&cr| cr < offset)
    }
}

fn lone_crs(text: &str, span: Range<usize>) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    span.filter(|&offset| bytes[offset] == b'\r' && bytes.get(offset + 1) != Some(&b'\n'))
}
