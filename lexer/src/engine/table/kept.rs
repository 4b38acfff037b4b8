//! The DFA beside its table. A packed table would save nothing if the dense moves stayed too.

use super::packed::Packing;
use lexlift_automata::Dfa;
use lexlift_automata::packed::Outline;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub(crate) enum KeptDfa {
    Whole(Dfa),
    /// Unpacked when native code, the lanes pass or an analysis first needs it.
    Packed {
        outline: Outline,
        moves: Arc<dyn Packing>,
        whole: OnceLock<Box<Dfa>>,
    },
}

impl KeptDfa {
    pub(super) fn new(dfa: Dfa, packed: Option<Arc<dyn Packing>>) -> Self {
        match packed {
            None => KeptDfa::Whole(dfa),
            Some(moves) => {
                KeptDfa::Packed { outline: Outline::new(dfa), moves, whole: OnceLock::new() }
            }
        }
    }
}

impl Deref for KeptDfa {
    type Target = Dfa;

    #[inline]
    fn deref(&self) -> &Dfa {
        match self {
            KeptDfa::Whole(dfa) => dfa,
            KeptDfa::Packed { outline, moves, whole } => whole.get_or_init(|| {
                Box::new(outline.with_moves(|state, byte| moves.target(state, byte)))
            }),
        }
    }
}
