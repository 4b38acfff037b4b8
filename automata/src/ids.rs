//! Typed indexes. A [`Budget`](crate::Budget) keeps every count below `u32::MAX`.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[doc(hidden)]
            #[inline]
            pub fn new(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            /// Returns the ID as an index, counting from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A state of an [`Nfa`](crate::Nfa) or a [`Dfa`](crate::Dfa).
    StateId
}
id! {
    /// A rule, identified by its index in the list of rules. The earlier rule wins a tie.
    RuleId
}
id! {
    /// A [`Condition`](crate::Condition) of an automaton.
    ConditionId
}

impl StateId {
    /// The dead state of every DFA: no match can be reached from it.
    pub const DEAD: StateId = StateId(0);

    /// Hashes a table row or a set of states, with one multiplication for every four states.
    #[inline]
    pub(crate) fn hash_all(states: &[StateId]) -> u64 {
        // Any odd constants with well-mixed bits work.
        const KEYS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD1B5_4A32_D192_ED03];
        let mix = |hash: u64, [a, b, c, d]: [StateId; 4]| {
            let pair = |low: StateId, high: StateId| u64::from(low.0) | u64::from(high.0) << 32;
            let product = u128::from(hash ^ pair(a, b)) * u128::from(KEYS[1] ^ pair(c, d));
            product as u64 ^ (product >> 64) as u64
        };
        let (quads, rest) = states.as_chunks();
        let last = std::array::from_fn(|i| rest.get(i).copied().unwrap_or(StateId(u32::MAX)));
        mix(quads.iter().copied().fold(KEYS[0], mix), last)
    }
}
