//! How much of the input an explanation reads.

/// The most bytes that are read, from the start of the error.
pub(super) const MAX_TEXT: usize = 1 << 20;
/// The bytes before an offset that an assertion can read: one UTF-8 character.
pub(super) const LOOK_BEHIND: usize = 4;
