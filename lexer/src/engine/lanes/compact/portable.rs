//! The same operations in plain Rust, without branches on the text.

use super::lists::{MarkList, Selection, Staging};
use crate::engine::lanes::geometry::{LANES, ROUND, TURN};

pub(super) fn list(marks: &[[u8; ROUND]], list: &mut MarkList) -> usize {
    let mut count = 0;
    let turns = (0..LANES)
        .flat_map(|lane| marks.iter().map(move |round| &round.as_chunks::<TURN>().0[lane]));
    for (turn, marks) in turns.enumerate() {
        for (at, &mark) in (turn * TURN..).zip(marks) {
            (list.ends[count], list.tags[count]) = (at as u16, mark.into());
            count += usize::from(mark != 0);
        }
    }
    count
}

pub(super) fn select(list: &MarkList, selection: Selection, out: &mut Staging) -> (usize, usize) {
    let (mut at, mut kept) = (selection.from, 0);
    let [starts, ends, tags] = out;
    while kept < selection.room && list.tags[at + 1] >= selection.first_skipped {
        (starts[kept], ends[kept], tags[kept]) =
            (list.ends[at], list.ends[at + 1], list.tags[at + 1]);
        at += 1;
        kept += usize::from(list.tags[at] >= selection.first_kept);
    }
    (at, kept)
}
