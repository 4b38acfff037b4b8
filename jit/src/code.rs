//! Holds generated code and runs it. This is all the unsafe code of the crate.
//!
//! The code reads up to [`MARGIN`] bytes past the limit that it is given ([`lexlift_plan::bounds`] says
//! why). So the limit is set that far before the end of the text. For the end of the input itself, the
//! code runs on a copy, followed by the plan's padding. No assertion can tell that padding
//! from the end of the input, so a longest match that ends within the real text is exact. On one that
//! ends in the padding, this engine gives up.
#![allow(unsafe_code)]

use crate::error::Error;
use crate::frame::{self, Frame, Function, NOWHERE, Stacks};
use crate::padded::{MAX_COPY, PaddedCopy, Padding};
use crate::target::Target;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, ModuleError};
use lexlift_automata::Tag;
use lexlift_plan::bounds::MARGIN;
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::modes::Modes;
use lexlift_plan::{Batch, CallerInfo};
use std::sync::Mutex;

/// Native code, which is freed on drop.
pub struct Code {
    function: Function,
    data: Box<[u8]>,
    caller: CallerInfo,
    padding: Padding,
    /// The longest input for [`scan_short`](Self::scan_short). It is 0 unless both ends can be padded.
    max_short_input: usize,
    _memory: Memory,
}

/// What one call of the code has met. It serves only to choose how to go on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The atoms that masks left to the states.
    pub hard_atoms: usize,
    /// The effects that were applied, and the times that no rule matched.
    pub interruptions: usize,
}

/// The mutex is never locked: it makes the module `Sync`.
struct Memory(Option<Mutex<JITModule>>);

impl Counts {
    #[inline(always)]
    fn of(frame: &Frame) -> Counts {
        Counts { hard_atoms: frame.hard_atoms, interruptions: frame.interruptions }
    }
}

