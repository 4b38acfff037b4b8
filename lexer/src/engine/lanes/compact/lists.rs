//! The data that the vector code reads and writes.

/// The marks of a window as a list: the offset of each, and its tag. Vectors are loaded and stored past
/// the last entry, so the lists have a round of room there.
pub(in crate::engine::lanes) struct MarkList {
    pub ends: Box<[u16]>,
    pub tags: Box<[u16]>,
}

/// Tokens on their way to a batch, as three columns.
pub(in crate::engine::lanes) type Staging = [[u16; STAGING]; 3];
pub(in crate::engine::lanes) const STAGING: usize = 512;

/// Which tokens to take from a list of boundaries.
#[derive(Clone, Copy)]
pub(in crate::engine::lanes) struct Selection {
    /// The entry at which the first token starts.
    pub from: usize,
    /// Selecting stops before a tag below this. The list must end with such a tag.
    pub first_skipped: u16,
    /// A token with a lower tag than this is passed over.
    pub first_kept: u16,
    /// Selecting stops once it has this many tokens, or up to a vector more.
    pub room: usize,
}

/// Returns the `N` entries from `at`.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
#[inline(always)]
pub(super) fn chunk<const N: usize>(list: &[u16], at: usize) -> &[u16; N] {
    list[at..].first_chunk().expect("lists have a round of room")
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
#[inline(always)]
pub(super) fn chunk_mut<const N: usize>(list: &mut [u16], at: usize) -> &mut [u16; N] {
    list[at..].first_chunk_mut().expect("lists have a round of room")
}
