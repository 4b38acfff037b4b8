//! Edits a document, and checks all that it says against a full scan.

use crate::{Scanned, TestCapture, TestInput, TestToken, compare};
use lexlift::{Change, Document, Lexer, Positions, ScanError, Token};
use std::ops::Range;

/// An edit that fits any text.
#[derive(Clone, Debug)]
pub struct TestEdit {
    /// The offset, modulo one more than the text's length.
    pub at: usize,
    /// About how many bytes go.
    pub removed: usize,
    /// The text that takes their place.
    pub inserted: String,
    /// Whether a second edit then restores the text.
    pub is_undone: bool,
}

impl TestInput {
    /// Makes `edits` to this input as a document of `lexer`, and describes the first difference from a full
    /// scan by `reference`. Bytes that are not UTF-8 are replaced first.
    pub fn check_edits(
        &self,
        lexer: &Lexer,
        reference: &Lexer,
        edits: &[TestEdit],
    ) -> Result<(), String> {
        let text = String::from_utf8_lossy(&self.bytes).into_owned();
        let document = self.scan(lexer).document(&text);
        let mut editor = Editor { input: self, reference, document, text, tokens: Vec::new() };
        editor.check_tokens().map_err(|why| format!("the first scan: {why}"))?;
        for edit in edits {
            let start = editor.text.floor_char_boundary(edit.at % (editor.text.len() + 1));
            let end = editor.text.ceil_char_boundary(start + edit.removed);
            let removed = editor.text[start..end].to_owned();
            editor.edit(start..end, &edit.inserted)?;
            if edit.is_undone {
                editor.edit(start..start + edit.inserted.len(), &removed)?;
            }
        }
        Ok(())
    }
}

/// A document, and what it should hold.
struct Editor<'a> {
    input: &'a TestInput,
    reference: &'a Lexer,
    document: Document,
    text: String,
    tokens: Vec<TestToken>,
}

impl Editor<'_> {
    fn edit(&mut self, range: Range<usize>, inserted: &str) -> Result<(), String> {
        let (old_text, old_tokens) = (self.text.clone(), std::mem::take(&mut self.tokens));
        let change = self.document.edit(range.clone(), inserted);
        self.text.replace_range(range.clone(), inserted);
        self.check_tokens()
            .and_then(|()| check_change(&change, &old_tokens, &self.tokens, &range, inserted.len()))
            .and_then(|()| self.check_lookups(range.start))
            .map_err(|why| format!("{why}\nafter {range:?} became {inserted:?} in {old_text:?}"))
    }

    fn check_tokens(&mut self) -> Result<(), String> {
        compare("text", &[&*self.text], &[self.document.text()])?;
        let mut tokens = self.input.scan(self.reference).tokens(&self.text);
        let expected = scanned(self.reference, tokens.by_ref());
        expected.compare("document", &scanned(self.reference, self.document.tokens()))?;
        self.tokens = expected.tokens;
        let [failure, failed] =
            [tokens.error(), self.document.error()].map(|it| it.map(ScanError::offset));
        compare("failure", &[failure], &[failed])
    }

    /// Checks the lookups at a few offsets, which vary with `near`.
    fn check_lookups(&self, near: usize) -> Result<(), String> {
        let Editor { document, text, tokens, .. } = self;
        let mut positions = Positions::new(text);
        for offset in
            [near, near * 7 + 1, near * 31 + 5, text.len()].map(|it| it % (text.len() + 1))
        {
            let holds_it = tokens.iter().find(|token| (token.start..token.end).contains(&offset));
            let at = document.token_at(offset).map(TestToken::from);
            compare(&format!("token at {offset}"), &[holds_it.copied()], &[at])?;

            let end = offset + near % 50;
            let overlaps = |token: &TestToken| match token.start == token.end {
                true => end >= text.len(),
                false => token.end > offset && token.start < end,
            };
            let expected = Vec::from_iter(tokens.iter().copied().filter(overlaps));
            let found = document.tokens_in(offset..end);
            compare(
                &format!("indices from {offset} to {end}"),
                &expected,
                &tokens[found.indices()],
            )?;
            let found = Vec::from_iter(found.map(TestToken::from));
            compare(&format!("tokens from {offset} to {end}"), &expected, &found)?;

            let offset = text.floor_char_boundary(offset);
            let position = document.position(offset);
            compare(&format!("position of {offset}"), &[positions.at(offset)], &[position])?;
            let splits_line_end =
                text[..offset].ends_with('\r') && text[offset..].starts_with('\n');
            let back = document.offset(position.line(), position.utf16_column());
            compare(
                &format!("offset of {position}"),
                &[offset - usize::from(splits_line_end)],
                &[back],
            )?;
        }
        Ok(())
    }
}

fn scanned<'i>(lexer: &Lexer, tokens: impl Iterator<Item = Token<'i>>) -> Scanned {
    let mut scanned = Scanned::default();
    for found in tokens {
        let (token, captures) = (TestToken::from(found), lexer.captures(&found));
        let capture = |(name, span): (&str, _)| TestCapture { token, name: name.to_owned(), span };
        scanned.captures.extend(captures.iter().map(capture));
        scanned.tokens.push(token);
    }
    scanned
}

/// Checks that `change` leaves out just the tokens that the edit of `range` has not touched or changed.
fn check_change(
    change: &Change,
    old: &[TestToken],
    new: &[TestToken],
    range: &Range<usize>,
    inserted: usize,
) -> Result<(), String> {
    let is_same = |(old, new): &(&TestToken, &TestToken)| old == new && old.end <= range.start;
    let same = old.iter().zip(new).take_while(is_same).count();
    let shift = |offset: usize| offset - range.len() + inserted;
    let has_moved = |&(old, new): &(&TestToken, &TestToken)| {
        old.start >= range.end
            && *new == TestToken { start: shift(old.start), end: shift(old.end), ..*old }
    };
    let moved =
        old[same..].iter().rev().zip(new[same..].iter().rev()).take_while(has_moved).count();
    let expected = [same..old.len() - moved, same..new.len() - moved];
    compare("change", &expected, &[change.removed(), change.inserted()])
}
