//! The calling convention of generated code.
//!
//! The code is one [`Function`]. It writes tokens straight into a [`Batch`], one
//! *slot* at a time: a slot is one index in all three columns. The start is stored when a token begins,
//! and the end and the tag whenever there is a match to backtrack to.

use lexlift_plan::Batch;
use lexlift_plan::modes::{JournalEntry, Modes};
use std::mem::MaybeUninit;

/// The byte offsets of a token's fields from its slot in the first column.
pub(crate) const START: i32 = 0;
pub(crate) const END: i32 = size_of::<[usize; Batch::COLUMN]>() as i32;
pub(crate) const TAG: i32 = 2 * END;
/// The bytes from one slot to the next.
pub(crate) const SLOT: i64 = size_of::<usize>() as i64;

/// The function's result if all tokens before `pos` are finished.
pub(crate) const PAUSED: u32 = 0;
/// Its result if it cannot decide the token whose start is in the current slot.
pub(crate) const GAVE_UP: u32 = 1;
/// Its result if the current slot holds a match of a special rule, whose effects it has not applied.
pub(crate) const SPECIAL: u32 = 2;

/// Stands for no offset. It is above all others.
pub(crate) const NOWHERE: usize = usize::MAX;

/// Far from the key of any block.
const NO_BLOCK: usize = -1024_isize as usize;

/// Takes the frame, the address of offset 0 of the text, the tables that were emitted with the code, and
/// the offset of the first token, which is below `stop`.
pub(crate) type Function = unsafe extern "C" fn(*mut Frame, *const u8, *const u8, usize) -> u32;

/// A short scan is over in a few hundred instructions, so no field is set that the code does not read.
#[repr(C)]
pub(crate) struct Frame {
    /// Set by the code: how far it has come.
    pub pos: MaybeUninit<usize>,
    /// The code returns after a token that ends here or later. It is at most `limit` and `length`.
    pub stop: usize,
    /// The offset that bounds checks compare with. See [`lexlift_plan::bounds`].
    pub limit: usize,
    /// The end of the real text. The code gives up on a match that ends past it, in the padding.
    pub length: usize,
    /// The first free slot, before the call and after it.
    pub slot: *mut usize,
    /// The code begins no token and no block of masks past this slot, but for a block's hard atom.
    pub last_slot: *mut usize,
    /// All ones if skipped tokens are left out of the batch, and else 0.
    pub skip_mask: usize,
    /// The index of the mode, before the call and after it.
    pub mode: usize,
    /// The end of the last error token that the code has written, or [`NOWHERE`].
    pub error_end: usize,
    /// The start of text that `more` joins to the next match, or [`NOWHERE`].
    pub more_from: usize,
    /// Not 0 if the modes that have masks are to use them.
    pub uses_masks: usize,
    /// The code adds the hard atoms that it meets.
    pub hard_atoms: usize,
    /// The code adds the effects that it applies, and the times that it meets unmatched text.
    pub interruptions: usize,
    /// The code's own. A token that ends here or later is finished by the shared routine, and not by its
    /// state. That is `stop`, or 0 if more must be done after the token than to start another.
    pub detour: MaybeUninit<usize>,
    /// Likewise for a skipped token that is not kept.
    pub skip_detour: MaybeUninit<usize>,
    /// The code's own: where and in which mode the last block began, or [`NO_BLOCK`], and its masks.
    pub block_key: usize,
    pub block_firsts: MaybeUninit<u64>,
    pub block_spaces: MaybeUninit<u64>,
    /// Needed only if the plan has effects.
    pub stacks: MaybeUninit<Stacks>,
}

impl Frame {
    /// Returns the frame for a scan of a text of `length` bytes, which appends to `batch`. Its stacks are
    /// not set.
    #[inline(always)]
    pub fn new(
        [stop, limit, length]: [usize; 3],
        keep_skipped: bool,
        mode: usize,
        batch: &mut Batch,
        uses_masks: bool,
    ) -> Frame {
        assert!(!batch.is_full(), "the batch has no room");
        let (columns, len) = batch.parts_mut();
        let first_slot = columns.as_mut_ptr().cast::<usize>();
        Frame {
            pos: MaybeUninit::uninit(),
            stop,
            limit,
            length,
            slot: first_slot.wrapping_add(*len),
            last_slot: first_slot.wrapping_add(Batch::FULL - 1),
            skip_mask: if keep_skipped { 0 } else { usize::MAX },
            mode,
            error_end: NOWHERE,
            more_from: NOWHERE,
            uses_masks: uses_masks.into(),
            hard_atoms: 0,
            interruptions: 0,
            block_key: NO_BLOCK,
            block_firsts: MaybeUninit::uninit(),
            block_spaces: MaybeUninit::uninit(),
            detour: MaybeUninit::uninit(),
            skip_detour: MaybeUninit::uninit(),
            stacks: MaybeUninit::uninit(),
        }
    }

    /// Returns the number of tokens in the batch.
    #[inline(always)]
    pub fn tokens(&self) -> usize {
        (self.slot.addr() - self.last_slot.wrapping_sub(Batch::FULL - 1).addr())
            / size_of::<usize>()
    }
}

impl Stacks {
    /// Returns the spare capacity of both vectors.
    #[inline]
    pub fn new(modes: &mut Modes, max_depth: usize) -> Stacks {
        let (room, Modes { stack, journal, .. }) = (modes.journal_room(), modes);
        let (saved_start, journal_start) = (stack.saved.as_mut_ptr(), journal.as_mut_ptr());
        Stacks {
            saved_start,
            saved_top: saved_start.wrapping_add(stack.saved.len()),
            saved_end: saved_start.wrapping_add(stack.saved.capacity().min(max_depth)),
            journal_top: journal_start.wrapping_add(journal.len()),
            journal_end: journal_start.wrapping_add(journal.capacity().min(journal.len() + room)),
        }
    }
}

/// The room for saved modes and journal entries. The code leaves an effect to its caller if that runs
/// out, so with null pointers it applies none.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Stacks {
    pub saved_start: *mut u16,
    /// Past the last saved mode, before the call and after it.
    pub saved_top: *mut u16,
    pub saved_end: *mut u16,
    /// Past the last entry, before the call and after it.
    pub journal_top: *mut JournalEntry,
    pub journal_end: *mut JournalEntry,
}
