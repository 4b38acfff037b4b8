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

            /// The position among its kind, from 0.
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
    /// A rule, by its position. The earlier rule wins a tie.
    RuleId
}
id! {
    /// A [`Condition`](crate::Condition) of an automaton.
    ConditionId
}

impl StateId {
    /// The state of every DFA from which nothing can match.
    pub const DEAD: StateId = StateId(0);
}
