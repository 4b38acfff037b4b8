//! The inner loop. It steps all lanes together, so that their loads overlap, and stores one mark for
//! each byte. It has no branch and no bounds check.
#![allow(unsafe_code)]

use super::geometry::{LANES, TURN, WindowSize, mark_index};

/// The transitions of the fused automaton, in a form that a loop can follow without checks.
///
/// # Safety
///
/// From a state that `state` or `step` gave, `step` stays within the table, whatever the text.
pub(super) unsafe trait Kernel: Send + Sync {
    /// The bytes of text that a step reads, and of marks that it writes.
    const READS: usize;
    const WRITES: usize;

    /// Returns the state for a row of the fused automaton. Panics if there is no such row.
    fn state(&self, row: usize) -> usize;

    /// Reads the text at offset `LANE * STRIDE + ALONG`, writes its marks, and returns the next state.
    ///
    /// # Safety
    ///
    /// `state` came from this kernel, and `READS` bytes there and `WRITES` at `marks` are in bounds.
    unsafe fn step<const STRIDE: usize, const LANE: usize, const ALONG: usize>(
        &self,
        state: usize,
        text: *const u8,
        marks: *mut u8,
    ) -> usize;
}

/// Marks `text`, with lanes that start in `rows`.
pub(super) fn run<K: Kernel>(
    kernel: &K,
    size: WindowSize,
    rows: [usize; LANES],
    text: &[u8],
    marks: &mut [u8],
) {
    // Strides are constants, so that one register addresses every lane.
    match size {
        WindowSize::Large => {
            run_lanes::<K, { WindowSize::Large.stride() }>(kernel, rows, text, marks)
        }
        WindowSize::Small => {
            run_lanes::<K, { WindowSize::Small.stride() }>(kernel, rows, text, marks)
        }
        WindowSize::Tiny => {
            run_lanes::<K, { WindowSize::Tiny.stride() }>(kernel, rows, text, marks)
        }
    }
}

/// Repeats code with a constant from 0 to 7.
macro_rules! eight_times {
    ($name:ident => $code:expr) => {
        eight_times!($name => $code; 0 1 2 3 4 5 6 7)
    };
    ($name:ident => $code:expr; $($value:literal)*) => {
        $({
            const $name: usize = $value;
            $code
        })*
    };
}

#[inline(never)]
fn run_lanes<K: Kernel, const STRIDE: usize>(
    kernel: &K,
    rows: [usize; LANES],
    text: &[u8],
    marks: &mut [u8],
) {
    const {
        assert!(
            LANES == 8 && TURN == 8 && STRIDE.is_multiple_of(TURN) && TURN.is_multiple_of(K::READS)
        )
    };
    let scale = K::WRITES / K::READS;
    assert!(text.len() >= LANES * STRIDE && marks.len() >= LANES * STRIDE * scale);
    let mut states = rows.map(|row| kernel.state(row));
    let (text, marks) = (text.as_ptr(), marks.as_mut_ptr());
    for round in 0..STRIDE / TURN {
        // Fetches the next window. A lane is too short for the processor's own prefetcher.
        prefetch(text.wrapping_add(LANES * (STRIDE + round * TURN)));
        let (text, marks) = (
            text.wrapping_add(round * TURN),
            marks.wrapping_add(mark_index(0, round * TURN) * scale),
        );
        eight_times!(ALONG => if ALONG.is_multiple_of(K::READS) {
            eight_times!(LANE => {
                let marks = marks.wrapping_add(mark_index(LANE, ALONG) * scale);
                // SAFETY: the state is the kernel's, and the step ends within `LANES * STRIDE`.
                states[LANE] = unsafe { kernel.step::<STRIDE, LANE, ALONG>(states[LANE], text, marks) };
            });
        });
    }
}

#[inline(always)]
fn prefetch(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a hint about any address has no visible effect.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    let _ = address;
}

/// An entry for each row and byte: the next row, above a mark of `MARK` bytes. With the next byte of
/// text in place of the mark, it is the index of the next entry.
pub(super) struct Bytes<Entry, const MARK: usize>(Box<[Entry]>);

impl<Entry: TryFrom<u32>, const MARK: usize> Bytes<Entry, MARK> {
    /// `transitions` gives the next row and the mark. Returns `None` if an entry cannot hold them.
    pub fn new(rows: usize, transitions: impl Fn(usize, u8) -> (u32, u32)) -> Option<Self> {
        let entry = |index: usize| {
            let (row, mark) = transitions(index / 256, index as u8);
            let fits = (row as usize) < rows && row >> 16 == 0 && mark >> (8 * MARK) == 0;
            Entry::try_from(row << (8 * MARK) | mark).ok().filter(|_| fits)
        };
        let mut entries = Vec::with_capacity(rows * 256);
        for index in 0..rows * 256 {
            entries.push(entry(index)?);
        }
        Some(Bytes(entries.into()))
    }
}

