//! The numbers of kinds and modes.

/// The kind of a token. Rules with the same name share a kind, and
/// [`Lexer::name`](struct.Lexer.html#method.name) returns that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(u32);

impl Kind {
    /// Returns the kind's number. Kinds are numbered from 0 in order of first appearance, and
    /// `error` is last.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A mode, or start condition, which decides the rules that are live.
/// [`Lexer::mode`](struct.Lexer.html#method.mode) finds one by name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mode(u16);

impl Mode {
    /// The mode in which scanning begins.
    pub const INITIAL: Mode = Mode(0);

    /// Returns the mode's number. Modes are numbered from 0, which is [`INITIAL`](Self::INITIAL).
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// Returns the kind with this index.
#[inline]
pub fn kind(index: usize) -> Kind {
    Kind(index as u32)
}

/// Returns the mode with this index.
#[inline]
pub fn mode(index: usize) -> Mode {
    Mode(index as u16)
}
