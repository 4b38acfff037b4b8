//! Holds generated code and runs it. This is all the unsafe code of the crate.
#![allow(unsafe_code)]

use crate::frame::{COLUMN, Columns, Contract, Frame, MARGIN, MATCHED};
use crate::{Error, target::Target};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, ModuleError};
use std::{mem::MaybeUninit, sync::Mutex};

/// Up to this much text at the end of the input is scanned in a padded copy.
const SHORT: usize = 448;

type Function = unsafe extern "C" fn(*mut Frame) -> u32;

/// Native code, which is freed on drop.
pub struct Code {
    function: Function,
    data: Box<[u8]>,
    contract: Contract,
    _memory: Memory,
}

/// The mutex is never locked: it makes the module `Sync`.
struct Memory(Option<Mutex<JITModule>>);

/// A stretch of scanning in one mode.
#[derive(Clone, Copy, Debug)]
pub struct Scan<'t> {
    /// All that may be read.
    pub text: &'t [u8],
    /// Whether the input ends with `text`.
    pub complete: bool,
    /// Where a token starts. It is moved past the tokens that are done with.
    pub pos: usize,
    /// The scan pauses after a token that ends here or later.
    pub stop: usize,
    /// The scan pauses once the columns hold this many tokens.
    pub full: usize,
    /// The index of the start state.
    pub mode: u32,
    /// Whether skipped tokens are stored too.
    pub keep_skipped: bool,
}

/// Why a scan stopped at [`Scan::pos`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Halt {
    /// It made progress, and can go on.
    Paused,
    /// A tag that ends the scan matches from there to `end`.
    Special { tag: u32, end: usize },
    /// It read up to `seen` and cannot tell.
    Stuck { seen: usize },
}

impl Code {
    /// `machine_code` and `data` must be what was emitted for the plan that made `contract`.
    pub(crate) fn load(
        target: &Target,
        machine_code: &[u8],
        data: Vec<u8>,
        contract: Contract,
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
        Ok(Code { function, data: data.into(), contract, _memory: memory })
    }

    /// Appends tokens to the `len` that `columns` holds. `None`, with nothing done, where only a
    /// scanner that checks every byte can go on: at the very edges of some texts.
    #[inline(always)]
    pub fn run(&self, scan: &mut Scan<'_>, columns: &mut Columns, len: &mut usize) -> Option<Halt> {
        let (text, pos) = (scan.text, scan.pos);
        if pos >= scan.stop.min(text.len()) || pos == 0 && self.contract.looks_behind {
            return None;
        }
        let limit = text.len().saturating_sub(MARGIN);
        let is_short = scan.complete && text.len() - pos <= SHORT && scan.stop > limit;
        let mut copy = [MaybeUninit::<u8>::uninit(); 1 + SHORT + 1 + MARGIN];
        let (text, limit) = match self.contract.padding {
            // A match in the padded text that ends within the real one is the match in that.
            Some(padding) if is_short => {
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
        Some(unsafe { self.call(text, limit, scan, columns, len) })
    }

    /// # Safety
    ///
    /// `scan.pos` is below `limit`, `scan.stop` and the length of `scan.text`. `text` is readable
    /// from `scan.pos`, or one byte before if the code looks behind, up to `limit + MARGIN`.
    #[inline(always)]
    unsafe fn call(
        &self,
        text: *const u8,
        limit: usize,
        scan: &mut Scan<'_>,
        columns: &mut Columns,
        len: &mut usize,
    ) -> Halt {
        assert!(*len < scan.full && scan.full <= COLUMN, "the columns have no room");
        let first_slot = columns.as_mut_ptr().cast::<usize>();
        let stop = scan.stop.min(limit).min(scan.text.len());
        let mut frame = Frame {
            text,
            pos: scan.pos,
            stop,
            skip_stop: if scan.keep_skipped { 0 } else { stop },
            limit,
            slot: first_slot.wrapping_add(*len),
            last_slot: first_slot.wrapping_add(scan.full - 1),
            skip_step: if scan.keep_skipped { size_of::<usize>() } else { 0 },
            mode: scan.mode,
            data: self.data.as_ptr(),
        };
        // SAFETY: the frame is as `Frame` asks. The plan checks bounds so that the code reads only
        // what the caller vouches for, and it writes no slot after `last_slot`.
        let result = unsafe { (self.function)(&mut frame) };
        *len = (frame.slot.addr() - first_slot.addr()) / size_of::<usize>();
        let [start, end, tag] = columns.each_ref().map(|column| column[*len]);
        let length = scan.text.len();
        scan.pos = start;
        if result != MATCHED || tag == 0 || end > length {
            return Halt::Stuck { seen: frame.pos.min(length) };
        }
        if tag < self.contract.first_skipped {
            return Halt::Special { tag: tag as u32, end };
        }
        *len += usize::from(scan.keep_skipped || tag >= self.contract.first_plain);
        scan.pos = end;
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
