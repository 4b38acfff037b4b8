//! Tokens from bit masks: a way to find the common tokens of a mode without a branch for each.
//!
//! Code with a block for each state mispredicts about once a token on source code. But there most
//! tokens are a run of bytes of one class, and the runs in 64 bytes can be found at once.
//!
//! 1. Vector code makes a bit mask for each of the [`RunClasses`] over a *block* of 64 bytes that
//!    starts at a token. A few operations on those cut the block into *atoms*: the longest runs of one
//!    class, and single bytes outside all classes.
//! 2. A loop takes the atoms in order, and looks each up in the [`AtomTable`]. That gives a tag, and the
//!    bytes before which the atom is *hard*. Runs of skipped white space are passed over.
//! 3. At a hard atom the code of the states scans one token, and the next block starts after that.
//!    Otherwise it starts at the block's last atom, which may go on past the block.
//!
//! **Invariant:** an atom that is not hard is the longest match at its start, of the tag that the table
//! gives. So the classes only guess where tokens end, and a bad guess only makes hard atoms. The table is
//! derived by walking the DFA over all texts that an atom can have.
//!
//! # Example
//!
//! This is the test `the_atoms_of_a_statement`, with the rules of a small language.
//!
//! | Atom | Class | Found by | Result |
//! |---|---|---|---|
//! | `if` | Names | Its text | The keyword |
//! | `iffy` | Names | Its first byte | A name |
//! | `<=` | Operators | Its text | The operator |
//! | `12` | Digits | Its first byte | A number, but hard before `.` |
//! | `=-` | Operators | Its first byte | Hard: it is two tokens |
//! | `"` | None | Its first byte | Hard: it starts a string |

mod classes;
mod keys;
mod table;
#[cfg(test)]
mod tests;
mod walk;

use crate::input::PlanInput;
pub use classes::{Digits, RunClasses, Skipping};
pub use keys::{CASE_MASK, key_mask};
pub use table::{AtomTable, Bucket, Entry, VACANT};
use walk::Walker;

/// The bytes of a block.
pub const BLOCK: usize = 64;
/// The bytes that the code reads from the start of a block: a key starts at its last byte but one.
pub const BLOCK_REACH: usize = BLOCK - 2 + size_of::<u64>();

/// Only this many modes get masks, which bounds the time to compile.
const MAX_MODES: usize = 8;

/// How one mode finds tokens from bit masks.
pub struct Masks {
    /// The bytes that form runs.
    pub classes: RunClasses,
    /// What each atom is.
    pub table: AtomTable,
}

/// Returns the masks of each of the first `modes`, where they are likely to pay.
pub(crate) fn plan(input: &PlanInput<'_>, modes: usize) -> Vec<Option<Masks>> {
    let mut room = MAX_MODES;
    let of_mode = |mode: usize| {
        let walker = Walker::new(input, mode);
        let classes = if room > 0 { RunClasses::new(&walker)? } else { return None };
        // A mode that is entered for a string or the like has few tokens, and the last is hard.
        if mode > 0 && classes.skipping.is_none() {
            return None;
        }
        room -= 1;
        let table = AtomTable::new(&walker, &classes)?;
        Some(Masks { classes, table })
    };
    (0..modes).map(of_mode).collect()
}
