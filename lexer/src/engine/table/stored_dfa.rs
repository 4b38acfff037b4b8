//! Keeps the DFA for whatever is built from it later. Beside a packed table, its transitions are freed
//! until they are needed, or else packing would save nothing.

use super::transitions::PackedDfa;
use lexlift_automata::Dfa;
use lexlift_automata::packed::DfaMetadata;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub(crate) enum StoredDfa {
    Whole(Dfa),
    /// Unpacked when native code, lanes or an analysis first need it.
    Packed {
        metadata: DfaMetadata,
        transitions: Arc<dyn PackedDfa>,
        whole: OnceLock<Box<Dfa>>,
    },
}

impl StoredDfa {
    pub(super) fn new(dfa: Dfa, packed: Option<Arc<dyn PackedDfa>>) -> Self {
        match packed {
            None => StoredDfa::Whole(dfa),
            Some(transitions) => StoredDfa::Packed {
                metadata: DfaMetadata::new(dfa),
                transitions,
                whole: OnceLock::new(),
            },
        }
    }
}

impl Deref for StoredDfa {
    type Target = Dfa;

    #[inline]
    fn deref(&self) -> &Dfa {
        match self {
            StoredDfa::Whole(dfa) => dfa,
            StoredDfa::Packed { metadata, transitions, whole } => whole.get_or_init(|| {
                Box::new(metadata.with_transitions(|state, byte| transitions.target(state, byte)))
            }),
        }
    }
}
