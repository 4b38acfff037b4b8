//! The calling convention of generated code.
//!
//! The code is one function that takes a [`Frame`]. It writes tokens straight into a [`Batch`], one
//! *slot* at a time: a slot is one index in all three columns. The start is stored when a token begins,
//! and the end and the tag whenever there is a match to backtrack to. The function returns with its
//! last token still in the current slot, and the caller decides whether that token counts.

use lexlift_plan::Batch;

/// The byte offsets of a token's fields from its slot in the first column.
pub(crate) const START: i32 = 0;
pub(crate) const END: i32 = size_of::<[usize; Batch::COLUMN]>() as i32;
pub(crate) const TAG: i32 = 2 * END;

/// The function's result if only the start in the current slot is valid.
pub(crate) const GAVE_UP: u32 = 0;
/// The function's result if the current slot holds a match, or has the tag 0 for none.
pub(crate) const SLOT_FILLED: u32 = 1;

#[repr(C)]
pub(crate) struct Frame {
    /// The address of offset 0.
    pub text: *const u8,
    /// The start of the first token, below `stop`. On return, how far the last token was read.
    pub pos: usize,
    /// The code returns after a token that ends here or later. It is at most `limit`.
    pub stop: usize,
    /// The offset that bounds checks compare with. See [`lexlift_plan::bounds`].
    pub limit: usize,
    /// The first free slot. On return, the slot of the last token.
    pub slot: *mut usize,
    /// The code returns after a token in this slot or a later one.
    pub last_slot: *mut usize,
    /// A skipped token that ends before this offset is not stored. It is `stop`, or 0 to keep them all.
    pub skip_stop: usize,
    /// The bytes by which a stored skipped token moves `slot` on: one slot if it is kept, or else 0.
    pub skip_step: usize,
    /// The index of the mode.
    pub mode: u32,
    /// The tables that were emitted with the code.
    pub data: *const u8,
}
