//! Each set of instructions that this processor has, against the plain code.

use super::*;

fn listed(simd: Simd, marks: &[[u8; ROUND]]) -> (MarkList, usize) {
    let room = || vec![0; (marks.len() + 2) * ROUND].into();
    let mut list = MarkList { ends: room(), tags: room() };
    let count = simd.list(marks, &mut list);
    list.tags[count..].fill(0);
    (list, count)
}

/// All tokens up to the first tag below 3, taken `room` at a time.
fn selected(simd: Simd, list: &MarkList, mut from: usize, room: usize) -> (Vec<[u16; 3]>, usize) {
    let (mut tokens, mut out) = (Vec::new(), [[0; STAGING]; 3]);
    while list.tags[from + 1] >= 3 {
        let kept;
        (from, kept) =
            simd.select(list, Selection { from, first_skipped: 3, first_kept: 90, room }, &mut out);
        tokens.extend((0..kept).map(|index| out.each_ref().map(|column| column[index])));
    }
    (tokens, from)
}

#[test]
fn all_agree_at_every_density() {
    let plain = Simd::detect(Some(Vectors::Portable));
    let mut seed = 1_u32;
    let mut random = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 24) as u8
    };
    for vectors in [Vectors::Ssse3, Vectors::Avx2, Vectors::Avx512, Vectors::Neon] {
        let simd = Simd::detect(Some(vectors));
        for (rounds, density) in [(1, 255), (7, 40), (8, 128), (19, 255), (97, 8), (97, 200)] {
            let mut mark = |_| if random() <= density { random().max(1) } else { 0 };
            let marks: Vec<[u8; ROUND]> =
                (0..rounds).map(|_| std::array::from_fn(&mut mark)).collect();
            let ((expected, count), (list, listed)) = (listed(plain, &marks), listed(simd, &marks));
            assert_eq!(
                (listed, &list.ends[..count], &list.tags),
                (count, &expected.ends[..count], &expected.tags)
            );
            for (from, room) in (0..count).step_by(13).zip([1, 9, 33, 448].into_iter().cycle()) {
                assert_eq!(
                    selected(simd, &list, from, room),
                    selected(plain, &list, from, room),
                    "{vectors:?}"
                );
            }
        }
    }
}
