//! A padded copy of the end of the input.

use lexlift_plan::CallerInfo;
use lexlift_plan::bounds::MARGIN;

/// Up to this much text at the end of the input is scanned in a padded copy.
pub(crate) const MAX_COPY: usize = 448;
/// The text starts at this offset, which leaves room before it and keeps it aligned.
const FRONT: usize = 16;

/// The bytes of [`CallerInfo::padding`] and [`CallerInfo::byte_before`], or any if there are none.
pub(crate) struct Padding {
    usual: u8,
    after_space: u8,
    before: u8,
}

/// The memory for a copy, which is used again from one scan to the next. What lies past the padding is
/// left from earlier copies, and cannot change a token.
#[repr(align(64))]
pub struct PaddedCopy([u8; FRONT + 1 + MAX_COPY + 1 + MARGIN]);

impl Padding {
    pub fn new(caller: &CallerInfo) -> Padding {
        let [usual, after_space] = caller.padding.unwrap_or_default();
        Padding { usual, after_space, before: caller.byte_before.unwrap_or_default() }
    }
}

impl Default for PaddedCopy {
    fn default() -> Self {
        PaddedCopy([0; _])
    }
}

impl PaddedCopy {
    /// Writes `text` with one byte of padding on either side, and returns its address. `MARGIN` bytes
    /// after that are readable. `text` may have one byte more than [`MAX_COPY`], for look-behind.
    #[inline(always)]
    pub(crate) fn fill(&mut self, text: &[u8], padding: &Padding) -> *const u8 {
        let copy = &mut self.0[FRONT..][..text.len() + 1 + MARGIN];
        // On a line of text, `memcpy` would spend longer choosing its method than this takes.
        match text.len() {
            16..=64 => copy_in_parts::<16, 4>(text, copy),
            4..16 => copy_in_parts::<4, 4>(text, copy),
            1..4 => copy_in_parts::<1, 3>(text, copy),
            65..=192 => copy_in_parts::<64, 3>(text, copy),
            _ => copy[..text.len()].copy_from_slice(text),
        }
        copy[text.len()] = padding.after_space;
        // With a branch here, the code's first load of the copy need not wait for this load of the text.
        if text.last().is_some_and(|&last| last > b' ') && padding.usual != padding.after_space {
            copy[text.len()] = padding.usual;
        }
        self.0[FRONT - 1] = padding.before;
        self.0.as_ptr().wrapping_add(FRONT)
    }
}

/// Copies from `SIZE` to `SIZE * PARTS` bytes without a branch. The last parts overlap. They go first,
/// since a load is quick only if the latest store that touches it holds all of its bytes.
#[inline(always)]
fn copy_in_parts<const SIZE: usize, const PARTS: usize>(from: &[u8], to: &mut [u8]) {
    for part in (0..PARTS).rev() {
        let at = (part * SIZE).min(from.len() - SIZE);
        to[at..at + SIZE].copy_from_slice(&from[at..at + SIZE]);
    }
}
