//! The options with which a lexer's engines are built.

use crate::tuning::Tuning;
use lexlift_grammar::limits::Limits;
use std::fmt;

/// Everything that shapes a lexer besides its rules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub engine: Engine,
    pub table_layout: TableLayout,
    pub no_lanes: bool,
    pub limits: Limits,
    pub tuning: Tuning,
}

/// What runs the automaton. Every engine gives the same tokens.
///
/// ```
/// use lexlift::{Engine, Lexer};
///
/// let lexer = Lexer::builder().regex("WORD", "[a-z]+").engine(Engine::Table).build()?;
/// assert_eq!(lexer.engine(), Engine::Table);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts on the table, and compiles native code once enough input has been seen to pay for
    /// it, or in [`Lexer::compile`](crate::Lexer::compile). Stays on the table where native code
    /// would be slower or cannot run, and on iOS.
    ///
    /// Under macOS's Hardened Runtime, running generated code kills a program that lacks the
    /// entitlement `com.apple.security.cs.allow-unsigned-executable-memory`. Such a program must
    /// choose [`Table`](Self::Table).
    #[default]
    Auto,
    /// Compiles native code in `build`, which fails where that cannot run.
    Jit,
    /// Walks a transition table.
    Table,
}

/// How the table engine stores its transitions. Every layout gives the same tokens.
///
/// A packed layout saves memory with [`Engine::Table`] and
/// [`lanes(false)`](crate::Builder::lanes). Native code and lanes need the unpacked DFA.
///
/// ```
/// use lexlift::{Engine, Lexer, TableLayout};
///
/// let rules = Lexer::builder().regex("WORD", r"\w+").engine(Engine::Table).lanes(false);
/// let dense = rules.clone().build()?;
/// let packed = rules.table_layout(TableLayout::FourArrays).build()?;
/// assert!(packed.table_bytes() < dense.table_bytes() / 4);
/// assert_eq!(packed.tokens("größe").count(), 1);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableLayout {
    /// A full row of byte classes for each state: the fastest.
    #[default]
    Dense,
    /// The arrays default, base, next and check. A state keeps only the transitions in which it
    /// differs from a similar state: the smallest where there are many keywords.
    FourArrays,
    /// Rows merged by graph colouring, with a bitmap for the empty entries. A lookup has no loop.
    Coloured,
}

impl TableLayout {
    /// Every layout, the default first.
    pub const ALL: &[TableLayout] =
        &[TableLayout::Dense, TableLayout::FourArrays, TableLayout::Coloured];
}

impl fmt::Display for TableLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            TableLayout::Dense => "dense",
            TableLayout::FourArrays => "four-arrays",
            TableLayout::Coloured => "coloured",
        })
    }
}