impl Code {
    /// `machine_code` and `data` must be what was emitted for the plan that `caller` came from.
    pub(crate) fn load(
        target: &Target,
        machine_code: &[u8],
        data: Vec<u8>,
        caller: CallerInfo,
    ) -> Result<Code, Error> {
        let builder = JITBuilder::with_isa(target.isa(), cranelift_module::default_libcall_names());
        let mut memory = Memory(None);
        let module = memory.0.insert(Mutex::new(JITModule::new(builder)));
        let module = module.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner());
        let refused = |error: ModuleError| Error::Memory(error.to_string());
        let id = module.declare_anonymous_function(&target.signature()).map_err(refused)?;
        module.define_function_bytes(id, 64, machine_code, &[]).map_err(refused)?;
        module.finalize_definitions().map_err(refused)?;
        let address = module.get_finalized_function(id);
        // SAFETY: the code was compiled for `Target::signature`, which is that of `Function`.
        let function = unsafe { std::mem::transmute::<*const u8, Function>(address) };
        let padding = Padding::new(&caller);
        let can_pad = caller.padding.is_some() && caller.byte_before.is_some();
        let max_short_input = if can_pad && !caller.halts_at_special { MAX_COPY } else { 0 };
        Ok(Code { function, data: data.into(), caller, padding, max_short_input, _memory: memory })
    }

    /// Scans under the [engine contract](lexlift_plan::contract). With `uses_masks`, it finds tokens from
    /// bit masks in the modes that have them.
    ///
    /// Returns `None`, having done nothing, where another engine must go on: at offset 0 of a long text if
    /// the code looks behind, and in the last [`MARGIN`] bytes of a text that cannot be padded.
    ///
    /// # Panics
    ///
    /// If the batch is full.
    pub fn scan(
        &self,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
        copy: &mut PaddedCopy,
        uses_masks: bool,
    ) -> Option<(Halt, Counts)> {
        let ScanRequest { text, pos, keep_skipped, max_depth, .. } = *request;
        let (length, stop) = (text.len(), request.stop.min(text.len()));
        if pos >= stop {
            return None;
        }
        let limit = length.saturating_sub(MARGIN);
        let can_pad = request.complete && self.caller.padding.is_some();
        let (text, stop, limit) = if can_pad && length - pos <= MAX_COPY && stop > limit {
            if pos == 0 && self.caller.byte_before.is_none() {
                return None;
            }
            // The copy begins one byte early, for look-behind. Its address is shifted so that offsets
            // stay those of the real text.
            let first = pos.saturating_sub(1);
            (copy.fill(&text[first..], &self.padding).wrapping_sub(first), stop, length + 1)
        } else if pos >= limit || pos == 0 && self.caller.looks_behind {
            return None;
        } else {
            // The code gives up on a long token that crosses the limit, so it pauses well before if it can
            // go on in a copy.
            let early =
                if can_pad { limit.saturating_sub(MAX_COPY / 4).max(pos + 1) } else { limit };
            (text.as_ptr(), stop.min(early), limit)
        };
        let mut frame = Frame::new(
            [stop, limit, length],
            keep_skipped,
            request.modes.current(),
            batch,
            uses_masks,
        );
        // SAFETY: `pos` is below `stop`, which is at most the limit and the length. Either text has
        // `MARGIN` bytes after its limit.
        let (result, read_to) =
            unsafe { self.call(&mut frame, text, pos, request.modes, max_depth) };
        let ([starts, ends, tags], len) = batch.parts_mut();
        *len = frame.tokens();
        request.pos = if result == frame::PAUSED { read_to } else { starts[*len] };
        debug_assert!(request.pos <= length, "a token has ended in the padding");
        let halt = match result {
            frame::PAUSED => Halt::Paused,
            frame::SPECIAL if ends[*len] <= length => {
                Halt::Special { tag: Tag(tags[*len] as u32), end: ends[*len] }
            }
            _ => Halt::GaveUp { read_to: read_to.min(length) },
        };
        request.pending.more_from = (frame.more_from != NOWHERE).then_some(frame.more_from);
        // An error token that reaches the pending text, or else the position, may go on.
        if frame.error_end == frame.more_from.min(request.pos) {
            *len -= 1;
            request.pending.error_from = Some(starts[*len]);
        }
        Some((halt, Counts::of(&frame)))
    }

    /// Scans the whole of a short input into `batch`, with less set-up than [`scan`](Self::scan).
    ///
    /// Returns `None` if the input is empty or too long, or if the code does not reach its end with nothing
    /// pending. The caller must then restore `batch` and `modes`.
    #[inline(always)]
    pub fn scan_short(
        &self,
        text: &[u8],
        keep_skipped: bool,
        (modes, max_depth): (&mut Modes, usize),
        batch: &mut Batch,
        copy: &mut PaddedCopy,
        uses_masks: bool,
    ) -> Option<Counts> {
        let length = text.len();
        if length.wrapping_sub(1) >= self.max_short_input || length > MAX_COPY {
            return None;
        }
        let text = copy.fill(text, &self.padding);
        let mut frame = Frame::new(
            [length, length + 1, length],
            keep_skipped,
            modes.current(),
            batch,
            uses_masks,
        );
        // SAFETY: the text is not empty, and the copy has a byte before it and `MARGIN` after its limit.
        let (result, pos) = unsafe { self.call(&mut frame, text, 0, modes, Some(max_depth)) };
        *batch.parts_mut().1 = frame.tokens();
        let is_done = result == frame::PAUSED && pos == frame.length && frame.more_from == NOWHERE;
        is_done.then(|| Counts::of(&frame))
    }

    /// Runs the code, and returns its result and how far it has come.
    ///
    /// # Safety
    ///
    /// `frame` is new, and its batch is not in use. `pos` is below its `stop`, which is at most its limit.
    /// `text` is readable from `pos`, or one byte before if the code looks behind, up to `limit + MARGIN`.
    #[inline(always)]
    unsafe fn call(
        &self,
        frame: &mut Frame,
        text: *const u8,
        pos: usize,
        modes: &mut Modes,
        max_depth: Option<usize>,
    ) -> (u32, usize) {
        let has_effects = self.caller.has_effects;
        if has_effects {
            frame.stacks.write(
                max_depth.map_or(Stacks::default(), |max_depth| Stacks::new(modes, max_depth)),
            );
        }
        // SAFETY: the plan checks bounds so that the code reads only what the caller guarantees. It
        // writes at most a block of tokens past `last_slot`, which the columns have room for.
        let result = unsafe { (self.function)(frame, text, self.data.as_ptr(), pos) };
        if has_effects && max_depth.is_some() {
            let Modes { stack, journal, .. } = modes;
            stack.current = frame.mode as u16;
            // SAFETY: the stacks were set above. The code keeps each top within its vector's capacity,
            // and has written all that lies below it.
            unsafe {
                let Stacks { saved_top, journal_top, .. } = frame.stacks.assume_init();
                stack.saved.set_len(saved_top.offset_from_unsigned(stack.saved.as_ptr()));
                journal.set_len(journal_top.offset_from_unsigned(journal.as_ptr()));
            }
        }
        // SAFETY: the code sets `pos` whenever it returns.
        (result, unsafe { frame.pos.assume_init() })
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            let module = module.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
            // SAFETY: the only pointer into the module is in the `Code` that is being dropped.
            unsafe { module.free_memory() };
        }
    }
}
