//! Prints a plan as text, for snapshots and for whoever writes an emitter.
//!
//! States are named `s0`, `s1` and so on, by their index in the plan. Each lists its code in order,
//! and then what the token is if it ends there.

mod class;
mod masks;

use crate::accel::{LoopAccel, VectorTest};
use crate::dispatch::{ByteTest, Dispatch, Fallback};
use crate::graph::{Accept, JumpTarget, Reads};
use crate::input::Effect;
use crate::keyword_table::KeywordTable;
use crate::plan::{CallerInfo, Plan, State};
use crate::sequences::SequenceStep;
use class::class;
use lexlift_automata::{ModeChange, Tag};
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

impl Display for Plan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let CallerInfo { looks_behind, padding, byte_before, first_skipped, first_plain, .. } =
            self.caller;
        writeln!(f, "first skipped tag {}, first plain tag {}", first_skipped.0, first_plain.0)?;
        writeln!(f, "looks behind: {}", if looks_behind { "yes" } else { "no" })?;
        match padding.map(|bytes| bytes.map(u8::escape_ascii)) {
            Some([usual, other]) => writeln!(f, "padding: {usual}, after white space {other}")?,
            None => writeln!(f, "padding: none")?,
        }
        match byte_before {
            Some(byte) => writeln!(f, "before the input: {}", byte.escape_ascii())?,
            None => writeln!(f, "before the input: none")?,
        }
        for (mode, (start, run)) in self.starts.iter().zip(&self.unmatched.runs).enumerate() {
            writeln!(
                f,
                "mode {mode} -> {start}; unmatched text goes on over {}",
                class(|byte| run.contains(byte))
            )?;
        }
        if self.unmatched.only_ascii {
            writeln!(f, "unmatched text that is not ASCII: give up")?;
        }
        for (tag, effect) in self.effects.iter().enumerate() {
            effect.iter().try_for_each(|effect| write_effect(f, tag, effect))?;
        }
        for (index, state) in self.reachable_states() {
            write!(f, "\ns{index} ")?;
            write_state(f, state)?;
        }
        self.keywords.iter().try_for_each(|table| write_keywords(f, table))?;
        for (mode, masks) in self.masks.iter().enumerate() {
            masks.iter().try_for_each(|masks| write!(f, "\nbit masks in mode {mode}\n{masks}"))?;
        }
        Ok(())
    }
}

impl Display for JumpTarget {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            JumpTarget::State(index) => write!(f, "s{index}"),
            JumpTarget::Sequence => f.write_str("sequence"),
            JumpTarget::EndToken => f.write_str("end token"),
            JumpTarget::GiveUp => f.write_str("give up"),
        }
    }
}

fn write_state(f: &mut Formatter<'_>, state: &State) -> fmt::Result {
    let mode = state.mode.map_or("several modes".to_owned(), |mode| format!("mode {mode}"));
    writeln!(f, "(DFA state {}, {mode})", state.dfa_state.index())?;
    if state.checks_bounds {
        writeln!(f, "  check bounds")?;
    }
    state.accel.iter().try_for_each(|accel| write_loop(f, accel))?;
    let reads = match state.reads {
        Reads::Consume => "on the next byte",
        Reads::Ahead => "on the next byte, without consuming it",
        Reads::Behind => "on the previous byte",
    };
    writeln!(f, "  {reads}")?;
    write_dispatch(f, &state.dispatch, state.accel.as_ref())?;
    state.sequence.iter().try_for_each(|step| write_sequence(f, step))?;
    match &state.accept {
        Accept::Empty => writeln!(f, "  at end token: unmatched"),
        Accept::Backtrack => writeln!(f, "  at end token: backtrack"),
        Accept::Tag(tag) => writeln!(f, "  at end token: tag {}", tag.0),
        Accept::KeywordOr(tag) => writeln!(f, "  at end token: a keyword, or else tag {}", tag.0),
        Accept::ByLastByte(tags) => {
            writeln!(f, "  at end token: by the last byte")?;
            let distinct: BTreeSet<Tag> =
                tags.iter().copied().filter(|&tag| tag != Tag::NONE).collect();
            distinct.into_iter().try_for_each(|tag| {
                writeln!(f, "    {} tag {}", class(|byte| tags[usize::from(byte)] == tag), tag.0)
            })
        }
    }
}

