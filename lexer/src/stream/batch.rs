//! Many tokens of a stream at once.

use super::token::{BatchView, StreamToken};
use std::{fmt, iter::FusedIterator, ops::Range};

/// An iterator over one or more tokens of a stream, which can all be held at the same time.
///
/// All its tokens count as taken from the stream, whether or not they are iterated over.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " ").build()?;
/// let (mut reader, mut letters) = (lexer.reader(&b"to be or not"[..]), 0);
/// while let Some(batch) = reader.next_batch()? {
///     letters += batch.map(|token| token.text().len()).sum::<usize>();
/// }
/// assert_eq!(letters, 9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct StreamBatch<'s> {
    pub(super) view: BatchView<'s>,
    pub(super) indices: Range<usize>,
}

impl<'s> Iterator for StreamBatch<'s> {
    type Item = StreamToken<'s>;

    #[inline]
    fn next(&mut self) -> Option<StreamToken<'s>> {
        self.indices.next().map(|index| self.view.token(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for StreamBatch<'_> {}

impl FusedIterator for StreamBatch<'_> {}

impl fmt::Debug for StreamBatch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
