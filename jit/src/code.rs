//! Holds generated code and runs it. This is all the unsafe code of the crate.
//!
//! The code reads up to [`MARGIN`] bytes past the limit that it is given ([`lexlift_plan::bounds`] says
//! why). So the limit is set that far before the end of the text. For the end of the input itself, the
//! code runs on a copy on the stack, followed by the plan's padding. No assertion can tell that padding
//! from the end of the input, so a longest match that ends within the real text is exact. On one that
//! ends in the padding, this engine gives up.
#![allow(unsafe_code)]

use crate::error::Error;
use crate::frame::{Frame, SLOT_FILLED};
use crate::target::Target;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, ModuleError};
use lexlift_automata::Tag;
use lexlift_plan::bounds::MARGIN;
use lexlift_plan::contract::{Halt, ScanRequest};
use lexlift_plan::{Batch, CallerInfo};
use std::{mem::MaybeUninit, sync::Mutex};

/// Up to this much text at the end of the input is scanned in a padded copy.
const MAX_COPY: usize = 448;

type Function = unsafe extern "C" fn(*mut Frame) -> u32;

/// Native code, which is freed on drop.
pub struct Code {
    function: Function,
    data: Box<[u8]>,
    caller: CallerInfo,
    _memory: Memory,
}

/// The mutex is never locked: it makes the module `Sync`.
struct Memory(Option<Mutex<JITModule>>);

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
        Ok(Code { function, data: data.into(), caller, _memory: memory })
    }

    /// Scans under the [engine contract](lexlift_plan::contract).
    ///
    /// Returns `None`, having done nothing, where another engine must go on: at offset 0 if the code
    /// looks behind, and in the last [`MARGIN`] bytes of a text that cannot be padded.
    ///
    /// # Panics
    ///
    /// If the batch is full.
    #[inline(always)]
    pub fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Option<Halt> {
        let (text, pos) = (request.text, request.pos);
        if pos >= request.stop.min(text.len()) || pos == 0 && self.caller.looks_behind {
            return None;
        }
        let limit = text.len().saturating_sub(MARGIN);
        let should_copy = request.complete && text.len() - pos <= MAX_COPY && request.stop > limit;
        let mut copy = [MaybeUninit::<u8>::uninit(); 1 + MAX_COPY + 1 + MARGIN];
        let (text, limit) = match self.caller.padding {
            // The copy begins one byte early, for look-behind. Its address is shifted so that offsets
            // stay those of the real text.
            Some(padding) if should_copy => {
                let first = pos.saturating_sub(1);
                let (filled, rest) = copy.split_at_mut(text.len() - first);
                filled.write_copy_of_slice(&text[first..]);
                let padding =
                    padding[usize::from(text.last().is_some_and(u8::is_ascii_whitespace))];
                rest[..1 + MARGIN].fill(MaybeUninit::new(padding));
                (copy.as_ptr().cast::<u8>().wrapping_sub(first), text.len() + 1)
            }
            _ if pos < limit => (text.as_ptr(), limit),
            _ => return None,
        };
        // SAFETY: `pos` was checked above, and either text has `MARGIN` bytes after its limit.
        Some(unsafe { self.call(text, limit, request, batch) })
    }

    /// # Safety
    ///
    /// `request.pos` is below `limit`, `request.stop` and the length of `request.text`. `text` is readable
    /// from `request.pos`, or one byte before if the code looks behind, up to `limit + MARGIN`.
    #[inline(always)]
    unsafe fn call(
        &self,
        text: *const u8,
        limit: usize,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        assert!(!batch.is_full(), "the batch has no room");
        let (columns, len) = batch.parts_mut();
        let first_slot = columns.as_mut_ptr().cast::<usize>();
        let stop = request.stop.min(limit).min(request.text.len());
        let mut frame = Frame {
            text,
            pos: request.pos,
            stop,
            skip_stop: if request.keep_skipped { 0 } else { stop },
            limit,
            slot: first_slot.wrapping_add(*len),
            last_slot: first_slot.wrapping_add(Batch::FULL - 1),
            skip_step: if request.keep_skipped { size_of::<usize>() } else { 0 },
            mode: request.mode as u32,
            data: self.data.as_ptr(),
        };
        // SAFETY: the frame is as `Frame` asks. The plan checks bounds so that the code reads only
        // what the caller guarantees, and it writes no slot after `last_slot`.
        let result = unsafe { (self.function)(&mut frame) };
        *len = (frame.slot.addr() - first_slot.addr()) / size_of::<usize>();
        let [start, end, tag] = columns.each_ref().map(|column| column[*len]);
        let (tag, length) = (Tag(tag as u32), request.text.len());
        request.pos = start;
        if result != SLOT_FILLED || tag == Tag::NONE || end > length {
            return Halt::GaveUp { read_to: frame.pos.min(length) };
        }
        if tag < self.caller.first_skipped {
            return Halt::Special { tag, end };
        }
        *len += usize::from(request.keep_skipped || tag >= self.caller.first_plain);
        request.pos = end;
        Halt::Paused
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