// SAFETY: a state shifted right by 8 is a row, as `new` and `state` check, and rows have 256 entries.
unsafe impl<Entry: Copy + Into<u32> + Send + Sync, const MARK: usize> Kernel
    for Bytes<Entry, MARK>
{
    const READS: usize = 1;
    const WRITES: usize = MARK;

    fn state(&self, row: usize) -> usize {
        assert!(row < self.0.len() / 256);
        row << 8
    }

    #[inline(always)]
    unsafe fn step<const STRIDE: usize, const LANE: usize, const ALONG: usize>(
        &self,
        state: usize,
        text: *const u8,
        marks: *mut u8,
    ) -> usize {
        // SAFETY: as the caller promises, and as above.
        unsafe {
            let mut index = state;
            // The compiler would take three instructions for this one.
            #[cfg(target_arch = "x86_64")]
            std::arch::asm!(
                "mov {index:l}, byte ptr [{text} + {offset}]",
                index = inout(reg) index,
                text = in(reg) text,
                offset = const LANE * STRIDE + ALONG,
                options(pure, readonly, nostack, preserves_flags),
            );
            if cfg!(not(target_arch = "x86_64")) {
                index = index & !0xFF | usize::from(text.add(LANE * STRIDE + ALONG).read());
            }
            let entry: u32 = (*self.0.get_unchecked(index)).into();
            marks.copy_from_nonoverlapping(entry.to_le_bytes().as_ptr(), MARK);
            entry as usize >> (8 * (MARK - 1))
        }
    }
}

/// An entry for each row and pair of classes: where the next row begins, above two marks.
pub(super) struct Pairs {
    /// The column for two bytes of text, indexed by them as a little-endian number.
    columns: Box<[u16; 1 << 16]>,
    entries: Box<[u32]>,
    /// The width of a row in units of [`UNIT`] entries. An addressing mode does that scaling for free.
    units: usize,
}

const UNIT: usize = 4;

impl Pairs {
    /// Returns the number of rows that the upper half of an entry can address.
    pub fn max_rows(classes: usize) -> usize {
        (1 << 16) / (classes * classes).div_ceil(UNIT)
    }

    /// `transitions` gives the next row and the mark for a class. Returns `None` if that makes too many
    /// entries.
    pub fn new(
        class_of: &[u8; 256],
        rows: usize,
        transitions: impl Fn(usize, usize) -> (u32, u32),
    ) -> Option<Pairs> {
        let classes = usize::from(*class_of.iter().max()?) + 1;
        let units = (classes * classes).div_ceil(UNIT);
        if rows > Pairs::max_rows(classes) {
            return None;
        }
        let mut entries = vec![0; rows * units * UNIT];
        for (row, entries) in entries.chunks_mut(units * UNIT).enumerate() {
            for (first, entries) in entries.chunks_exact_mut(classes).take(classes).enumerate() {
                let (middle, first_mark) = transitions(row, first);
                for (second, entry) in entries.iter_mut().enumerate() {
                    let (next, second_mark) = transitions(middle as usize, second);
                    if next as usize >= rows || (first_mark | second_mark) > 0xFF {
                        return None;
                    }
                    *entry = (next * units as u32) << 16 | second_mark << 8 | first_mark;
                }
            }
        }
        let firsts = class_of.map(|first| u16::from(first) * classes as u16);
        let columns: Vec<[u16; 256]> =
            class_of.iter().map(|&second| firsts.map(|first| first + u16::from(second))).collect();
        Some(Pairs {
            columns: columns.into_flattened().try_into().ok()?,
            entries: entries.into(),
            units,
        })
    }
}

// SAFETY: a state is the start of a row in units, as `new` and `state` check, and a column is less than
// the width of one.
unsafe impl Kernel for Pairs {
    const READS: usize = 2;
    const WRITES: usize = 2;

    fn state(&self, row: usize) -> usize {
        assert!(row < self.entries.len() / (UNIT * self.units));
        row * self.units
    }

    #[inline(always)]
    unsafe fn step<const STRIDE: usize, const LANE: usize, const ALONG: usize>(
        &self,
        state: usize,
        text: *const u8,
        marks: *mut u8,
    ) -> usize {
        // SAFETY: as the caller promises, and as above.
        unsafe {
            let column = self.columns[usize::from(u16::from_le_bytes(
                text.add(LANE * STRIDE + ALONG).cast::<[u8; 2]>().read(),
            ))];
            let entry = *self.entries.get_unchecked(UNIT * state + usize::from(column));
            marks.cast::<[u8; 2]>().write((entry as u16).to_le_bytes());
            entry as usize >> 16
        }
    }
}
