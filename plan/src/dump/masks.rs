//! Prints the masks of a mode.

use super::class::class;
use crate::byte_set::ByteSet;
use crate::masks::{AtomTable, Digits, Entry, Masks, RunClasses, VACANT};
use std::fmt::{self, Display, Formatter};

impl Display for Masks {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_classes(f, &self.classes)?;
        let AtomTable { buckets, slots, has_common_keys, .. } = &self.table;
        let mut seen = vec![Entry::default()];
        for bucket in buckets.iter() {
            if !seen.contains(&bucket.usual) {
                seen.push(bucket.usual);
                let firsts = class(|first| buckets[usize::from(first)].usual == bucket.usual);
                writeln!(f, "  from {firsts}: {}", describe(&self.table, bucket.usual))?;
            }
        }
        let when =
            if *has_common_keys { "for every atom" } else { "where the first byte has keys" };
        writeln!(f, "  {} slots, searched {when}", slots.len())?;
        for (slot, &(key, entry)) in slots.iter().enumerate().filter(|(_, (key, _))| *key != VACANT)
        {
            let text = &key.to_le_bytes()[..8 - key.leading_zeros() as usize / 8];
            let case = if buckets[usize::from(key as u8)].folds_case { " in any case" } else { "" };
            writeln!(
                f,
                "    slot {slot}: \"{}\"{case}, {}",
                text.escape_ascii(),
                describe(&self.table, entry)
            )?;
        }
        Ok(())
    }
}

fn write_classes(f: &mut Formatter<'_>, classes: &RunClasses) -> fmt::Result {
    let RunClasses { names, digits, operators, spaces, skipping } = *classes;
    let digits = match digits {
        Digits::Unclassed => "without a class",
        Digits::WithinNames => "within names",
        Digits::Apart => "apart",
    };
    writeln!(f, "  names {}, digits {digits}, operators {}", set(names), set(operators))?;
    match skipping {
        Some(skipping) => writeln!(
            f,
            "  spaces {}, passed over unless before {}",
            set(spaces),
            set(skipping.unless_before)
        ),
        None => writeln!(f, "  spaces {}", set(spaces)),
    }
}

fn describe(table: &AtomTable, entry: Entry) -> String {
    match table.hard_before[entry.hard_before] {
        _ if entry == Entry::default() => "hard".to_owned(),
        bytes if bytes.is_empty() => format!("tag {}", entry.tag.0),
        bytes => format!("tag {}, hard before {}", entry.tag.0, set(bytes)),
    }
}

fn set(bytes: ByteSet) -> String {
    class(|byte| bytes.contains(byte))
}
