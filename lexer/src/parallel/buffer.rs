//! The tokens of one piece, kept until it is known that they are true.

/// Three columns of `u32`, since storing a token must cost far less than finding it.
///
/// Invariant: every token but the last ends before the piece's border, which is less than 4 GiB from
/// `start`. The last can reach any distance, and is kept whole.
#[derive(Default)]
pub(super) struct Buffer {
    /// Where the token before the first ends. The columns' offsets count from here.
    pub start: usize,
    pub starts: Vec<u32>,
    pub ends: Vec<u32>,
    pub tags: Vec<u32>,
    /// Its start, end and tag.
    pub last: Option<(usize, usize, usize)>,
}

impl Buffer {
    pub fn reset(&mut self, start: usize) {
        (self.start, self.last) = (start, None);
        [&mut self.starts, &mut self.ends, &mut self.tags].into_iter().for_each(Vec::clear);
    }

    pub fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    /// Appends tokens, given as columns of starts, ends and tags.
    pub fn extend(&mut self, [starts, ends, tags]: [&[usize]; 3]) {
        let Some(count) = tags.len().checked_sub(1) else { return };
        if let Some((start, end, tag)) = self.last.take() {
            self.narrow([&[start], &[end], &[tag]]);
        }
        self.narrow([&starts[..count], &ends[..count], &tags[..count]]);
        self.last = Some((starts[count], ends[count], tags[count]));
    }

    fn narrow(&mut self, [starts, ends, tags]: [&[usize]; 3]) {
        let base = self.start;
        debug_assert!(ends.last().is_none_or(|end| u32::try_from(end - base).is_ok()));
        self.starts.extend(starts.iter().map(|start| (start - base) as u32));
        self.ends.extend(ends.iter().map(|end| (end - base) as u32));
        self.tags.extend(tags.iter().map(|&tag| tag as u32));
    }
}
