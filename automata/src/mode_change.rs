//! A change of mode. It is defined here for the same reason as [`Tag`](crate::Tag).

/// What a match does to the mode. `M` identifies a mode, by name or by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange<M> {
    /// Replaces the current mode.
    Begin(M),
    /// Saves the current mode on the stack and enters another.
    Push(M),
    /// Returns to the saved mode, if there is one.
    Pop,
}

impl<M> ModeChange<M> {
    /// Returns the same change, with its mode identified in another way.
    #[inline]
    pub fn map<N>(self, convert: impl FnOnce(M) -> N) -> ModeChange<N> {
        match self {
            ModeChange::Begin(mode) => ModeChange::Begin(convert(mode)),
            ModeChange::Push(mode) => ModeChange::Push(convert(mode)),
            ModeChange::Pop => ModeChange::Pop,
        }
    }
}
