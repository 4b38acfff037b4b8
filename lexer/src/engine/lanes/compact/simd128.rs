//! Compaction with vectors of 128 bits, eight entries at a time, for SSSE3, AVX2 and NEON.
#![cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]

use super::lists::{MarkList, Selection, Staging, chunk, chunk_mut};
use crate::engine::lanes::geometry::{LANES, ROUND, TURN, WindowSize};

/// The shuffle that moves a subset of eight entries to the front, and the size of that subset. A shuffle
/// gives zero for an index of 0x80.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Packing {
    shuffle: [u16; 8],
    count: usize,
}

/// By the bit mask of the subset. The first table is for bytes, which it widens to 16 bits. The second
/// is for entries of 16 bits.
static OF_BYTES: [Packing; 256] = packings(ZERO_HIGH, 1);
static OF_WORDS: [Packing; 256] = packings(0x0100, 0x0202);
const ZERO_HIGH: u16 = 0x8000;

const fn packings(first: u16, step: u16) -> [Packing; 256] {
    let mut all = [Packing { shuffle: [0; 8], count: 0 }; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (set, entry) = (index / 8, index % 8);
        if set >> entry & 1 == 1 {
            all[set].shuffle[all[set].count] = first + step * entry as u16;
            all[set].count += 1;
        }
        index += 1;
    }
    all
}

/// The instructions that compaction needs. Having a value proves that the processor has them.
pub(super) trait Simd128: Copy {
    type Vector: Copy;

    fn load(self, entries: [u16; 8]) -> Self::Vector;
    fn load_bytes(self, bytes: [u8; 8]) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> [u16; 8];
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shuffle(self, vector: Self::Vector, indexes: Self::Vector) -> Self::Vector;
    /// Returns a bit for each entry that is at least `min`. All are below 2^15.
    fn at_least(self, vector: Self::Vector, min: u16) -> u8;
    /// Returns a bit for each byte that is not zero.
    fn nonzero(self, bytes: &[u8; ROUND]) -> u64;
}

#[inline(always)]
pub(super) fn list(cpu: impl Simd128, marks: &[[u8; ROUND]], list: &mut MarkList) -> usize {
    assert!(list.ends.len().min(list.tags.len()) >= marks.len() * ROUND);
    let mut sets = [[0; LANES]; WindowSize::Large.stride() / TURN];
    let sets = &mut sets[..marks.len()];
    sets.iter_mut().zip(marks).for_each(|(sets, round)| *sets = cpu.nonzero(round).to_le_bytes());
    let (ends, tags) = (list.ends.as_mut_ptr(), list.tags.as_mut_ptr());
    let mut lister = Lister { cpu, ends, tags, count: 0, first: cpu.load([ZERO_HIGH; 8]) };
    let ((bursts, rest), (sets, rest_sets)) =
        (marks.as_chunks::<BURST>(), sets.as_chunks::<BURST>());
    for lane in 0..LANES {
        for (rounds, sets) in bursts.iter().zip(sets) {
            // SAFETY: each turn of `marks` is taken once, and the lists have room for all.
            unsafe { lister.take(lane, rounds, sets) };
        }
        for (&round, &sets) in rest.iter().zip(rest_sets) {
            // SAFETY: as above.
            unsafe { lister.take(lane, &[round], &[sets]) };
        }
    }
    lister.count
}

/// The turns whose stores to one list are made together. Alternating between the two lists takes twice
/// as long.
const BURST: usize = 8;

struct Lister<Cpu: Simd128> {
    cpu: Cpu,
    ends: *mut u16,
    tags: *mut u16,
    count: usize,
    /// Added to a shuffle, this gives the offsets of the marks that it picks.
    first: Cpu::Vector,
}

impl<Cpu: Simd128> Lister<Cpu> {
    /// # Safety
    ///
    /// The lists have an entry for each mark of these turns and of all taken before.
    #[inline(always)]
    unsafe fn take<const N: usize>(
        &mut self,
        lane: usize,
        rounds: &[[u8; ROUND]; N],
        sets: &[[u8; LANES]; N],
    ) {
        let cpu = self.cpu;
        let mut shuffles = [(0, self.first); N];
        for (sets, kept) in sets.iter().zip(&mut shuffles) {
            let packing = &OF_BYTES[usize::from(sets[lane])];
            let (count, shuffle) = (self.count, cpu.load(packing.shuffle));
            // SAFETY: `count` is at most the number of marks before these eight.
            unsafe {
                self.ends
                    .add(count)
                    .cast::<[u16; 8]>()
                    .write(cpu.store(cpu.add(shuffle, self.first)))
            };
            *kept = (count, shuffle);
            (self.count, self.first) =
                (count + packing.count, cpu.add(self.first, cpu.load([8; 8])));
        }
        for (round, (count, shuffle)) in rounds.iter().zip(shuffles) {
            let marks = cpu.shuffle(cpu.load_bytes(round.as_chunks().0[lane]), shuffle);
            // SAFETY: as above.
            unsafe { self.tags.add(count).cast::<[u16; 8]>().write(cpu.store(marks)) };
        }
    }
}

#[inline(always)]
pub(super) fn select(
    cpu: impl Simd128,
    list: &MarkList,
    selection: Selection,
    out: &mut Staging,
) -> (usize, usize) {
    let (mut at, mut kept) = (selection.from, 0);
    let room = selection.room.min(out[0].len() - 8);
    let (ends, tags) = (&list.ends[..], &list.tags[..list.ends.len()]);
    loop {
        let bounds: &[u16; 9] = chunk(ends, at);
        let columns = [chunk(bounds, 0), chunk(bounds, 1), chunk(chunk::<9>(tags, at), 1)]
            .map(|&entries| cpu.load(entries));
        let ordinary = cpu.at_least(columns[2], selection.first_skipped);
        let set =
            cpu.at_least(columns[2], selection.first_kept) & ordinary & !ordinary.wrapping_add(1);
        let packing = &OF_WORDS[usize::from(set)];
        for (out, entries) in out.iter_mut().zip(columns) {
            *chunk_mut(out, kept) = cpu.store(cpu.shuffle(entries, cpu.load(packing.shuffle)));
        }
        kept += packing.count;
        if ordinary != u8::MAX || kept >= room {
            return (at + ordinary.trailing_ones() as usize, kept);
        }
        at += 8;
    }
}
