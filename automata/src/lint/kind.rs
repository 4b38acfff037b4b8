//! What the lints report.

use std::ops::Range;

/// A likely mistake, and its span in the pattern or definition that contains it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Lint {
    pub kind: LintKind,
    pub definition: Option<String>,
    pub span: Range<usize>,
}

/// The kind of a [`Lint`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LintKind {
    /// `[{name}]`
    DefinitionInClass,
    /// `[*+-=]` or `[A-z]`, with the ends of the range.
    AccidentalRange(char, char),
    /// `(?x)[ \t]`, with the blank or `#` that is dropped.
    DroppedFromClass(char),
    /// `[.--"]`: the two sides of `--` have nothing in common.
    DisjointDifference,
    /// `[&&|]`: a side of the operator is missing, or the intersection is empty.
    DoubledPunctuation,
    /// `[:alpha:]` without outer brackets, or with a name that POSIX lacks.
    NoPosixClass,
    /// `[^[/]|\[x]`, from the inner `[` to the end of the outer class.
    NestedClass,
    /// `a{1,3}+`
    Possessive,
    /// `\<` or `\>`
    AngleBoundary,
    /// The `$` of `$$` or `$a`, or the `^` of `^^` or `a^`.
    AnchorAsText,
    /// `(?=(?<name>a))`
    NameInLookAround,
    /// A lazy repeat makes an earlier branch win, so that this string is not matched in full.
    OrderedChoice(Vec<u8>),
    /// A lazy repeat runs past its closing delimiter to match this string.
    Overrun(Vec<u8>),
}
