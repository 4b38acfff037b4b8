//! An open file, whose semantic tokens are kept up to date through its edits.
//!
//! A semantic token lies within one line, so a token of the lexer has a *part* for each of its lines.
//! A part's position is encoded relative to the part before it. An edit therefore changes only the parts
//! of the tokens in its `Change`, and the first part after them.

use crate::legend::Legend;
use crate::text::Text;
use lexlift::{Lexer, Token};
use lsp_types::{
    Position, Range, SemanticToken, SemanticTokens, SemanticTokensDelta, SemanticTokensEdit,
    SemanticTokensFullDeltaResult,
};
use std::rc::Rc;

/// The offsets of a delta count integers, not tokens.
const INTEGERS_PER_PART: usize = 5;

/// A range of the document's tokens.
type Indices = std::ops::Range<usize>;

pub struct File {
    text: Text,
    legend: Rc<Legend>,
    /// All parts, encoded.
    data: Vec<SemanticToken>,
    /// For each token of the document, the number of its parts.
    part_counts: Vec<usize>,
    sent: Option<Sent>,
}

/// The last result that the client got, and how much of `data` it still has right at either end.
struct Sent {
    id: String,
    length: usize,
    same_front: usize,
    same_back: usize,
}

struct Part<'t> {
    offset: usize,
    text: &'t str,
    token_type: u32,
}

impl File {
    pub fn new(lexer: &Lexer, legend: Rc<Legend>, text: String) -> Self {
        // With the skipped tokens, comments get a colour, and every edit of a line end is in a `Change`.
        let text = Text::new(lexer.scan().skipped(true).document(text));
        let all = 0..text.document().tokens().len();
        let mut file = File { text, legend, data: Vec::new(), part_counts: Vec::new(), sent: None };
        file.replace_parts(0..0, all);
        file
    }

    /// Replaces `range`, or without one the whole text.
    pub fn edit(&mut self, range: Option<Range>, replacement: &str) {
        let whole = 0..self.text.document().text().len();
        let change = self.text.edit(range.map_or(whole, |it| self.text.span(it)), replacement);
        self.replace_parts(change.removed(), change.inserted());
    }

    pub fn full(&mut self, id: String) -> SemanticTokens {
        self.send(&id);
        SemanticTokens { result_id: Some(id), data: self.data.clone() }
    }

    /// Returns what has changed since the result `previous`, or all if that was not the last one.
    pub fn delta(&mut self, previous: &str, id: String) -> SemanticTokensFullDeltaResult {
        let Some(sent) = self.send(&id).filter(|sent| sent.id == previous) else {
            return self.full(id).into();
        };
        let same = (sent.same_front + sent.same_back).min(sent.length).min(self.data.len());
        let (deleted, inserted) = (sent.length - same, self.data.len() - same);
        let edit = (deleted + inserted > 0).then(|| SemanticTokensEdit {
            start: (sent.same_front * INTEGERS_PER_PART) as u32,
            delete_count: (deleted * INTEGERS_PER_PART) as u32,
            data: Some(self.data[sent.same_front..][..inserted].to_vec()),
        });
        SemanticTokensDelta { result_id: Some(id), edits: Vec::from_iter(edit) }.into()
    }

    /// Returns the parts that overlap `range`.
    pub fn range(&self, range: Range) -> SemanticTokens {
        let span = self.text.span(range);
        let tokens = self.text.document().tokens_in(span.clone());
        let parts = tokens.flat_map(|token| self.parts(token)).filter(|part| {
            part.offset.max(span.start) < span.end.min(part.offset + part.text.len())
        });
        SemanticTokens { result_id: None, data: self.encode(parts, Position::default()) }
    }

    /// Records that the client now has all of `data`, and returns what it had before.
    fn send(&mut self, id: &str) -> Option<Sent> {
        let length = self.data.len();
        self.sent.replace(Sent { id: id.to_owned(), length, same_front: length, same_back: length })
    }

    /// Updates `data` after the tokens `inserted` have taken the place of the tokens `removed`.
    fn replace_parts(&mut self, removed: Indices, inserted: Indices) {
        let has_parts = |count: &usize| *count > 0;
        let tokens_from = |index| self.text.document().tokens().skip(index);
        let before = self.part_counts[..removed.start].iter().rposition(has_parts);
        let origin = before
            .and_then(|index| self.parts(tokens_from(index).next()?).last())
            .map_or(Position::default(), |part| self.text.position(part.offset));
        let after = self.part_counts[removed.end..].iter().position(has_parts);
        let next = after.and_then(|gap| self.parts(tokens_from(inserted.end + gap).next()?).next());

        let tokens = || tokens_from(inserted.start).take(inserted.len());
        let counts = Vec::from_iter(tokens().map(|token| self.parts(token).count()));
        let data = self.encode(tokens().flat_map(|token| self.parts(token)).chain(next), origin);

        let start: usize = self.part_counts[..removed.start].iter().sum();
        let replaced = self.part_counts.splice(removed, counts).sum::<usize>();
        let end = start + replaced + usize::from(after.is_some());
        if let Some(sent) = &mut self.sent {
            sent.same_front = sent.same_front.min(start);
            sent.same_back = sent.same_back.min(self.data.len() - end);
        }
        self.data.splice(start..end, data);
    }

    fn parts<'t>(&'t self, token: Token<'t>) -> impl Iterator<Item = Part<'t>> {
        // Rules on bytes can start a token within a character. Its text then starts after that.
        let mut next = self.text.document().text().ceil_char_boundary(token.span().start);
        let token_type = self.legend.type_of(token);
        token.text().split(['\r', '\n']).filter_map(move |text| {
            let offset = next;
            next += text.len() + 1;
            Some(Part { offset, text, token_type: token_type.filter(|_| !text.is_empty())? })
        })
    }

    fn encode<'t>(
        &self,
        parts: impl Iterator<Item = Part<'t>>,
        mut previous: Position,
    ) -> Vec<SemanticToken> {
        let encode = |part: Part<'_>| {
            let position = self.text.position(part.offset);
            let delta_line = position.line - previous.line;
            let from = if delta_line == 0 { previous.character } else { 0 };
            previous = position;
            SemanticToken {
                delta_line,
                delta_start: position.character - from,
                length: part.text.encode_utf16().count() as u32,
                token_type: part.token_type,
                token_modifiers_bitset: 0,
            }
        };
        parts.map(encode).collect()
    }
}
