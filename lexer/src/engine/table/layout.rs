//! The choice between speed and memory.

use crate::lexer::Lexer;
use std::fmt;

/// How the table engine stores its transitions. Every layout gives the same tokens.
///
/// A packed layout saves memory with [`Engine::Table`](crate::Engine::Table) and
/// [`lanes(false)`](crate::Builder::lanes). Native code and the lanes pass need the dense moves.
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
    /// The arrays default, base, next and check. A state keeps only the moves in which it differs
    /// from a similar state: the smallest where there are many keywords.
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

impl Lexer {
    /// The bytes of the table engine's transitions and accepted rules, in the chosen
    /// [`TableLayout`]. Native code and the tables of the lanes pass are not counted.
    pub fn table_bytes(&self) -> usize {
        self.program.table.size_in_bytes()
    }
}