fn write_effect(f: &mut Formatter<'_>, tag: usize, effect: &Effect) -> fmt::Result {
    let change = match effect.change {
        None => String::new(),
        Some(ModeChange::Begin(mode)) => format!(" begin mode {mode},"),
        Some(ModeChange::Push(mode)) => format!(" push mode {mode},"),
        Some(ModeChange::Pop) => " pop,".to_owned(),
    };
    let token = if effect.more {
        "more"
    } else if effect.skip {
        "skip"
    } else {
        "keep"
    };
    writeln!(f, "tag {tag}:{change} {token}")
}

fn write_sequence(f: &mut Formatter<'_>, step: &SequenceStep<JumpTarget>) -> fmt::Result {
    writeln!(f, "  on a sequence, by table")?;
    step.targets
        .iter()
        .try_for_each(|(end, target)| writeln!(f, "    if end {end} -> {target}"))?;
    writeln!(f, "    else -> end token")
}

fn write_loop(f: &mut Formatter<'_>, accel: &LoopAccel) -> fmt::Result {
    let LoopAccel { scalar, scalar_bytes, first_vectors, test, matches_loop_bytes } = accel;
    writeln!(f, "  loop while {}", byte_test(*scalar))?;
    writeln!(f, "    first step: scalar bytes {scalar_bytes}, vectors {first_vectors}")?;
    write!(f, "    find {} bytes by ", if *matches_loop_bytes { "loop" } else { "exit" })?;
    let hex = |table: &[u8; 16]| table.map(|entry| format!("{entry:02x}")).concat();
    match test {
        VectorTest::Ranges(ranges) => {
            let is_in = |byte: u8| {
                ranges.iter().any(|&(low, high)| byte.wrapping_sub(low) <= high.wrapping_sub(low))
            };
            writeln!(f, "ranges {}", class(is_in))
        }
        VectorTest::ByLowNibble(table) => writeln!(f, "low nibble {}", hex(table)),
        VectorTest::Nibbles { low, high } => writeln!(f, "nibbles {} {}", hex(low), hex(high)),
    }
}

fn write_dispatch(
    f: &mut Formatter<'_>,
    dispatch: &Dispatch,
    accel: Option<&LoopAccel>,
) -> fmt::Result {
    for (index, &(test, target)) in dispatch.tests.iter().enumerate() {
        let likely = if index == 0 && dispatch.is_first_likely { " (likely)" } else { "" };
        writeln!(f, "    if {} -> {target}{likely}", byte_test(test))?;
    }
    match &dispatch.fallback {
        Fallback::Jump(target) => writeln!(f, "    else -> {target}"),
        Fallback::Table { index_of, targets } => {
            writeln!(f, "    else by jump table")?;
            let tests =
                dispatch.tests.iter().map(|&(test, _)| test).chain(accel.map(|it| it.scalar));
            targets.iter().enumerate().try_for_each(|(index, target)| {
                let leads_here = |byte: u8| {
                    usize::from(index_of[usize::from(byte)]) == index
                        && !tests.clone().any(|test| test.holds(byte))
                };
                writeln!(f, "      {} -> {target}", class(leads_here))
            })
        }
    }
}

fn write_keywords(f: &mut Formatter<'_>, table: &KeywordTable) -> fmt::Result {
    let case = if table.folds_case { "in lower case" } else { "as written" };
    let kind = if table.displacements.is_empty() { "direct" } else { "displaced" };
    let [first, second] = table.factors;
    writeln!(f, "\nkeywords {case}")?;
    writeln!(f, "  {} slots, {kind}, factors {first:#x} {second:#x}", table.slots.len())?;
    for (bucket, by) in table.displacements.iter().enumerate().filter(|&(_, &by)| by != 0) {
        writeln!(f, "  bucket {bucket} is displaced by {by}")?;
    }
    table.entries().try_for_each(|(slot, key, tag)| {
        let text = key.bytes();
        writeln!(
            f,
            "  slot {slot}: \"{}\" in mode {}, tag {}",
            text.escape_ascii(),
            key.mode(),
            tag.0
        )
    })
}

fn byte_test(test: ByteTest) -> String {
    let method = if matches!(test, ByteTest::Set(_)) { "set" } else { "range" };
    format!("{method} {}", class(|byte| test.holds(byte)))
}
