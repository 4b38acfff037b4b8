//! How much of the input an explanation reads.

/// Bytes read from the start of the error.
pub(super) const MAX_TEXT: usize = 1 << 20;
/// The bytes that an assertion can look back on.
pub(super) const LOOK_BEHIND: usize = 4;
