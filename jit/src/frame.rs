//! What generated code and its caller agree on.
//!
//! The code is one function of a [`Frame`]. It works on one slot of the columns at a time: the start
//! is stored as a token begins, the end and the tag whenever there is a match to fall back on. It
//! returns with the last token still in its slot, and the caller decides what becomes of that.

use lexlift_plan::Batch;

/// The offsets of a token's fields from its slot.
pub(crate) const START: i32 = 0;
pub(crate) const END: i32 = size_of::<[usize; Batch::COLUMN]>() as i32;
pub(crate) const TAG: i32 = 2 * END;

/// Results of the function.
pub(crate) const STUCK: u32 = 0;
pub(crate) const MATCHED: u32 = 1;

#[repr(C)]
pub(crate) struct Frame {
    /// The address of offset 0.
    pub text: *const u8,
    /// Where to begin, below `stop`. On return, how far the last token was read.
    pub pos: usize,
    /// It returns after a token that ends here or later. At most `limit`.
    pub stop: usize,
    /// It gives up on a token that goes on much past here.
    pub limit: usize,
    /// The first free slot. On return, that of the last token.
    pub slot: *mut usize,
    /// It returns after a token in this slot or a later one.
    pub last_slot: *mut usize,
    /// A skipped token that ends before this is not stored: `stop`, or 0 to keep them all.
    pub skip_stop: usize,
    /// Bytes by which a skipped token moves the slot: none, or one slot.
    pub skip_step: usize,
    pub mode: u32,
    /// The tables that the code looks things up in.
    pub data: *const u8,
}
